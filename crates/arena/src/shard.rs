//! One of several equal parts of a match.

use std::str::FromStr;

use crate::Error;
use crate::outcome::GameNumber;

/// Part K of N, written `K/N`: the pairs K, K + N, K + 2N and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub(crate) fn holds(self, game: GameNumber) -> bool {
        self.holds_part(game.pair())
    }

    /// Whether a piece of work, numbered from 0, falls to this shard.
    pub fn holds_part(self, part: u32) -> bool {
        part % self.count == self.index
    }
}

/// The whole match.
impl Default for Shard {
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let read = || {
            let (part, count) = text.split_once('/')?;
            let shard = Self { index: part.parse::<u32>().ok()?.checked_sub(1)?, count: count.parse().ok()? };
            (shard.index < shard.count).then_some(shard)
        };
        read().ok_or_else(|| Error::settings("a shard is K/N, with K from 1 to N"))
    }
}
