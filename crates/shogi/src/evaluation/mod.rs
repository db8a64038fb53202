//! The evaluation: a sum of learned weights, to which a member may add noise.

pub(crate) mod features;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rsshogi::board::Position;
use rsshogi::types::{Piece, PieceType, Square};
use serde::{Deserialize, Serialize};

use crate::board::worth;
use crate::units::Value;

/// One weight for each of the [`features`], in centipawns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Evaluation(pub Vec<i16>);

impl Evaluation {
    /// It counts material, and knows nothing else.
    pub fn material() -> Self {
        let mut weights = vec![0; features::COUNT];
        for piece in (1..=14).map(PieceType::new).filter(|&piece| piece != PieceType::KING) {
            weights[features::MATERIAL + piece.to_index()] = worth(piece).0 as i16;
            if piece.is_hand_piece() {
                weights[features::HAND + piece.to_index()] = worth(piece).0 as i16;
            }
        }
        Self(weights)
    }

    /// The value for the side to move, with its `noise`.
    pub fn of(&self, position: &Position, noise: Noise) -> Value {
        let weights: &[i16; features::COUNT] = self.0[..].try_into().expect("the length was checked");
        let mut sum = noise.at(position.key().low_u64()).0;
        features::describe(position, |feature, count| sum += count * i32::from(weights[feature]));
        Value(sum.clamp(1 - Value::DECISIVE.0, Value::DECISIVE.0 - 1))
    }

    /// What the square is worth to the piece.
    pub fn placement(&self, position: &Position, piece: Piece, square: Square) -> Value {
        Value(features::placement(position, piece, square).into_iter().map(|it| i32::from(self.0[it])).sum())
    }
}

/// Monju's noise: a normal deviate for each position, which is the same throughout one search.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Noise {
    deviation: f32,
    salt: u64,
}

impl Noise {
    /// The noise of one member, for its search of `root`.
    pub fn new(deviation: f32, seed: u64, root: &Position) -> Self {
        Self { deviation, salt: mix(mix(seed) ^ root.key().low_u64()).wrapping_add(root.game_ply().into()) }
    }

    /// The sum of a hash's eight bytes is normal to well within a percent of its deviation, 209.
    pub fn at(self, key: u64) -> Value {
        if self.deviation == 0.0 {
            return Value(0);
        }
        let sum: i32 = mix(key ^ mix(self.salt)).to_le_bytes().into_iter().map(i32::from).sum();
        Value(((sum - 4 * 255) as f32 * self.deviation / 209.02).round() as i32)
    }
}

/// The output function of SplitMix64.
pub(crate) fn mix(value: u64) -> u64 {
    SplitMix64::seed_from_u64(value).next_u64()
}
