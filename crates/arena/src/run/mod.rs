//! Plays the games that a folder lacks, several at a time and beside other processes.

mod admission;
mod launch;
mod lineup;

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use sodan_output::{Lock, shown};

use self::lineup::Lineup;
use crate::fixture::Played;
use crate::folder::Folder;
use crate::outcome::{Ending, GameNumber, Outcome, Side};
use crate::pauses::Pauses;
use crate::schedule::Schedule;
use crate::settings::Label;
use crate::{Error, Event, GameSettings, Match, Runner, files};

/// A scheduler that ends a job signals its processes one by one. An engine that dies just before
/// we do has not broken down, so a game with a fault is stored only after this long.
const CRASH_GRACE: Duration = Duration::from_secs(1);
/// A pause this long spoils a game on the clock, however it ends.
const LONG_PAUSE: Duration = Duration::from_secs(2);
/// How often one game is played again for that.
const MAX_REPLAYS: u32 = 3;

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

impl Runner {
    /// Plays whichever of the first `games` games the folder lacks.
    ///
    /// # Errors
    /// If the settings are unsound or not the folder's, an engine cannot be started or keeps breaking
    /// down, or the folder cannot be written.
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

fn lock(schedule: &Mutex<Schedule>) -> MutexGuard<'_, Schedule> {
    schedule.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Run<'_> {
    pub fn complete(&self) -> Result<(), Error> {
        let (lineup, schedule) = self.admit()?;
        self.tell_progress(&schedule);
        let jobs = self.runner.jobs.get().min(schedule.open_games());
        let schedule = Mutex::new(schedule);
        let worked = Pauses::during(|pauses| {
            let job = || self.work(&schedule, &lineup, pauses).inspect_err(|_| lock(&schedule).stop());
            thread::scope(|scope| {
                let jobs: Vec<_> = (0..jobs).map(|_| scope.spawn(job)).collect();
                jobs.into_iter().try_for_each(|job| job.join().expect("a job does not panic"))
            })
        });
        let schedule = lock(&schedule);
        if let Some(side) = schedule.broken {
            let mut forfeits = schedule.results.values().filter(|it| it.forfeiter() == Some(side));
            forfeits.try_for_each(|it| self.folder.make_void(it.game))?;
        }
        worked.and_then(|()| schedule.conclude())
    }

    fn own_games(&self) -> impl Iterator<Item = GameNumber> {
        (1..=self.games).map(GameNumber).filter(|&game| self.runner.shard.holds(game))
    }

    fn work(&self, schedule: &Mutex<Schedule>, lineup: &Lineup, pauses: &Pauses) -> Result<(), Error> {
        loop {
            let Some((game, was_taken)) = lock(schedule).next() else { return Ok(()) };
            let path = self.folder.file(game, "lock");
            let claim = if was_taken { Lock::wait(&path).map(Ok) } else { Lock::attempt(&path) };
            let Ok(claim) = claim.map_err(Error::io(&path))? else {
                lock(schedule).put_off(game);
                continue;
            };
            let (outcome, last_words) = match self.folder.result(game)? {
                Some(outcome) => (outcome, String::new()),
                None => self.play(game, lineup, pauses)?,
            };
            drop(claim);
            let cause = format!("{}{last_words}", outcome.note.as_deref().unwrap_or_default());
            let mut schedule = lock(schedule);
            schedule.add(outcome, cause)?;
            schedule.advance(&self.folder)?;
            self.tell_progress(&schedule);
        }
    }

    /// Plays and stores a game. Also returns what a forfeiting engine wrote.
    fn play(&self, game: GameNumber, lineup: &Lineup, pauses: &Pauses) -> Result<(Outcome, String), Error> {
        let fixture = self.fixture(game, |side| self.folder.minutes(game, side))?;
        let versions = &lineup.header.versions;
        let names = self.label.players.as_ref().unwrap_or(&versions.players);
        let mut replays = 0..MAX_REPLAYS;
        let (Played { outcome, record, last_words }, extension) = loop {
            Side::ALL.into_iter().try_for_each(|side| files::remove(&self.folder.minutes(game, side)))?;
            let before = pauses.total();
            let (played, extension) = match &self.settings.game {
                GameSettings::Go(go) => (go.play(&fixture, versions, names)?, "sgf"),
                GameSettings::Shogi(shogi) => (shogi.play(&fixture, versions, names)?, "kifu"),
            };
            let pause = pauses.total() - before;
            let was_late = matches!(played.outcome.ending, Ending::Time | Ending::Hang);
            if !(was_late && !pause.is_zero() || self.settings.has_clock() && pause >= LONG_PAUSE) {
                break (played, extension);
            }
            if replays.next().is_none() {
                let reason =
                    "the run stood still each time that it was played. Go on when the machine is less busy";
                return Err(Error::program(format!("game {}", game.0), reason));
            }
            self.note(format!("game {}: the run was suspended, so the game is played again", game.0));
        };
        if outcome.ending == Ending::Crash || !outcome.ending.is_forfeit() && outcome.note.is_some() {
            thread::sleep(CRASH_GRACE);
        }
        if let Some((role, file)) = lineup.sources.iter().find_map(|(role, it)| Some((role, it.changed()?))) {
            let reason = format!(
                "{} changed during the match. Put it back to go on; if the engine itself writes it, give it a \
                 name with {{game}}",
                shown(file)
            );
            return Err(Error::program(role, reason));
        }
        Side::ALL.into_iter().try_for_each(|side| self.folder.number_minutes(game, side))?;
        let folder_lock = self.folder.lock()?;
        self.confirm_ours(lineup)?;
        self.folder.store(&outcome, extension, &record)?;
        drop(folder_lock);
        if let Some(note) = &outcome.note {
            self.note(format!("game {}, {}: {note}{last_words}", game.0, outcome.ending));
        }
        Ok((outcome, last_words))
    }

    fn note(&self, text: String) {
        (self.observer)(Event::Note(&text));
    }

    fn tell_progress(&self, schedule: &Schedule) {
        let done = self.own_games().filter(|game| schedule.results.contains_key(game)).count();
        let (name, total) = (self.label.name.as_deref(), self.own_games().count());
        (self.observer)(Event::Progress { name, done, total, summary: &schedule.summary() });
    }
}
