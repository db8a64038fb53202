//! The line to the shogi program: commands in, read ahead so that a search can be stopped, and replies out.

use std::collections::VecDeque;
use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// The longest command, in bytes. The longest game takes a tenth of it.
pub(super) const MAX_COMMAND: usize = 256 << 10;
/// The most commands that are read ahead.
const QUEUE: usize = 256;

pub(super) struct Command {
    pub name: String,
    /// `None` if the line was too long.
    pub arguments: Option<String>,
}

/// What ends or changes a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Signal {
    Stop,
    PonderHit,
    /// Nothing more can be read for now, so a search without a budget would never end.
    Deaf,
}

pub(super) struct Console<W> {
    commands: Receiver<Command>,
    /// Commands that came during a search, and wait for its end.
    deferred: VecDeque<Command>,
    output: W,
    /// The first failure to write.
    pub failure: Option<io::Error>,
}

impl<W: Write> Console<W> {
    /// The reading thread is never joined: nothing portable can wake it from a read.
    pub fn open(input: impl Read + Send + 'static, output: W) -> io::Result<Self> {
        let (sender, commands) = mpsc::sync_channel(QUEUE);
        let mut input = BufReader::new(input);
        let read = move || std::iter::from_fn(|| read_command(&mut input)).try_for_each(|it| sender.send(it));
        thread::Builder::new().name("usi input".into()).spawn(read)?;
        Ok(Self { commands, deferred: VecDeque::new(), output, failure: None })
    }

    /// `None` once either direction is closed.
    pub fn next(&mut self) -> Option<Command> {
        if self.failure.is_some() {
            return None;
        }
        self.deferred.pop_front().or_else(|| self.commands.recv().ok())
    }

    /// Waits at most `timeout` for one command during a search. What follows another `go` is that
    /// search's business.
    pub fn poll(&mut self, timeout: Duration) -> Option<Signal> {
        if self.failure.is_some() {
            return Some(Signal::Stop);
        }
        if self.deferred.len() >= QUEUE || self.deferred.back().is_some_and(|last| last.name == "go") {
            return Some(Signal::Deaf);
        }
        let command = match self.commands.recv_timeout(timeout) {
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => return Some(Signal::Deaf),
            Ok(command) => command,
        };
        match command.name.as_str() {
            "stop" | "gameover" => return Some(Signal::Stop),
            "ponderhit" => return Some(Signal::PonderHit),
            "quit" => {
                self.deferred.push_back(command);
                return Some(Signal::Stop);
            }
            "isready" if self.deferred.is_empty() => self.say("readyok"),
            _ => self.deferred.push_back(command),
        }
        None
    }

    /// Writes one line, whatever the text holds.
    pub fn say(&mut self, text: impl Display) {
        let line = text.to_string().replace(char::is_control, " ") + "\n";
        if let Err(error) = self.output.write_all(line.as_bytes()).and_then(|()| self.output.flush()) {
            self.failure.get_or_insert(error);
        }
    }

    pub fn remark(&mut self, text: impl Display) {
        self.say(format_args!("info string {text}"));
    }
}

fn read_command(input: &mut impl BufRead) -> Option<Command> {
    let mut bytes = Vec::new();
    input.take(MAX_COMMAND as u64 + 1).read_until(b'\n', &mut bytes).ok().filter(|&length| length > 0)?;
    let is_whole = bytes.len() <= MAX_COMMAND || bytes.ends_with(b"\n");
    if !is_whole {
        input.skip_until(b'\n').ok()?;
    }
    let line = String::from_utf8_lossy(&bytes);
    let line = line.trim_start_matches('\u{feff}').trim();
    let (name, arguments) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    Some(Command { name: name.into(), arguments: is_whole.then(|| arguments.trim_start().into()) })
}
