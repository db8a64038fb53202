//! Random games on every size, in which the fast board must agree with the slow one.

use std::collections::{BTreeSet, HashSet};

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use sodan_go::fast::{Board, Code, FULL, Grid, Observer, Point};
use sodan_go::{Color, Game, IllegalMove, Move, Rules, Size, Vertex};

use crate::slow::SlowBoard;

fn random_vertex(size: Size, rng: &mut Pcg32) -> Vertex {
    Vertex::new(rng.random_range(0..size.lines()), rng.random_range(0..size.lines())).unwrap()
}

fn assert_agree<const S: usize>(board: &Board<S>, slow: &SlowBoard) {
    for vertex in slow.size.vertices() {
        let point = board.point(vertex).unwrap();
        assert_eq!((point.vertex(), board.stone(point)), (vertex, slow.stones.get(&vertex).copied()));
        if board.stone(point).is_some() {
            let (chain, liberties) = (board.chain(point), slow.liberties(vertex));
            let stones: BTreeSet<_> = board.stones(chain).map(|stone| stone.vertex()).collect();
            assert_eq!((board.chain_length(chain), &stones), (stones.len(), &slow.chain(vertex)));
            let last = liberties.first().copied().filter(|_| liberties.len() == 1);
            assert_eq!(board.last_liberty(chain).map(|liberty| liberty.vertex()), last);
            let two = board.two_liberties(chain).map(|two| BTreeSet::from(two.map(|it| it.vertex())));
            assert_eq!(two.as_ref(), Some(&liberties).filter(|_| liberties.len() == 2));
            assert_eq!(board.liberties::<4>(chain).len(), liberties.len().min(4));
            assert_eq!(board.liberty_count(chain), liberties.len());
            continue;
        }
        for color in Color::ALL {
            let code = board.code(point);
            assert_eq!(code.neighbourhood(color), slow.neighbourhood(vertex, color), "{vertex}");
            let after = slow.after(color, vertex);
            assert_eq!(code.is_suicide(color), !after.stones.contains_key(&vertex));
            if after.stones.len() == slow.stones.len() + 1 {
                let liberties = after.liberties(vertex).len();
                assert_eq!(board.liberties_after::<4>(color, point), liberties.min(4));
                assert_eq!(board.liberties_after::<3>(color, point), liberties.min(3));
                assert_eq!(board.is_self_atari(color, point), liberties == 1);
            }
        }
    }
    for color in Color::ALL {
        assert_eq!(board.stone_count(color), slow.stones.values().filter(|&&stone| stone == color).count());
    }
}

/// The codes as an observer knows them.
struct Heard<const S: usize>(Grid<Code, S>);

impl<const S: usize> Observer<S> for Heard<S> {
    fn placed(&mut self, point: Point<S>, codes: &Grid<Code, S>) {
        for &cell in point.block().as_flattened() {
            self.0[cell] = codes[cell];
        }
    }

    fn removed(&mut self, point: Point<S>, codes: &Grid<Code, S>) {
        self.placed(point, codes);
    }

    fn changed(&mut self, point: Point<S>, code: Code) {
        self.0[point] = code;
    }
}

fn incremental_state_is_right<const S: usize>(lines: usize, games: u64) {
    let size = Size::new(lines).unwrap();
    let known: HashSet<_> = Code::all().collect();
    for seed in 0..games {
        let mut rng = Pcg32::seed_from_u64(seed);
        let (mut board, mut slow) = (Board::<S>::new(size), SlowBoard::new(size));
        for attempt in 0..10 * size.area() {
            let (color, vertex) = (board.to_move(), random_vertex(size, &mut rng));
            let point = board.point(vertex).unwrap();
            if !board.is_legal(color, point) {
                if rng.random_ratio(1, 20) {
                    board.pass(color);
                }
                continue;
            }
            let mut heard = Heard(*board.codes());
            board.play_observed(color, point, &mut heard);
            let Heard(heard) = heard;
            assert_eq!(&heard, board.codes(), "every change is reported");
            assert!(heard.as_slice().iter().all(|code| !code.is_empty() || known.contains(code)));
            slow = slow.after(color, vertex);
            if attempt % (1 + size.area() / 30) == 0 {
                assert_agree(&board, &slow);
            }
        }
        assert_agree(&board.restride::<FULL>(), &slow);
    }
}

#[test]
fn incremental_state_equals_recomputed_state() {
    for lines in 2..=9 {
        incremental_state_is_right::<10>(lines, 100 / (lines * lines) as u64 + 2);
    }
    incremental_state_is_right::<14>(13, 1);
    incremental_state_is_right::<FULL>(5, 5);
    incremental_state_is_right::<FULL>(19, 1);
}

#[test]
fn vital_points_are_those_of_a_flood_fill() {
    let mut shapes = BTreeSet::new();
    for seed in 0..1500 {
        let mut rng = Pcg32::seed_from_u64(seed);
        let size = Size::new(if seed % 10 == 0 { 9 } else { 5 }).unwrap();
        let (mut board, mut slow) = (Board::<10>::new(size), SlowBoard::new(size));
        let owner = Color::ALL[seed as usize % 2];
        for _ in 0..size.area() {
            let vertex = random_vertex(size, &mut rng);
            let color = if rng.random_ratio(1, 15) { !owner } else { owner };
            if board.is_legal(color, board.point(vertex).unwrap()) {
                board.play(color, board.point(vertex).unwrap());
                slow = slow.after(color, vertex);
            }
        }
        for &stone in slow.stones.keys() {
            let is_start = |&start: &Vertex| !slow.stones.contains_key(&start) && slow.openings(start) <= 2;
            let starts = size.neighbours(stone).filter(is_start);
            let expected: BTreeSet<_> = starts.filter_map(|start| slow.vital_point(start, owner)).collect();
            let found = board.vital_points_beside(board.point(stone).unwrap(), owner);
            assert_eq!(found.map(Point::vertex).collect::<BTreeSet<_>>(), expected, "seed {seed}, {stone}");
            shapes.extend(expected.iter().map(|&vital| (slow.chain(vital).len(), slow.openings(vital))));
        }
    }
    assert_eq!(shapes, [(3, 2), (4, 3), (5, 3), (5, 4), (6, 4)].into());
}

/// What the rules say, from whole positions and who made them.
fn verdict(
    history: &[(SlowBoard, Color)],
    rules: Rules,
    color: Color,
    vertex: Vertex,
) -> Result<(), IllegalMove> {
    let (now, last_mover) = history.last().unwrap();
    let next = now.after(color, vertex);
    let repeats = |same_mover: bool| {
        history.iter().any(|(old, mover)| *old == next && (!same_mover || *mover == color))
    };
    if now.stones.contains_key(&vertex) {
        Err(IllegalMove::Occupied)
    } else if !next.stones.contains_key(&vertex) && (rules != Rules::TrompTaylor || next == *now) {
        Err(IllegalMove::Suicide)
    } else if *last_mover != color
        && next.stones.len() == now.stones.len()
        && history.iter().rev().nth(1).is_some_and(|(old, _)| *old == next)
    {
        Err(IllegalMove::Ko)
    } else if rules != Rules::Japanese && repeats(rules == Rules::Aga) {
        Err(IllegalMove::Superko)
    } else {
        Ok(())
    }
}

#[test]
fn legality_score_and_undo_follow_the_rules() {
    for rules in [Rules::Chinese, Rules::Japanese, Rules::Aga, Rules::TrompTaylor] {
        let mut refusals = Vec::new();
        for seed in 0..60 {
            let mut rng = Pcg32::seed_from_u64(seed);
            let size = Size::new(2 + seed as usize % 4).unwrap();
            let mut game = Game::new(size);
            game.set_rules(rules);
            let mut history = vec![(SlowBoard::new(size), Color::White)];
            for _ in 0..300 {
                let (color, vertex) = (game.to_move(), random_vertex(size, &mut rng));
                let now = history.last().unwrap().0.clone();
                if rng.random_ratio(1, 40) {
                    history.truncate(rng.random_range(1..=history.len()));
                    game.truncate(history.len() - 1);
                } else if rng.random_ratio(1, 20) {
                    game.play(color, Move::Pass).unwrap();
                    history.push((now, color));
                } else {
                    let expected = verdict(&history, rules, color, vertex);
                    assert_eq!(
                        game.play(color, Move::Play(vertex)),
                        expected,
                        "{color} {vertex}, {rules}\n{game}"
                    );
                    match expected {
                        Ok(()) => history.push((now.after(color, vertex), color)),
                        Err(refusal) => refusals.push(refusal),
                    }
                }
            }
            let slow = &history.last().unwrap().0;
            assert_agree(game.board(), slow);
            if !rules.counts_territory() {
                let lead = slow.area(Color::Black) as f32 - slow.area(Color::White) as f32 - 7.5;
                assert_eq!(game.count(&[], &[]).score().lead(Color::Black), lead);
            }
        }
        assert!(refusals.contains(&IllegalMove::Ko) && refusals.contains(&IllegalMove::Suicide));
        assert_eq!(refusals.contains(&IllegalMove::Superko), rules != Rules::Japanese);
    }
}
