//! A match's folder: its settings in `match.json`, and a few files for each game in `games/`.

use std::fs;
use std::path::{self, Path, PathBuf};
use std::time::SystemTime;

use sodan_output::Lock;

use crate::header::Header;
use crate::outcome::{GameNumber, Outcome, Outcomes, Side, broken_side};
use crate::{Error, Match, files};

pub(crate) const HEADER: &str = "match.json";
const GAMES: &str = "games";
/// The endings of a game's result and record, in the order in which they are removed.
const GAME_FILES: [&str; 3] = ["json", "sgf", "kifu"];

#[derive(Default)]
pub(crate) struct Games {
    pub results: Outcomes,
    /// Each game's latest attempt that is no result, whether or not a later one is.
    pub void: Outcomes,
}

pub(crate) struct Folder(PathBuf);

impl Folder {
    /// The path is made absolute, for engines that run elsewhere.
    pub fn new(path: &Path) -> Result<Self, Error> {
        path::absolute(path).map(Self).map_err(Error::io(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn name(&self) -> String {
        self.0.file_name().unwrap_or(self.0.as_os_str()).display().to_string()
    }

    pub fn header(&self) -> Result<Option<Header>, Error> {
        Ok(files::read_json(&self.0.join(HEADER))?.map(Header::without_secrets))
    }

    pub fn header_time(&self) -> Result<SystemTime, Error> {
        let path = self.0.join(HEADER);
        path.metadata().and_then(|it| it.modified()).map_err(Error::io(&path))
    }

    pub fn write_header(&self, header: &Header) -> Result<(), Error> {
        files::write(&self.0.join(HEADER), &files::json(header))
    }

    /// Makes the folder, unless it has somebody else's `games`, and clears away what a kill has left.
    pub fn prepare(&self) -> Result<(), Error> {
        let games = self.0.join(GAMES);
        let names = self.names()?;
        if !names.is_empty() && !self.0.join(HEADER).exists() {
            return Err(Error::content(&self.0, format!("it has games but no {HEADER}")));
        }
        fs::create_dir_all(&games).map_err(Error::io(&games))?;
        for game in names.iter().filter_map(|name| number(name, ".lock")) {
            drop(Lock::attempt(&self.file(game, "lock")));
        }
        [&self.0, &games].into_iter().for_each(|folder| sodan_output::sweep(folder));
        Ok(())
    }

    /// Keeps the header as it is.
    pub fn lock(&self) -> Result<Lock, Error> {
        files::lock(&self.0.join(".lock"))
    }

    pub fn result(&self, game: GameNumber) -> Result<Option<Outcome>, Error> {
        Ok(self.outcome(game, "json")?.filter(|outcome| !outcome.ending.is_breakdown()))
    }

    pub fn games(&self) -> Result<Games, Error> {
        let names = self.names()?;
        let read = |extension: &str| -> Result<Outcomes, Error> {
            let games = names.iter().filter_map(|name| number(name, &format!(".{extension}")));
            let outcomes = games.filter_map(|game| self.outcome(game, extension).transpose());
            outcomes.map(|outcome| outcome.map(|it| (it.game, it))).collect()
        };
        let (mut results, mut void) = (read("json")?, read("void.json")?);
        // Version 1 stored every forfeit as a result, and so does a run that has yet to see three.
        let is_broken = broken_side(&results).is_some();
        void.extend(results.extract_if(.., |_, game| is_broken || game.ending.is_breakdown()));
        Ok(Games { results, void })
    }

    /// The result goes last: a game without one is played again.
    pub fn store(&self, outcome: &Outcome, extension: &str, record: &str) -> Result<(), Error> {
        let void = if outcome.ending.is_breakdown() { "void." } else { "" };
        files::write(&self.file(outcome.game, &format!("{void}{extension}")), record)?;
        files::write(&self.file(outcome.game, &format!("{void}json")), &files::json(outcome))
    }

    /// Takes back a result, so that its game is played again.
    pub fn make_void(&self, game: GameNumber) -> Result<(), Error> {
        let rename = |it: &&str| files::rename(&self.file(game, it), &self.file(game, &format!("void.{it}")));
        GAME_FILES.iter().try_for_each(rename)
    }

    pub fn remove_void(&self, game: GameNumber) -> Result<(), Error> {
        GAME_FILES.iter().try_for_each(|it| files::remove(&self.file(game, &format!("void.{it}"))))
    }

    pub fn minutes(&self, game: GameNumber, side: Side) -> PathBuf {
        self.file(game, &format!("{}.jsonl", side.name()))
    }

    /// An engine starts afresh for each game, and so takes each for its first.
    pub fn number_minutes(&self, game: GameNumber, side: Side) -> Result<(), Error> {
        let path = self.minutes(game, side);
        let Ok(text) = fs::read_to_string(&path) else { return Ok(()) };
        let [first, own] = [1, game.0].map(|number| format!(r#","game_number":{number},"#));
        files::write(&path, &text.replace(&first, &own))
    }

    pub fn file(&self, game: GameNumber, extension: &str) -> PathBuf {
        self.0.join(GAMES).join(format!("{:06}.{extension}", game.0))
    }

    fn outcome(&self, game: GameNumber, extension: &str) -> Result<Option<Outcome>, Error> {
        let path = self.file(game, extension);
        match files::read_json::<Outcome>(&path)? {
            Some(outcome) if outcome.game != game => {
                Err(Error::content(&path, format!("it holds game {}", outcome.game.0)))
            }
            outcome => Ok(outcome),
        }
    }

    fn names(&self) -> Result<Vec<String>, Error> {
        let games = self.0.join(GAMES);
        if !games.exists() {
            return Ok(Vec::new());
        }
        let names =
            |entries: fs::ReadDir| entries.map(|it| Ok(it?.file_name().display().to_string())).collect();
        fs::read_dir(&games).and_then(names).map_err(Error::io(&games))
    }
}

fn number(name: &str, ending: &str) -> Option<GameNumber> {
    name.strip_suffix(ending)?.parse().ok().filter(|it| (1..=Match::MAX_GAMES).contains(it)).map(GameNumber)
}
