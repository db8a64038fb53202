//! Levels of strength, for people who want an opponent that they can beat.

use std::fmt;
use std::num::NonZeroU64;
use std::str::FromStr;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use sodan_consult::Terms;
use sodan_search::Position;

/// For each level under the top: each member's playouts, and the share of the points that the
/// council looks at. Few playouts alone leave it playing the shapes of a professional.
const HANDICAPS: [(u64, f64); 9] =
    [(1, 0.2), (1, 0.45), (2, 0.7), (3, 0.9), (5, 1.0), (12, 1.0), (35, 1.0), (120, 1.0), (600, 1.0)];

/// A strength from 1 to 10. It bears on the moves played, and never on analysis, scoring or resigning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(u8);

impl Level {
    /// Full strength.
    pub const FULL: Self = Self(10);

    /// Makes the question what the council is asked at this level.
    pub(crate) fn weaken(self, position: &mut Position, terms: &mut Terms, seed: u64) {
        let Some(&(playouts, seen)) = HANDICAPS.get(usize::from(self.0) - 1) else { return };
        terms.work = terms.work.into_iter().chain(NonZeroU64::new(playouts)).min();
        // A judge would make even one playout a strong player.
        (terms.is_afresh, position.is_judged) = (true, false);
        // A list of points is of those that must be played before the game can end.
        if position.allowed.is_none() && seen < 1.0 {
            let mut random = Pcg64::seed_from_u64(seed ^ (position.game.moves().len() as u64) << 40);
            position.allowed =
                Some(position.game.size().vertices().filter(|_| random.random_bool(seen)).collect());
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Level {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.parse().ok().filter(|number| (1..=Self::FULL.0).contains(number));
        number.map(Self).ok_or("not a level from 1 to 10")
    }
}
