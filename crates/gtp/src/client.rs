//! The controller's side: commands to a child engine, and its replies.

use std::cell::Cell;
use std::time::{Duration, Instant};

use sodan_process::{Ending, Launch, LineError, Process, StartError};

use crate::Command;

/// The longest reply that a [`Client`] reads, in bytes.
const MAX_REPLY: usize = 1 << 20;
const PULSE: Duration = Duration::from_millis(20);
/// An engine that has answered all earlier commands has room for one more in its pipe.
const SEND_TIMEOUT: Duration = Duration::from_secs(5);

/// What a caller of [`Client::follow`] wants now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heed {
    /// Wait for more.
    Listen,
    /// End an analysis, as clients do, by sending another command.
    Interrupt,
    /// Kill the engine.
    GiveUp,
}

/// Why a command got no successful reply.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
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
    /// The engine wrote something else where a reply should have begun. That may be its log, so it
    /// goes only to ours.
    #[error("the engine wrote a line that is not a GTP reply")]
    Garbage,
    /// The reply is longer than 1 MiB.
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
        self.guarded(command, |process| {
            let began = Instant::now();
            process.send(command, timeout).map_err(|error| failure(error, timeout))?;
            let next = || {
                process
                    .receive(timeout.saturating_sub(began.elapsed()))
                    .map_err(|error| failure(error, timeout))
            };
            let mut reply = String::new();
            read_reply(next, |line| append(&mut reply, line))?;
            // A board starts on the second line, and keeps its indentation.
            Ok(reply.trim_end().to_owned())
        })
    }

    /// Sends a command and shows `hear` each line of its reply as it comes, storing none.
    ///
    /// `heed` is asked before each line, and every 20 ms while none comes.
    ///
    /// # Errors
    /// As for [`ask`](Self::ask). An engine that is given up has hung.
    pub fn follow(
        &mut self,
        command: &str,
        mut heed: impl FnMut() -> Heed,
        mut hear: impl FnMut(&str),
    ) -> Result<(), ClientError> {
        self.guarded(command, |process| {
            let (began, is_interrupted) = (Instant::now(), Cell::new(false));
            let failure = |error| failure(error, began.elapsed());
            process.send(command, SEND_TIMEOUT).map_err(failure)?;
            let mut next = || loop {
                match heed() {
                    Heed::GiveUp => return Err(failure(LineError::TimedOut)),
                    Heed::Interrupt if !is_interrupted.replace(true) => {
                        process.send("protocol_version", SEND_TIMEOUT).map_err(failure)?
                    }
                    _ => {}
                }
                match process.receive(PULSE) {
                    Err(LineError::TimedOut) => {}
                    line => return line.map_err(failure),
                }
            };
            let reply = read_reply(&mut next, |line| {
                hear(line);
                Ok(())
            });
            if is_interrupted.get() && matches!(reply, Ok(()) | Err(ClientError::Refused(_))) {
                read_reply(next, |_| Ok(()))?;
            }
            reply
        })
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

    /// Checks the command, and kills an engine that fails while `exchange` talks to it.
    fn guarded<T>(
        &mut self,
        command: &str,
        exchange: impl FnOnce(&mut Process) -> Result<T, ClientError>,
    ) -> Result<T, ClientError> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        let has_id = command.trim_start().starts_with(|c: char| c.is_ascii_digit());
        if has_id || command.contains(['\n', '\r']) || Command::parse(command).is_none() {
            return Err(ClientError::NotACommand(command.to_owned()));
        }
        exchange(&mut self.process).inspect_err(|failure| {
            if !matches!(failure, ClientError::Refused(_)) {
                self.process.kill();
                self.failure = Some(failure.clone());
            }
        })
    }
}

/// Reads one reply from the lines that `next` gives, and shows `hear` each line of a successful one.
fn read_reply(
    mut next: impl FnMut() -> Result<String, ClientError>,
    mut hear: impl FnMut(&str) -> Result<(), ClientError>,
) -> Result<(), ClientError> {
    let mut skipped = 0;
    let first = loop {
        let line = next()?;
        skipped += line.len() + 1;
        match line.trim() {
            _ if line.starts_with(['=', '?']) => break line,
            "" if skipped <= MAX_REPLY => {}
            "" => return Err(ClientError::Flooded),
            _ => {
                log::warn!("an engine wrote this in place of a reply: {:.80}", line.replace("->", "to"));
                return Err(ClientError::Garbage);
            }
        }
    };
    let mut refusal = String::new();
    let mut line = first[1..].trim_start_matches([' ', '\t']).to_owned();
    loop {
        if first.starts_with('=') { hear(&line) } else { append(&mut refusal, &line) }?;
        line = next()?;
        if line.is_empty() {
            return if first.starts_with('=') {
                Ok(())
            } else {
                Err(ClientError::Refused(refusal.trim_end().into()))
            };
        }
    }
}

fn append(reply: &mut String, line: &str) -> Result<(), ClientError> {
    if reply.len() + line.len() >= MAX_REPLY {
        return Err(ClientError::Flooded);
    }
    reply.extend([line, "\n"]);
    Ok(())
}

fn failure(error: LineError, waited: Duration) -> ClientError {
    match error {
        LineError::Ended(ending) => ClientError::Crashed(ending),
        LineError::TooLong => ClientError::Flooded,
        _ => ClientError::Hung(waited),
    }
}
