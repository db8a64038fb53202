//! Unconditional life, against an opponent who plays every sequence of moves while the owner passes.

use std::collections::HashSet;

use sodan_go::fast::{Board, Point};
use sodan_go::{Color, Rules, Size};

/// The stones of `owner` that no such sequence captures.
fn survivors(board: &Board<10>, owner: Color) -> Vec<Point<10>> {
    let mut left: Vec<_> = board.points().filter(|&it| board.stone(it) == Some(owner)).collect();
    let (mut open, mut seen) = (vec![board.clone()], HashSet::new());
    while let Some(mut board) = open.pop().filter(|_| !left.is_empty()) {
        left.retain(|&it| board.stone(it) == Some(owner));
        board.pass(owner);
        for point in board.points().filter(|&it| board.is_legal(!owner, it)) {
            let mut next = board.clone();
            next.play(!owner, point);
            if seen.insert(next.points().map(|it| next.stone(it).map(Color::name)).collect::<Vec<_>>()) {
                open.push(next);
            }
        }
    }
    left
}

#[test]
fn the_safe_stones_are_those_that_cannot_be_captured_and_sealing_keeps_them() {
    let (mut state, mut counts) = (1_u64, [0, 0]);
    for _ in 0..150 {
        let mut board = Board::<10>::new(Size::new(4).unwrap());
        for turn in 0..26 {
            let color = if turn % 4 == 1 { Color::White } else { Color::Black };
            let is_sensible = |&it: &Point<10>| board.is_legal(color, it) && !board.code(it).is_eye(color);
            let moves: Vec<_> = board.points().filter(is_sensible).collect();
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            if board.stone_count(Color::Black) < 10 && !moves.is_empty() {
                board.play(color, moves[(state >> 33) as usize % moves.len()]);
            }
        }
        let safety = board.safety(Rules::Chinese);
        let is_safe =
            |&it: &Point<10>| board.stone(it) == Some(Color::Black) && safety.owner(it) == Some(Color::Black);
        let safe: Vec<_> = board.points().filter(is_safe).collect();
        assert_eq!(safe, survivors(&board, Color::Black));
        let sealed = survivors(&board.sealed(&safety), Color::Black);
        assert!(safe.iter().all(|it| sealed.contains(it)));
        counts[usize::from(safe.is_empty())] += 1;
    }
    assert!(counts.iter().all(|&it| it >= 20), "{counts:?}");
}
