//! Bagging: which games each member learns from.

use std::fmt;

use crate::Options;

/// By default no bag is smaller, unless the collection is small.
const ENOUGH_GAMES: usize = 1000;

/// What is done when there are too few games to give every member its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortage {
    /// The bags have more games in common than the shared ones.
    Overlap,
    /// Every bag has all the games.
    AllGames,
}

impl fmt::Display for Shortage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Overlap => "too few games to give every member its own, so the bags overlap",
            Self::AllGames => "too few games for the bags, so every member learns from all of them",
        })
    }
}

/// Bags of places in a shuffled deck. The first places are in every bag. The others form a ring, of
/// which each bag has one stretch; the stretches start at even distances.
#[derive(Clone, Debug)]
pub(crate) struct Bags {
    shared: usize,
    ring: usize,
    members: usize,
    /// A stretch reaches to the next one's start, and is at least this long.
    own: usize,
    pub shortage: Option<Shortage>,
}

impl Bags {
    pub fn deal(games: usize, options: &Options) -> Self {
        let members = options.members;
        let asked = options.games_per_member.unwrap_or(ENOUGH_GAMES.min((2 * games).div_ceil(3)));
        let asked = asked.max(options.shared_games);
        let shared = options.shared_games.min(games);
        let own = asked.min(games) - shared;
        let ring = match options.games_per_member {
            Some(_) => (games - shared).min(members * own),
            None => games - shared,
        };
        let overlap = members * own > ring;
        let shortage = if asked > games || overlap && own == ring {
            Some(Shortage::AllGames)
        } else {
            overlap.then_some(Shortage::Overlap)
        };
        Self { shared, ring, members, own, shortage }
    }

    /// The places below this are in some bag, and the others in none.
    pub fn dealt(&self) -> usize {
        self.shared + self.ring
    }

    pub fn shared(&self) -> usize {
        self.shared
    }

    /// Where a member's stretch starts in the ring, and its length.
    fn stretch(&self, member: usize) -> (usize, usize) {
        let [start, next] = [member, member + 1].map(|member| member * self.ring / self.members);
        (start, self.own.max(next - start))
    }

    /// The number of a member's places.
    pub fn size(&self, member: usize) -> usize {
        self.shared + self.stretch(member).1
    }

    pub fn contains(&self, member: usize, place: usize) -> bool {
        let (start, length) = self.stretch(member);
        place < self.shared
            || place < self.dealt() && (place - self.shared + self.ring - start) % self.ring < length
    }

    /// A member's places, ascending.
    pub fn bag(&self, member: usize) -> impl Iterator<Item = usize> {
        (0..self.dealt()).filter(move |&place| self.contains(member, place))
    }
}
