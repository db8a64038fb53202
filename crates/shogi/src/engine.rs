//! The shogi engine: a game, and a council that chooses and analyses moves.

use std::time::Instant;

use sodan_consult::{
    Analysis, Budget, Conduct, Job, Minute, NoAnalysis, NoDecision, Observer, Played, Queue, Seating,
    SeatingError, Shell, TimeControl, Turn,
};

use crate::{Action, Game, Move, Options, Shogi};

/// Main time is spread as if so many moves were always still to come.
const HORIZON: u32 = 40;

/// What limits one move beside the options.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// Each of its limits replaces the options'.
    pub budget: Budget,
    /// The mover's clock, with the time that is left as its main time.
    pub clock: Option<TimeControl>,
}

/// What the council does on its turn.
#[derive(Clone, Debug)]
pub struct Choice {
    /// The move, resignation or declaration.
    pub action: Action,
    /// The vote, unless the rules left nothing to vote on.
    pub vote: Option<Minute<Action>>,
}

/// A shogi engine whose moves are voted on by a council.
pub struct Engine {
    options: Options,
    shell: Shell<Shogi>,
    game: Game,
}

impl Engine {
    /// Seats the built-in members and, after them, those of `seating`.
    ///
    /// # Errors
    /// If nobody sits in the council, or a member or the minutes cannot be had.
    pub fn with(options: Options, mut seating: Seating<Shogi>) -> Result<Self, SeatingError> {
        if let Some(built_in) = &options.built_in {
            seating = built_in.fill(&options, seating).map_err(SeatingError::Members)?;
        }
        let (shell, council) = (Shell::new(&options.council, seating)?, &options.council);
        log::info!("{} by {}, seed {}", shell.council.seats().join(", "), council.vote.rule, council.seed);
        Ok(Self { game: Game::new(options.variant), options, shell })
    }

    /// Its options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The game in play.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// Puts the last game away, with its tables and minutes, and goes on from the usual start.
    pub fn new_game(&mut self) {
        self.game = Game::new(self.options.variant);
        self.shell.council.new_game();
    }

    /// Goes on with another position of the same game, which may be an earlier one.
    pub fn set_position(&mut self, game: Game) {
        self.game = game;
    }

    /// Has the council choose what to do, and plays that if it is a move.
    ///
    /// # Errors
    /// If the members fail.
    pub fn choose(
        &mut self,
        limits: Limits,
        observer: &mut dyn Observer<Action>,
    ) -> Result<Choice, NoDecision> {
        if let Some(action) = self.game.forced_action() {
            return Ok(Choice { action, vote: None });
        }
        let mut options = self.options.council.clone();
        options.budget = Budget {
            work: limits.budget.work.or(options.budget.work),
            time: limits.budget.time.or(options.budget.time),
        };
        let on_clock =
            limits.clock.and_then(|clock| Some(clock.allowance(clock.start()?, HORIZON, options.lag)));
        if self.game.is_mate_problem() {
            let (began, time) = (Instant::now(), options.budget.allowance(on_clock).map(|it| it.target));
            let action = self.game.solution(&mut |positions| {
                options.budget.work.is_some_and(|work| positions >= work.get())
                    || time.is_some_and(|time| began.elapsed() >= time)
                    || observer.is_impatient()
            });
            return Ok(self.play(Choice { action, vote: None }));
        }
        let vote = self.shell.choose(&self.game, &options, on_clock, &mut Chooser(&self.game), observer)?;
        self.shell.record(&self.game, &vote);
        let action = match *vote.played() {
            Played::Move(action) => action,
            Played::Resign => Action::Resign,
        };
        Ok(self.play(Choice { action, vote: Some(vote) }))
    }

    fn play(&mut self, choice: Choice) -> Choice {
        if let Action::Play(mv) = choice.action {
            // Only a game at its greatest length takes no legal move.
            let _ = self.game.play(mv);
        }
        choice
    }

    /// Analyses any position, once the queue's more urgent jobs are done.
    ///
    /// # Errors
    /// If the members fail, or the `observer` gives up before its turn.
    pub fn analyze(
        &mut self,
        job: Job<Shogi>,
        observer: &mut dyn Observer<Action>,
    ) -> Result<Analysis<Action>, NoAnalysis> {
        self.shell.analyze(job, observer)
    }

    /// The queue of analyses, to which any thread may add.
    pub fn queue(&self) -> Queue<Shogi> {
        self.shell.queue.clone()
    }

    /// Does the queue's jobs until there are none, or the time for them `is_over`.
    pub fn work(&mut self, is_over: impl FnMut() -> bool) {
        self.shell.work(is_over);
    }
}

struct Chooser<'a>(&'a Game);

impl Conduct<Shogi> for Chooser<'_> {
    /// The adopted move, unless it is hopeless. To give up takes more than half of the ballots' weight:
    /// members that differ on how to play on still agree to do so.
    fn choose(&mut self, turn: &mut Turn<'_, Shogi>) -> Result<Minute<Action>, NoDecision> {
        let mut vote = turn.vote(self.0.clone(), turn.terms())?;
        let decision = vote.decision();
        let tally = decision.tally();
        match tally[..] {
            [(Action::Resign, weight), (other, _), ..]
                if 2.0 * weight <= tally.iter().map(|it| it.1).sum() =>
            {
                vote.amend(Played::Move(*other))
            }
            _ if turn.is_losing(&vote) || *vote.adopted() == Action::Resign => vote.amend(Played::Resign),
            _ => {}
        }
        Ok(vote)
    }
}

impl Game {
    /// What needs no vote: a declared win, or resigning with no legal move.
    pub fn forced_action(&self) -> Option<Action> {
        let declares = self.allows(Action::Declare).then_some(Action::Declare);
        declares.or_else(|| self.legal_moves().is_empty().then_some(Action::Resign))
    }

    /// The move on the board that an analysis of this position expects in answer to `played`.
    pub fn expected_reply(&self, analysis: &Analysis<Action>, played: Action) -> Option<Move> {
        let Action::Play(mv) = played else { return None };
        let mut after = self.clone();
        after.play(mv).ok()?;
        match analysis
            .expected_reply(&played, |&reply| matches!(reply, Action::Play(_)) && after.allows(reply))
        {
            Some(Action::Play(reply)) => Some(reply),
            _ => None,
        }
    }
}
