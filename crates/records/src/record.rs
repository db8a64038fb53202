//! A game record as it was read.

use std::collections::BTreeMap;

use sodan_go::{ByColor, Color, Game, Komi, Rules};

use crate::Warning;

/// A checked game, and what its record says about it.
#[derive(Clone, Debug)]
pub struct Record {
    pub(crate) game: Game,
    pub(crate) komi: Option<Komi>,
    pub(crate) rules: Option<Rules>,
    pub(crate) information: Information,
    pub(crate) comments: BTreeMap<usize, String>,
    pub(crate) warnings: Vec<Warning>,
}

/// Who played, when, and how it ended.
#[derive(Clone, Debug, Default)]
pub(crate) struct Information {
    pub players: ByColor<Option<String>>,
    pub ranks: ByColor<Option<String>>,
    pub result: Option<String>,
    pub date: Option<String>,
    pub event: Option<String>,
}

impl Record {
    /// The setup and the main line, up to the first damaged or illegal move. Its komi and rules
    /// are the defaults where the record gives none.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// Gives up the [`game`](Self::game).
    pub fn into_game(self) -> Game {
        self.game
    }

    /// The komi in points, if the record gives one.
    pub fn komi(&self) -> Option<Komi> {
        self.komi
    }

    /// The rules, if the record names a set that is understood.
    pub fn rules(&self) -> Option<Rules> {
        self.rules
    }

    /// The damage that was found and the guesses that were made.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// A player's name.
    pub fn player(&self, color: Color) -> Option<&str> {
        self.information.players[color].as_deref()
    }

    /// A player's rank as written, such as `3k` or `9p`.
    pub fn rank(&self, color: Color) -> Option<&str> {
        self.information.ranks[color].as_deref()
    }

    /// The result as written, such as `B+R` or `W+0.5`.
    pub fn result(&self) -> Option<&str> {
        self.information.result.as_deref()
    }

    /// The date as written.
    pub fn date(&self) -> Option<&str> {
        self.information.date.as_deref()
    }

    /// The tournament or other event.
    pub fn event(&self) -> Option<&str> {
        self.information.event.as_deref()
    }

    /// Black's handicap stones as they stand on the board, or 0.
    pub fn handicap(&self) -> usize {
        self.game.handicap()
    }

    /// The comment on a move, counted from 1; at 0, the comment before the first move.
    pub fn comment(&self, move_number: usize) -> Option<&str> {
        self.comments.get(&move_number).map(String::as_str)
    }
}
