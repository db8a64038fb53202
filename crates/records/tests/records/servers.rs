//! The formats of Tygem, WBaduk and PandaNet, as they are saved again and as they are damaged.

use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;
use sodan_records::read_bytes;

use crate::{moves, one, seeded};

#[rustfmt::skip]
const PIECES: &[&[u8]] = &[
    b"", b"\n", b"\r", b" ", b",", b"=", b":", b"\\[", b"\\]", b"\\HS", b"\\GE", b"[", b"]", b"(", b")", b"0", b"-1", b"9",
    b"99999999999999999999", b"1e99", b"NaN", b"\0", b"\x83", b"\xe3\x81", b"\xff", b"ZZ", b"AA", b"\nSKI 0 2\n",
    b"\nSTO 0 2 1 18 19\n", b"\nINI 0 1 9\n", b"\nPMABBZZZZ\n", b"\nPMABWBBBB\n", b"\n[Data]\n", b"\nAA,W1,0,0\n",
    b"\nSize=2\n", b"\nHdcp=9,-400\n", b"\nLang=UTF-8\n",
];

fn samples(format: &str) -> Vec<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures/reported");
    let files = folder.read_dir().unwrap().map(Result::unwrap);
    let mut paths: Vec<_> =
        files.filter(|it| it.file_name().to_string_lossy().starts_with(format)).map(|it| it.path()).collect();
    paths.sort();
    assert_eq!(paths.len(), 2);
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

#[test]
fn line_ends_and_trailing_spaces_change_nothing() {
    for bytes in ["gib", "ngf", "ugf"].into_iter().flat_map(samples) {
        let (clean, lines) = (one(&bytes), bytes.split(|&it| it == b'\n').map(<[u8]>::trim_ascii_end));
        for end in ["\n", "\r\n", "\r", "  \r\n"] {
            let saved = one(lines.clone().collect::<Vec<_>>().join(end.as_bytes()));
            assert_eq!(
                (moves(&saved), saved.game().setup()),
                (moves(&clean), clean.game().setup()),
                "{end:?}"
            );
            assert_eq!(saved.warnings().len(), 0);
        }
    }
}

fn fuzz(format: &str) {
    let piece =
        prop_oneof![select(PIECES).prop_map(<[u8]>::to_vec), prop::collection::vec(any::<u8>(), 1..3)];
    let edits =
        prop::collection::vec((any::<Index>(), prop_oneof![9 => 0..3_usize, 1 => 0..200_usize], piece), 1..8);
    let tried = TestRunner::new(seeded(2000)).run(&(select(samples(format)), edits), |(mut bytes, edits)| {
        for (place, removed, piece) in edits {
            let at = place.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + removed), piece);
        }
        prop_assert!(!read_bytes(&bytes).is_empty());
        Ok(())
    });
    tried.unwrap();
}

#[test]
fn any_edit_of_a_gib_gives_a_game_or_a_reason() {
    fuzz("gib");
}

#[test]
fn any_edit_of_an_ngf_gives_a_game_or_a_reason() {
    fuzz("ngf");
}

#[test]
fn any_edit_of_a_ugf_gives_a_game_or_a_reason() {
    fuzz("ugf");
}

#[test]
fn black_moves_with_set_up_stones_between_are_no_handicap_of_foxs() {
    assert_eq!(moves(&one("(;SZ[9]HA[0];B[cc];B[gg];W[bb];B[cg])")).len(), 2);
    assert_eq!(moves(&one("(;SZ[9]HA[0];B[cc];AW[ee];B[gg];W[bb];B[cg])")).len(), 4);
}

#[test]
fn a_ugf_is_in_the_encoding_that_it_names_or_else_in_shift_jis() {
    for (language, name) in [
        ("GB2312", &b"\xbf\xc2"[..]),
        ("JP", b"\x9e\x68"),
        ("UTF-8", "柯".as_bytes()),
        ("GB2312", "柯".as_bytes()),
    ] {
        let text =
            [b"[Header]\nLang=", language.as_bytes(), b"\nPlayerB=", name, b",9p\n[Data]\nQP,B1,1,0\n"]
                .concat();
        assert_eq!(one(text).player(sodan_go::Color::Black), Some("柯"), "{language}");
    }
}
