//! A factor for each feature of the playouts, and the AdaGrad steps that learn them.

use serde::{Deserialize, Serialize};
use sodan_go::fast::{Board, FULL, Point};
use sodan_knowledge::moves::Level;
use sodan_knowledge::{Answers, MemberWeights, Pattern, Proximity, Replies, Reply, Tactic};

/// Where each kind of feature starts, after the patterns.
const PROXIMITIES: usize = Pattern::COUNT;
const TACTICS: usize = PROXIMITIES + Proximity::ALL.len();
const REPLIES: usize = TACTICS + Tactic::ALL.len();
const FEATURES: usize = REPLIES + Reply::COUNT;

/// The largest step of a logarithm.
const RATE: f32 = 0.1;
/// The logarithm of the largest factor; for a reply, about the largest that a `Level` holds.
const LIMIT: f32 = 6.0;
const REPLY_LIMIT: f32 = 2.75;

/// By feature, the way in which its logarithm should go.
pub(super) struct Gradient(Vec<f32>);

impl Gradient {
    pub fn new() -> Self {
        Self(vec![0.0; FEATURES])
    }

    /// Adds `amount` for each feature of a move.
    pub fn add(&mut self, factors: Factors, amount: f32) {
        for feature in factors.0.into_iter().flatten() {
            self.0[usize::from(feature)] += amount;
        }
    }
}

/// Which factors apply to a move. Being far has none, since the proximities are measured against it.
#[derive(Clone, Copy)]
pub(super) struct Factors([Option<u16>; 4]);

impl Factors {
    /// Those of each of some moves by the player to move.
    pub fn of<const N: usize>(board: &Board<FULL>, points: [Point<FULL>; N]) -> [Self; N] {
        let (color, answers) = (board.to_move(), Answers::of(board, board.to_move()));
        points.map(|point| {
            let near = Some(Proximity::of(point, board.last_move())).filter(|&it| it != Proximity::Far);
            let features = [
                Pattern::of(board.code(point), color).map(Pattern::index),
                near.map(|proximity| PROXIMITIES + proximity as usize),
                answers.tactic(point).map(|tactic| TACTICS + tactic as usize),
                near.and_then(|_| Reply::of(board, color, point)).map(|reply| REPLIES + reply.index()),
            ];
            Self(features.map(|feature| feature.map(|feature| feature as u16)))
        })
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Corrections {
    logarithms: Vec<f32>,
    /// The sums of the squared gradients.
    squares: Vec<f32>,
}

impl Default for Corrections {
    fn default() -> Self {
        Self { logarithms: vec![0.0; FEATURES], squares: vec![0.0; FEATURES] }
    }
}

impl Corrections {
    /// Lets the steps be large again, for another objective.
    pub fn start_afresh(&mut self) {
        self.squares.fill(0.0);
    }

    /// Takes `pace` of a step. A feature moves little until its squared gradients outweigh `damping`.
    pub fn step(&mut self, gradients: &[Gradient], damping: f32, pace: f32) {
        for (feature, (logarithm, squares)) in self.logarithms.iter_mut().zip(&mut self.squares).enumerate() {
            let slope: f32 = gradients.iter().map(|gradient| gradient.0[feature]).sum();
            *squares += slope * slope;
            let limit = if feature >= REPLIES { REPLY_LIMIT } else { LIMIT };
            *logarithm =
                (*logarithm + pace * RATE * slope / (*squares + damping).sqrt()).clamp(-limit, limit);
        }
    }

    /// Corrects `members`, which have the same replies and no move model yet.
    pub fn applied(&self, members: &[MemberWeights]) -> Vec<MemberWeights> {
        // The system's exponential may differ in the last bit, and the weights must not.
        let factor = |feature: usize| libm::expf(self.logarithms[feature]);
        let (least, most) = MemberWeights::RANGE.into_inner();
        let correct = |weight: f32, feature| (weight * factor(feature)).clamp(least, most);
        let earlier = members[0].replies();
        let replies =
            Replies::from_fn(|reply| Level::nearest(earlier.weight(reply) * factor(REPLIES + reply.index())));
        let corrected = |member: &MemberWeights| {
            let plain = MemberWeights::from_fn(
                |pattern| correct(member.pattern(pattern), pattern.index()),
                |proximity| correct(member.proximity(proximity), PROXIMITIES + proximity as usize),
            )?;
            let tactical = plain.with_tactics(
                |tactic| correct(member.tactic(tactic).unwrap_or(1.0), TACTICS + tactic as usize),
                |kind| member.self_atari(kind).unwrap_or(1.0),
            )?;
            Some(tactical.with_replies(replies.clone()))
        };
        members.iter().map(|member| corrected(member).expect("the weights are kept in range")).collect()
    }
}
