//! Kinds of file, told by their content.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// A kind of file that a command writes. An output replaces only a file of its own kind, or an empty one.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    pub(crate) name: &'static str,
    is_ours: fn(&[u8]) -> bool,
    /// How many bytes `is_ours` is shown.
    window: u64,
    pub(crate) is_kept: bool,
}

impl Kind {
    /// `is_ours` is shown a file's first 64 KiB. The name follows "is no", as in "weights file".
    pub const fn new(name: &'static str, is_ours: fn(&[u8]) -> bool) -> Self {
        Self { name, is_ours, window: 64 << 10, is_kept: false }
    }

    /// Shows `is_ours` so much of the file instead.
    #[must_use]
    pub const fn judged_by_mebibytes(self, mebibytes: u16) -> Self {
        Self { window: (mebibytes as u64) << 20, ..self }
    }

    /// For what took long to make: an earlier file that differs is kept beside the new one, as
    /// `NAME.earlier-1.EXTENSION` or the next free number.
    #[must_use]
    pub const fn kept(self) -> Self {
        Self { is_kept: true, ..self }
    }

    pub(crate) fn admits(&self, path: &Path) -> io::Result<bool> {
        let mut start = Vec::new();
        File::open(path)?.take(self.window).read_to_end(&mut start)?;
        Ok(start.is_empty() || (self.is_ours)(&start))
    }
}
