//! Which rules and komi hold, from game to game.

use sodan_go::{Game, Komi, Rules, Size};
use sodan_records::Stated;

use crate::Player;

/// What has been said of rules and komi. What was only inferred for a record ends with its game.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Said {
    /// By the options and commands. It fills the gaps in a record.
    pub by_client: Stated,
    /// By anyone, records included. It holds on the next empty board.
    pub last: Stated,
}

impl Player {
    pub(crate) fn set_rules(&mut self, rules: Rules) {
        (self.said.by_client.rules, self.said.last.rules) = (Some(rules), Some(rules));
        self.game.set_rules(rules);
    }

    pub(crate) fn set_komi(&mut self, komi: Komi) {
        (self.said.by_client.komi, self.said.last.komi) = (Some(komi), Some(komi));
        self.game.set_komi(komi);
    }

    /// Starts a game on an empty board.
    pub(crate) fn begin_afresh(&mut self, size: Size) {
        let mut game = Game::new(size);
        game.set_komi(self.said.last.komi.unwrap_or_default());
        game.set_rules(self.said.last.rules.unwrap_or_default());
        self.begin(game);
    }
}
