//! A damaged record is read up to the damage and says so; nothing makes the reader panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use sodan_records::read_bytes;

use crate::cases::cases;
use crate::{kinds, moves, one, seeded};

#[test]
fn a_game_ends_at_its_damage_with_the_move_number() {
    let damages = [
        (";B[cc]", "illegal move"),
        (";B[jj]", "unreadable move"),
        (";B[G3]", "unreadable move"),
        (";B[gg", "unreadable move"),
        (";Bgg]", "stray text"),
        (";[gg]", "stray text"),
        ("C[no end;B[gg]", "unescaped bracket"),
        (");B[gg]", "moves outside the game"),
    ];
    for (damage, kind) in damages {
        let record = one(format!("(;SZ[9];B[ee];W[cc]{damage};W[aa](;B[bb])(;B[dd]))"));
        assert_eq!(moves(&record), ["B E5", "W C7"], "{damage}");
        assert_eq!(kinds(&record), [kind], "{damage}");
        assert_eq!(record.warnings()[0].move_number(), Some(3), "{damage}");
    }
}

#[test]
fn oddities_that_lose_nothing_are_only_told() {
    let oddities = [
        (";B[ee]W[cc]", "two moves in one node"),
        (";W[ee];W[cc]", "two moves in a row by one side"),
        (";B[ee],;W[cc]", "stray text"),
        ("oops;B[ee];W[cc]", "stray text"),
    ];
    for (oddity, kind) in oddities {
        let record = one(format!("(;SZ[9]{oddity})"));
        assert_eq!((moves(&record).len(), kinds(&record)), (2, vec![kind]), "{oddity}");
    }
}

#[test]
fn what_is_no_game_of_go_says_why() {
    let reasons = [
        ("", "no SGF game found"),
        ("<html>not found (404);</html>", "no SGF game found"),
        ("c];B[ee](;W[aa])(;W[bb]))", "the start of the game is missing"),
        ("(;GM[3])", "GM[3] is not Go"),
        ("(;SZ[9:13])", "SZ[9:13] is not a square board"),
        ("(;SZ[nine])", "SZ[nine] is not a square board"),
        ("(;SZ[9];SZ[13])", "two board sizes"),
        ("(;SZ[9]AB[pd])", "[pd] is not on the board"),
        ("(;AB[aa]AW[ab][ba])", "without liberties"),
    ];
    for (sgf, reason) in reasons {
        let found = read_bytes(sgf.as_bytes()).remove(0).unwrap_err().to_string();
        assert!(found.contains(reason), "{sgf}: {found}");
    }
}

#[test]
fn a_game_cut_at_any_byte_keeps_its_start_and_the_next_game() {
    let game = "(;SZ[9]PB[Zoé];B[ee]C[a [3k\\]: (hi)];W[cc](;B[gg]LB[aa:x];W[])(;B[aa]))";
    let whole = moves(&one(game));
    for length in "(;SZ[9]".len()..game.len() {
        for next in ["", "(;GM[1]SZ[9];B[bb])", "\r\n(;\nSZ[9];B[bb])"] {
            let sgf = [&game.as_bytes()[..length], next.as_bytes()].concat();
            let records: Vec<_> = read_bytes(&sgf).into_iter().map(Result::unwrap).collect();
            let context = sgf.escape_ascii();
            assert!(whole.starts_with(&moves(&records[0])), "{context}");
            assert_eq!(kinds(&records[0]), ["cut short"], "{context}");
            let others: Vec<_> = records[1..].iter().map(moves).collect();
            assert_eq!(others, vec![["B B8"]; usize::from(!next.is_empty())], "{context}");
        }
    }
}

#[test]
fn losing_any_byte_of_punctuation_is_never_silent() {
    let game = "(;SZ[9]PB[x];B[ee]C[a];W[cc]WL[3];B[gg](;W[aa];B[bb])(;W[bb];B[aa]))";
    let whole = moves(&one(game));
    for (at, _) in game.match_indices(['(', ')', '[', ']', ';']) {
        let sgf = format!("{}{}", &game[..at], &game[at + 1..]);
        if let Ok(record) = read_bytes(sgf.as_bytes()).remove(0) {
            let is_whole = moves(&record) == whole && record.game().size().lines() == 9;
            assert!(is_whole || !record.warnings().is_empty(), "{sgf}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_edit_gives_games_or_a_reason(
        mut sgf in select(cases().into_iter().map(|(_, bytes, _)| bytes).collect::<Vec<_>>()),
        edits in prop::collection::vec((any::<Index>(), 0..3_usize, select(PIECES)), 1..8),
    ) {
        for (place, removed, piece) in edits {
            let at = place.index(sgf.len() + 1);
            sgf.splice(at..sgf.len().min(at + removed), piece.iter().copied());
        }
        prop_assert!(!read_bytes(&sgf).is_empty());
    }
}

#[rustfmt::skip]
const PIECES: &[&[u8]] = &[
    b"", b"(", b")", b"[", b"]", b";", b"\\", b"\n", b"\0", b"\x83", b"\xe3\x81", b"(;", b"C[", b"(;SZ[2]",
    b";B[aa]", b";W[]", b"AB[aa:ss]", b"HA[9]", b"HA[99999999999]", b"KM[1e99]", b"CA[utf-16]", b"\x1f\x8b",
];
