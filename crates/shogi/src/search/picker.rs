//! A node's legal moves, the most promising first, generated no sooner than they are needed.

use arrayvec::ArrayVec;
use rsshogi::board::{
    CapturePlusPro, CapturesAll, EvasionsAll, Move32List, MoveGenType, Position, QuietChecks, QuietsAll,
    generate_moves_move32,
};
use rsshogi::types::{Move32, PieceType};

use crate::board::{exchange, gain, mover, victim, worth};
use crate::history::History;
use crate::units::Value;

/// Puts captures and promotions before any history.
const TACTICAL: i32 = 1 << 20;
const KILLER: i32 = 1 << 19;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Hash,
    Captures,
    Killer(usize),
    Quiets,
    /// Whatever is listed, and then the captures that lose material.
    Rest,
}

pub(crate) struct Picker {
    stage: Stage,
    /// The hash move and the killers.
    favourites: [Option<Move32>; 3],
    /// With their priorities. The next to go is the highest.
    listed: ArrayVec<(i32, Move32), 600>,
    losing: ArrayVec<Move32, 64>,
    /// Whether only captures and promotions that lose nothing are wanted, unless in check.
    is_quiescent: bool,
    /// Whether quiet moves are wanted only if they check. It counts until they are generated.
    pub wants_only_checks: bool,
    /// Whether the position is a check with one answer.
    pub is_forced: bool,
}

impl Picker {
    /// The hash move must be legal. The killers need not be.
    #[inline]
    pub fn new(favourites: [Option<Move32>; 3], is_quiescent: bool) -> Self {
        let (listed, losing) = (ArrayVec::new(), ArrayVec::new());
        Self {
            stage: Stage::Hash,
            favourites,
            listed,
            losing,
            is_quiescent,
            wants_only_checks: false,
            is_forced: false,
        }
    }

    pub fn next(&mut self, position: &Position, history: &History) -> Option<Move32> {
        loop {
            match self.stage {
                Stage::Hash if position.is_in_check() => {
                    self.list::<EvasionsAll>(position, history, 0);
                    self.listed.retain(|&mut (_, mv)| position.is_legal_after_pseudo_move32(mv));
                    (self.stage, self.is_forced) = (Stage::Rest, self.listed.len() == 1);
                    self.listed.sort_unstable_by_key(|&(priority, mv)| (priority, mv.raw()));
                }
                Stage::Hash => {
                    self.stage = Stage::Captures;
                    if self.is_quiescent {
                        self.list::<CapturePlusPro>(position, history, 0);
                    } else {
                        self.list::<CapturesAll>(position, history, 1);
                        if self.favourites[0].is_some() {
                            return self.favourites[0];
                        }
                    }
                }
                Stage::Captures => match self.take_best() {
                    Some(mv) if !position.is_legal_after_pseudo_move32(mv) => {}
                    Some(mv) if exchange(position, mv) >= Value(0) => return Some(mv),
                    Some(_) if self.is_quiescent => {}
                    Some(mv) if self.losing.try_push(mv).is_ok() => {}
                    Some(mv) => return Some(mv),
                    None if self.is_quiescent => return None,
                    None => self.stage = Stage::Killer(1),
                },
                Stage::Killer(3) => self.stage = Stage::Quiets,
                Stage::Killer(place) => {
                    self.stage = Stage::Killer(place + 1);
                    let is_new = |mv: &Move32| !self.favourites[..place].contains(&Some(*mv));
                    let is_quiet = |&mv: &Move32| {
                        position.is_legal_move32(mv) && victim(position, mv) == PieceType::NONE
                    };
                    if let Some(mv) = self.favourites[place].filter(is_new).filter(is_quiet) {
                        return Some(mv);
                    }
                }
                Stage::Quiets => {
                    self.stage = Stage::Rest;
                    if self.wants_only_checks {
                        self.list::<QuietChecks>(position, history, 3);
                    } else {
                        self.list::<QuietsAll>(position, history, 3);
                    }
                    self.listed.sort_unstable_by_key(|&(priority, mv)| {
                        i64::from(priority) << 32 | i64::from(mv.raw())
                    });
                    self.losing.reverse();
                }
                Stage::Rest => match self.listed.pop() {
                    Some((_, mv)) if position.is_legal_after_pseudo_move32(mv) => return Some(mv),
                    Some(_) => {}
                    None => return self.losing.pop(),
                },
            }
        }
    }

    /// Lists the moves of a kind, but for the first `tried` favourites.
    fn list<T: MoveGenType>(&mut self, position: &Position, history: &History, tried: usize) {
        let mut moves = Move32List::new();
        generate_moves_move32::<T>(position, &mut moves);
        let priority =
            |mv: Move32| match (self.favourites.iter().position(|&it| it == Some(mv)), gain(position, mv)) {
                (Some(place), _) if place < tried => None,
                (Some(0), _) => Some(i32::MAX),
                (_, Value(gain @ 1..)) if T::CAPTURES => Some(TACTICAL + 16 * gain - worth(mover(mv)).0),
                (Some(_), _) => Some(KILLER),
                (None, Value(gain)) => Some(history.of(mv) + 4 * gain),
            };
        self.listed.extend(moves.iter().filter_map(|&mv| Some((priority(mv)?, mv))));
    }

    fn take_best(&mut self) -> Option<Move32> {
        let best = (0..self.listed.len()).max_by_key(|&place| self.listed[place].0)?;
        Some(self.listed.swap_remove(best).1)
    }
}
