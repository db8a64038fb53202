//! The controller's side: commands to a child engine, and its replies.

use std::time::{Duration, Instant};

use sodan_process::{Ending, Launch, LineError, Process, StartError};

use crate::Command;

/// The longest reply that a [`Client`] reads, in bytes.
pub const MAX_REPLY: usize = 1 << 20;

/// Why a command got no successful reply.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ClientError {
    /// The text is not one command without an id, and was not sent.
    #[error("{0:?} is not one GTP command")]
    NotACommand(String),
    /// The engine replied with `?` and this text. It can go on.
    #[error("the engine refused: {0}")]
    Refused(String),
    /// The engine ended before its reply did.
    #[error("{0}")]
    Crashed(Ending),
    /// The reply was not complete after this long.
    #[error("the engine did not reply within {:.1} s", .0.as_secs_f64())]
    Hung(Duration),
    /// The engine wrote a line, beginning so, where a reply should have begun.
    #[error("the engine wrote {0:?}, which is not a GTP reply")]
    Garbage(String),
    /// The reply is longer than [`MAX_REPLY`].
    #[error("the engine's reply is longer than {MAX_REPLY} bytes")]
    Flooded,
}

/// A GTP engine as a child process, killed when this is dropped.
#[derive(Debug)]
pub struct Client {
    process: Process,
    failure: Option<ClientError>,
}

impl Client {
    /// Starts an engine.
    ///
    /// # Errors
    /// If it cannot be started.
    pub fn start(launch: &Launch) -> Result<Self, StartError> {
        Ok(Self { process: Process::start(launch)?, failure: None })
    }

    /// Sends a command and returns the text of its reply, without the `= `.
    ///
    /// # Errors
    /// After a crash, a hang, garbage or a flood, no later reply could be matched to its command.
    /// So the engine is killed, and every later command gets the same error.
    pub fn ask(&mut self, command: &str, timeout: Duration) -> Result<String, ClientError> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        let has_id = command.trim_start().starts_with(|c: char| c.is_ascii_digit());
        if has_id || command.contains(['\n', '\r']) || Command::parse(command).is_none() {
            return Err(ClientError::NotACommand(command.to_owned()));
        }
        let reply = self.exchange(command, timeout).inspect_err(|failure| {
            self.process.kill();
            self.failure = Some(failure.clone());
        })?;
        // A board starts on the second line, and keeps its indentation.
        let text = reply[1..].trim_start_matches([' ', '\t']).trim_end().to_owned();
        if reply.starts_with('=') { Ok(text) } else { Err(ClientError::Refused(text)) }
    }

    /// Sends `quit`, and kills whatever is left after `timeout`.
    pub fn quit(&mut self, timeout: Duration) {
        let began = Instant::now();
        // Some engines exit without a reply.
        let _ = self.ask("quit", timeout);
        self.process.close(timeout.saturating_sub(began.elapsed()));
    }

    /// The engine's process, for its CPU time and log.
    pub fn process(&mut self) -> &mut Process {
        &mut self.process
    }

    /// A whole reply, which starts with `=` or `?`.
    fn exchange(&mut self, command: &str, timeout: Duration) -> Result<String, ClientError> {
        let began = Instant::now();
        let failure = |error| match error {
            LineError::Ended(ending) => ClientError::Crashed(ending),
            LineError::TooLong => ClientError::Flooded,
            _ => ClientError::Hung(timeout),
        };
        self.process.send(command, timeout).map_err(failure)?;
        let mut reply = String::new();
        let mut size = 0;
        loop {
            let line = self.process.receive(timeout.saturating_sub(began.elapsed())).map_err(failure)?;
            size += line.len() + 1;
            if size > MAX_REPLY {
                return Err(ClientError::Flooded);
            }
            if !reply.is_empty() {
                if line.is_empty() {
                    return Ok(reply);
                }
                reply.push('\n');
                reply.push_str(&line);
            } else if line.starts_with(['=', '?']) {
                reply = line;
            } else if !line.trim().is_empty() {
                return Err(ClientError::Garbage(line.chars().take(80).collect()));
            }
        }
    }
}
