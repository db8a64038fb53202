//! The one log: standard error, and a file if an engine's options name one.
//!
//! Lizzie takes a line for protocol if it starts with `info`, `play`, `=` or `?`, so none may.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use log::{Level, LevelFilter, Log, Metadata, Record};
use sodan_output::{Kind, WriteError, one_line};

/// An engine begins its log with a line that ends in its seed, or with warnings before that. One that was rotated has votes.
const LOG: Kind = Kind::new("log of Sodan's", |start| {
    let is_start = |line: &str| line.rsplit_once(", seed ").is_some_and(|(_, it)| it.parse::<u64>().is_ok());
    let is_vote = |line: &str| line.starts_with("move ") && line.ends_with(" s");
    let text = sodan_output::decode(start);
    text.lines().any(|line| is_start(line) || is_vote(line))
        || text.lines().all(|it| it.starts_with("warning: "))
});

static LOGGER: Logger = Logger(Mutex::new(Outlets { is_quiet: false, file: None }));

struct Logger(Mutex<Outlets>);

struct Outlets {
    is_quiet: bool,
    file: Option<File>,
}

pub fn install() {
    log::set_logger(&LOGGER).expect("a program has one start");
    log::set_max_level(LevelFilter::Info);
}

/// Says where the log goes from now on. The file is none of the `others` that the engine uses.
pub fn direct<'a>(
    is_quiet: bool,
    file: Option<&Path>,
    others: impl IntoIterator<Item = &'a Path>,
) -> Result<(), WriteError> {
    let file = file.map(|path| sodan_output::append(path, LOG, others)).transpose()?;
    *LOGGER.0.lock().unwrap_or_else(PoisonError::into_inner) = Outlets { is_quiet, file };
    Ok(())
}

pub fn is_quiet() -> bool {
    LOGGER.0.lock().unwrap_or_else(PoisonError::into_inner).is_quiet
}

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with("sodan")
    }

    fn log(&self, record: &Record<'_>) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let mark = if record.level() <= Level::Warn { "warning: " } else { "" };
        let line = format!("{mark}{}\n", one_line(record.args()));
        let outlets = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // A log that cannot be written is no reason to lose a game.
        if !outlets.is_quiet {
            let _ = io::stderr().write_all(line.as_bytes());
        }
        if let Some(mut file) = outlets.file.as_ref() {
            let _ = file.write_all(line.as_bytes());
        }
    }

    fn flush(&self) {}
}
