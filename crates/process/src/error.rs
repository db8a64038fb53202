//! What can go wrong with a child engine.

use std::path::PathBuf;
use std::process::ExitStatus;
use std::{fmt, io};

/// The longest line that is read from an engine, in bytes, without its line feed.
pub const MAX_LINE: usize = 1 << 20;

/// A command line that cannot be split into words.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CommandLineError {
    /// It names no program.
    #[error("the command is empty")]
    Empty,
    /// This quotation mark has no partner.
    #[error("the command has a {0} that is never closed")]
    UnclosedQuote(char),
}

/// Why an engine could not be started.
#[derive(Debug, thiserror::Error)]
pub enum StartError {
    /// The working folder is not there.
    #[error("the engine's working folder {} is not a folder", .0.display())]
    NoFolder(PathBuf),
    /// The file for its standard error cannot be opened.
    #[error("cannot open the engine's log {}: {}", .0.display(), .1)]
    Log(PathBuf, io::Error),
    /// The system would not run this program.
    #[error("cannot start {0}: {1}")]
    Program(String, io::Error),
}

/// Why a line was not sent or received.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LineError {
    /// The time ran out. The call may be repeated, and a line being sent may still arrive.
    #[error("the engine did not respond in time")]
    TimedOut,
    /// The engine wrote a line longer than [`MAX_LINE`], which is skipped.
    #[error("the engine wrote a line longer than {MAX_LINE} bytes")]
    TooLong,
    /// The engine has exited, or closed the pipe.
    #[error("{0}")]
    Ended(Ending),
}

/// How an engine ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ending {
    /// Its exit status; `None` if it closed a pipe but still runs.
    pub status: Option<ExitStatus>,
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.status {
            Some(status) => write!(f, "the engine ended ({status})"),
            None => write!(f, "the engine closed its input or output"),
        }
    }
}
