//! The one log: standard error, and a file if an engine's options name one. The file also has the
//! time and the process of each line, and the client's commands.
//!
//! Lizzie takes a line for protocol if it starts with `info`, `play`, `=` or `?`, so none may.

use std::io::{self, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use chrono::{DateTime, Local, SecondsFormat};
use log::{Level, LevelFilter, Log, Metadata, Record};
use sodan_output::{Appender, Kind, WriteError, one_line};

/// Its lines start with a time and a process. Those of the first release had neither, but began with a line
/// that ends in the seed or, once rotated, with votes.
const LOG: Kind = Kind::new("log of Sodan's", |start| {
    let is_stamped =
        |line: &str| line.split_once(" sodan[").is_some_and(|it| DateTime::parse_from_rfc3339(it.0).is_ok());
    let is_start = |line: &str| line.rsplit_once(", seed ").is_some_and(|(_, it)| it.parse::<u64>().is_ok());
    let is_vote = |line: &str| line.starts_with("move ") && line.ends_with(" s");
    sodan_output::decode(start).lines().any(|line| is_stamped(line) || is_start(line) || is_vote(line))
});

static LOGGER: Logger = Logger(Mutex::new(Outlets { is_quiet: false, file: None }));

struct Logger(Mutex<Outlets>);

struct Outlets {
    is_quiet: bool,
    file: Option<Appender>,
}

pub fn install() {
    log::set_logger(&LOGGER).expect("a program has one start");
    log::set_max_level(LevelFilter::Debug);
}

/// Says where the log goes from now on. The file is none of the `others` that the engine uses.
pub fn direct<'a>(
    is_quiet: bool,
    file: Option<&Path>,
    others: impl IntoIterator<Item = &'a Path>,
) -> Result<(), WriteError> {
    let file = file.map(|path| Appender::open(path, LOG, others)).transpose()?;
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
        let mut outlets = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // A log that cannot be written is no reason to lose a game.
        if !outlets.is_quiet && record.level() <= Level::Info {
            let _ = io::stderr().write_all(line.as_bytes());
        }
        if let Some(file) = &mut outlets.file {
            let (time, process) =
                (Local::now().to_rfc3339_opts(SecondsFormat::Millis, true), std::process::id());
            let _ = file.follow().write_all(format!("{time} sodan[{process}] {line}").as_bytes());
        }
    }

    fn flush(&self) {}
}
