//! Every file in `tests/cases` reads as `expected.json` says, however it is saved again.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use encoding_rs::{Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1252};
use serde_json::{Value, json};
use sodan_go::Color;
use sodan_records::read_bytes;

use crate::moves;

/// Each case's name, bytes and expected games.
pub fn cases() -> Vec<(String, Vec<u8>, Vec<Value>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let mut expected: BTreeMap<String, Vec<Value>> =
        serde_json::from_slice(&fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let names = fs::read_dir(&folder).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    let names: BTreeSet<_> = names.filter(|name| name.ends_with(".sgf")).collect();
    assert!(names.iter().eq(expected.keys()));
    let case =
        |name: String| (name.clone(), fs::read(folder.join(&name)).unwrap(), expected.remove(&name).unwrap());
    names.into_iter().map(case).collect()
}

fn check(name: &str, bytes: &[u8], expected: &[Value]) {
    let found = read_bytes(bytes);
    assert_eq!(found.len(), expected.len(), "{name}");
    for (found, expected) in found.iter().zip(expected) {
        let found = found.as_ref().map_or(json!({"skipped": true}), |record| {
            let stones = record.game().setup().stones[Color::Black].iter();
            json!({
                "size": record.game().size().lines(),
                "komi": record.recorded().komi.map(|komi| komi.points()),
                "black": stones.map(ToString::to_string).collect::<BTreeSet<_>>(),
                "moves": moves(record),
                "warnings": !record.warnings().is_empty(),
            })
        });
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(&found[key], value, "{key} of {name}");
        }
    }
}

#[test]
fn each_case_reads_as_expected() {
    for (name, bytes, expected) in cases() {
        check(&name, &bytes, &expected);
    }
}

#[test]
fn so_does_each_case_saved_another_way() {
    for (name, bytes, expected) in cases() {
        let encoding: &Encoding = match name.as_str() {
            "shift-jis-unlabelled.sgf" => SHIFT_JIS,
            "gbk-labelled.sgf" => GBK,
            "latin-1.sgf" => WINDOWS_1252,
            _ => UTF_8,
        };
        let text = encoding.decode(&bytes).0;
        for end in ["", "\n", "\r\n", "\r", "\n\n \t"] {
            let text = format!("{end}{}{end}", text.replace(';', &format!("{end};")));
            let marked = format!("\u{feff}{text}");
            let savings = [
                encoding.encode(&text).0.into_owned(),
                text.clone().into_bytes(),
                marked.clone().into_bytes(),
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            ];
            for (index, saved) in savings.iter().enumerate() {
                check(&format!("{name}, saving {index}, line end {end:?}"), saved, &expected);
            }
        }
    }
}

#[test]
fn so_does_any_pair_of_cases_in_one_file() {
    let mut cases = cases();
    cases.retain(|(name, ..)| name != "utf-16.sgf");
    for (first, first_bytes, first_games) in &cases {
        for (second, second_bytes, second_games) in &cases {
            let bytes = [first_bytes.as_slice(), second_bytes].concat();
            check(&format!("{first} and {second}"), &bytes, &[first_games.as_slice(), second_games].concat());
        }
    }
}
