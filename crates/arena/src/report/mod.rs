//! The results of one or more folders, merged, for people and for programs.

mod council;
mod csv;
mod gather;
mod page;
mod plot;
mod row;
mod table;

use std::path::{Path, PathBuf};

use serde::Serialize;

use self::row::Row;
use crate::{Error, files};

/// One row for each match. It displays as a table for the terminal.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    matches: Vec<Row>,
}

impl Report {
    /// Reads the matches in and under these folders, while they run or afterwards. Folders that hold
    /// the same match are merged, and a game that is in several counts once.
    ///
    /// # Errors
    /// If a folder holds no match, or a file is damaged.
    pub fn read(folders: &[PathBuf]) -> Result<Self, Error> {
        let mut matches = gather::gather(folders)?;
        matches.sort_by_key(|it| (it.header.label.experiment.clone(), it.header.label.row));
        Ok(Self { matches: matches.iter().map(Row::new).collect() })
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

    /// The rows of each experiment, under its title.
    fn sections(&self) -> impl Iterator<Item = (Option<&str>, &[Row])> {
        let sections = self.matches.chunk_by(|one, other| one.experiment == other.experiment);
        sections.map(|rows| (rows[0].experiment.as_deref(), rows))
    }
}
