//! A running engine.

use std::fs::OpenOptions;
use std::io;
use std::process::{ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::pipes::{self, Writer};
use crate::stderr::Stderr;
use crate::system::Family;
use crate::{Ending, Launch, LineError, StartError};

/// How often a silent engine is checked for life: its children may hold its pipes open.
const PULSE: Duration = Duration::from_millis(100);
/// The longest wait for the exit status and last words of an engine whose pipe has closed.
const LAST_WORDS: Duration = Duration::from_millis(500);

/// A running engine. Dropping it kills the engine and its children.
///
/// Any timeout may be [`Duration::MAX`].
#[derive(Debug)]
pub struct Process {
    family: Family,
    /// The program's, until its last words are logged.
    name: Option<String>,
    /// `None` once closed.
    input: Option<Writer>,
    lines: Receiver<Result<String, LineError>>,
    stderr: Stderr,
    cpu_time: Option<Duration>,
    killed: bool,
    status: Option<ExitStatus>,
}

impl Process {
    /// Starts an engine. It may outlive the calling thread.
    ///
    /// # Errors
    /// If the folder, the log file or the program is not to be had.
    pub fn start(launch: &Launch) -> Result<Self, StartError> {
        let mut command = launch.command()?;
        let log = launch.log.as_ref().map(|path| {
            let file = OpenOptions::new().append(true).create(true).open(path);
            file.map_err(|error| StartError::Log(path.clone(), error))
        });
        let log = log.transpose()?;
        let start = move || -> io::Result<Self> {
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
            let mut family = Family::start(&mut command)?;
            let engine = &mut family.engine;
            let no_pipe = || io::Error::other("no pipe to the engine");
            Ok(Self {
                input: Some(Writer::new(engine.stdin.take().ok_or_else(no_pipe)?)?),
                lines: pipes::read_lines(engine.stdout.take().ok_or_else(no_pipe)?)?,
                stderr: Stderr::drain(engine.stderr.take().ok_or_else(no_pipe)?, log)?,
                family,
                name: Some(launch.name()),
                cpu_time: None,
                killed: false,
                status: None,
            })
        };
        start().map_err(|error| StartError::Program(launch.words()[0].clone(), error))
    }

    /// Writes `line` and a line feed.
    ///
    /// # Errors
    /// If the engine has ended, or has stopped reading and its pipe is full.
    pub fn send(&mut self, line: &str, timeout: Duration) -> Result<(), LineError> {
        let began = Instant::now();
        let result = self.input.as_mut().map_or(Err(RecvTimeoutError::Disconnected), |input| {
            input.flush(timeout)?;
            input.begin(format!("{line}\n"));
            input.flush(timeout.saturating_sub(began.elapsed()))
        });
        result.map_err(|error| match error {
            RecvTimeoutError::Timeout => LineError::TimedOut,
            RecvTimeoutError::Disconnected => self.ended(),
        })
    }

    /// The next line, without its LF or CRLF. Invalid UTF-8 becomes U+FFFD.
    ///
    /// # Errors
    /// If none comes in time, it is too long, or the engine has ended and all its lines are read.
    /// Learning how it ended can take up to a second more than `timeout`.
    pub fn receive(&mut self, timeout: Duration) -> Result<String, LineError> {
        let began = Instant::now();
        loop {
            match self.lines.recv_timeout(timeout.saturating_sub(began.elapsed()).min(PULSE)) {
                Ok(line) => return line,
                Err(RecvTimeoutError::Disconnected) => return Err(self.ended()),
                Err(RecvTimeoutError::Timeout) if self.has_exited() => {
                    self.kill();
                    return self.lines.recv_timeout(LAST_WORDS).unwrap_or_else(|_| Err(self.ended()));
                }
                Err(RecvTimeoutError::Timeout) if began.elapsed() >= timeout => {
                    return Err(LineError::TimedOut);
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    /// The CPU time of the engine and its children, running or waited for, if the system tells.
    ///
    /// It never falls, and stays readable after the end. Linux counts in steps of 10 ms.
    pub fn cpu_time(&mut self) -> Option<Duration> {
        if !self.killed {
            self.cpu_time = self.cpu_time.max(self.family.cpu_time());
        }
        self.cpu_time
    }

    /// The last 4 KiB of the engine's standard error.
    pub fn stderr_tail(&self) -> String {
        self.stderr.tail()
    }

    /// Closes the engine's input, gives it `timeout` to exit, and kills whatever is left.
    ///
    /// Returns its exit status if it went by itself.
    pub fn close(&mut self, timeout: Duration) -> Option<ExitStatus> {
        self.input = None;
        let exited = self.await_exit(timeout);
        self.kill();
        self.status.filter(|_| exited)
    }

    /// Kills the engine and its children now.
    pub fn kill(&mut self) {
        if !self.killed {
            // Once reaped, the engine takes its CPU time with it.
            self.cpu_time();
            self.killed = true;
            self.input = None;
            self.status = self.family.kill();
            self.stderr.await_end(LAST_WORDS);
        }
    }

    fn has_exited(&mut self) -> bool {
        self.killed || self.family.has_exited()
    }

    fn await_exit(&mut self, timeout: Duration) -> bool {
        let began = Instant::now();
        while !self.has_exited() {
            if began.elapsed() >= timeout {
                return false;
            }
            thread::sleep(Duration::from_millis(2));
        }
        true
    }

    fn ended(&mut self) -> LineError {
        if self.await_exit(LAST_WORDS) {
            self.kill();
        }
        let tail = self.stderr.tail();
        let lines: Vec<&str> = tail.lines().filter(|line| !line.trim().is_empty()).collect();
        if let Some(name) = self.name.take().filter(|_| !lines.is_empty()) {
            let last = lines[lines.len().saturating_sub(3)..].join(" / ");
            // Lizzie takes a line with an arrow for protocol.
            log::warn!("{name} ended after logging: {}", last.replace("->", "to"));
        }
        LineError::Ended(Ending { status: self.status })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}
