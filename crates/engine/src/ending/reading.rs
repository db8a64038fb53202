//! Reads whether the opponent can break through a wall that was taken to be safe.
//!
//! Only the wall counts. Stones behind it may be lost, since whatever captures them stays dead, and so may a stone
//! of the wall that is put back at once, as in a snapback.

use std::cell::Cell;

use sodan_go::Color;
use sodan_go::fast::{Chain, FULL, Grid};

use super::{Board, Point, seki};

/// The most moves of an attack, apart from captures.
const DEPTH: usize = 7;
/// How many of them may be no atari.
const QUIET: usize = 1;
/// An attack that is not found within so many positions is taken to fail.
const POSITIONS: usize = 600;
/// A chain takes part in a fight if it has a stone within so many lines of the last moves.
const REACH: isize = 1;
/// The most stones that an attack gives up at once.
const SACRIFICE: usize = 3;
/// The capture of a chain so long could give life to the dead stones around it.
const LONG: usize = 5;

/// The stones that one side must keep for its territory to hold.
pub(super) struct Wall {
    color: Color,
    stones: Grid<bool, FULL>,
    /// The opponent's living stones.
    enemies: Grid<bool, FULL>,
    positions: Cell<usize>,
}

/// What is left to an attack.
#[derive(Clone, Copy)]
struct Means {
    moves: usize,
    quiet: usize,
}

impl Wall {
    /// `lives` tells the stones of both sides that stay on the board, and `is_exempt` those that need no defence.
    pub fn new(
        board: &Board,
        color: Color,
        lives: impl Fn(Point) -> bool,
        is_exempt: impl Fn(Point) -> bool,
    ) -> Self {
        let (mut stones, mut enemies) = (Grid::filled(false), Grid::filled(false));
        board.points().for_each(|it| enemies[it] = board.stone(it) == Some(!color) && lives(it));
        let faces_enemy = |point: Point| point.sides().into_iter().any(|it| enemies[it]);
        for stone in
            board.points().filter(|&it| board.stone(it) == Some(color) && lives(it) && !is_exempt(it))
        {
            stones[stone] = faces_enemy(stone)
                || board.empty_beside(stone).any(faces_enemy)
                || board.chain_length(board.chain(stone)) >= LONG;
        }
        Self { color, stones, enemies, positions: Cell::new(0) }
    }

    /// The first moves of the attacks that would succeed, on the chains near any of these points.
    pub fn weaknesses(&self, board: &Board, near: &[Point]) -> Vec<Point> {
        let means = Means { moves: DEPTH, quiet: QUIET };
        let mut board = board.clone();
        // That lifts any ko.
        board.pass(self.color);
        let succeeds = |&(first, left): &(Point, Means)| {
            self.positions.set(POSITIONS);
            self.falls_to(&board, first, first, left)
        };
        let chains = self.short_chains(&board, near);
        let deadlocked = chains.iter().filter(|&&it| self.is_deadlocked(&board, it));
        let attacks = self.attacks(&board, &chains, means).into_iter().filter(succeeds).map(|it| it.0);
        distinct(attacks.chain(deadlocked.flat_map(|&it| board.liberties::<2>(it))).collect())
    }

    /// The moves that might mend these weaknesses.
    pub fn repairs(&self, board: &Board, weaknesses: &[Point]) -> Vec<Point> {
        let mut points = self.defences(board, weaknesses);
        points.extend(weaknesses.iter().flat_map(|&it| board.empty_beside(it).chain([it])));
        distinct(points)
    }

    /// Whether the attack that began on `first` succeeds by `attack`.
    fn falls_to(&self, board: &Board, first: Point, attack: Point, means: Means) -> bool {
        let Some(left) = self.positions.get().checked_sub(1) else { return false };
        self.positions.set(left);
        let taken = board.chains_beside(attack, self.color).filter(|&it| board.in_atari(it));
        let breach: Vec<_> = taken.flat_map(|it| board.stones(it)).filter(|&it| self.stones[it]).collect();
        let mut board = board.clone();
        board.play(!self.color, attack);
        let holds = |answer: Option<Point>| {
            let mut board = board.clone();
            match answer {
                Some(point) if !board.is_legal(self.color, point) => return false,
                Some(point) => board.play(self.color, point),
                None => board.pass(self.color),
            }
            let near = [attack, answer.unwrap_or(attack), first];
            let chains = self.short_chains(&board, &near);
            let goes_on = |(next, left)| self.falls_to(&board, first, next, left);
            !chains.iter().any(|&it| self.is_deadlocked(&board, it))
                && !self.attacks(&board, &chains, means).into_iter().any(goes_on)
        };
        match breach[..] {
            [] => {
                let answers = self.answers(&board, attack, first);
                !answers.into_iter().map(Some).chain([None]).any(holds)
            }
            [stone] => !holds(Some(stone)),
            _ => true,
        }
    }

    /// The opponent's moves, the most forcing first, with what each leaves of its means.
    fn attacks(&self, board: &Board, chains: &[Chain<FULL>], means: Means) -> Vec<(Point, Means)> {
        let (mut captures, mut forcing, mut quiet) = (Vec::new(), Vec::new(), Vec::new());
        for &chain in chains {
            let (liberties, is_wall) = (board.liberties::<3>(chain), self.is_part(board, chain));
            match liberties.len() {
                1 if is_wall => captures.extend(liberties),
                1 => forcing.extend(liberties),
                2 => {
                    forcing.extend(board.liberties::<2>(chain));
                    if is_wall {
                        // A counter-atari is answered, and the wall's own atari may need a preparation.
                        forcing.extend(board.rescuing_captures(chain, self.color));
                        quiet.extend(liberties.flat_map(|it| board.empty_beside(it)));
                    }
                }
                _ if is_wall => quiet.extend(liberties),
                _ => {}
            }
        }
        let mut attacks: Vec<(Point, Means)> = Vec::new();
        let moves = means.moves.checked_sub(1);
        let kinds = [
            (captures, Some(Means { moves: moves.unwrap_or(0), ..means })),
            (forcing, moves.map(|moves| Means { moves, ..means })),
            (quiet, moves.zip(means.quiet.checked_sub(1)).map(|(moves, quiet)| Means { moves, quiet })),
        ];
        for (points, left) in kinds {
            for (point, left) in points.into_iter().zip(left.into_iter().cycle()) {
                let is_futile = || {
                    let joined = board.chains_beside(point, !self.color).map(|it| board.chain_length(it));
                    board.is_self_atari(!self.color, point) && joined.sum::<usize>() >= SACRIFICE
                };
                if board.is_legal(!self.color, point)
                    && attacks.iter().all(|it| it.0 != point)
                    && !is_futile()
                {
                    attacks.push((point, left));
                }
            }
        }
        attacks
    }

    /// The defender's answers to an attack, the likeliest first.
    fn answers(&self, board: &Board, attack: Point, first: Point) -> Vec<Point> {
        let mut points: Vec<_> = board.last_liberty(board.chain(attack)).into_iter().collect();
        let threatened = board.chains_beside(attack, self.color).filter(|&it| board.in_atari(it));
        for chain in threatened.filter(|&it| self.is_part(board, it)) {
            points.extend(board.rescuing_captures(chain, self.color).chain(board.last_liberty(chain)));
            if board.chain_length(chain) > 1 {
                return distinct(points);
            }
        }
        points.extend(board.liberties::<3>(board.chain(attack)));
        points.extend(self.defences(board, &[attack, first]));
        distinct(points)
    }

    /// The moves that gain liberties for the chains near these points, or take them from their enemies.
    fn defences(&self, board: &Board, near: &[Point]) -> Vec<Point> {
        let mut points = Vec::new();
        for chain in self.short_chains(board, near) {
            points.extend(board.liberties::<3>(chain));
            let enemies = board.adjacent_chains(chain, !self.color);
            let enemies = distinct(enemies.collect()).into_iter();
            points.extend(enemies.map(|it| board.liberties::<4>(it)).filter(|it| it.len() < 4).flatten());
        }
        distinct(points)
    }

    /// The chains of up to three liberties around these points, and around the enemy chains on them.
    fn short_chains(&self, board: &Board, near: &[Point]) -> Vec<Chain<FULL>> {
        let is_short = |&chain: &Chain<FULL>| board.liberties::<4>(chain).len() < 4;
        let of = |color| {
            let stones = around(board, near).filter(move |&it| board.stone(it) == Some(color));
            distinct(stones.map(|it| board.chain(it)).collect()).into_iter()
        };
        let intruders = of(!self.color).filter(|&it| !self.is_safe_enemy(board, it)).filter(is_short);
        let besiegers = intruders.flat_map(|it| board.adjacent_chains(it, self.color));
        let mut chains = distinct(of(self.color).chain(besiegers).collect());
        chains.retain(is_short);
        chains
    }

    /// Whether a chain of the wall shares a liberty with dead stones that it can no longer capture: a seki.
    fn is_deadlocked(&self, board: &Board, chain: Chain<FULL>) -> bool {
        let Some(liberties) = board.two_liberties(chain) else { return false };
        let is_stuck = |dead| {
            !self.is_safe_enemy(board, dead)
                && board
                    .two_liberties(dead)
                    .is_some_and(|its| !its.iter().any(|&it| seki::can_fill(board, self.color, it)))
        };
        let is_shared = |&point: &Point| board.chains_beside(point, !self.color).any(is_stuck);
        liberties.iter().any(is_shared)
            && !liberties.iter().any(|&it| board.liberties_after::<3>(self.color, it) > 2)
            && board.rescuing_captures(chain, self.color).next().is_none()
            && self.is_part(board, chain)
    }

    fn is_safe_enemy(&self, board: &Board, chain: Chain<FULL>) -> bool {
        board.stones(chain).any(|stone| self.enemies[stone])
    }

    fn is_part(&self, board: &Board, chain: Chain<FULL>) -> bool {
        board.stones(chain).any(|stone| self.stones[stone])
    }
}

fn around(board: &Board, points: &[Point]) -> impl Iterator<Item = Point> {
    let steps = || (-REACH..=REACH).flat_map(|right| (-REACH..=REACH).map(move |up| (right, up)));
    points
        .iter()
        .flat_map(move |it| steps().filter_map(|(right, up)| board.point(it.vertex().offset(right, up)?)))
}

/// In the order of their first coming. The lists are too short for a set to pay.
fn distinct<T: Copy + PartialEq>(items: Vec<T>) -> Vec<T> {
    let mut kept = Vec::with_capacity(items.len());
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
