//! The player: a game, a clock, and a council that chooses its moves.

use sodan_consult::{Clock, Council, MinutesWriter, SystemClock};
use sodan_go::{Game, Size};
use sodan_search::Settings;

use crate::analysis::Analysis;
use crate::clock::GameClock;
use crate::conditions::Said;
use crate::ending::Survey;
use crate::panel::{Backchannel, BuiltIn};
use crate::position::{Go, next_move_number};
use crate::seating::Seating;
use crate::{Options, OptionsError};

/// A Go engine whose moves are voted on by a council.
pub struct Player {
    pub(crate) game: Game,
    pub(crate) said: Said,
    pub(crate) clock: GameClock,
    pub(crate) options: Options,
    pub(crate) council: Council<Go>,
    /// One for each search of built-in members: the main one, and any sub.
    pub(crate) backchannels: Vec<Backchannel>,
    pub(crate) seating: Seating,
    /// The length of the game after our last move, which is when to ponder.
    pub(crate) own_move: Option<usize>,
    /// The latest survey, so that a pass and the dead stones after it rest on the same one.
    pub(crate) survey: Option<Survey>,
    /// The latest analysis for GoGui and its game, so that all views show the same vote.
    pub(crate) shown: Option<(Game, Analysis)>,
}

impl Player {
    /// Seats the members, on an empty 19x19 board.
    ///
    /// # Errors
    /// If the options are past their limits, or a file or resource that they name cannot be had.
    pub fn new(options: Options) -> Result<Self, OptionsError> {
        Self::with_clock(options, SystemClock::default())
    }

    /// Like [`new`](Self::new), but with moves timed by the given clock.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_clock(options: Options, clock: impl Clock + 'static) -> Result<Self, OptionsError> {
        let (seating, searches) = Seating::new(&options)?;
        let mut vote = options.vote.clone();
        vote.seat_weights.resize(options.members, 1.0);
        vote.seat_weights.extend(options.seats.iter().map(|seat| seat.weight));
        let mut council = Council::with_clock(Box::new(vote), options.seed, clock);
        let mut backchannels = Vec::new();
        for search in searches {
            let names = match backchannels.len() {
                0 => (1..=search.members()).map(|number| format!("member {number}")).collect(),
                _ => vec!["sub".into()],
            };
            let panel = BuiltIn::spawn(search, names).map_err(OptionsError::Thread)?;
            backchannels.push(panel.backchannel.clone());
            council.seat(panel);
        }
        for seat in &options.seats {
            council.seat(seat.fill(council.seats().len() + 1)?);
        }
        if let Some(path) = &options.minutes {
            council.write_minutes_to(MinutesWriter::open(path)?);
        }

        let mut player = Self {
            game: Game::new(Size::MAX),
            said: Said::default(),
            clock: GameClock::default(),
            options,
            council,
            backchannels,
            seating,
            own_move: None,
            survey: None,
            shown: None,
        };
        if let Some(rules) = player.options.rules {
            player.set_rules(rules);
        }
        let (members, Options { threads, seed, .. }) = (player.council.seats().len(), &player.options);
        log::info!("Sodan {}: {members} members, {threads} threads, seed {seed}", player.version());
        if let Some(weights) = &player.options.weights {
            log::info!("{}", weights.origins());
        }
        Ok(player)
    }

    /// The release and the weights' checksum, which together tell what played.
    pub(crate) fn version(&self) -> String {
        let weights = self.options.weights.as_ref().map(|weights| weights.checksums());
        format!("{} (weights {})", env!("CARGO_PKG_VERSION"), weights.as_deref().unwrap_or("none"))
    }

    /// Goes on with other parameters of the search, and fresh trees. On an error nothing changes.
    pub(crate) fn reseat(&mut self, settings: Settings) -> Result<(), OptionsError> {
        let before = std::mem::replace(&mut self.options.settings, settings);
        let (seating, searches) =
            Seating::new(&self.options).inspect_err(|_| self.options.settings = before)?;
        (self.seating, self.shown) = (seating, None);
        self.backchannels.iter().zip(searches).for_each(|(panel, search)| panel.replace(search));
        Ok(())
    }

    /// Puts the last game away, and goes on with `game`.
    pub(crate) fn begin(&mut self, game: Game) {
        (self.game, self.own_move, self.survey, self.shown) = (game, None, None, None);
        self.clock.reset();
        self.council.new_game();
    }

    /// Takes back all but the first `moves` moves.
    pub(crate) fn take_back_to(&mut self, moves: usize) {
        self.game.truncate(moves);
        self.own_move = None;
        self.council.undo_to(next_move_number(&self.game));
    }
}
