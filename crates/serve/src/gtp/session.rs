//! What a GTP client's engine remembers beside its game.

use std::io;
use std::path::Path;
use std::str::FromStr;

use sodan_consult::Analysis;
use sodan_engine::Engine;
use sodan_go::{Game, Komi, Move, Rules, Size};
use sodan_gtp::Exchange;
use sodan_records::Stated;

use super::journal::Journal;
use crate::katago::Bonus;

/// A program that needs something of its engine which others must not get.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Client {
    /// It freezes unless the name starts with `KataGo`.
    Lizzie,
    /// It takes lines on standard error for the game's chat.
    Gtp2ogs,
}

impl FromStr for Client {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name.to_ascii_lowercase().as_str() {
            "lizzie" => Ok(Self::Lizzie),
            "gtp2ogs" => Ok(Self::Gtp2ogs),
            _ => Err("only lizzie and gtp2ogs need to be named"),
        }
    }
}

/// An engine that answers GTP commands. [`sodan_gtp::serve`] runs it on any pair of streams.
pub struct Session {
    pub(super) engine: Engine,
    /// Whether to draw each vote on GoGui's board while it goes on.
    pub live_graphics: bool,
    /// The program at the other end, if it is one that must be known.
    pub client: Option<Client>,
    pub(super) journal: Journal,
    /// What the options and commands have said of rules and komi. It fills the gaps in a record.
    pub(super) by_client: Stated,
    /// What anyone has said, records included, which holds on the next empty board. What was only
    /// inferred for a record ends with its game.
    pub(super) last: Stated,
    /// What White gets for a handicap, if the client has stated that beside the rules.
    pub(super) bonus: Option<Bonus>,
    /// What has been added to the game's komi to make up that bonus.
    added: f32,
    /// The latest analysis for GoGui and its game, so that all views show the same vote.
    pub(super) shown: Option<(Game, Analysis<Move>)>,
}

impl Session {
    /// With no live graphics.
    pub fn new(engine: Engine) -> Self {
        Self {
            engine,
            live_graphics: false,
            client: None,
            journal: Journal::default(),
            by_client: Stated::default(),
            last: Stated::default(),
            bonus: None,
            added: 0.0,
            shown: None,
        }
    }

    /// Writes a record of each game that it plays into a folder, which is made if need be.
    ///
    /// # Errors
    /// If the folder cannot be written.
    pub fn keep_records_in(&mut self, folder: &Path) -> io::Result<()> {
        self.journal.keep_records_in(folder)
    }

    /// Counts each game that ends in two passes, so that the log has its result.
    pub fn log_results(&mut self) {
        self.journal.counts = true;
    }

    pub(super) fn name(&self) -> &'static str {
        if self.client == Some(Client::Lizzie) { "KataGo-compatible Sodan" } else { "Sodan" }
    }

    /// Sets the rules of this game and later ones, and of records that name none.
    pub fn set_rules(&mut self, rules: Rules) {
        (self.by_client.rules, self.last.rules) = (Some(rules), Some(rules));
        self.bonus = None;
        self.engine.set_rules(rules);
    }

    pub(super) fn set_komi(&mut self, komi: Komi) {
        (self.by_client.komi, self.last.komi) = (Some(komi), Some(komi));
        self.added = 0.0;
        self.engine.set_komi(komi);
    }

    /// As the client knows it.
    pub(super) fn komi(&self) -> Komi {
        let komi = self.engine.game().komi();
        Komi::new(komi.points() - self.added).unwrap_or(komi)
    }

    /// Lets the game's komi make up for a stated bonus that is not the rules' own. Any move may change the handicap.
    pub(super) fn grant_bonus(&mut self) {
        let due = self.bonus.map_or(0.0, |bonus| bonus.beyond_the_rules(self.engine.game()));
        if due != self.added
            && let Ok(komi) = Komi::new(self.komi().points() + due)
        {
            self.added = due;
            self.engine.set_komi(komi);
        }
    }

    pub(super) fn begin(&mut self, game: Game) {
        (self.shown, self.added) = (None, 0.0);
        self.journal.close();
        self.engine.new_game(game);
    }

    /// Starts a game on an empty board.
    pub(super) fn begin_afresh(&mut self, size: Size) {
        let mut game = Game::new(size);
        game.set_komi(self.last.komi.unwrap_or_default());
        game.set_rules(self.last.rules.unwrap_or_default());
        self.begin(game);
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.journal.close();
    }
}

/// Whether the client wants a search with a budget to end now. A command that waits is no reason.
pub(super) fn is_called_off(exchange: &Exchange<'_>) -> bool {
    exchange.interrupted() || exchange.abandoned() || exchange.output_closed()
}
