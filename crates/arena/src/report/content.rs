//! What a report holds, and where it is read from.

use std::path::PathBuf;

use serde::Serialize;

use super::council::Council;
use super::members::Inquiry;
use super::ratings::{self, Anchor, Rating};
use super::row::Row;
use super::source::{MAX_COUNCILS, Source};
use super::sweeps::Comparison;
use super::{gather, twogtp};
use crate::Error;
use crate::error::require;
use crate::files::{self, Format};
use crate::outcome::Side;

/// One row for each match. It displays as a table for the terminal.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub(super) matches: Vec<Row>,
    minutes: Vec<Loose>,
    ratings: Vec<Rating>,
    pub(super) comparison: Option<Comparison>,
}

impl Format for Report {
    const VERSION: u32 = 1;
}

/// A council of a minutes file that belongs to no match.
#[derive(Clone, Debug, Serialize)]
struct Loose {
    file: String,
    #[serde(skip)]
    title: String,
    council: Council,
}

impl Report {
    /// Reads the matches in and under these folders, while they run or afterwards. Folders that hold
    /// the same match are merged, and a game that is in several counts once.
    ///
    /// # Errors
    /// If a folder holds no match, or a file is damaged.
    pub fn read(folders: &[PathBuf]) -> Result<Self, Error> {
        Self::inquire(folders, &Inquiry::default())
    }

    /// The same, with questions for the minutes. A path may also be a minutes file, or gogui-twogtp's `.dat`.
    ///
    /// # Errors
    /// As for [`read`](Self::read), and if a file holds no minutes.
    pub fn inquire(paths: &[PathBuf], inquiry: &Inquiry) -> Result<Self, Error> {
        let (files, folders): (Vec<_>, Vec<_>) =
            paths.iter().cloned().partition(|path| path.is_file() && !twogtp::is_table(path));
        let mut minutes = Vec::new();
        for path in &files {
            let sources = Source::councils(path.clone());
            let count = sources.len();
            if count > MAX_COUNCILS {
                return Err(Error::content(
                    path,
                    format!("it holds more than the limit of {MAX_COUNCILS} councils"),
                ));
            }
            for (number, source) in (1..).zip(sources) {
                let mut council = Council::default();
                council.read(source, inquiry);
                if council.members.is_empty() {
                    let reason = council.first_damage.as_deref().unwrap_or("it holds no minutes");
                    return Err(Error::content(path, reason));
                }
                let file = path.display().to_string();
                let title = if count > 1 { format!("{file}, council {number}") } else { file.clone() };
                minutes.push(Loose { file, title, council });
            }
        }
        let mut matches = gather::gather(&folders)?;
        matches.sort_by_key(|it| (it.header.label.experiment.clone(), it.header.label.row));
        let mut matches: Vec<_> = matches.iter().map(|merged| Row::new(merged, inquiry)).collect();
        let names: Vec<_> = matches.iter().map(|row| (row.experiment.clone(), row.name.clone())).collect();
        for (row, name) in matches.iter_mut().zip(&names) {
            if names.iter().filter(|&other| other == name).count() > 1 {
                row.name.clone_from(&row.folders[0]);
            }
        }
        let ratings = ratings::rate(&ratings::meetings(&matches), inquiry.anchor.as_ref());
        if let Some(Anchor { name, .. }) = &inquiry.anchor {
            require(!ratings.is_empty(), format!("the anchor {name:?} has no rating here"))?;
        }
        let comparison =
            inquiry.compare.as_ref().map(|names| Comparison::new(&matches, names)).transpose()?;
        let report = Self { matches, minutes, ratings, comparison };
        if let Some(failure) = report.councils().find_map(|it| it.1.replay.as_ref()?.failure.clone()) {
            return Err(Error::program("the vote command", failure));
        }
        if let Some(game) = inquiry.game {
            let is_plotted = report.councils().any(|(_, council)| council.weights.is_some());
            require(is_plotted, format!("there are no minutes of game {game} to plot"))?;
        }
        Ok(report)
    }

    /// Every figure, as JSON.
    pub fn json(&self) -> String {
        files::json(self)
    }

    /// Whether any council's votes are known.
    pub fn has_minutes(&self) -> bool {
        self.councils().next().is_some()
    }

    pub(super) fn has_loose_minutes(&self) -> bool {
        !self.minutes.is_empty()
    }

    /// Each council with the name of its match or file, and in a match with its row and side.
    pub(super) fn sides(&self) -> impl Iterator<Item = (&str, Option<(&Row, Side)>, &Council)> {
        let sides = self
            .matches
            .iter()
            .flat_map(|row| Side::ALL.map(|it| (&*row.name, Some((row, it)), &row.players[it].council)));
        sides.chain(self.minutes.iter().map(|loose| (&*loose.title, None, &loose.council)))
    }

    /// Each council of which there are minutes, under a title.
    pub(super) fn councils(&self) -> impl Iterator<Item = (String, &Council)> {
        let title =
            |name: &str, side: Option<Side>| side.map_or(name.into(), |it| format!("{name}, {}", it.role()));
        self.sides()
            .filter(|it| !it.2.members.is_empty())
            .map(move |(name, side, council)| (title(name, side.map(|it| it.1)), council))
    }

    pub(super) fn crosstable(&self) -> Option<Vec<Vec<String>>> {
        (!self.ratings.is_empty()).then(|| ratings::cells(&self.ratings, &ratings::meetings(&self.matches)))
    }

    /// The rows of each experiment, under its title.
    pub(super) fn sections(&self) -> impl Iterator<Item = (Option<&str>, &[Row])> {
        let sections = self.matches.chunk_by(|one, other| one.experiment == other.experiment);
        sections.map(|rows| (rows[0].experiment.as_deref(), rows))
    }
}
