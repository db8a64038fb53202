//! Reads ladders, by playing them out on a copy of the board.

use super::{Board, Chain, Point};
use crate::Color;

/// The ataris that one reading may try. A ladder across the whole board takes about 35.
const BUDGET: u32 = 100;

impl<const S: usize> Board<S> {
    /// Whether `color`, extending a chain in atari at its last `liberty`, is captured all the same
    /// by one atari after another.
    pub fn is_laddered(&self, color: Color, liberty: Point<S>) -> bool {
        match self.liberties_after::<3>(color, liberty) {
            _ if self.code(liberty).captures(color) => false,
            0 | 1 => true,
            2 => {
                let mut board = self.clone();
                board.play(color, liberty);
                board.chase(color, liberty, &mut { BUDGET })
            }
            _ => false,
        }
    }

    /// Whether the opponent of `color`, playing `atari` on one of the two liberties of `chain`,
    /// captures it in a ladder.
    pub fn is_ladder_attack(&self, chain: Chain<S>, color: Color, atari: Point<S>) -> bool {
        self.two_liberties(chain).is_some_and(|[a, b]| {
            let escape = if a == atari { b } else { a };
            self.may_catch(color, atari, escape)
                && self.clone().attack(color, chain.0, [atari, escape], &mut { BUDGET })
        })
    }

    /// Whether an atari is worth reading: it is legal, its stone cannot be taken, and the escape has not three
    /// liberties at once. That saves most copies of the board.
    fn may_catch(&self, color: Color, atari: Point<S>, escape: Point<S>) -> bool {
        self.is_legal(!color, atari)
            && self.empty_beside(escape).filter(|&point| point != atari).count() < 3
            && !self.is_self_atari(!color, atari)
            // The count includes the point of the atari, which may save what the escape would capture.
            && (self.code(escape).captures(color) || self.liberties_after::<4>(color, escape) < 4)
    }

    /// The attacker is to move, and the chain of `color` on `prey` has just extended.
    fn chase(&mut self, color: Color, prey: Point<S>, budget: &mut u32) -> bool {
        let chain = self.chain(prey);
        let Some([a, b]) = self.two_liberties(chain) else { return self.in_atari(chain) };
        match (self.may_catch(color, a, b), self.may_catch(color, b, a)) {
            (true, true) => {
                self.clone().attack(color, prey, [a, b], budget) || self.attack(color, prey, [b, a], budget)
            }
            (true, false) => self.attack(color, prey, [a, b], budget),
            (false, true) => self.attack(color, prey, [b, a], budget),
            (false, false) => false,
        }
    }

    /// A prey that can capture a stone is taken to get away.
    fn attack(
        &mut self,
        color: Color,
        prey: Point<S>,
        [atari, escape]: [Point<S>; 2],
        budget: &mut u32,
    ) -> bool {
        let Some(left) = budget.checked_sub(1) else { return false };
        *budget = left;
        self.play(!color, atari);
        let chain = self.chain(prey);
        if !self.in_atari(chain) || self.rescuing_captures(chain, color).next().is_some() {
            return false;
        }
        if self.code(escape).is_suicide(color) {
            return true;
        }
        self.play(color, escape);
        self.chase(color, prey, budget)
    }
}
