//! Engines' scores, and the win probabilities that the council compares.

use std::fmt;

use sodan_consult::WinProbability;

/// The values within this of 0 and 1 are kept for mates.
const MATE_BAND: f64 = 1e-3;
/// What each ply to a mate takes from certainty.
const PLY: f64 = 1e-6;
const LONGEST_MATE: u32 = 900;

/// A score for the side to move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Score {
    /// In hundredths of a pawn.
    Centipawns(i64),
    /// It mates in so many plies.
    Mates(u32),
    /// It is mated in so many plies.
    IsMated(u32),
}

impl Score {
    /// The plies that a mate of unknown length counts as.
    pub const UNKNOWN_LENGTH: u32 = LONGEST_MATE;
    /// The usual scale of shogi engines, in centipawns.
    pub const DEFAULT_SCALE: f64 = 600.0;

    /// `1 / (1 + exp(-centipawns / scale))`. Any mate lies beyond that, and a short one furthest.
    pub fn value(self, scale: f64) -> WinProbability {
        let doubt = |plies: u32| f64::from(plies.min(LONGEST_MATE)) * PLY;
        let value = match self {
            Self::Centipawns(it) => {
                (1.0 + (-(it as f64) / scale).exp()).recip().clamp(MATE_BAND, 1.0 - MATE_BAND)
            }
            Self::Mates(plies) => 1.0 - doubt(plies),
            Self::IsMated(plies) => doubt(plies),
        };
        WinProbability::clamped(value as f32)
    }

    /// The inverse of [`value`](Self::value), on the default scale.
    pub fn from_value(value: WinProbability) -> Self {
        let value = f64::from(value.get());
        match (value.min(1.0 - value) / PLY).round() as u32 {
            plies @ ..=LONGEST_MATE if value > 0.5 => Self::Mates(plies),
            plies @ ..=LONGEST_MATE => Self::IsMated(plies),
            _ => Self::Centipawns((Self::DEFAULT_SCALE * (value / (1.0 - value)).ln()).round() as i64),
        }
    }
}

/// As it follows `score` in an `info` line.
impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Centipawns(centipawns) => write!(f, "cp {centipawns}"),
            Self::Mates(LONGEST_MATE) => f.write_str("mate +"),
            Self::IsMated(LONGEST_MATE) => f.write_str("mate -"),
            Self::Mates(plies) => write!(f, "mate {plies}"),
            Self::IsMated(plies) => write!(f, "mate -{plies}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Score::{Centipawns, IsMated, Mates};
    use super::*;

    #[test]
    fn scores_keep_their_order_and_come_back() {
        let scores = [IsMated(0), IsMated(2), IsMated(900), Centipawns(-4000), Centipawns(0), Centipawns(1)];
        let scores = [&scores[..], &[Centipawns(4000), Mates(900), Mates(3), Mates(1)]].concat();
        assert!(scores.is_sorted_by(|a, b| a.value(Score::DEFAULT_SCALE) < b.value(Score::DEFAULT_SCALE)));
        for score in scores {
            assert_eq!(Score::from_value(score.value(Score::DEFAULT_SCALE)), score);
        }
        assert!(Centipawns(i64::MAX).value(1.0) < Mates(u32::MAX).value(1.0));
        assert!((Centipawns(200).value(200.0).get() - 0.731).abs() < 1e-3);
    }
}
