//! The playout policy that knows tactics: it favours answers to the last move, and shuns self-atari.

use arrayvec::ArrayVec;
use sodan_go::fast::{Board, Point, SelfAtari};
use sodan_knowledge::{Answers, MemberWeights, Tactic};

use super::sampler::Sampler;
use super::table::power;
use crate::params::Params;
use crate::stream::Stream;

/// Twelve answers at this weight and a whole board still fit in 31 bits.
const MAX_BONUS: f32 = (1 << 27) as f32;
/// Of the moves that only a draw of lots lets through, one is played after so many draws.
const MAX_DRAWS: usize = 48;

/// For weights that have none for tactics, such as those with the paper's features.
const UNLEARNED: [f32; Tactic::ALL.len()] =
    [60.0, 25.0, 20.0, 5.0, 40.0, 10.0, 30.0, 3.0, 8.0, 6.0, 3.0, 3.0, 1.5, 1.5, 0.2];

/// The factors by which tactics multiply a move's weight.
pub(crate) struct Tactics {
    factors: [f32; Tactic::ALL.len()],
    throw_in: f32,
    dead_shape: f32,
}

impl Tactics {
    pub fn new(weights: &MemberWeights, params: &Params) -> Self {
        let factors = Tactic::ALL.map(|tactic| weights.tactic(tactic).unwrap_or(UNLEARNED[tactic as usize]));
        Self {
            factors: factors.map(|factor| power(factor, params.tactic_power)),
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
        let mut banned = ArrayVec::<_, MAX_DRAWS>::new();
        if let Some(ko) = board.ko(color) {
            sampler.ban(ko);
            banned.push(ko);
        }
        let mut chosen = None;
        for _ in 1..MAX_DRAWS {
            let mut favoured = ArrayVec::<_, 12>::new();
            for &(point, tactic) in answers.as_slice() {
                let weight = sampler.weight(point, board.last_move(), color);
                favoured
                    .push((point, (weight * (self.factors[tactic as usize] - 1.0)).min(MAX_BONUS) as u32));
            }
            let Some(point) = sampler.draw_favouring(&favoured, board.last_move(), color, stream) else {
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
}

/// Whether a self-atari on `point` would leave its chain nothing but an eye. Such a chain is no
/// sacrifice in the opponent's eye space: it stands in a seki of one eye each.
fn has_eye<const S: usize>(board: &Board<S>, point: Point<S>) -> bool {
    let color = board.to_move();
    let mut liberties = board.chains_beside(point, color).flat_map(|chain| board.liberties::<2>(chain));
    liberties.any(|liberty| liberty != point && board.code(liberty).is_eye(color))
}
