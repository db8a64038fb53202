//! Inputs that users of other programs reported, each with what `expected.json` asks of it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::engine::sodan;
use crate::gtp::Engine;

/// The files that have this kind of check, with its items.
fn cases(check: &str) -> Vec<(PathBuf, Vec<Value>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/reported");
    let all: BTreeMap<String, BTreeMap<String, Vec<Value>>> =
        serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let cases: Vec<_> =
        all.into_iter().filter_map(|(name, mut it)| Some((folder.join(name), it.remove(check)?))).collect();
    assert!(cases.len() > 5);
    cases
}

fn set(list: &Value) -> BTreeSet<String> {
    list.as_array().unwrap().iter().map(|it| it.as_str().unwrap().to_owned()).collect()
}

/// The points of a `showboard` that have this symbol.
fn stones(board: &str, symbol: char) -> BTreeSet<String> {
    let rows =
        board.lines().filter_map(|line| Some((line.split_whitespace().next()?.parse::<u8>().ok()?, line)));
    let row = |(number, line): (u8, &str)| {
        let points = "ABCDEFGHJKLMNOPQRST".chars().zip(line.chars().filter(|it| "XO.+".contains(*it)));
        points.filter(|it| it.1 == symbol).map(|it| format!("{}{number}", it.0)).collect::<Vec<_>>()
    };
    rows.flat_map(row).collect()
}

#[test]
fn records_are_read_whatever_the_case_of_their_ending() {
    let folder = tempfile::tempdir().unwrap();
    for (path, expected) in cases("records") {
        let loud = folder.path().join(path.file_name().unwrap().to_ascii_uppercase());
        std::fs::copy(&path, &loud).unwrap();
        for path in [path, loud] {
            let read = sodan("records --json").arg(&path).assert().success();
            let found: Value = serde_json::from_slice(&read.get_output().stdout).unwrap();
            for (key, value) in expected[0].as_object().unwrap() {
                match key.as_str() {
                    "black" | "white" => assert_eq!(set(&found[key]), set(value), "{path:?}"),
                    "komi" => assert_eq!(found[key].as_f64(), value.as_f64(), "{path:?}"),
                    _ => assert_eq!(&found[key], value, "{path:?}"),
                }
            }
        }
    }
}

#[test]
fn records_are_loaded_and_counted() {
    for (path, script) in cases("gtp") {
        let mut engine = Engine::start(env!("CARGO_BIN_EXE_sodan"), "--seed 1 --threads 1");
        for step in script {
            let reply = engine.ask(&step[0].as_str().unwrap().replace("FILE", path.to_str().unwrap()));
            match &step[1] {
                Value::Null => {}
                Value::String(text) => assert_eq!(&reply, text, "{path:?}"),
                Value::Array(_) => {
                    assert_eq!(
                        reply.split_whitespace().map(String::from).collect::<BTreeSet<_>>(),
                        set(&step[1]),
                        "{path:?}"
                    );
                }
                board => {
                    let expected = [set(&board["black"]), set(&board["white"])];
                    assert_eq!(['X', 'O'].map(|it| stones(&reply, it)), expected, "{path:?}");
                }
            }
        }
    }
}

#[test]
fn wins_are_declared_and_mates_found() {
    for (path, expected) in cases("usi") {
        let run = sodan("usi --nodes 20000 --threads 1").pipe_stdin(&path).unwrap().assert().success();
        let output = String::from_utf8_lossy(&run.get_output().stdout);
        let answers = output.lines().filter(|it| it.starts_with("bestmove") || it.starts_with("checkmate"));
        let answers: Vec<_> = answers.map(|it| it.split(" ponder").next().unwrap()).collect();
        assert_eq!(answers.len(), expected.len(), "{path:?}: {output}");
        for (answer, expected) in answers.into_iter().zip(expected) {
            let expected = expected.as_str().unwrap();
            let is_listed = expected.trim_start_matches('!').split('|').any(|it| it == answer);
            assert_ne!(is_listed, expected.starts_with('!'), "{path:?}: {answer}");
        }
    }
}
