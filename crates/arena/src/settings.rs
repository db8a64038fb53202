//! What defines a match.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use sodan_process::Launch;

use crate::error::require;
use crate::outcome::{BySide, Role, Side};
use crate::{Error, GoSettings, ShogiSettings, Sprt, command, template};

/// How to start an engine.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Engine {
    pub(crate) command: String,
    pub(crate) dir: Option<PathBuf>,
    /// What `dir` counts from. It is not stored, so an experiment's file may move.
    #[serde(skip)]
    pub(crate) base: PathBuf,
}

impl Engine {
    /// A command line, in which `{seed}`, `{game}` and `{minutes}` are filled in for each game, and
    /// the folder to run it in.
    pub fn new(command: impl Into<String>, dir: Option<PathBuf>) -> Self {
        Self { command: command.into(), dir, base: PathBuf::new() }
    }

    pub(crate) fn parse(&self) -> Result<Launch, Error> {
        require(
            self.dir.iter().all(|dir| dir.to_str().is_some()),
            "an engine's folder must have a UTF-8 name",
        )?;
        self.command.parse().map_err(Error::settings)
    }

    pub(crate) fn folder(&self) -> Option<PathBuf> {
        self.dir.as_ref().map(|dir| self.base.join(dir))
    }

    fn public(&self) -> Self {
        Self::new(command::public(&self.command), self.dir.clone())
    }
}

/// The kind of game, with the settings that only it has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "game", rename_all = "lowercase")]
pub enum GameSettings {
    /// Go, over GTP.
    Go(GoSettings),
    /// Shogi or 5x5 shogi, over USI.
    Shogi(ShogiSettings),
}

/// A match between two engines.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Match {
    /// The engine whose score is reported.
    pub first: Engine,
    /// Its opponent.
    pub second: Engine,
    /// Scores the games on which the two do not agree.
    pub referee: Option<Engine>,
    /// Decides the openings and each game's seeds.
    pub seed: u64,
    /// Whether colours are swapped within a pair. If not, the first engine always has Black.
    pub swap: bool,
    /// Ends the match as soon as this test has decided.
    pub sprt: Option<Sprt>,
    /// What is played.
    #[serde(flatten)]
    pub game: GameSettings,
}

impl Match {
    /// The most games of a match.
    pub const MAX_GAMES: u32 = 999_999;

    /// A match with seed 1, colours swapped, and no referee.
    pub fn new(first: Engine, second: Engine, game: GameSettings) -> Self {
        Self { first, second, referee: None, seed: 1, swap: true, sprt: None, game }
    }

    pub(crate) fn engine(&self, side: Side) -> &Engine {
        match side {
            Side::First => &self.first,
            Side::Second => &self.second,
        }
    }

    /// The players, then any referee.
    pub(crate) fn engines(&self) -> impl Iterator<Item = (Role, &Engine)> {
        let players = Side::ALL.map(|side| (Role::from(side), self.engine(side)));
        players.into_iter().chain(self.referee.iter().map(|engine| (Role::Referee, engine)))
    }

    /// An engine's USI options.
    pub(crate) fn options(&self, role: Role) -> &[String] {
        match (&self.game, role.side()) {
            (GameSettings::Shogi(shogi), Some(side)) => shogi.options(side),
            _ => &[],
        }
    }

    pub(crate) fn has_clock(&self) -> bool {
        match &self.game {
            GameSettings::Go(go) => go.time.is_some(),
            GameSettings::Shogi(shogi) => shogi.time.is_some(),
        }
    }

    /// The match as it is stored and shown, with nothing that could be a secret.
    pub(crate) fn public(&self) -> Self {
        let (first, second) = (self.first.public(), self.second.public());
        let mut public =
            Self { first, second, referee: self.referee.as_ref().map(Engine::public), ..self.clone() };
        if let GameSettings::Shogi(shogi) = &mut public.game {
            for option in shogi.first_options.iter_mut().chain(&mut shogi.second_options) {
                *option = format!("{}={}", option.split('=').next().unwrap_or_default(), command::HIDDEN);
            }
        }
        public
    }

    /// Only an experiment `has_weights`.
    pub(crate) fn check(&self, games: u32, has_weights: bool) -> Result<(), Error> {
        let most = Self::MAX_GAMES;
        require((1..=most).contains(&games), format!("a match has 1 to {most} games, not {games}"))?;
        for (role, engine) in self.engines() {
            let launch = engine.parse().map_err(|error| Error::settings(format!("{role}: {error}")))?;
            let mut placeholders = vec!["seed", "game"];
            placeholders
                .extend(role.side().map(|_| "minutes").into_iter().chain(has_weights.then_some("weights")));
            template::check(&engine.command, &format!("the command of {role}"), &placeholders)?;
            self.options(role).iter().try_for_each(|option| template::check(option, "a USI option", &[]))?;
            if let GameSettings::Go(go) = &self.game {
                go.check_command(role, launch.words(), &engine.folder().unwrap_or_default())?;
            }
        }
        match &self.game {
            GameSettings::Go(go) => go.check(),
            GameSettings::Shogi(shogi) => {
                require(self.referee.is_none(), "a shogi match has no referee")?;
                shogi.check()
            }
        }
    }
}

/// What each engine calls itself. Sodan's version holds the checksum of its weights.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Versions {
    #[serde(flatten)]
    pub players: BySide<String>,
    pub referee: Option<String>,
}

impl Versions {
    /// Refuses an engine that has been replaced since the match began.
    pub fn confirm(&self, side: Side, now: &str) -> Result<(), Error> {
        let known = &self.players[side];
        let reason = || format!("it was {known:?} when the match began, and is now {now:?}");
        if now == known { Ok(()) } else { Err(Error::program(side.role(), reason())) }
    }
}

/// How a report presents a match. It has no bearing on the games.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Label {
    /// The title of its experiment.
    pub experiment: Option<String>,
    /// Its row in that experiment.
    pub row: usize,
    pub name: Option<String>,
    pub players: Option<BySide<String>>,
    pub paper: Option<Published>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sweep: Option<Sweep>,
    /// Whether its players are rated with those of the other matches that say so.
    #[serde(rename = "tournament", skip_serializing_if = "std::ops::Not::not")]
    pub is_of_tournament: bool,
}

/// A match's place among those that differ only in some values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sweep {
    pub name: String,
    pub values: BTreeMap<String, String>,
}

/// A published figure to show beside ours.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Published {
    pub percent: f64,
    pub games: u32,
}

/// Names every value that is not the same in both.
pub(crate) fn differences<T: Serialize>(name: &str, stored: &T, given: &T) -> Vec<String> {
    // Through text, so that an `f32` keeps its short form.
    let value = |it| serde_json::to_string(it).and_then(|text| text.parse()).unwrap_or(Value::Null);
    compare(name, &value(stored), &value(given))
}

fn compare(name: &str, stored: &Value, given: &Value) -> Vec<String> {
    const SHOWN_CHARS: usize = 300;
    let show = |value: &Value| match value.to_string() {
        _ if value.is_null() => "not set".to_owned(),
        text if text.chars().count() > SHOWN_CHARS => text.chars().take(SHOWN_CHARS).chain(['…']).collect(),
        text => text,
    };
    match (stored, given) {
        _ if stored == given => Vec::new(),
        (Value::Object(old), Value::Object(new)) => (old.keys())
            .chain(new.keys().filter(|key| !old.contains_key(*key)))
            .flat_map(|key| compare(format!("{name} {key}").trim_start(), &stored[key], &given[key]))
            .collect(),
        _ => vec![format!("{name} was {}, and is now {}", show(stored), show(given))],
    }
}
