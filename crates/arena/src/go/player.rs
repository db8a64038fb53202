//! One engine at the board, for one game.

use std::time::{Duration, Instant};

use sodan_go::{Color, Game, Move, Rules};
use sodan_gtp::{Client, ClientError};
use sodan_process::Launch;

use super::clock::{Clock, TimeControl};
use crate::Error;
use crate::outcome::{Cost, Ending, Fault};
use crate::runner::FAREWELL;

impl Fault {
    fn new(command: &str, error: &ClientError) -> Self {
        let ending = match error {
            ClientError::Crashed(_) => Ending::Crash,
            ClientError::Hung(_) => Ending::Hang,
            _ => Ending::Protocol,
        };
        let error = error.to_string().replace(char::is_control, " ");
        Self { ending, reason: format!("at `{command}`, {error:.600}") }
    }
}

pub(super) struct Player {
    client: Client,
    timeout: Duration,
    commands: Vec<String>,
    clock: Option<Clock>,
    cost: Cost,
}

impl Player {
    pub fn start(role: &str, launch: &Launch, timeout: Duration) -> Result<Self, Error> {
        let client = Client::start(launch).map_err(|error| Error::Program(role.into(), error.to_string()))?;
        Ok(Self { client, timeout, commands: Vec::new(), clock: None, cost: Cost::default() })
    }

    pub fn ask(&mut self, command: &str) -> Result<String, Fault> {
        self.client.ask(command, self.timeout).map_err(|error| Fault::new(command, &error))
    }

    /// For what an engine need not know: a refusal is `None`.
    pub fn offer(&mut self, command: &str) -> Result<Option<String>, Fault> {
        match self.client.ask(command, self.timeout) {
            Err(ClientError::Refused(_)) => Ok(None),
            reply => reply.map(Some).map_err(|error| Fault::new(command, &error)),
        }
    }

    /// Its name and version.
    pub fn introduce(&mut self) -> Result<String, Fault> {
        let commands = self.offer("list_commands")?.unwrap_or_default();
        self.commands = commands.split_whitespace().map(str::to_owned).collect();
        let [name, version] = [self.offer("name")?, self.offer("version")?].map(Option::unwrap_or_default);
        let words: Vec<_> = name.split_whitespace().chain(version.split_whitespace()).collect();
        Ok(format!("{:.200}", words.join(" ")))
    }

    fn lists(&self, command: &str) -> bool {
        self.commands.iter().any(|listed| listed == command)
    }

    /// Brings the engine to the game's present position. All CPU time until then is start-up.
    pub fn prepare(&mut self, game: &Game, time: Option<TimeControl>) -> Result<(), Fault> {
        if self.lists("kgs-rules") {
            // KGS knows no Tromp-Taylor rules; New Zealand's are the nearest.
            let nearest = (game.rules() == Rules::TrompTaylor).then(|| "new_zealand".to_owned());
            self.offer(&format!("kgs-rules {}", nearest.unwrap_or_else(|| game.rules().to_string())))?;
        }
        self.ask(&format!("boardsize {}", game.size()))?;
        self.ask("clear_board")?;
        self.ask(&format!("komi {}", game.komi()))?;
        if let Some(time) = time {
            self.offer(&time.command())?;
        }
        self.clock = time.map(Clock::new);
        let stones = &game.setup().stones[Color::Black];
        if !stones.is_empty() && self.lists("set_free_handicap") {
            let stones: Vec<_> = stones.iter().map(ToString::to_string).collect();
            self.ask(&format!("set_free_handicap {}", stones.join(" ")))?;
        } else {
            stones.iter().try_for_each(|&stone| self.tell(Color::Black, Move::Play(stone)))?;
        }
        game.moves().iter().try_for_each(|&(color, played)| self.tell(color, played))?;
        self.cost = Cost::starting(self.client.process());
        Ok(())
    }

    pub fn tell(&mut self, color: Color, played: Move) -> Result<(), Fault> {
        self.ask(&format!("play {color} {played}")).map(drop)
    }

    /// Its move, or `None` if it resigns.
    pub fn choose(&mut self, color: Color) -> Result<Option<Move>, Fault> {
        if let Some(clock) = self.clock.filter(|_| self.lists("time_left")) {
            self.offer(&format!("time_left {color} {}", clock.reading()))?;
        }
        let command = format!("genmove {color}");
        let allowance = self.clock.map_or(self.timeout, |clock| clock.allowance());
        let began = Instant::now();
        let reply = self.client.ask(&command, allowance);
        let spent = began.elapsed();
        self.cost.moves += 1;
        self.cost.wall_seconds += spent.as_secs_f64();
        let is_late = self.clock.as_mut().is_some_and(|clock| !clock.charge(spent));
        if is_late && !matches!(reply, Err(ClientError::Crashed(_))) {
            return Err(Fault::late(allowance));
        }
        let reply = reply.map_err(|error| Fault::new(&command, &error))?;
        if reply.trim().eq_ignore_ascii_case("resign") {
            return Ok(None);
        }
        let unreadable = |error| Fault { ending: Ending::IllegalMove, reason: format!("{error}") };
        reply.trim().parse().map(Some).map_err(unreadable)
    }

    /// What it has spent so far.
    pub fn cost(&mut self) -> Cost {
        self.cost.so_far(self.client.process())
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        self.client.quit(FAREWELL.min(self.timeout));
    }
}
