//! The tactical answers to the last move: the features that playouts can afford on every turn.

use std::fmt;

use arrayvec::ArrayVec;
use sodan_go::Color;
use sodan_go::fast::{Board, Chain, Point};

/// Why a move answers the last one. A move that does so in several ways has the first of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tactic {
    /// Saves several stones that were just put in atari, by a capture.
    RescueChain,
    /// Saves one stone so.
    RescueStone,
    /// Captures the chain of the last move, of several stones.
    CaptureChain,
    /// Captures the stone just played.
    CaptureStone,
    /// Extends several stones that were just put in atari, and gets away.
    EscapeChain,
    /// Extends one stone so.
    EscapeStone,
    /// Takes the vital point of the eye space beside the last move.
    VitalPoint,
    /// Captures beside a chain that was just left with two liberties.
    ReliefCapture,
    /// Ataris a neighbour of such a chain, which then cannot get away.
    CounterCatch,
    /// Ataris the chain of the last move, which then cannot get away.
    Catch,
    /// Ataris a neighbour of a chain that was just left with two liberties.
    CounterAtari,
    /// Gives several stones that were just left with two liberties more.
    StrengthenChain,
    /// Gives one stone more so.
    StrengthenStone,
    /// Ataris the chain of the last move.
    Atari,
    /// Extends stones that were just put in atari, into a ladder.
    FutileEscape,
}

impl Tactic {
    /// Every tactic, in order.
    pub const ALL: [Self; 15] = [
        Self::RescueChain,
        Self::RescueStone,
        Self::CaptureChain,
        Self::CaptureStone,
        Self::EscapeChain,
        Self::EscapeStone,
        Self::VitalPoint,
        Self::ReliefCapture,
        Self::CounterCatch,
        Self::Catch,
        Self::CounterAtari,
        Self::StrengthenChain,
        Self::StrengthenStone,
        Self::Atari,
        Self::FutileEscape,
    ];
}

impl fmt::Display for Tactic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::RescueChain => "rescue_chain",
            Self::RescueStone => "rescue_stone",
            Self::CaptureChain => "capture_chain",
            Self::CaptureStone => "capture_stone",
            Self::EscapeChain => "escape_chain",
            Self::EscapeStone => "escape_stone",
            Self::VitalPoint => "vital_point",
            Self::ReliefCapture => "relief_capture",
            Self::CounterCatch => "counter_catch",
            Self::Catch => "catch",
            Self::CounterAtari => "counter_atari",
            Self::StrengthenChain => "strengthen_chain",
            Self::StrengthenStone => "strengthen_stone",
            Self::Atari => "atari",
            Self::FutileEscape => "futile_escape",
        })
    }
}

/// The moves that answer the last move tactically, each once and at most twelve. Some may be illegal.
#[derive(Clone, Debug, Default)]
pub struct Answers<const S: usize>(ArrayVec<(Point<S>, Tactic), 12>);

impl<const S: usize> Answers<S> {
    /// The answers of `color` to the opponent's last move; none after a pass or its own move.
    #[inline]
    pub fn of(board: &Board<S>, color: Color) -> Self {
        let mut answers = Self::default();
        if let Some(last) = board.last_move().filter(|_| board.to_move() == color) {
            answers.attack(board, color, last);
            for chain in board.weak_chains_beside(last, color) {
                answers.defend(board, color, chain);
            }
        }
        answers
    }

    /// Each answer and its tactic.
    #[inline]
    pub fn as_slice(&self) -> &[(Point<S>, Tactic)] {
        &self.0
    }

    /// The tactic of a move on `point`.
    #[inline]
    pub fn tactic(&self, point: Point<S>) -> Option<Tactic> {
        self.0.iter().find(|(answer, _)| *answer == point).map(|&(_, tactic)| tactic)
    }

    #[inline]
    fn attack(&mut self, board: &Board<S>, color: Color, last: Point<S>) {
        let chain = board.chain(last);
        if let Some(liberty) = board.last_liberty(chain) {
            self.add(liberty, by_length(board, chain, Tactic::CaptureStone, Tactic::CaptureChain));
        } else if let Some(liberties) = board.two_liberties(chain) {
            self.atari(board, color, liberties, Tactic::Catch, Tactic::Atari);
        }
        for vital in board.vital_points_beside(last, !color) {
            self.add(vital, Tactic::VitalPoint);
        }
    }

    #[inline]
    fn defend(&mut self, board: &Board<S>, color: Color, chain: Chain<S>) {
        if let Some(liberty) = board.last_liberty(chain) {
            // Unlike `for`, `for_each` makes plain loops of nested iterators.
            let rescue = by_length(board, chain, Tactic::RescueStone, Tactic::RescueChain);
            board.rescuing_captures(chain, color).for_each(|capture| self.add(capture, rescue));
            let escape = by_length(board, chain, Tactic::EscapeStone, Tactic::EscapeChain);
            self.add(liberty, if board.is_laddered(color, liberty) { Tactic::FutileEscape } else { escape });
        } else if let Some(liberties) = board.two_liberties(chain) {
            let mut seen = ArrayVec::<_, 8>::new();
            board.weak_neighbours(chain, !color).for_each(|enemy| {
                if seen.contains(&enemy) || seen.try_push(enemy).is_err() {
                    return;
                }
                if let Some(capture) = board.last_liberty(enemy) {
                    self.add(capture, Tactic::ReliefCapture);
                } else if let Some(liberties) = board.two_liberties(enemy) {
                    self.atari(board, color, liberties, Tactic::CounterCatch, Tactic::CounterAtari);
                }
            });
            for liberty in
                liberties.into_iter().filter(|&liberty| board.liberties_after::<3>(color, liberty) == 3)
            {
                self.add(liberty, by_length(board, chain, Tactic::StrengthenStone, Tactic::StrengthenChain));
            }
        }
    }

    /// Adds the safe ataris on an enemy chain with these liberties. One catches it if extending at
    /// the other liberty then gains none.
    #[inline]
    fn atari(&mut self, board: &Board<S>, color: Color, [a, b]: [Point<S>; 2], catch: Tactic, plain: Tactic) {
        for (atari, escape) in [(a, b), (b, a)] {
            if !board.is_self_atari(color, atari) {
                // The count includes the point of the atari.
                self.add(atari, if board.liberties_after::<3>(!color, escape) < 3 { catch } else { plain });
            }
        }
    }

    #[inline]
    fn add(&mut self, point: Point<S>, tactic: Tactic) {
        match self.0.iter_mut().find(|(answer, _)| *answer == point) {
            Some((_, known)) => *known = tactic.min(*known),
            // Past a dozen, one more hardly matters.
            None => _ = self.0.try_push((point, tactic)),
        }
    }
}

#[inline]
fn by_length<const S: usize>(board: &Board<S>, chain: Chain<S>, stone: Tactic, several: Tactic) -> Tactic {
    if board.chain_length(chain) == 1 { stone } else { several }
}

#[cfg(test)]
mod tests {
    use sodan_go::{Size, Vertex};

    use super::*;

    /// Black's answers in the top left corner of a 9x9 board, where White has just played `@`.
    fn answers(diagram: &str) -> String {
        let mut board = Board::<10>::new(Size::new(9).unwrap());
        for (wanted, color) in [('X', Color::Black), ('O', Color::White), ('@', Color::White)] {
            for (row, marks) in diagram.split(" / ").enumerate() {
                for (column, _) in marks.chars().enumerate().filter(|&(_, mark)| mark == wanted) {
                    board.play(color, board.point(Vertex::new(column, 8 - row).unwrap()).unwrap());
                }
            }
        }
        let answers = Answers::of(&board, Color::Black);
        let mut names: Vec<_> =
            answers.0.iter().map(|(point, why)| format!("{} {why:?}", point.vertex())).collect();
        names.sort();
        names.join(", ")
    }

    #[test]
    fn each_threat_gets_its_answers() {
        for (diagram, expected) in [
            (".... / .... / ..@.", ""),
            (".... / ..X. / .X@X", "C6 CaptureStone"),
            (".... / ..O. / .OX. / ..@.", "D7 EscapeStone"),
            (".... / ..OO / .OX. / ..@.", "D7 FutileEscape"),
            (".X.. / XO.. / OXX@ / .OO.", "A6 RescueChain, C8 RescueChain"),
            (".... / ..O. / .@X.", "C6 StrengthenStone, D7 StrengthenStone"),
            (".... / X@X.", "A7 StrengthenStone, B7 CounterAtari, B9 CounterAtari"),
            ("..X@.X / ..X..X", "D8 Catch, E9 Atari"),
            ("...O / O@OO", "B9 VitalPoint"),
        ] {
            assert_eq!(answers(diagram), expected, "{diagram}");
        }
    }
}
