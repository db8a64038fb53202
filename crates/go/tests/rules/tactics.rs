//! Ladders, self-ataris and vital points. In a diagram, the question is always about `*`.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use sodan_go::fast::{Board, Point, SelfAtari};
use sodan_go::{Color, Size, Vertex};

/// The top left corner of a 9x9 board, with rows apart by `/`, and its starred point.
fn corner(diagram: &str) -> (Board<10>, Point<10>) {
    let (mut board, mut star) = (Board::new(Size::new(9).unwrap()), None);
    for (row, marks) in diagram.split('/').enumerate() {
        for (column, mark) in marks.trim().chars().enumerate() {
            let point = board.point(Vertex::new(column, 8 - row).unwrap()).unwrap();
            match mark {
                'X' => board.play(Color::Black, point),
                'O' => board.play(Color::White, point),
                '*' => star = Some(point),
                _ => {}
            }
        }
    }
    (board, star.unwrap())
}

#[test]
fn a_ladder_runs_to_the_edge_unless_it_is_broken() {
    let start = "
        ......... /
        ..OO..... /
        .OX*..... /
        ..O...... /
        ......... /
        ......... /";
    for (rest, is_caught) in [("", true), (".......X.", false), (".......O.", true), ("X........", true)] {
        let (board, star) = corner(&format!("{start}{rest}"));
        assert_eq!(board.is_laddered(Color::Black, star), is_caught, "{rest}");
    }
}

#[test]
fn an_atari_catches_only_from_the_right_side() {
    for (diagram, catches) in [
        ("......... / ..OO..... / .OX...... / ..*......", true),
        ("......... / ..OO..... / .OX*..... / .........", false),
    ] {
        let (board, star) = corner(diagram);
        let prey = board.chain(board.point("C7".parse().unwrap()).unwrap());
        assert_eq!(board.is_ladder_attack(prey, Color::Black, star), catches, "{diagram}");
    }
}

/// Plays the ladder out from White's `atari` against Black's `prey`, with no short cut.
fn catches(mut board: Board<10>, prey: Point<10>, atari: Point<10>) -> bool {
    if !board.is_legal(Color::White, atari) {
        return false;
    }
    board.play(Color::White, atari);
    let can_capture =
        board.adjacent_chains(board.chain(prey), Color::White).any(|enemy| board.in_atari(enemy));
    let Some(escape) = board.last_liberty(board.chain(prey)).filter(|_| !can_capture) else { return false };
    if board.code(escape).is_suicide(Color::Black) {
        return true;
    }
    board.play(Color::Black, escape);
    match board.two_liberties(board.chain(prey)) {
        Some(both) => both.into_iter().any(|next| catches(board.clone(), prey, next)),
        None => board.in_atari(board.chain(prey)),
    }
}

#[test]
fn the_ladder_readers_short_cuts_change_no_answer() {
    let (mut random, mut answers) = (Pcg32::seed_from_u64(1), [0; 2]);
    for _ in 0..400 {
        let mut board = Board::<10>::new(Size::new(9).unwrap());
        let points: Vec<_> = board.points().collect();
        for _ in 0..random.random_range(20..120) {
            let point = points[random.random_range(0..points.len())];
            if board.is_legal(board.to_move(), point) {
                board.play(board.to_move(), point);
            }
        }
        for &prey in points.iter().filter(|&&it| board.stone(it) == Some(Color::Black)) {
            for atari in board.two_liberties(board.chain(prey)).into_iter().flatten() {
                let expected = catches(board.clone(), prey, atari);
                assert_eq!(board.is_ladder_attack(board.chain(prey), Color::Black, atari), expected);
                answers[usize::from(expected)] += 1;
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 500), "{answers:?}");
}

#[test]
fn self_ataris_are_told_apart_by_their_shape() {
    for (diagram, kind) in [
        ("*.O / OOO", Some(SelfAtari::Stone)),
        ("XX*.O / OOOOO", Some(SelfAtari::DeadShape)),
        ("XXX*.O / OOOOOO", Some(SelfAtari::LiveShape)),
        ("XXO / X*.O / OOO", Some(SelfAtari::DeadShape)),
        ("XXX.O / X*OO / OO", Some(SelfAtari::DeadShape)),
        ("XXX.O / XX*O / OOO", Some(SelfAtari::LiveShape)),
        ("..O / .OXO / OXX*O / OXXO. / .O.O", Some(SelfAtari::DeadShape)),
        ("XX*. / OOO.", Some(SelfAtari::DeadShape)),
        ("XX*. / OO..", None),
        ("OX. / *O. / O..", None),
    ] {
        let (board, star) = corner(diagram);
        assert_eq!(board.self_atari(Color::Black, star), kind, "{diagram}");
    }
}

#[test]
fn only_unsettled_eye_spaces_have_a_vital_point() {
    for (diagram, is_vital) in [
        (".*.O / OOOO", true),
        ("*.O / .OO / OO", true),
        (".*.O / O.OO / OOO", true),
        (".*.O / ..OO / OOO", true),
        ("*.O / OOO", false),
        ("*.O / ..O / OOO", false),
        (".*..O / OOOOO", false),
        (".*.O / ...O / OOOO", false),
        (".*.X / OOOO", false),
    ] {
        let (board, star) = corner(diagram);
        let wall = board.points().filter(|&point| board.stone(point) == Some(Color::White));
        let mut found: Vec<_> =
            wall.flat_map(|stone| board.vital_points_beside(stone, Color::White)).collect();
        found.dedup();
        assert_eq!(found, Vec::from_iter(is_vital.then_some(star)), "{diagram}");
    }
}
