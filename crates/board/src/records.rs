//! The games of one file, up to what the board takes.

use std::ops::ControlFlow;

use sodan_records::Entry;

use crate::error::{Outcome, require};

const MAX_GAMES: usize = 100;
/// It leaves room under the reader's limit for what the board adds.
pub(crate) const MAX_BYTES: usize = 8 << 20;

/// Games that are to be opened.
#[derive(Debug, Default)]
pub struct Records(Vec<Entry>);

impl Records {
    /// Adds a game, and breaks once there is too much.
    pub fn add(&mut self, entry: Entry) -> ControlFlow<()> {
        self.0.push(entry);
        if self.checked().is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    pub(crate) fn of_bytes(bytes: &[u8]) -> Self {
        let mut records = Self::default();
        sodan_records::scan_bytes(bytes, |entry| records.add(entry));
        records
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.0
    }

    pub(crate) fn checked(&self) -> Outcome<&[Entry]> {
        require(self.0.len() <= MAX_GAMES, &format!("A file may have {MAX_GAMES} games."))?;
        let bytes: usize = self.0.iter().map(Entry::bytes).sum();
        require(bytes <= MAX_BYTES, &format!("A file may have {} MiB.", MAX_BYTES >> 20))
            .map(|()| &self.0[..])
    }
}
