//! A match's folder: its settings in `match.json`, and a few files for each game in `games/`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{self, Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::files::{self, Lock};
use crate::outcome::{GameNumber, Outcome, Side};
use crate::settings::{Label, Versions, differences};
use crate::{Error, Match};

const HEADER: &str = "match.json";
const GAMES: &str = "games";

/// The finished games of a match.
pub(crate) type Outcomes = BTreeMap<GameNumber, Outcome>;

/// The content of `match.json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Header {
    /// The most games that have been asked for.
    pub games: u32,
    pub settings: Match,
    pub versions: Versions,
    #[serde(default)]
    pub label: Label,
}

pub(crate) struct Folder(PathBuf);

impl Folder {
    /// The path is made absolute, for engines that run elsewhere.
    pub fn new(path: &Path) -> Result<Self, Error> {
        path::absolute(path).map(Self).map_err(Error::io(path))
    }

    pub fn name(&self) -> String {
        self.0.file_name().unwrap_or(self.0.as_os_str()).display().to_string()
    }

    pub fn header(&self) -> Result<Option<Header>, Error> {
        files::read_json(&self.0.join(HEADER))
    }

    /// Refuses a folder that holds another match.
    pub fn check(&self, settings: &Match, versions: Option<&Versions>) -> Result<Option<Header>, Error> {
        let Some(stored) = self.header()? else { return Ok(None) };
        let mut found = differences("", &stored.settings, settings);
        found.extend(versions.iter().flat_map(|now| differences("the version of", &stored.versions, now)));
        if found.is_empty() { Ok(Some(stored)) } else { Err(Error::Mismatch(self.0.clone(), found)) }
    }

    /// Makes the folder this match's, unless it is another's.
    pub fn adopt(&self, mut header: Header) -> Result<(), Error> {
        let games = self.0.join(GAMES);
        fs::create_dir_all(&games).map_err(Error::io(&games))?;
        let _lock = Lock::wait(&self.0.join(".lock"))?;
        let stored = self.check(&header.settings, Some(&header.versions))?;
        if let Some(stored) = &stored {
            header.games = header.games.max(stored.games);
            if header.label == Label::default() {
                header.label = stored.label.clone();
            }
        } else if fs::read_dir(&games).map_err(Error::io(&games))?.next().is_some() {
            return Err(Error::content(&self.0, format!("it has games but no {HEADER}")));
        }
        if stored.as_ref() == Some(&header) {
            return Ok(());
        }
        files::write(&self.0.join(HEADER), &files::json(&header))
    }

    pub fn outcome(&self, game: GameNumber) -> Result<Option<Outcome>, Error> {
        let path = self.file(game, "json");
        match files::read_json::<Outcome>(&path)? {
            Some(outcome) if outcome.game != game => {
                Err(Error::content(&path, format!("it holds game {}", outcome.game.0)))
            }
            outcome => Ok(outcome),
        }
    }

    pub fn outcomes(&self) -> Result<Outcomes, Error> {
        let games = self.0.join(GAMES);
        let mut outcomes = Outcomes::new();
        if !games.exists() {
            return Ok(outcomes);
        }
        for entry in fs::read_dir(&games).map_err(Error::io(&games))? {
            let name = entry.map_err(Error::io(&games))?.file_name();
            let number = name.to_str().and_then(|name| name.strip_suffix(".json")?.parse().ok());
            if let Some(number @ 1..=Match::MAX_GAMES) = number {
                outcomes.extend(self.outcome(GameNumber(number))?.map(|outcome| (outcome.game, outcome)));
            }
        }
        Ok(outcomes)
    }

    /// The result goes last: a game without one is played again.
    pub fn store(&self, outcome: &Outcome, extension: &str, record: &str) -> Result<(), Error> {
        files::write(&self.file(outcome.game, extension), record)?;
        files::write(&self.file(outcome.game, "json"), &files::json(outcome))
    }

    pub fn minutes(&self, game: GameNumber, side: Side) -> PathBuf {
        self.file(game, &format!("{}.jsonl", side.name()))
    }

    pub fn file(&self, game: GameNumber, extension: &str) -> PathBuf {
        self.0.join(GAMES).join(format!("{:06}.{extension}", game.0))
    }
}
