//! The results of one or more folders, merged, for people and for programs.

mod council;
mod csv;
mod gather;
mod members;
mod page;
mod plot;
mod row;
mod table;

use std::fs::File;
use std::path::{Path, PathBuf};

use serde::Serialize;

use self::council::Council;
pub use self::members::Inquiry;
use self::row::Row;
use crate::outcome::Side;
use crate::{Error, files};

/// One row for each match. It displays as a table for the terminal.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    matches: Vec<Row>,
    minutes: Vec<Loose>,
}

/// A minutes file that belongs to no match.
#[derive(Clone, Debug, Serialize)]
struct Loose {
    file: String,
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

    /// The same, with questions for the minutes. A path may also be a minutes file.
    ///
    /// # Errors
    /// As for [`read`](Self::read), and if a file holds no minutes.
    pub fn inquire(paths: &[PathBuf], inquiry: &Inquiry) -> Result<Self, Error> {
        let (files, folders): (Vec<_>, Vec<_>) = paths.iter().cloned().partition(|path| path.is_file());
        let loose = |path: &PathBuf| {
            let mut council = Council::default();
            council.read(File::open(path).map_err(Error::io(path))?, None, inquiry);
            let loose = Loose { file: path.display().to_string(), council };
            if loose.council.members.is_empty() {
                Err(Error::content(path, "it holds no minutes"))
            } else {
                Ok(loose)
            }
        };
        let minutes = files.iter().map(loose).collect::<Result<_, _>>()?;
        let mut matches = gather::gather(&folders)?;
        matches.sort_by_key(|it| (it.header.label.experiment.clone(), it.header.label.row));
        let mut matches: Vec<_> = matches.iter().map(|merged| Row::new(merged, inquiry)).collect();
        let names: Vec<_> = matches.iter().map(|row| (row.experiment.clone(), row.name.clone())).collect();
        for (row, name) in matches.iter_mut().zip(&names) {
            if names.iter().filter(|&other| other == name).count() > 1 {
                row.name.clone_from(&row.folders[0]);
            }
        }
        Ok(Self { matches, minutes })
    }

    /// For the terminal: how often each member was followed, and what a replay would change.
    pub fn members(&self) -> String {
        table::Members(self).to_string()
    }

    /// Every figure, as JSON.
    pub fn json(&self) -> String {
        files::json(self)
    }

    /// The main figures, with a line for each match.
    pub fn csv(&self) -> String {
        csv::csv(&self.matches)
    }

    /// Writes a page with plots, which needs no other file and runs no script.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn write_page(&self, path: &Path) -> Result<(), Error> {
        files::write(path, &page::Page(self).to_string())
    }

    /// Each council of which there are minutes, under a title.
    fn councils(&self) -> impl Iterator<Item = (String, &Council)> {
        let sides = self.matches.iter().flat_map(|row| {
            Side::ALL.map(|side| (format!("{}, {}", row.name, side.role()), &row.players[side].council))
        });
        let loose = self.minutes.iter().map(|loose| (loose.file.clone(), &loose.council));
        sides.chain(loose).filter(|(_, council)| !council.members.is_empty())
    }

    /// The rows of each experiment, under its title.
    fn sections(&self) -> impl Iterator<Item = (Option<&str>, &[Row])> {
        let sections = self.matches.chunk_by(|one, other| one.experiment == other.experiment);
        sections.map(|rows| (rows[0].experiment.as_deref(), rows))
    }
}
