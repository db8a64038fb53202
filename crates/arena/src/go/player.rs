//! One engine at the board, for one game.

use std::fmt::Display;
use std::time::{Duration, Instant};

use sodan_go::{Color, Game, Move, Rules, Score, Vertex};
use sodan_gtp::{Client, ClientError};
use sodan_process::Launch;

use super::clock::{Clock, TimeControl};
use crate::Error;
use crate::fixture::FAREWELL;
use crate::outcome::{Cost, Ending, Fault};

const CLEAN_UP: &str = "kgs-genmove_cleanup";
pub(super) const CAPTURE_ALL_DEAD: &str = "--capture-all-dead";

fn fault(command: &str, error: &ClientError) -> Fault {
    let fault = match error {
        ClientError::Crashed(end) => Fault::crash(end),
        ClientError::Hung(_) => Fault::new(Ending::Hang, error),
        ClientError::Refused(text) => Fault::new(Ending::Protocol, "the engine refused").quoting(text),
        _ => Fault::new(Ending::Protocol, "the engine's output is no GTP reply").quoting(&error.to_string()),
    };
    Fault { reason: format!("at `{command}`, {}", fault.reason), ..fault }
}

pub(super) struct Player {
    client: Client,
    timeout: Duration,
    commands: Vec<String>,
    name: String,
    clock: Option<Clock>,
    cost: Cost,
    /// Whether it has taken the rules, or was tested on them.
    pub knows_rules: bool,
    /// Whether it knows that Tromp-Taylor rules leave dead stones on the board.
    pub captures_dead: bool,
}

impl Player {
    pub fn start(role: impl Display, launch: &Launch, timeout: Duration) -> Result<Self, Error> {
        Ok(Self {
            client: Client::start(launch).map_err(|error| Error::program(role, error))?,
            timeout,
            commands: Vec::new(),
            name: String::new(),
            clock: None,
            cost: Cost::default(),
            knows_rules: false,
            captures_dead: launch.words().iter().any(|word| word == CAPTURE_ALL_DEAD),
        })
    }

    pub fn ask(&mut self, command: &str) -> Result<String, Fault> {
        self.client.ask(command, self.timeout).map_err(|error| fault(command, &error))
    }

    /// For what an engine need not know: a refusal is `None`.
    pub fn offer(&mut self, command: &str) -> Result<Option<String>, Fault> {
        match self.client.ask(command, self.timeout) {
            Err(ClientError::Refused(_)) => Ok(None),
            reply => reply.map(Some).map_err(|error| fault(command, &error)),
        }
    }

    /// Its name and version.
    pub fn introduce(&mut self) -> Result<String, Fault> {
        let commands = self.offer("list_commands")?.unwrap_or_default();
        self.commands = commands.split_whitespace().map(str::to_owned).collect();
        let [name, version] = [self.offer("name")?, self.offer("version")?].map(Option::unwrap_or_default);
        let words: Vec<_> = name.split_whitespace().chain(version.split_whitespace()).collect();
        let introduction = format!("{:.200}", words.join(" "));
        self.name = name;
        Ok(introduction)
    }

    pub fn is_gnu_go(&self) -> bool {
        self.name == "GNU Go"
    }

    pub fn cleans_up(&self) -> bool {
        self.lists(CLEAN_UP)
    }

    fn lists(&self, command: &str) -> bool {
        self.commands.iter().any(|listed| listed == command)
    }

    fn tell_rules(&mut self, rules: Rules) -> Result<(), Fault> {
        let mut takes = |command: &str, name: &str| -> Result<bool, Fault> {
            Ok(self.lists(command) && self.offer(&format!("{command} {name}"))?.is_some())
        };
        let is_exact = takes("kata-set-rules", rules.kata_name())?;
        self.knows_rules = is_exact || takes("kgs-rules", rules.kgs_name())? || self.is_gnu_go();
        self.captures_dead |= is_exact || self.name == "Sodan";
        Ok(())
    }

    /// Brings the engine to the game's present position. All CPU time until then is start-up.
    pub fn prepare(&mut self, game: &Game, time: Option<TimeControl>) -> Result<(), Fault> {
        self.tell_rules(game.rules())?;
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
        read_move(&reply.map_err(|error| fault(&command, &error))?)
    }

    /// The same, but it passes only once it has captured all dead stones.
    pub fn clean_up(&mut self, color: Color) -> Result<Option<Move>, Fault> {
        read_move(&self.ask(&format!("{CLEAN_UP} {color}"))?)
    }

    pub fn own_score(&mut self) -> Result<Option<Score>, Fault> {
        Ok(self.offer("final_score")?.and_then(|reply| reply.split_whitespace().next()?.parse().ok()))
    }

    /// The stones that it finds `dead`, or in `seki`.
    pub fn stones(&mut self, status: &str) -> Result<Option<Vec<Vertex>>, Fault> {
        let reply = self.offer(&format!("final_status_list {status}"))?;
        Ok(reply.and_then(|reply| reply.split_whitespace().map(|word| word.parse().ok()).collect()))
    }

    /// What it has spent so far.
    pub fn cost(&mut self) -> Cost {
        self.cost.so_far(self.client.process())
    }
}

fn read_move(reply: &str) -> Result<Option<Move>, Fault> {
    if reply.trim().eq_ignore_ascii_case("resign") {
        return Ok(None);
    }
    let unreadable = |_| Fault::new(Ending::Protocol, "its reply is no move").quoting(reply);
    reply.trim().parse().map(Some).map_err(unreadable)
}

impl Drop for Player {
    fn drop(&mut self) {
        self.client.quit(FAREWELL.min(self.timeout));
    }
}
