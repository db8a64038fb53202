//! The player: a game, a clock, and a council that chooses its moves.

use std::sync::Arc;
use std::time::{Duration, Instant};

use sodan_consult::{Council, Flow, MinutesWriter, NoDecision, Played, Progress, Terms, TimeLimit};
use sodan_go::{Color, Game, Move, Size};
use sodan_knowledge::MemberWeights;
use sodan_search::{Member, Outlook, Resources, Search};

use crate::clock::GameClock;
use crate::ending::Reckoning;
use crate::log::Log;
use crate::panel::{BuiltIn, LatestOutlook};
use crate::position::{Go, Position, next_move_number};
use crate::{Options, OptionsError};

const DEFAULT_MOVE_TIME: Duration = Duration::from_secs(3);
const SURVEY_PLAYOUTS: u64 = 2000;
/// Memory that is not the tree's: the program itself, and then each member's weights and table.
const BASE_BYTES: usize = 12 << 20;
const MEMBER_BYTES: usize = 3 << 19;

/// A Go engine whose moves are voted on by a council.
pub struct Player {
    pub(crate) game: Game,
    pub(crate) clock: GameClock,
    pub(crate) options: Options,
    council: Council<Go>,
    outlook: LatestOutlook,
    /// Whose playouts judge life and death.
    surveyor: Member,
    pub(crate) log: Log,
}

/// Whether a chosen move is played, or only told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Commitment {
    Play,
    Advise,
}

impl Player {
    /// Seats the members, on an empty 19x19 board.
    ///
    /// # Errors
    /// If the options are past their limits, or a file or resource that they name cannot be had.
    pub fn new(options: Options) -> Result<Self, OptionsError> {
        if options.members > Options::MAX_MEMBERS {
            return Err(OptionsError::TooManyMembers(options.members));
        }
        let reference = [MemberWeights::reference()];
        let weights = options.weights.as_ref().map_or(&reference[..], |weights| weights.members());
        let distinct: Vec<_> = weights.iter().take(options.members.max(1)).map(|it| Member::new(it, &options.settings)).collect();
        let members = distinct.iter().cycle().take(options.members).cloned().collect();

        let overhead = BASE_BYTES + distinct.len() * MEMBER_BYTES;
        let least = overhead + options.members * (128 << 10);
        if options.memory < least {
            return Err(OptionsError::TooLittleMemory(least));
        }
        let mut resources = Resources::default();
        // Pruning needs a little room beside the tree.
        resources.tree_bytes = (options.memory - overhead) / 8 * 7;
        (resources.threads, resources.seed) = (options.threads, options.seed);
        let search = Search::new(members, options.settings.clone(), resources)?;

        let outlook = LatestOutlook::default();
        let mut council = Council::new(options.vote.rule(), options.seed);
        council
            .seat(BuiltIn::spawn(search, options.playouts, outlook.clone()).map_err(OptionsError::Thread)?);
        if let Some(path) = &options.minutes {
            let file =
                MinutesWriter::open(path).map_err(|error| OptionsError::Minutes(path.clone(), error))?;
            council.write_minutes_to(file);
        }

        let mut game = Game::new(Size::MAX);
        game.set_rules(options.rules);
        let log = Log::open(&options)?;
        let surveyor = distinct[0].clone();
        let player = Self { game, clock: GameClock::default(), options, council, outlook, surveyor, log };
        let Options { members, threads, seed, .. } = player.options;
        player.log.line(format_args!(
            "Sodan {}: {members} members, {threads} threads, seed {seed}",
            player.version()
        ));
        Ok(player)
    }

    /// The release and the weights' checksum, which together tell what played.
    pub(crate) fn version(&self) -> String {
        let weights = self.options.weights.as_ref().map(|weights| weights.checksum().to_string());
        format!("{} (weights {})", env!("CARGO_PKG_VERSION"), weights.as_deref().unwrap_or("none"))
    }

    /// Puts the last game away, and goes on with `game`.
    pub(crate) fn begin(&mut self, game: Game) {
        self.game = game;
        self.clock.reset();
        self.council.new_game();
    }

    /// Takes back all but the first `moves` moves.
    pub(crate) fn take_back_to(&mut self, moves: usize) {
        self.game.truncate(moves);
        self.council.undo_to(next_move_number(&self.game));
    }

    /// Has the council choose `color`'s move.
    pub(crate) fn choose(
        &mut self,
        color: Color,
        commitment: Commitment,
        observer: impl FnMut(&Progress<'_, Move>) -> Flow,
    ) -> Result<Played<Move>, NoDecision> {
        let began = Instant::now();
        let position = Arc::new(Position { game: self.game.clone(), color });
        let mut terms = Terms::default();
        terms.limit =
            self.time_for(color).map(|time| TimeLimit::new(time, time + Duration::from_millis(100)));
        let mut minute = self.council.deliberate(Arc::clone(&position), terms, observer)?;

        if let Some(outlook) = self.outlook.take() {
            let reckoning = Reckoning::new(&self.game, &outlook);
            let is_losing = minute.value().is_some_and(|value| value.get() < self.options.resign);
            if is_losing && reckoning.is_hopeless_for(color) {
                minute.amend(Played::Resign);
            } else if reckoning.is_over_for(color) {
                minute.amend(Played::Move(Move::Pass));
            }
        }
        self.log.line(minute.summary(Move::to_string));
        let played = minute.played().clone();
        if commitment == Commitment::Play {
            if let Err(error) = self.council.record(&position, minute) {
                self.log.line(format_args!("cannot write the minutes: {error}"));
            }
            if let Played::Move(played) = played {
                self.game.play(color, played).expect("the council adopts only legal moves");
            }
            self.clock.spend(color, began.elapsed());
        }
        Ok(played)
    }

    /// Who owns what, for counting the game as it stands.
    pub(crate) fn survey(&self) -> Outlook {
        Outlook::survey(&self.game, &self.surveyor, SURVEY_PLAYOUTS)
    }

    fn time_for(&self, color: Color) -> Option<Duration> {
        let Options { move_time, playouts, lag, .. } = self.options;
        let limit = self.clock.allowance(&self.game, color, lag).into_iter().chain(move_time).min();
        limit.or(playouts.is_none().then_some(DEFAULT_MOVE_TIME))
    }
}
