//! The line to the shogi program: commands in, read ahead so that a search can be stopped, and replies out.

use std::collections::VecDeque;
use std::fmt::Display;
use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use sodan_output::{Line, Lines, one_line};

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
        let lines = Lines::new(BufReader::new(input), MAX_COMMAND).map_while(Result::ok);
        let read = move || lines.map(Command::from).try_for_each(|it| sender.send(it));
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
        let line = one_line(text) + "\n";
        if let Err(error) = self.output.write_all(line.as_bytes()).and_then(|()| self.output.flush()) {
            self.failure.get_or_insert(error);
        }
    }

    pub fn remark(&mut self, text: impl Display) {
        self.say(format_args!("info string {text}"));
    }
}

impl From<Line> for Command {
    fn from(Line { text, is_cut }: Line) -> Self {
        let (name, arguments) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
        Self { name: name.into(), arguments: (!is_cut).then(|| arguments.trim_start().into()) }
    }
}
