//! The council as a USI engine: the command loop.

mod choice;
mod console;
mod go;
mod options;
mod sitting;

use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;

use self::console::{Command, Console, MAX_COMMAND};
use self::go::{Go, Mode};
pub use self::options::Options;
use self::options::Overrides;
use self::sitting::Sitting;
use crate::{Action, Game};

/// Why the council cannot play.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ServeError {
    /// Nobody sits in it.
    #[error("the council has no members: give --members N, or seat a USI engine with --seat COMMAND")]
    NoSeats,
    /// The options could not be had, for this reason.
    #[error("{0}")]
    Options(String),
    /// The seat with this name cannot start, for this reason.
    #[error("seat {0}: {1}")]
    Seat(String, String),
    /// The minutes cannot be kept.
    #[error(transparent)]
    Minutes(#[from] sodan_consult::MinutesError),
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
    let mut player = Player { console, configure, overrides: Overrides::default(), sitting: None, position };
    while let Some(command) = player.console.next().filter(|command| command.name != "quit") {
        player.obey(command).inspect_err(|error| player.console.remark(format_args!("error: {error}")))?;
    }
    match player.console.failure {
        Some(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

struct Player<W, C> {
    console: Console<W>,
    configure: C,
    overrides: Overrides,
    sitting: Option<Sitting>,
    /// The arguments of the last `position`; `None` if they were refused.
    position: Option<String>,
}

impl<W: Write, C: Fn(Option<&Path>) -> Result<Options, String>> Player<W, C> {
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
                self.sitting.take_if(|_| self.overrides != before);
            }
            "isready" => {
                self.sitting = Some(self.seat()?);
                self.console.say("readyok");
            }
            "usinewgame" => self.sitting.iter_mut().for_each(|sitting| sitting.council.new_game()),
            "position" => {
                let sitting = self.seat()?;
                self.game(&sitting);
                self.sitting = Some(sitting);
            }
            "go" => {
                let mut sitting = self.seat()?;
                self.go(&mut sitting, &arguments);
                self.sitting = Some(sitting);
            }
            "" | "stop" | "ponderhit" | "gameover" => {}
            _ => self.console.remark(format_args!("error: unknown command {name:.40}")),
        }
        Ok(())
    }

    /// Takes the council that sits, or seats one.
    fn seat(&mut self) -> Result<Sitting, ServeError> {
        if let Some(sitting) = self.sitting.take() {
            return Ok(sitting);
        }
        let mut options = (self.configure)(self.overrides.file.as_deref()).map_err(ServeError::Options)?;
        self.overrides.apply(&mut options);
        Sitting::open(options)
    }

    /// Reads the position. What is wrong with it is said once.
    fn game(&mut self, sitting: &Sitting) -> Option<Game> {
        let game = Game::parse(self.position.as_ref()?, sitting.options.variant);
        if let Err(error) = &game {
            self.console.remark(format_args!("error: {error}"));
            self.position = None;
        }
        game.ok()
    }

    fn go(&mut self, sitting: &mut Sitting, arguments: &str) {
        let Some(game) = self.game(sitting) else {
            self.console.remark("error: there is no valid position");
            return self.console.say(format_args!("bestmove {}", Action::Resign));
        };
        let go = Go::parse(arguments, game.to_move());
        if let Some(word) = &go.ignored {
            self.console.remark(format_args!("go: {word} is ignored"));
        }
        if go.mode == Mode::Mate {
            return self.console.say("checkmate notimplemented");
        }
        match sitting.answer(&Arc::new(game), &go, &mut self.console) {
            (action, Some(reply)) => self.console.say(format_args!("bestmove {action} ponder {reply}")),
            (action, None) => self.console.say(format_args!("bestmove {action}")),
        }
    }
}
