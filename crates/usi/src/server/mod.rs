//! The council as a USI engine: the command loop.

mod answer;
mod console;
mod display;
mod go;
mod options;

use std::io::{self, Read, Write};
use std::path::Path;

use sodan_consult::{Seating, SeatingError};
use sodan_shogi::Engine;

use self::console::{Command, Console, MAX_COMMAND};
use self::go::{Go, Mode};
pub use self::options::Options;
use self::options::Overrides;
use crate::{Action, Color, Game, seat_engines};

/// Why the council cannot play.
#[derive(Debug, thiserror::Error)]
pub enum ServeError {
    /// The options could not be had, for this reason.
    #[error("{0}")]
    Options(String),
    /// The council cannot be seated.
    #[error(transparent)]
    Seating(#[from] SeatingError),
    /// The line to the shogi program failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Speaks USI until `quit` or the end of the input.
///
/// The engines start at `isready`, with the options that `configure` makes of the file that the USI
/// option `ConfigFile` names, if any. A command that makes no sense gets an `info string`.
///
/// # Errors
/// If the council cannot be seated, which is also said in an `info string`, or the output fails.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write,
    configure: impl Fn(Option<&Path>) -> Result<Options, String>,
) -> Result<(), ServeError> {
    let console = Console::open(input, output)?;
    let position = Some("startpos".into());
    let mut server = Server { console, configure, overrides: Overrides::default(), engine: None, position };
    while let Some(command) = server.console.next().filter(|command| command.name != "quit") {
        server.obey(command).inspect_err(|error| server.console.remark(format_args!("error: {error}")))?;
    }
    match server.console.failure {
        Some(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

struct Server<W, C> {
    console: Console<W>,
    configure: C,
    overrides: Overrides,
    engine: Option<Engine>,
    /// The arguments of the last `position`; `None` if they were refused.
    position: Option<String>,
}

impl<W: Write, C: Fn(Option<&Path>) -> Result<Options, String>> Server<W, C> {
    fn obey(&mut self, Command { name, arguments }: Command) -> Result<(), ServeError> {
        if name == "position" {
            self.position.clone_from(&arguments);
        }
        let Some(arguments) = arguments else {
            self.console.remark(format_args!("error: a command has at most {MAX_COMMAND} bytes"));
            return Ok(());
        };
        match name.as_str() {
            "usi" => {
                self.console.say(concat!("id name Sodan ", env!("CARGO_PKG_VERSION")));
                self.console.say("id author the Sodan authors");
                Overrides::declarations().iter().for_each(|line| self.console.say(line));
                self.console.say("usiok");
            }
            "setoption" => {
                let before = self.overrides.clone();
                if let Err(reason) = self.overrides.set(&arguments) {
                    self.console.remark(format_args!("error: {reason}"));
                }
                self.engine.take_if(|_| self.overrides != before);
            }
            "isready" => {
                self.engine = Some(self.seat()?);
                self.console.say("readyok");
            }
            "usinewgame" => self.engine.iter_mut().for_each(Engine::new_game),
            "position" => {
                let engine = self.seat()?;
                self.game(&engine);
                self.engine = Some(engine);
            }
            "go" => {
                let mut engine = self.seat()?;
                self.go(&mut engine, &arguments);
                self.engine = Some(engine);
            }
            "" | "stop" | "ponderhit" | "gameover" => {}
            _ => self.console.remark(format_args!("error: unknown command {name:.40}")),
        }
        Ok(())
    }

    /// Takes the council that sits, or seats one.
    fn seat(&mut self) -> Result<Engine, ServeError> {
        if let Some(engine) = self.engine.take() {
            return Ok(engine);
        }
        let mut options = (self.configure)(self.overrides.file.as_deref()).map_err(ServeError::Options)?;
        self.overrides.apply(&mut options);
        let seating = seat_engines(Seating::default(), &options.seats, options.engine.variant)?;
        Ok(Engine::with(options.engine, seating)?)
    }

    /// Reads the position. What is wrong with it is said once.
    fn game(&mut self, engine: &Engine) -> Option<Game> {
        let game = Game::parse(self.position.as_ref()?, engine.options().variant);
        if let Err(error) = &game {
            self.console.remark(format_args!("error: {error}"));
            self.position = None;
        }
        game.ok()
    }

    fn go(&mut self, engine: &mut Engine, arguments: &str) {
        let Some(game) = self.game(engine) else {
            self.console.remark("error: there is no valid position");
            return match Go::parse(arguments, Color::Black).mode {
                Mode::Mate => self.console.say("checkmate nomate"),
                _ => self.console.say(format_args!("bestmove {}", Action::Resign)),
            };
        };
        let go = Go::parse(arguments, game.to_move());
        if let Some(word) = &go.ignored {
            self.console.remark(format_args!("go: {word} is ignored"));
        }
        if go.mode == Mode::Mate {
            return answer::mate(&game, &go, &mut self.console);
        }
        answer::answer(engine, game, &go, &mut self.console);
    }
}
