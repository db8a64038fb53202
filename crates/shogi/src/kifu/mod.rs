//! Game records in CSA, KIF or USI's notation.

mod reading;

use std::path::{Path, PathBuf};
use std::str::FromStr;

use rsshogi::records::{Record, RecordAnnotation, SpecialMove, SpecialMoveEntry, export_csa, export_kif};
use rsshogi::types::GameResult;
use sodan_output::{files_under, one_line, shown};

use self::reading::Reading;
use crate::{Game, Variant};

/// Far more than a server's games of a day.
const MAX_MEBIBYTES: u16 = 64;

/// A way to write a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// The arguments of `position`, a game a line.
    Usi,
    /// KIF, a game a file. It is written in UTF-8.
    Kif,
    /// The Computer Shogi Association's.
    Csa,
}

impl Notation {
    /// The notation that a file's ending names.
    pub fn of(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }

    /// The ending of a file that is written in it.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Usi => "usi",
            Self::Kif => "kifu",
            Self::Csa => "csa",
        }
    }
}

impl FromStr for Notation {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name.to_lowercase().as_str() {
            "usi" | "sfen" => Ok(Self::Usi),
            "kif" | "kifu" => Ok(Self::Kif),
            "csa" => Ok(Self::Csa),
            _ => Err("the notations are usi, kif and csa"),
        }
    }
}

/// A file or folder that gives no games.
#[derive(Debug, thiserror::Error)]
#[error("{}: {}", shown(path), one_line(reason))]
pub struct RecordError {
    path: PathBuf,
    reason: String,
}

/// A game of shogi, with the names, times, comments and ending that its file gives.
#[derive(Clone, Debug)]
pub struct Kifu {
    /// The file that it is from.
    pub path: PathBuf,
    /// The main line, as our own rules judge it. A foul that ended the game is left out.
    pub game: Game,
    /// Whether the file has variations, which are left out.
    pub had_variations: bool,
    record: Record,
}

impl Kifu {
    /// The games of a file, or of the files under a folder whose endings name a [`Notation`], by name. A file
    /// with any other ending is read as USI, in which `startpos` is the start of `variant`.
    ///
    /// # Errors
    /// With the first file that is unreadable or has an illegal move, or if there is no game.
    pub fn read(path: &Path, variant: Variant) -> Result<Vec<Self>, RecordError> {
        let failure = |path: &Path, reason: String| RecordError { path: path.to_owned(), reason };
        let mut games = Vec::new();
        for file in files_under(path) {
            let file = file.map_err(|(path, cause)| failure(&path, cause.to_string()))?;
            if file == path || Notation::of(&file).is_some() {
                games.extend(Self::read_file(&file, variant).map_err(|reason| failure(&file, reason))?);
            }
        }
        // A reader takes any text for a record that has no moves.
        games.retain(|it| !it.game.moves().is_empty() || !it.game.has_usual_start());
        if games.is_empty() { Err(failure(path, "it has no game of shogi".into())) } else { Ok(games) }
    }

    fn read_file(path: &Path, variant: Variant) -> Result<Vec<Self>, String> {
        let bytes = sodan_output::read_within(path, MAX_MEBIBYTES).map_err(|it| it.to_string())?;
        let kifu = |(read, number): (Result<_, String>, usize)| {
            let Reading { game, record, had_variations } =
                read.map_err(|reason| format!("game {number}: {reason}"))?;
            Ok(Self { path: path.to_owned(), game, had_variations, record })
        };
        reading::games(&bytes, Notation::of(path).unwrap_or(Notation::Usi), variant)
            .into_iter()
            .zip(1..)
            .map(kifu)
            .collect()
    }

    /// Its text, which ends with a line feed.
    ///
    /// # Errors
    /// With the reason why the notation cannot hold it.
    pub fn write(&self, notation: Notation) -> Result<String, String> {
        let text = match notation {
            Notation::Kif | Notation::Csa
                if self.game.variant() == Variant::Minishogi && !self.game.has_usual_start() =>
            {
                return Err("a record of 5x5 shogi begins at the usual start".into());
            }
            Notation::Usi => format!("position {}", self.game),
            Notation::Kif => with_numerals(export_kif(&self.record).map_err(|error| error.to_string())?),
            Notation::Csa => with_centred_stars(
                export_csa(&with_csa_ending(self.record.clone())).map_err(|error| error.to_string())?,
            ),
        };
        Ok(format!("{}\n", text.trim_end()))
    }
}

/// An ending for which CSA has no word becomes an interruption, with a comment that names it.
fn with_csa_ending(mut record: Record) -> Record {
    let name = match record.main_terminal().map(SpecialMoveEntry::kind) {
        Some(SpecialMove::WinByDefault) => "不戦勝",
        Some(SpecialMove::LoseByDefault) => "不戦敗",
        Some(SpecialMove::Try) => "トライ",
        Some(SpecialMove::Unknown(name)) if !name.is_ascii() => name,
        _ => return record,
    };
    let remark = RecordAnnotation::new().with_comment(Some(name.to_owned()));
    let ending = SpecialMoveEntry::new(SpecialMove::Interrupt, GameResult::Paused);
    record.set_main_terminal_with_annotation(ending, remark).expect("it has an ending to replace");
    record
}

/// `rsshogi` writes a hand of ten pawns or more in digits, which no reader takes, not even its own.
fn with_numerals(kif: String) -> String {
    let counts = || (10..).zip(["", "一", "二", "三", "四", "五", "六", "七", "八"]);
    let mend = |line: &str| match line.contains("手の持駒：") {
        true => counts().fold(line.to_owned(), |it, (count, units)| {
            it.replace(&format!("歩{count}"), &format!("歩十{units}"))
        }),
        false => line.to_owned(),
    };
    kif.split_inclusive('\n').map(mend).collect()
}

/// `rsshogi` writes an empty square of a board as `*  `, where the standard has ` * `.
fn with_centred_stars(csa: String) -> String {
    let mend = |line: &str| if line.starts_with('P') { line.replace("*  ", " * ") } else { line.to_owned() };
    csa.split_inclusive('\n').map(mend).collect()
}

/// The games that a [`Knowledge`](crate::Knowledge) file can be learned from: those of 9x9 shogi among what
/// [`Kifu::read`] gives.
///
/// # Errors
/// As that fails, or if none is left.
pub fn read_records(path: &Path) -> Result<Vec<Game>, RecordError> {
    let mut games: Vec<_> = Kifu::read(path, Variant::Shogi)?.into_iter().map(|it| it.game).collect();
    games.retain(|it| it.variant() == Variant::Shogi && !it.moves().is_empty() && !it.is_mate_problem());
    let none = || RecordError { path: path.to_owned(), reason: "it has no game of 9x9 shogi".into() };
    if games.is_empty() { Err(none()) } else { Ok(games) }
}
