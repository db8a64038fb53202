//! Picks games by board size, rank and handicap.

use std::fmt;

use sodan_go::{Color, Size};

use crate::{Rank, Record};

/// Which games are wanted. The default takes all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filter {
    /// The boards; any, if there are none.
    pub sizes: Vec<Size>,
    /// The lowest rank of either player.
    pub min_rank: Option<Rank>,
    /// The highest rank of either player.
    pub max_rank: Option<Rank>,
    /// The fewest handicap stones. An even game has 0.
    pub min_handicap: usize,
    /// The most handicap stones.
    pub max_handicap: Option<usize>,
}

/// Why a [`Filter`] leaves a game out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Exclusion {
    /// It is on another board.
    Size,
    /// It has too few or too many handicap stones.
    Handicap,
    /// A player is too weak or too strong.
    Rank,
    /// Ranks are asked for, and a player's is missing or not understood.
    NoRank,
}

impl Exclusion {
    /// The filter's name, which stays the same from release to release.
    pub fn filter(self) -> &'static str {
        match self {
            Self::Size => "size",
            Self::Handicap => "handicap",
            Self::Rank | Self::NoRank => "rank",
        }
    }
}

impl fmt::Display for Exclusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Size => "another size",
            Self::Handicap => "another handicap",
            Self::Rank => "another rank",
            Self::NoRank => "no rank that is understood",
        })
    }
}

impl Filter {
    /// Why the game is not wanted, if it is not.
    pub fn exclusion(&self, record: &Record) -> Option<Exclusion> {
        if !self.sizes.is_empty() && !self.sizes.contains(&record.game().size()) {
            return Some(Exclusion::Size);
        }
        if !(self.min_handicap..=self.max_handicap.unwrap_or(usize::MAX)).contains(&record.handicap()) {
            return Some(Exclusion::Handicap);
        }
        self.min_rank.or(self.max_rank)?;
        let fits = |rank| self.min_rank <= Some(rank) && self.max_rank.is_none_or(|most| rank <= most);
        Color::ALL.into_iter().find_map(|color| match record.rank(color).map(str::parse) {
            Some(Ok(rank)) => (!fits(rank)).then_some(Exclusion::Rank),
            _ => Some(Exclusion::NoRank),
        })
    }
}
