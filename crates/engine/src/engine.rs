//! The engine: a game, a clock, and a council that chooses and analyses moves.

use std::time::Duration;

use sodan_consult::{
    Analysis, Budget, Job, Minute, NoAnalysis, NoDecision, Observer, Played, Queue, Remaining, Seat, Seating,
    SeatingError, Shell, Ticket, TimeControl,
};
use sodan_go::{Color, Game, IllegalMove, Komi, Move, Rules, Score, Size, Vertex};
use sodan_search::Position;

use crate::clock::GameClock;
use crate::conduct::Chooser;
use crate::ending::Scorer;
use crate::outside::GtpPlayer;
use crate::position::next_move_number;
use crate::roster::Roster;
use crate::{Go, Level, Options, Purpose, Status, panel};

/// An opponent who takes longer has probably gone away.
const MAX_PONDER: Duration = Duration::from_secs(600);

/// Why no move was chosen.
#[derive(Debug, thiserror::Error)]
pub enum NoMove {
    /// The members failed.
    #[error(transparent)]
    Council(#[from] NoDecision),
    /// The game has no room for another move.
    #[error(transparent)]
    GameOver(#[from] IllegalMove),
}

/// A Go engine whose moves are voted on by a council.
pub struct Engine {
    options: Options,
    pub(crate) shell: Shell<Go>,
    pub(crate) roster: Roster,
    /// Whether the built-in members are the whole council.
    pub(crate) is_alone: bool,
    pub(crate) scorer: Scorer,
    game: Game,
    /// The games with a move that it has put away.
    games: u64,
    clock: GameClock,
    pondering: Option<Ticket>,
}

impl Engine {
    /// Seats the members, on an empty 19x19 board.
    ///
    /// # Errors
    /// If the options are past their limits, or a file or resource that they name cannot be had.
    pub fn new(options: Options) -> Result<Self, SeatingError> {
        Self::with(options, Seating::default())
    }

    /// The same with further panels, which sit after the built-in members, or another rule or clock.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with(options: Options, seating: Seating<Go>) -> Result<Self, SeatingError> {
        let is_alone = seating.is_empty() && options.seats.is_empty();
        let roster = Roster::new(&options, is_alone)?;
        let scorer = Scorer::new(&options.files()[0].members()[0], roster.judges.clone());
        let mut seating = seating.outside(&options.seats, GtpPlayer::start)?;
        seating = match options.members {
            0 => seating.panel(panel::scout(scorer.member.clone())?),
            _ => seating.first(roster.start()?, roster.weights.clone()),
        };
        let shell = Shell::new(&options.council, seating)?;
        let (game, clock) = (Game::new(Size::MAX), GameClock::default());
        let engine =
            Self { options, shell, roster, is_alone, scorer, game, games: 0, clock, pondering: None };
        log::info!("Sodan {}: {}", engine.version(), engine.settings());
        if !engine.options.seats.is_empty() && engine.options.council.budget.work.is_some() {
            log::info!("the number of playouts binds no outside engine: each keeps to its own settings");
        }
        engine.options.files().iter().for_each(|file| log::info!("{}", file.origins()));
        Ok(engine)
    }

    /// The release and the checksums of the weights and judges, which together tell what plays.
    pub fn version(&self) -> String {
        let weights: Vec<_> = self.options.files().iter().map(|file| file.checksums()).collect();
        let judges =
            self.options.judges_files().into_iter().map(|file| format!(", judges {}", file.checksum()));
        format!(
            "{} (weights {}{})",
            env!("CARGO_PKG_VERSION"),
            weights.join(", "),
            judges.collect::<String>()
        )
    }

    /// Its level, and the options that bear on its strength, as a phrase that ends in the seed.
    pub fn settings(&self) -> String {
        self.options.describe(self.seats().len(), self.game.size())
    }

    /// The names of the council's seats, in order.
    pub fn seats(&self) -> &[String] {
        self.shell.council.seats()
    }

    /// Its options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Changes the budget, lag, threshold of resigning, level, courtesy, pondering or settings. Other
    /// settings seat the built-in members anew, with fresh trees. The outside seats and the rule stay as they are.
    ///
    /// # Errors
    /// If the members cannot start with the new settings. Nothing changes then.
    pub fn configure(&mut self, change: impl FnOnce(&mut Options)) -> Result<(), SeatingError> {
        let mut options = self.options.clone();
        change(&mut options);
        options.members = self.options.members;
        if options.settings != self.options.settings && options.members > 0 {
            let roster = Roster::new(&options, self.is_alone)?;
            self.shell.council.replace_first(roster.start()?);
            self.roster = roster;
        }
        self.stop_pondering();
        self.options = options;
        Ok(())
    }

    /// Seats the built-in members anew, with their streams at the start, so that nothing earlier bears on them.
    pub(crate) fn reseat(&mut self) -> Result<(), SeatingError> {
        if self.options.members > 0 {
            self.shell.council.replace_first(self.roster.start()?);
        }
        Ok(())
    }

    /// The game in play.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// The council's votes on the moves that it played in this game.
    pub fn minutes(&self) -> &[Minute<Move>] {
        self.shell.council.minutes()
    }

    /// Puts the last game away, with its clocks, trees and minutes, and goes on with `game`.
    pub fn new_game(&mut self, game: Game) {
        self.games += u64::from(!self.game.moves().is_empty());
        *self.game_mut() = game;
        self.scorer.forget();
        self.clock.reset();
        self.shell.council.new_game();
    }

    /// Goes on with another position of the same game. Votes on later moves are forgotten.
    pub fn set_position(&mut self, game: Game) {
        self.shell.council.undo_to(next_move_number(&game));
        *self.game_mut() = game;
    }

    /// Plays a move. A repetition is accepted, since games come from other rules too.
    ///
    /// # Errors
    /// If it is illegal under any rules.
    pub fn play(&mut self, color: Color, played: Move) -> Result<(), IllegalMove> {
        self.game_mut().replay(color, played)
    }

    /// Takes back the last `moves` moves, or all if there are fewer.
    pub fn undo(&mut self, moves: usize) {
        let game = self.game_mut();
        game.truncate(game.moves().len().saturating_sub(moves));
        self.shell.council.undo_to(next_move_number(&self.game));
    }

    /// Changes the komi of the game in play.
    pub fn set_komi(&mut self, komi: Komi) {
        self.game_mut().set_komi(komi);
    }

    /// Changes its rules.
    pub fn set_rules(&mut self, rules: Rules) {
        self.game_mut().set_rules(rules);
    }

    /// Gives both sides a full clock, for this game and later ones.
    pub fn set_time_control(&mut self, control: TimeControl) {
        self.clock = GameClock::new(control);
    }

    /// Corrects the engine's own account of one side's clock.
    pub fn set_time_left(&mut self, color: Color, remaining: Remaining) {
        self.clock.set_remaining(color, remaining);
    }

    /// Has the council choose and play the move of the side whose turn it is.
    ///
    /// # Errors
    /// As for [`choose`](Self::choose).
    pub fn play_best(&mut self) -> Result<Played<Move>, NoMove> {
        Ok(self.choose(self.game.to_move(), Purpose::Play, &mut ())?.played().clone())
    }

    /// Has the council choose `color`'s move, which is the vote's [`played`](Minute::played).
    ///
    /// # Errors
    /// If the members fail, or the game is too long.
    pub fn choose(
        &mut self,
        color: Color,
        purpose: Purpose,
        observer: &mut dyn Observer<Move>,
    ) -> Result<Minute<Move>, NoMove> {
        self.game.check(color, Move::Pass)?;
        self.stop_pondering();
        let Self { options, shell, scorer, game, games, clock, .. } = self;
        let (began, position) = (shell.council.clock().now(), Position::new(game, color));
        let lag = clock.credible_lag(game, options.council.lag);
        let on_clock = clock.allowance(game, color, lag);
        let seed = options.council.seed.wrapping_add(*games);
        let mut chooser = Chooser { game, color, purpose, options, scorer, seed };
        let vote = shell.choose(&position, &options.council, on_clock, &mut chooser, observer)?;
        if purpose != Purpose::Advise {
            shell.record(&position, &vote);
            clock.spend(color, shell.council.clock().now().saturating_sub(began) + lag);
            if let Played::Move(played) = *vote.played() {
                game.play(color, played)?;
                self.ponder(&vote, played);
            }
        }
        Ok(vote)
    }

    /// Analyses any position, once the queue's more urgent jobs are done. No level weakens it.
    ///
    /// # Errors
    /// If the members fail, or the `observer` gives up before its turn.
    pub fn analyze(
        &mut self,
        job: Job<Go>,
        observer: &mut dyn Observer<Move>,
    ) -> Result<Analysis<Move>, NoAnalysis> {
        self.shell.analyze(job, observer)
    }

    /// The queue of analyses, to which any thread may add.
    pub fn queue(&self) -> Queue<Go> {
        self.shell.queue.clone()
    }

    /// Does the queue's jobs, pondering among them, until there are none or the time for them `is_over`.
    pub fn work(&mut self, is_over: impl FnMut() -> bool) {
        self.shell.work(is_over);
    }

    /// Drops the job of pondering, as any change to the game does.
    pub fn stop_pondering(&mut self) {
        self.pondering.take().into_iter().for_each(|ticket| self.shell.queue.cancel(ticket));
    }

    /// The result of the game, as it stands or as it would be once finished.
    pub fn score(&mut self) -> Score {
        self.scorer.score(&self.game)
    }

    /// The chains that have this status.
    pub fn chains(&mut self, status: Status) -> Vec<Vec<Vertex>> {
        self.scorer.reckon(&self.game).chains(status).collect()
    }

    /// The probability of each move before any search, the likeliest first: by the built-in member in
    /// `seat`, or the mean of all. `None` if there is no such member.
    pub fn priors(&self, position: &Position, seat: Option<Seat>) -> Option<Vec<(Vertex, f32)>> {
        let members = self.roster.members.iter().enumerate();
        let members: Vec<_> =
            members.filter(|it| seat.is_none_or(|seat| seat.0 == it.0)).map(|it| it.1).collect();
        (!members.is_empty()).then(|| sodan_search::priors(position, &members))
    }

    fn game_mut(&mut self) -> &mut Game {
        self.stop_pondering();
        &mut self.game
    }

    /// Queues a search of our answer to the reply that the council expects or, if it expects none, of
    /// the opponent's move.
    fn ponder(&mut self, vote: &Minute<Move>, played: Move) {
        // A lower level forgets its trees before each move.
        if !self.options.ponder || self.options.level < Level::FULL || self.game.passes() >= 2 {
            return;
        }
        let (mut game, opponent) = (self.game.clone(), self.game.to_move());
        let goes_on = |&reply: &Move| {
            game.check(opponent, reply).is_ok() && (reply != Move::Pass || game.passes() == 0)
        };
        if let Some(reply) = vote.analysis().expected_reply(&played, goes_on) {
            game.play(opponent, reply).expect("the reply was checked");
            log::info!("pondering on {reply}");
        }
        let budget = Budget { work: None, time: Some(MAX_PONDER) };
        let job = Job { budget, priority: i32::MIN, ..Job::endless(Position::from(&game)) };
        self.pondering = Some(self.shell.queue.submit(job, None, drop));
    }
}
