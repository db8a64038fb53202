//! The side of USI that drives an engine.

use std::time::{Duration, Instant};

use sodan_process::{Launch, LineError, Process, StartError};

use crate::{Action, Game, NotationError, Variant};

/// The option by which Fairy-Stockfish, and we, are told the variant: its older name, and its newer.
pub(crate) const VARIANT_OPTIONS: [&str; 2] = ["UCI_Variant", "USI_Variant"];
/// An engine that writes so many lines which nobody asked for is flooding.
const MAX_STRAY_LINES: u32 = 10_000;
/// The longest wait for room in the engine's input.
const SEND: Duration = Duration::from_secs(1);

/// Why an engine is of no more use.
#[derive(Debug, thiserror::Error)]
pub enum ClientError {
    /// It could not be started.
    #[error(transparent)]
    Start(#[from] StartError),
    /// It ended, stopped reading, or wrote an overlong line.
    #[error(transparent)]
    Line(#[from] LineError),
    /// This reply did not come in time.
    #[error("no `{0}` came in time")]
    Silent(&'static str),
    /// It writes without end.
    #[error("the engine floods its output")]
    Flood,
    /// What follows its `bestmove` is not a move.
    #[error(transparent)]
    BestMove(#[from] NotationError),
}

/// One line from a searching engine.
pub(crate) enum Message {
    Info(String),
    /// With the reply that it expects.
    BestMove(Action, Option<Action>),
}

/// A running USI engine. Dropping it kills the engine.
#[derive(Debug)]
pub struct Client {
    process: Process,
    name: String,
    /// Its name for the option, if it has one, and the variant that it is set to.
    variant: Option<(String, Variant)>,
    stray_lines: u32,
}

impl Client {
    /// Starts an engine, sends it the `startup` lines between `usi` and `isready`, and waits at most
    /// `timeout` for each of the two replies.
    ///
    /// # Errors
    /// If it does not start, or does not speak USI.
    pub fn start(
        launch: &Launch,
        variant: Variant,
        startup: &[String],
        timeout: Duration,
    ) -> Result<Self, ClientError> {
        let process = Process::start(launch)?;
        let mut client = Self { process, name: String::new(), variant: None, stray_lines: 0 };
        client.send("usi")?;
        client.await_line("usiok", timeout)?;
        client.set_variant(variant)?;
        startup.iter().try_for_each(|line| client.send(line))?;
        client.send("isready")?;
        client.await_line("readyok", timeout)?;
        Ok(client)
    }

    /// What it calls itself, on one line.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The process, for its CPU time or a polite end.
    pub fn process(&mut self) -> &mut Process {
        &mut self.process
    }

    /// Sends a command that has no reply. Control characters become spaces, so it stays one line.
    ///
    /// # Errors
    /// If the engine has ended, or does not read.
    pub fn send(&mut self, command: &str) -> Result<(), ClientError> {
        Ok(self.process.send(&sodan_output::one_line(command), SEND)?)
    }

    /// Sends the position and a `go` command, and waits at most `timeout` for the answer, which
    /// need not be legal.
    ///
    /// # Errors
    /// If the engine fails in any way.
    pub fn choose(&mut self, game: &Game, go: &str, timeout: Duration) -> Result<Action, ClientError> {
        let began = Instant::now();
        self.go(game, go)?;
        while let Some(left) = timeout.checked_sub(began.elapsed()) {
            if let Some(Message::BestMove(action, _)) = self.listen(left)? {
                return Ok(action);
            }
        }
        Err(ClientError::Silent("bestmove"))
    }

    pub(crate) fn go(&mut self, game: &Game, go: &str) -> Result<(), ClientError> {
        // Some engines answer a `stop` that crossed their `bestmove` with another.
        self.stray_lines = 0;
        while self.receive(Duration::ZERO)?.is_some() {
            self.count_stray_line()?;
        }
        self.set_variant(game.variant())?;
        self.send(&format!("position {game}"))?;
        self.send(go)
    }

    /// Waits for one line; `None` if none came, or it means nothing.
    pub(crate) fn listen(&mut self, timeout: Duration) -> Result<Option<Message>, ClientError> {
        let Some(line) = self.receive(timeout)? else { return Ok(None) };
        let mut words = line.split_whitespace();
        match words.next() {
            Some("info") => Ok(Some(Message::Info(line))),
            Some("bestmove") => {
                let action = words.next().unwrap_or_default().parse()?;
                let reply = words.skip_while(|&word| word != "ponder").nth(1);
                Ok(Some(Message::BestMove(action, reply.and_then(|it| it.parse().ok()))))
            }
            _ => self.count_stray_line().map(|()| None),
        }
    }

    fn set_variant(&mut self, variant: Variant) -> Result<(), ClientError> {
        if let Some((option, known)) = self.variant.as_mut().filter(|it| it.1 != variant) {
            *known = variant;
            let command = format!("setoption name {option} value {variant}");
            self.send(&command)?;
        }
        Ok(())
    }

    fn await_line(&mut self, wanted: &'static str, timeout: Duration) -> Result<(), ClientError> {
        let began = Instant::now();
        while let Some(left) = timeout.checked_sub(began.elapsed()) {
            let Some(line) = self.receive(left)? else { break };
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                [word] if word == wanted => return Ok(()),
                ["id", "name", ref name @ ..] => self.name = format!("{:.200}", name.join(" ")),
                ["option", "name", name, "type", _, "default", default, ..]
                    if VARIANT_OPTIONS.contains(&name) =>
                {
                    self.variant = Some((name.to_owned(), default.parse().unwrap_or_default()));
                }
                _ => self.count_stray_line()?,
            }
        }
        Err(ClientError::Silent(wanted))
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<String>, ClientError> {
        match self.process.receive(timeout) {
            Err(LineError::TimedOut) => Ok(None),
            line => Ok(Some(line?)),
        }
    }

    fn count_stray_line(&mut self) -> Result<(), ClientError> {
        self.stray_lines += 1;
        if self.stray_lines > MAX_STRAY_LINES { Err(ClientError::Flood) } else { Ok(()) }
    }
}
