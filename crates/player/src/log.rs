//! The log, on standard error and in a file.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Write};

use crate::{Options, OptionsError};

pub(crate) struct Log {
    quiet: bool,
    file: Option<File>,
}

impl Log {
    pub fn open(options: &Options) -> Result<Self, OptionsError> {
        let open = |path: &std::path::PathBuf| {
            let file = File::options().append(true).create(true).open(path);
            file.map_err(|error| OptionsError::LogFile(path.clone(), error))
        };
        Ok(Self { quiet: options.quiet, file: options.log_file.as_ref().map(open).transpose()? })
    }

    /// Lizzie takes a line for protocol if it starts with `info`, `play`, `=` or `?`, so none may.
    pub fn line(&self, text: impl Display) {
        let line = format!("{text}\n");
        // A log that cannot be written is no reason to lose a game.
        if !self.quiet {
            let _ = io::stderr().write_all(line.as_bytes());
        }
        if let Some(mut file) = self.file.as_ref() {
            let _ = file.write_all(line.as_bytes());
        }
    }
}
