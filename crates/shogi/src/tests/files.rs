//! The knowledge file, and game records in each notation.

use std::fs;

use super::KNOWLEDGE;
use crate::train::read_records;
use crate::{Benchmark, Knowledge, Style};

#[test]
fn a_file_of_version_1_comes_back_and_a_spoilt_one_is_called_what_it_is() {
    let (folder, text) = (tempfile::tempdir().unwrap(), include_str!("version-1.json"));
    let path = folder.path().join("knowledge.json");
    fs::write(&path, KNOWLEDGE.to_bytes()).unwrap();
    assert!(fs::read_to_string(&path).unwrap() == text && Knowledge::load(&path).unwrap() == **KNOWLEDGE);
    for (spoilt, cause) in [
        (text.replace("\"version\":1", "\"version\":2"), "format version 2"),
        (text.replace("sodan-shogi", "other"), "another format"),
        (text.replace("\"evaluation\":[", "\"evaluation\":[1,"), "wrong length"),
        (text.replace("\"plain\":[[", "\"plain\":[[1,"), "wrong length"),
        (text[..text.len() / 2].to_owned(), "EOF"),
        ("[".repeat(1 << 20), "not a sound"),
        (" ".repeat(5 << 20), "limit"),
    ] {
        let error = Knowledge::from_bytes(spoilt.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn the_checksum_follows_the_content_and_not_the_layout() {
    let text = include_str!("version-1.json");
    let checksum = |text: &str| Knowledge::from_bytes(text.as_bytes()).unwrap().checksum();
    // As gzip and zlib compute it for the fixture.
    assert_eq!(checksum(text), "63387add");
    assert_eq!(checksum(&format!("\u{feff}{}", text.replace(",\"", ",\r\n  \""))), checksum(text));
    let mut other = (**KNOWLEDGE).clone();
    other.evaluation.0[0] += 1;
    assert_ne!(other.checksum(), checksum(text));
}

#[test]
fn every_notation_gives_the_same_game_and_a_bad_one_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str, bytes: &[u8]| {
        fs::write(folder.path().join(name), bytes).unwrap();
        let games = read_records(&folder.path().join(name)).map_err(|error| error.to_string())?;
        Ok::<_, String>(games.iter().map(ToString::to_string).collect::<Vec<_>>())
    };
    let kif = "手合割：平手\n手数----指手---------消費時間--\n1 ７六歩(77)\n2 ３四歩(33)\n3 ２二角成(88)\n4 同　銀(31)\n5 ４五角打\n6 投了\n";
    let notations = [
        ("a.CSA", "V2.2\nPI\n+\n+7776FU\n-3334FU\n+8822UM\n-3122GI\n+0045KA\n%TORYO\n"),
        ("b.kifu", kif),
        ("c.usi", "# a comment\n\nposition startpos moves 7g7f 3c3d 8h2b+ 3a2b B*4e\n"),
        ("d.txt", "7g7f 3c3d 8h2b+ 3a2b B*4e"),
    ];
    for (name, text) in notations {
        for saved in [text.to_owned(), text.replace('\n', "\r\n"), format!("\u{feff}{text}")] {
            assert_eq!(
                read(name, saved.as_bytes()).unwrap(),
                ["startpos moves 7g7f 3c3d 8h2b+ 3a2b B*4e"],
                "{saved}"
            );
        }
    }
    fs::create_dir(folder.path().join("below")).unwrap();
    let utf_16: Vec<_> = "\u{feff}2g2f\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read("below/g.usi", &utf_16).unwrap(), ["startpos moves 2g2f"]);
    assert_eq!(read_records(folder.path()).unwrap().len(), 4);
    assert!(
        read("e.usi", b"7g7f\n7g7f 7f7e").unwrap_err().contains("e.usi: game 2: move 2, 7f7e, is illegal")
    );
    for name in ["f.csa", "f.kif", "f.usi"] {
        for junk in [&b""[..], b"\xff\x00 junk", b"PI\n+\n+7775FU\n"] {
            assert!(read(name, junk).unwrap_err().contains(name));
        }
    }
}

/// The lists have no names, so only play shows that each number still means what it did.
#[test]
fn a_file_of_version_1_plays_as_it_did() {
    let styles = [Style::FullWidth, Style::Probability, Style::Narrow];
    let signatures =
        styles.map(|style| format!("{:016x}", Benchmark::run(&KNOWLEDGE, style, 3000).unwrap().signature));
    assert_eq!(signatures, ["fdc8eb3dd195ce1b", "16e4df8d3b4f7802", "ddccc5103182ade0"]);
}
