//! Keeps an output from taking the place of a file of another kind, as after `-o *.sgf`.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, ensure};

/// A kind of file that a command writes.
pub struct Kind {
    name: &'static str,
    endings: &'static [&'static str],
    start: &'static str,
}

pub const PAGE: Kind = Kind { name: "page", endings: &["html", "htm"], start: "<!DOCTYPE html>" };
pub const WEIGHTS: Kind = Kind { name: "weights file", endings: &["weights"], start: "SODANWTS" };
pub const SHOGI_KNOWLEDGE: Kind =
    Kind { name: "knowledge file", endings: &["json"], start: r#"{"format":"sodan-shogi""# };

impl Kind {
    /// Refuses an existing file whose name and content are both another kind's.
    pub fn check_old(&self, path: &Path) -> anyhow::Result<()> {
        let Some(old) = path.canonicalize().ok().filter(|old| old.is_file()) else { return Ok(()) };
        let is_named_so =
            old.extension().is_none_or(|its| self.endings.iter().any(|it| its.eq_ignore_ascii_case(it)));
        let mut start = Vec::new();
        // What cannot be read is not known to be worth keeping.
        let _ = File::open(&old).and_then(|file| file.take(self.start.len() as u64).read_to_end(&mut start));
        ensure!(
            is_named_so || self.start.as_bytes().starts_with(&start),
            "{} is no {}, and is left as it is; name another output",
            path.display(),
            self.name
        );
        Ok(())
    }

    /// Finds out, before long work, whether such a file can be written.
    pub fn check(&self, path: &Path) -> anyhow::Result<()> {
        self.check_old(path)?;
        sodan_output::check_destination(path).with_context(|| format!("cannot write {}", path.display()))
    }
}
