//! Records at the limits are read, those past them refused, and the next game is still found.

use sodan_records::{Skipped, read_bytes};

use crate::inputs::gzip;

const NEXT: &str = "(;SZ[9];B[ee];W[cc])";

/// The number of moves of each game in `sgf` and in a game after it, read on a small stack.
fn lengths(sgf: String) -> Vec<Result<usize, Skipped>> {
    let read = move || {
        let records = read_bytes((sgf + NEXT).as_bytes());
        records.into_iter().map(|record| Ok(record?.game().moves().len())).collect()
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(read).unwrap().join().unwrap()
}

#[test]
fn depth() {
    let nested = |depth: usize| format!("(;B[aa]{}{}", "(;C[x]".repeat(depth - 1), ")".repeat(depth));
    assert_eq!(lengths(nested(100_000)), [Ok(1), Ok(2)]);
    assert_eq!(lengths(nested(100_001)), [Err(Skipped::TooDeep), Ok(2)]);
}

#[test]
fn nodes() {
    let wide = |nodes: usize| format!("(;{})", "(;B[aa])".repeat(nodes - 1));
    assert_eq!(lengths(wide(1_000_000)), [Ok(1), Ok(2)]);
    assert_eq!(lengths(wide(1_000_100)), [Err(Skipped::TooManyNodes), Ok(2)]);
}

#[test]
fn values() {
    let marked = |values: usize| format!("(;XX{})", "[]".repeat(values));
    assert_eq!(lengths(marked(2_000_000)), [Ok(0), Ok(2)]);
    assert_eq!(lengths(marked(2_000_001)), [Err(Skipped::TooManyValues), Ok(2)]);
}

#[test]
fn bytes() {
    let long = |bytes: usize| format!("(;C[{}])", "x".repeat(bytes - 6));
    assert_eq!(lengths(long(16 << 20)), [Ok(0), Ok(2)]);
    assert_eq!(lengths(long((16 << 20) + 1)), [Err(Skipped::TooLarge), Ok(2)]);
    assert_eq!(lengths(long(50 << 20)), [Err(Skipped::TooLarge), Ok(2)]);
}

#[test]
fn a_file_longer_than_the_window_loses_no_game() {
    let game = format!("(;SZ[9]C[{}];B[ee])\n", "x".repeat(100_003));
    assert_eq!(lengths(game.repeat(500)), [vec![Ok(1); 500], vec![Ok(2)]].concat());
}

/// Each of these would take hours if some look ahead or back were repeated for every byte.
#[test]
fn repetition_costs_no_more_than_its_length() {
    for piece in ["]", "[", "\\", "\\]", "(", ") ", "é]", "a ", ";", "]a", "[(;"] {
        for start in ["", "(;C[", "(;B[aa]"] {
            let found = lengths(format!("{start}{}])", piece.repeat(300_000)));
            assert_eq!(found.last(), Some(&Ok(2)), "{start}{piece}");
        }
    }
}

#[test]
fn a_members_size() {
    let mut header = tar::Header::new_gnu();
    header.set_path("huge.sgf").unwrap();
    header.set_size((1 << 30) + 1);
    header.set_cksum();
    assert_eq!(read_bytes(header.as_bytes()).remove(0).unwrap_err(), Skipped::MemberTooLarge);
}

#[test]
fn wrappings() {
    let wrapped = |times| (0..times).fold(NEXT.as_bytes().to_vec(), |bytes, _| gzip(&bytes));
    assert!(read_bytes(&wrapped(6)).remove(0).is_ok());
    assert_eq!(read_bytes(&wrapped(7)).remove(0).unwrap_err(), Skipped::TooManyWrappings);
}
