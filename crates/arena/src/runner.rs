//! Plays the games that a folder lacks, several at a time and beside other processes.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use sodan_process::{Launch, Process};

use crate::files::{self, Lock};
use crate::folder::{Folder, Header, Outcomes};
use crate::outcome::{BySide, Ending, GameNumber, Outcome, Side};
use crate::seed::Seed;
use crate::settings::{Label, Versions};
use crate::sprt::Trial;
use crate::standing::Standing;
use crate::{Engine, Error, GameSettings, Match, Shard, template};

/// A scheduler that ends a job signals its processes one by one. An engine that dies just before
/// we do has not lost its game, so a crash is stored only after this long.
const CRASH_GRACE: Duration = Duration::from_secs(1);

/// How long an engine has to write its files and go.
pub(crate) const FAREWELL: Duration = Duration::from_secs(5);

/// What happens during a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A match begins, or one of its games has ended.
    #[non_exhaustive]
    Progress {
        /// The match's name in its experiment.
        name: Option<&'a str>,
        /// This shard's finished games.
        done: usize,
        /// All its games.
        total: usize,
        /// The score and its interval, as a line of text.
        summary: &'a str,
    },
    /// Something to log, such as a forfeit.
    Note(&'a str),
}

/// How matches are run. None of it is stored, so it may differ when a match is resumed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Runner {
    /// Games played at once.
    pub jobs: NonZeroUsize,
    /// The part of each match to play.
    pub shard: Shard,
    /// An engine that takes longer than this over a reply has hung.
    pub timeout: Duration,
    /// What the program `sodan` in a command stands for; with `None` it is looked up as any other.
    pub own_program: Option<PathBuf>,
}

impl Default for Runner {
    fn default() -> Self {
        let timeout = Duration::from_secs(600);
        Self { jobs: NonZeroUsize::MIN, shard: Shard::default(), timeout, own_program: None }
    }
}

impl Runner {
    /// Plays whichever of the first `games` games the folder lacks.
    ///
    /// # Errors
    /// If the settings are unsound or not the folder's, an engine cannot be started, or the folder
    /// cannot be written. An engine that fails during a game only forfeits it.
    pub fn play(
        &self,
        settings: &Match,
        games: u32,
        folder: &Path,
        observer: &(dyn Fn(Event<'_>) + Sync),
    ) -> Result<(), Error> {
        let (folder, label) = (Folder::new(folder)?, &Label::default());
        Run { runner: self, settings, games, label, folder, weights: None, observer }.complete()
    }
}

/// All that is needed to play one game.
pub(crate) struct Fixture {
    pub game: GameNumber,
    pub black: Side,
    /// The same for all games.
    pub opening: Seed,
    /// From 0. A pair shares one, unless that would give the same game twice.
    pub opening_number: u32,
    pub players: BySide<Launch>,
    pub referee: Option<Launch>,
    pub timeout: Duration,
}

/// One run of one match.
pub(crate) struct Run<'a> {
    pub runner: &'a Runner,
    pub settings: &'a Match,
    pub games: u32,
    pub label: &'a Label,
    pub folder: Folder,
    /// What `{weights}` stands for.
    pub weights: Option<&'a Path>,
    pub observer: &'a (dyn Fn(Event<'_>) + Sync),
}

/// What the jobs share.
struct State {
    outcomes: Outcomes,
    trial: Option<Trial>,
    open: VecDeque<GameNumber>,
    /// Games that another process was playing. They are waited for last, in case it dies.
    taken: VecDeque<GameNumber>,
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Run<'_> {
    pub fn complete(&self) -> Result<(), Error> {
        self.settings.check(self.games)?;
        self.folder.check(self.settings, None)?;
        let versions = self.audition()?;
        let (settings, label) = (self.settings.clone(), self.label.clone());
        self.folder.adopt(Header { games: self.games, settings, versions: versions.clone(), label })?;

        let outcomes = self.folder.outcomes()?;
        let open = self.own_games().filter(|game| !outcomes.contains_key(game)).collect();
        let trial = self.settings.sprt.map(Trial::new);
        let mut state = State { outcomes, trial, open, taken: VecDeque::new() };
        self.take_stock(&mut state)?;

        let jobs = self.runner.jobs.get().min(state.open.len());
        let state = Mutex::new(state);
        let job = || {
            self.work(&state, &versions).inspect_err(|_| {
                let mut state = lock(&state);
                state.open.clear();
                state.taken.clear();
            })
        };
        thread::scope(|scope| {
            let jobs: Vec<_> = (0..jobs).map(|_| scope.spawn(job)).collect();
            jobs.into_iter().try_for_each(|job| job.join().expect("a job does not panic"))
        })
    }

    /// Finds a missing program before a training rather than after it.
    pub fn start_those_without_weights(&self) -> Result<(), Error> {
        let scratch = tempfile::tempdir().map_err(Error::io(&std::env::temp_dir()))?;
        let fixture = self.fixture(GameNumber(1), |side| scratch.path().join(side.name()))?;
        let players = Side::ALL.map(|side| (side.role(), self.settings.engine(side), &fixture.players[side]));
        let referee = self.settings.referee.iter().zip(&fixture.referee);
        let engines =
            players.into_iter().chain(referee.map(|(engine, launch)| ("the referee".into(), engine, launch)));
        for (role, _, launch) in engines.filter(|(_, engine, _)| !engine.command.contains("{weights}")) {
            Process::start(launch).map_err(|error| Error::Program(role, error.to_string()))?;
        }
        Ok(())
    }

    fn own_games(&self) -> impl Iterator<Item = GameNumber> {
        (1..=self.games).map(GameNumber).filter(|&game| self.runner.shard.holds(game))
    }

    /// Tries every engine, so that a wrong command is an error and not a match of forfeits.
    fn audition(&self) -> Result<Versions, Error> {
        let scratch = tempfile::tempdir().map_err(Error::io(&std::env::temp_dir()))?;
        let fixture = self.fixture(GameNumber(1), |side| scratch.path().join(side.name()))?;
        match &self.settings.game {
            GameSettings::Go(go) => go.audition(&fixture),
            GameSettings::Shogi(shogi) => shogi.audition(&fixture),
        }
    }

    fn work(&self, state: &Mutex<State>, versions: &Versions) -> Result<(), Error> {
        loop {
            let next = {
                let mut state = lock(state);
                let open = state.open.pop_front().map(|game| (game, false));
                open.or_else(|| state.taken.pop_front().map(|game| (game, true)))
            };
            let Some((game, was_taken)) = next else { return Ok(()) };
            let path = self.folder.file(game, "lock");
            let Some(claim) = (if was_taken { Some(Lock::wait(&path)?) } else { Lock::attempt(&path)? })
            else {
                lock(state).taken.push_back(game);
                continue;
            };
            let outcome = match self.folder.outcome(game)? {
                Some(outcome) => outcome,
                None => self.play(game, versions)?,
            };
            claim.retire();
            let mut state = lock(state);
            state.outcomes.insert(game, outcome);
            self.take_stock(&mut state)?;
        }
    }

    fn play(&self, game: GameNumber, versions: &Versions) -> Result<Outcome, Error> {
        for side in Side::ALL {
            files::remove(&self.folder.minutes(game, side))?;
        }
        let fixture = self.fixture(game, |side| self.folder.minutes(game, side))?;
        let names = self.label.players.as_ref().unwrap_or(&versions.players);
        let ((outcome, record), extension) = match &self.settings.game {
            GameSettings::Go(go) => (go.play(&fixture, versions, names)?, "sgf"),
            GameSettings::Shogi(shogi) => (shogi.play(&fixture, versions, names)?, "kifu"),
        };
        if outcome.ending == Ending::Crash || outcome.ending == Ending::Disputed && outcome.note.is_some() {
            thread::sleep(CRASH_GRACE);
        }
        self.folder.store(&outcome, extension, &record)?;
        if let Some(note) = &outcome.note {
            (self.observer)(Event::Note(&format!("game {}, {}: {note}", game.0, outcome.ending)));
        }
        Ok(outcome)
    }

    fn fixture(&self, game: GameNumber, minutes: impl Fn(Side) -> PathBuf) -> Result<Fixture, Error> {
        let seed = Seed(self.settings.seed);
        let launch = |engine: &Engine, side: Option<Side>| {
            template::launch(engine, self.runner.own_program.as_deref(), |name| match name {
                "seed" => {
                    let role = side.map_or("referee", Side::name);
                    Some(seed.named(role).child(game.0.into()).for_engine().to_string())
                }
                "game" => Some(game.0.to_string()),
                "minutes" => Some(minutes(side?).display().to_string()),
                "weights" => Some(self.weights?.display().to_string()),
                _ => None,
            })
        };
        Ok(Fixture {
            game,
            black: if game.opens_pair() || !self.settings.swap { Side::First } else { Side::Second },
            opening: seed.named("opening"),
            opening_number: if self.settings.swap { game.pair() } else { game.0 - 1 },
            players: BySide::try_from_fn(|side| launch(self.settings.engine(side), Some(side)))?,
            referee: self.settings.referee.as_ref().map(|engine| launch(engine, None)).transpose()?,
            timeout: self.runner.timeout,
        })
    }

    /// Carries the test forward, over other shards' games too, and tells the observer.
    fn take_stock(&self, state: &mut State) -> Result<(), Error> {
        let State { outcomes, trial, open, taken } = state;
        if let Some(trial) = trial {
            loop {
                for game in trial.next_pair() {
                    if !outcomes.contains_key(&game) {
                        outcomes.extend(self.folder.outcome(game)?.map(|outcome| (game, outcome)));
                    }
                }
                if !trial.step(outcomes) {
                    break;
                }
            }
            open.retain(|&game| trial.counts(game));
            taken.retain(|&game| trial.counts(game));
        }
        let mut standing = Standing::default();
        standing
            .add(outcomes.values().filter(|outcome| trial.is_none_or(|trial| trial.counts(outcome.game))));
        let summary = &trial.map_or_else(|| standing.to_string(), |trial| format!("{standing}; {trial}"));
        let done = self.own_games().filter(|game| outcomes.contains_key(game)).count();
        let (name, total) = (self.label.name.as_deref(), self.own_games().count());
        (self.observer)(Event::Progress { name, done, total, summary });
        Ok(())
    }
}
