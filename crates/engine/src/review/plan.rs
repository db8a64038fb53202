//! What is to be reviewed.

use std::ops::RangeInclusive;
use std::str::FromStr;

use sodan_go::{Color, Game};
use sodan_records::{Conditions, Entry, GameTree, Record, Stated};

use crate::review::additions;
use crate::review::error::Error;

const SEARCHES_A_MOVE: u64 = 12;

/// Moves by their numbers, written `50-120`, `50-`, `-120` or `50`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MoveRange {
    first: usize,
    last: usize,
}

impl FromStr for MoveRange {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let number = |text: &str, open| if text.is_empty() { Some(open) } else { text.parse().ok() };
        match (number(first, 1), number(last, usize::MAX)) {
            (Some(first), Some(last)) if (1..=last).contains(&first) && !matches!(text, "" | "-") => {
                Ok(Self { first, last })
            }
            _ => Err(Error::NotARange),
        }
    }
}

/// Which moves to judge, and by what rules and komi. By default: all, by the record's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scope {
    /// Only this side's moves.
    pub color: Option<Color>,
    /// Only these moves. The range may end after the game does.
    pub moves: Option<MoveRange>,
    /// The rules and komi, in place of the record's.
    pub given: Stated,
}

/// A review that is ready to run.
#[derive(Debug)]
pub struct Plan {
    name: String,
    pub(crate) record: Record,
    /// The whole record, without any earlier review.
    pub(crate) tree: GameTree,
    pub(crate) color: Option<Color>,
    /// The positions to assess, by the moves that lead to them.
    pub(crate) positions: RangeInclusive<usize>,
    warnings: Vec<String>,
}

impl Plan {
    /// The longest game that is reviewed.
    const MAX_MOVES: usize = 2000;

    /// Plans the review of a record.
    ///
    /// # Errors
    /// If there is no game, or it is too long, or it ends before the range of moves starts.
    pub fn new(entry: &Entry, scope: Scope) -> Result<Self, Error> {
        let (mut record, mut tree) = (entry.parse_with(|_| scope.given)?, entry.tree()?);
        let warnings = record.warnings().iter().map(ToString::to_string).collect();
        if additions::withdraw(&mut tree) {
            // The page shows the record's comments, which must not hold the earlier review's.
            record = sodan_records::entries(tree.to_string().as_bytes())[0].parse_with(|_| scope.given)?;
        }
        let last = record.game().moves().len();
        let positions = match scope.moves {
            _ if last > Self::MAX_MOVES => {
                return Err(Error::TooLong { moves: last, limit: Self::MAX_MOVES });
            }
            Some(MoveRange { first, .. }) if first > last => return Err(Error::PastTheEnd { first, last }),
            Some(range) => range.first - 1..=range.last.min(last),
            None => 0..=last,
        };
        Ok(Self { name: entry.name().to_owned(), record, tree, color: scope.color, positions, warnings })
    }

    /// The record's file, or `archive/member`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The rules and komi of the review, and how each is known.
    pub fn conditions(&self) -> Conditions {
        self.record.conditions()
    }

    /// The record's damage, and how it was read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The searches that the review may take, of which a longer one counts as several.
    pub fn effort(&self) -> u64 {
        SEARCHES_A_MOVE * self.positions.clone().count() as u64
    }

    pub(crate) fn game(&self) -> &Game {
        self.record.game()
    }

    /// The game after so many moves.
    pub(crate) fn position(&self, moves: usize) -> Game {
        let mut game = self.game().clone();
        game.truncate(moves);
        game
    }
}
