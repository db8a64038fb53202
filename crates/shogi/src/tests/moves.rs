//! The moves that the search is handed, and what is said of them.

use std::time::Duration;

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use rsshogi::board::Position;
use rsshogi::types::{Bitboard, Move32, PieceType, Square};
use sodan_process::{Launch, Process};

use super::{KNOWLEDGE, legal, parse, positions};
use crate::board::exchange;
use crate::evaluation::Noise;
use crate::history::History;
use crate::probability::features;
use crate::search::Picker;
use crate::units::Value;

fn picked(position: &Position, favourites: [Option<Move32>; 3]) -> Vec<Move32> {
    let (mut picker, history) = (Picker::new(favourites, false), History::new());
    std::iter::from_fn(|| picker.next(position, &history)).collect()
}

/// Fairy-Stockfish lists a pawn's drop that mates, and then scores it as a loss.
fn mating_drops(position: &Position) -> usize {
    let (us, king) = (position.turn(), position.king_square(position.turn()));
    let mates = |to: Square| {
        let blocked = position.pieces() | Bitboard::from_square(to);
        position.hand(us).has(PieceType::PAWN)
            && position.is_square_empty(to)
            && !position.has_pawn_on_file(us, to.file())
            && position.attackers_to_color(!us, king, blocked).is_empty()
            && !position.is_legal_move32(Move32::drop(PieceType::PAWN, to, us))
    };
    position.check_square(PieceType::PAWN).iter().filter(|&to| mates(to)).count()
}

fn perft(position: &mut Position, depth: u32) -> usize {
    let moves = picked(position, [None; 3]);
    let last = moves.len() + mating_drops(position);
    let below = |mv| {
        position.apply_move32(mv);
        (perft(position, depth - 1), position.undo_move32(mv).unwrap()).0
    };
    if depth == 1 { last } else { moves.into_iter().map(below).sum() }
}

#[test]
fn the_picker_gives_each_legal_move_once_whatever_the_killers() {
    let (mut random, mut seen) = (Pcg64::seed_from_u64(1), Vec::new());
    for position in positions(20) {
        let mut expected = legal(&position);
        seen.extend(&expected);
        let mut killer = || seen[seen.len().saturating_sub(600)..].choose(&mut random).copied();
        let favourites = [expected.last().copied(), killer(), killer()];
        let mut found = picked(&position, favourites);
        assert_eq!(found.first(), favourites[0].as_ref());
        [&mut found, &mut expected].into_iter().for_each(|moves| moves.sort_by_key(|mv| mv.raw()));
        assert_eq!(found, expected, "{}", position.to_sfen(None));
    }
}

#[test]
#[ignore = "needs fairy-stockfish"]
fn perft_agrees_with_fairy_stockfish() {
    let mut fairy = Process::start(&Launch::new("fairy-stockfish")).unwrap();
    let patience = Duration::from_secs(120);
    let mut ask = |commands: &[&str], reply: &str| {
        commands.iter().for_each(|command| fairy.send(command, patience).unwrap());
        let mut lines = std::iter::repeat_with(|| fairy.receive(patience).unwrap());
        lines.find_map(|line| Some(line.strip_prefix(reply)?.trim().to_owned())).unwrap()
    };
    ask(&["usi"], "usiok");
    for (index, mut position) in positions(3).step_by(19).enumerate() {
        let (sfen, depth) = (position.to_sfen(None), if index == 0 { 4 } else { 3 });
        let theirs =
            ask(&[&format!("position sfen {sfen}"), &format!("go perft {depth}")], "Nodes searched:");
        assert_eq!(perft(&mut position, depth).to_string(), theirs, "{sfen}");
    }
}

#[test]
fn exchanges_are_those_worked_by_hand() {
    for (sfen, mv, expected) in [
        // A free pawn, a pawn for a rook, and the same with a lance behind the rook.
        ("k8/9/9/4p4/9/9/4R4/9/K8 b - 1", "5g5d", 200),
        ("k8/9/4g4/4p4/9/9/4R4/9/K8 b - 1", "5g5d", 200 - 1500),
        ("k8/9/4g4/4p4/9/9/4R4/4L4/K8 b - 1", "5g5d", 200 - 1500 + 1040),
        // The king may not take back, and a promotion counts.
        ("4k4/4p4/4P4/9/9/9/4L4/9/K8 b - 1", "5c5b+", 200 + 420),
        ("k8/9/4p4/9/9/9/9/9/K8 b S 1", "S*5d", -900),
    ] {
        let position = parse(&format!("sfen {sfen}"));
        assert_eq!(exchange(&position, position.move32_from_usi(mv).unwrap()), Value(expected), "{sfen}");
    }
}

#[test]
fn a_turned_board_has_the_same_value_and_its_moves_the_same_features() {
    let evaluation = &KNOWLEDGE.evaluation;
    for position in positions(4) {
        let turned = position.to_flipped();
        assert_eq!(evaluation.of(&position, Noise::default()), evaluation.of(&turned, Noise::default()));
        let fresh = parse(&format!("sfen {}", position.to_sfen(None)));
        let describe = |position: &Position, mv| {
            let mut found = Vec::new();
            features::describe(position, mv, evaluation, None, |feature| found.push(feature));
            found
        };
        let mut moves = legal(&fresh);
        // Equally cheap attackers are tried in the order of their squares, which can matter.
        moves.retain(|&mv| exchange(&fresh, mv) == exchange(&turned, mv.flip()));
        for mv in moves {
            let found = describe(&fresh, mv);
            assert!(
                found.is_sorted() && found == describe(&turned, mv.flip()),
                "{} {mv:?}",
                fresh.to_sfen(None)
            );
        }
    }
}

#[test]
fn noise_is_normal_and_differs_by_position_member_and_move() {
    let (root, later) = (parse("startpos"), parse("startpos moves 7g7f 3c3d"));
    let draw = |seed, root| -> Vec<f64> {
        let noise = Noise::new(100.0, seed, root);
        (0..40_000).map(|key| noise.at(key).0.into()).collect()
    };
    let own = draw(1, &root);
    let mean_product =
        |other: &[f64]| own.iter().zip(other).map(|(a, b)| a * b).sum::<f64>() / own.len() as f64;
    assert!(
        (own.iter().sum::<f64>() / 40_000.0).abs() < 2.0 && (mean_product(&own).sqrt() - 100.0).abs() < 1.5
    );
    for (limit, share) in [(67.5, 0.5), (196.0, 0.95)] {
        assert!((own.iter().filter(|it| it.abs() < limit).count() as f64 / 40_000.0 - share).abs() < 0.015);
    }
    assert_eq!(own, draw(1, &root));
    assert!([draw(2, &root), draw(1, &later)].iter().all(|other| mean_product(other).abs() < 250.0));
}
