//! One game's text, and the two ways to read it.

use std::path::Path;
use std::sync::Arc;

use crate::split::RawGame;
use crate::{GameTree, Record, Skipped, Stated, parse, replay};

/// One game's text, not yet parsed, or the reason why a file gave none.
#[derive(Clone, Debug)]
pub struct Entry {
    pub(crate) name: String,
    pub(crate) file: Option<Arc<Path>>,
    pub(crate) game: Result<RawGame, Skipped>,
}

impl Entry {
    /// The file, or `archive/member`. The games of one file share their name, which may hold any character.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file or archive that it comes from, unless that is standard input or memory.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The bytes of text that it holds, by which to bound a batch of entries.
    pub fn bytes(&self) -> usize {
        self.game.as_ref().map_or(0, |game| game.bytes.len())
    }

    /// Reads and checks the main line, under the record's own [`Conditions`](crate::Conditions).
    ///
    /// # Errors
    /// With the reason why there is no game of Go here.
    pub fn parse(&self) -> Result<Record, Skipped> {
        self.parse_with(|_| Stated::default())
    }

    /// Like [`parse`](Self::parse), but with the rules and komi that the user gives, which also decide
    /// whether a suicide is legal. `given` is shown those of the record, and what it returns overrules them.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    pub fn parse_with(&self, given: impl FnOnce(Stated) -> Stated) -> Result<Record, Skipped> {
        replay::read(self.raw()?, given)
    }

    /// Reads the whole record, of any game, and checks nothing.
    ///
    /// # Errors
    /// With the reason why there is no record here.
    pub fn tree(&self) -> Result<GameTree, Skipped> {
        self.raw().map(parse::tree)
    }

    fn raw(&self) -> Result<&RawGame, Skipped> {
        self.game.as_ref().map_err(Skipped::clone)
    }
}
