//! An experiment's TOML file, as it is written.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use sodan_go::{Komi, Size};

use crate::error::require;
use crate::settings::Published;
use crate::{Engine, Error, GameSettings, GoSettings, ShogiSettings, files};

const TWO_OPENINGS: &str = "it has both openings and opening_moves";

/// What every version of the file has.
#[derive(Deserialize)]
struct Version {
    version: u32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct File {
    #[serde(rename = "version")]
    _version: u32,
    pub title: String,
    pub seed: Option<u64>,
    pub games: u32,
    pub playouts: Option<u64>,
    pub nodes: Option<u64>,
    pub seconds: Option<f64>,
    pub referee: Option<Engine>,
    go: Option<Go>,
    shogi: Option<Shogi>,
    /// The arguments of `train-patterns`, by the name of the weights.
    #[serde(default)]
    pub trainings: BTreeMap<String, String>,
    pub players: BTreeMap<String, Engine>,
    pub matches: Vec<Row>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Row {
    pub name: String,
    pub first: String,
    pub second: String,
    pub games: Option<u32>,
    pub paper: Option<Published>,
    /// Lists of values, each under the name of a placeholder.
    #[serde(default)]
    pub sweep: BTreeMap<String, Vec<toml::Value>>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Go {
    size: Option<usize>,
    komi: Option<f32>,
    rules: Option<String>,
    handicap: Option<usize>,
    time: Option<String>,
    max_moves: Option<usize>,
    opening_moves: Option<usize>,
    openings: Option<PathBuf>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Shogi {
    variant: Option<String>,
    time: String,
    max_moves: Option<usize>,
    opening_moves: Option<usize>,
    openings: Option<PathBuf>,
}

impl File {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let bytes = files::read(path)?;
        let text = sodan_output::decode(&bytes);
        // The library's own message quotes the line, which may hold a secret.
        let faulty = |error: toml::de::Error| {
            let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start).min(text.len())];
            Error::content(
                path,
                format!("line {}: {}", before.split(|&it| it == b'\n').count(), error.message()),
            )
        };
        let mut file: Self = match toml::from_str::<Version>(&text).map_err(faulty)?.version {
            1 => toml::from_str(&text).map_err(faulty)?,
            other => return Err(Error::content(path, format!("its format has version {other}, not 1"))),
        };
        for engine in file.players.values_mut().chain(&mut file.referee) {
            engine.base = path.parent().unwrap_or(path).to_owned();
        }
        Ok(file)
    }

    /// A file of openings is looked for in `folder`.
    pub fn game(&self, folder: &Path) -> Result<GameSettings, Error> {
        match (&self.go, &self.shogi) {
            (go, None) => go.clone().unwrap_or_default().settings(folder),
            (None, Some(shogi)) => shogi.settings(folder),
            _ => Err(Error::settings("it has both [go] and [shogi]")),
        }
    }
}

impl Shogi {
    fn settings(&self, folder: &Path) -> Result<GameSettings, Error> {
        let variant = self.variant.as_deref().map(str::parse).transpose().map_err(Error::settings)?;
        let mut shogi = ShogiSettings::new(variant.unwrap_or_default());
        shogi.time = Some(self.time.parse()?);
        shogi.max_moves = self.max_moves.unwrap_or(shogi.max_moves);
        require(self.openings.is_none() || self.opening_moves.is_none(), TWO_OPENINGS)?;
        shogi.opening_moves = self.opening_moves.unwrap_or(shogi.opening_moves);
        self.openings.iter().try_for_each(|openings| shogi.read_openings(&folder.join(openings)))?;
        Ok(GameSettings::Shogi(shogi))
    }
}

impl Go {
    fn settings(&self, folder: &Path) -> Result<GameSettings, Error> {
        let mut go = GoSettings::new(Size::new(self.size.unwrap_or(9)).map_err(Error::settings)?);
        go.komi = self.komi.map_or(Ok(go.komi), Komi::new).map_err(Error::settings)?;
        go.rules = self.rules.as_deref().map_or(Ok(go.rules), str::parse).map_err(Error::settings)?;
        go.handicap = self.handicap.unwrap_or(go.handicap);
        go.time = self.time.as_deref().map(str::parse).transpose()?;
        go.max_moves = self.max_moves.unwrap_or(go.max_moves);
        require(self.openings.is_none() || self.opening_moves.is_none(), TWO_OPENINGS)?;
        go.opening_moves = self.opening_moves.unwrap_or(go.opening_moves);
        if let Some(openings) = &self.openings {
            go.read_openings(&folder.join(openings))?;
        }
        Ok(GameSettings::Go(go))
    }
}
