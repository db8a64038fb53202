//! From a match's commands to the programs of one game.

use std::path::PathBuf;

use sodan_process::{Launch, Process};

use super::Run;
use crate::fixture::Fixture;
use crate::outcome::{BySide, GameNumber, Role, Side};
use crate::seed::Seed;
use crate::settings::Versions;
use crate::{Engine, Error, GameSettings, template};

/// It is seeded and has one thread, so a position always gets the same count.
const COUNTER: &str = "sodan --threads 1 --seed 1 --playouts 300 --memory 256 --resign 0 --quiet";

impl Run<'_> {
    /// Finds a missing program before a training rather than after it.
    pub fn start_those_without_weights(&self) -> Result<(), Error> {
        self.rehearse(|fixture| {
            for (role, _) in self.settings.engines().filter(|(_, it)| !it.command.contains("{weights}")) {
                let launch = role.side().map(|side| &fixture.players[side]).or(fixture.referee.as_ref());
                launch.map(Process::start).transpose().map_err(|error| Error::program(role, error))?;
            }
            Ok(())
        })
    }

    /// Tries every engine, so that a wrong command is an error and not a match of forfeits.
    pub(super) fn audition(&self) -> Result<Versions, Error> {
        self.rehearse(|fixture| match &self.settings.game {
            GameSettings::Go(go) => go.audition(fixture),
            GameSettings::Shogi(shogi) => shogi.audition(fixture),
        })
    }

    fn rehearse<T>(&self, work: impl FnOnce(&Fixture) -> Result<T, Error>) -> Result<T, Error> {
        // What cannot be filled in for a game is refused now.
        self.fixture(GameNumber(1), |side| self.folder.minutes(GameNumber(1), side))?;
        let scratch = tempfile::tempdir().map_err(Error::io(&std::env::temp_dir()))?;
        work(&self.fixture(GameNumber(1), |side| scratch.path().join(side.name()))?)
    }

    pub(super) fn fixture(
        &self,
        game: GameNumber,
        minutes: impl Fn(Side) -> PathBuf,
    ) -> Result<Fixture, Error> {
        let seed = Seed(self.settings.seed);
        let launch = |role: Role, engine: &Engine| {
            let minutes = role.side().filter(|_| engine.command.contains("{minutes}")).map(&minutes);
            let minutes = minutes.as_deref().map(template::word).transpose()?;
            let seed = seed.named(role.side().map_or("referee", Side::name)).child(game.0.into());
            let launch = self.launch(engine, |name| match name {
                "seed" => Some(seed.for_engine().to_string()),
                "game" => Some(game.0.to_string()),
                "minutes" => minutes.clone(),
                _ => None,
            })?;
            let flags = self.rule_flags(engine)?;
            Ok::<_, Error>(launch.args(flags))
        };
        Ok(Fixture {
            game,
            black: if game.opens_pair() || !self.settings.swap { Side::First } else { Side::Second },
            opening: seed.named("opening"),
            opening_number: if self.settings.swap { game.pair() } else { game.0 - 1 },
            players: BySide::try_from_fn(|side| launch(side.role(), self.settings.engine(side)))?,
            referee: self.settings.referee.as_ref().map(|it| launch(Role::Referee, it)).transpose()?,
            counter: self.launch(&Engine::new(COUNTER, None), |_| None)?,
            timeout: self.runner.timeout,
        })
    }

    /// What the runner adds to a command to tell an engine the rules.
    pub(super) fn rule_flags(&self, engine: &Engine) -> Result<Vec<&'static str>, Error> {
        let GameSettings::Go(go) = &self.settings.game else { return Ok(Vec::new()) };
        Ok(go.flags_to_add(engine.parse()?.words()))
    }

    /// With `{weights}` filled in, and whatever else `value` knows.
    pub(super) fn launch(
        &self,
        engine: &Engine,
        value: impl Fn(&str) -> Option<String>,
    ) -> Result<Launch, Error> {
        let weights = self.weights.filter(|_| engine.command.contains("{weights}"));
        let weights = weights.map(template::word).transpose()?;
        let value = |name: &str| if name == "weights" { weights.clone() } else { value(name) };
        let launch = template::launch(&engine.parse()?, self.runner.own_program.as_deref(), value)?;
        Ok(engine.folder().into_iter().fold(launch, Launch::folder))
    }
}
