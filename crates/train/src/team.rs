//! A move's features as one small number.

use sodan_knowledge::{Features, Pattern, Proximity};

/// The features that play together for one move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Team(u16);

impl Team {
    pub const COUNT: usize = Pattern::COUNT * Proximity::ALL.len();

    pub fn new(features: Features) -> Self {
        Self((features.pattern.index() * Proximity::ALL.len() + features.proximity as usize) as u16)
    }

    /// The place in [`all`](Self::all).
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// Every team's features.
    pub fn all() -> impl Iterator<Item = (Pattern, Proximity)> {
        Pattern::all().flat_map(|pattern| Proximity::ALL.map(|proximity| (pattern, proximity)))
    }
}
