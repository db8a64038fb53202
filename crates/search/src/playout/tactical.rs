//! The playout policy that knows tactics: it favours answers to the last move, and shuns self-atari.

use arrayvec::ArrayVec;
use sodan_go::fast::{Board, Point, SelfAtari};
use sodan_knowledge::{Answers, MemberWeights, Replies, Tactic};

use super::sampler::{Near, Sampler};
use super::table::{Table, power};
use crate::params::Params;
use crate::stream::Stream;

/// Twelve answers and eight replies with so many tickets, and a whole board, still fit in 32 bits.
const MAX_BONUS: f32 = (1 << 27) as f32;
/// In sixteenths, the factor that takes the heaviest pattern there.
const MAX_NEARNESS: u32 = 1 << 15;
/// Of the moves that only a draw of lots lets through, one is played after so many draws.
const MAX_DRAWS: usize = 48;

/// For weights that have none for tactics, such as those with the paper's features.
const UNLEARNED: [f32; Tactic::ALL.len()] =
    [250.0, 77.0, 57.0, 8.8, 150.0, 22.0, 99.0, 4.4, 17.0, 11.0, 4.4, 4.4, 1.7, 1.7, 0.11];

/// The factors by which tactics multiply a move's weight.
pub(crate) struct Tactics {
    factors: [f32; Tactic::ALL.len()],
    replies: Replies,
    /// The factor for being on each place around the last move, in sixteenths.
    nearness: [u32; 8],
    throw_in: f32,
    dead_shape: f32,
}

impl Tactics {
    pub fn new(weights: &MemberWeights, table: &Table, params: &Params) -> Self {
        let factors = Tactic::ALL.map(|tactic| weights.tactic(tactic).unwrap_or(UNLEARNED[tactic as usize]));
        Self {
            factors: factors.map(|factor| power(factor, params.tactic_power)),
            replies: weights.replies().clone(),
            nearness: table.nearness().map(|bonus| 16 + bonus),
            throw_in: params.throw_in,
            dead_shape: params.dead_shape,
        }
    }

    /// The next move, unless the player has none but self-ataris that would ruin a seki.
    ///
    /// A factor above 1 adds tickets for its move. One under 1 is the chance that the move is kept
    /// when drawn, so that self-atari need be looked for on one point only.
    #[inline(always)]
    pub fn choose<const S: usize>(
        &self,
        sampler: &mut Sampler<'_, S>,
        board: &Board<S>,
        stream: &mut Stream,
    ) -> Option<Point<S>> {
        let color = board.to_move();
        let answers = Answers::of(board, color);
        let near = self.near(board);
        let mut banned = ArrayVec::<_, MAX_DRAWS>::new();
        if let Some(ko) = board.ko(color) {
            sampler.ban(ko);
            banned.push(ko);
        }
        let mut chosen = None;
        for _ in 1..MAX_DRAWS {
            let mut favoured = ArrayVec::<_, 12>::new();
            for &(point, tactic) in answers.as_slice() {
                let (weight, factor) = (sampler.weight(point, &near, color), self.factors[tactic as usize]);
                favoured.push((point, (weight * (factor - 1.0)).min(MAX_BONUS) as u32));
            }
            let Some(point) = sampler.draw_favouring(&favoured, near, color, stream) else {
                break;
            };
            let chance = match board.self_atari(color, point) {
                None => answers.tactic(point).map_or(1.0, |tactic| self.factors[tactic as usize]),
                Some(SelfAtari::Stone) => self.throw_in,
                Some(SelfAtari::DeadShape) if !has_eye(board, point) => self.dead_shape,
                Some(_) => {
                    sampler.ban(point);
                    banned.push(point);
                    continue;
                }
            };
            chosen = Some(point);
            if chance >= 1.0 || stream.chance(chance) {
                break;
            }
        }
        for &point in &banned {
            sampler.allow(board, point);
        }
        chosen
    }

    /// No reply, however poor, weighs less than its pattern does far away.
    #[inline(always)]
    fn near<const S: usize>(&self, board: &Board<S>) -> Near<S> {
        let last = board.last_move()?;
        let mut factors = self.replies.around(board, board.to_move(), last);
        for (factor, nearness) in factors.iter_mut().zip(self.nearness) {
            *factor = (*factor * nearness / Replies::ONE).clamp(16, MAX_NEARNESS) - 16;
        }
        Some((last, factors))
    }
}

/// Whether a self-atari on `point` would leave its chain nothing but an eye. Such a chain is no
/// sacrifice in the opponent's eye space: it stands in a seki of one eye each.
fn has_eye<const S: usize>(board: &Board<S>, point: Point<S>) -> bool {
    let color = board.to_move();
    let mut liberties = board.chains_beside(point, color).flat_map(|chain| board.liberties::<2>(chain));
    liberties.any(|liberty| liberty != point && board.code(liberty).is_eye(color))
}
