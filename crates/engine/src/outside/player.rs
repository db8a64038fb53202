//! One running GTP engine: keeps it at the council's position, and asks it for its opinion.

use std::time::Duration;

use sodan_consult::{
    Candidate, Opinion, Order, OutsideSeat, Player, Report, Reporter, Request, Signal, Task, WinProbability,
};
use sodan_go::{Color, Game, Move, Setup};
use sodan_gtp::{Client, ClientError, Heed};
use sodan_search::Position;

use super::report;
use crate::Go;

/// Centiseconds between an engine's updates.
const INTERVAL: u32 = 10;

pub(crate) struct GtpPlayer {
    client: Client,
    commands: Vec<String>,
    /// The game that the engine has, if it has been given one.
    known: Option<(Setup, Vec<(Color, Move)>)>,
    /// The seconds a move that it was last told.
    seconds: Option<u64>,
}

impl GtpPlayer {
    pub fn start(seat: &OutsideSeat) -> Result<Self, String> {
        let mut client = Client::start(&seat.launch).map_err(|error| error.to_string())?;
        // A start-up command's arguments, and the engine's echo of them, may be secret.
        let mut ask = |command: &str| {
            let name = command.split_whitespace().next().unwrap_or_default();
            client.ask(command, seat.patience).map_err(|error| match error {
                ClientError::Refused(_) | ClientError::NotACommand(_) => {
                    log::warn!("{name}: {error}");
                    format!("{name}: the engine refused")
                }
                error => format!("{name}: {error}"),
            })
        };
        let commands = ask("list_commands")?.lines().map(|line| line.trim().to_owned()).collect();
        for command in &seat.startup {
            ask(command)?;
        }
        Ok(Self { client, commands, known: None, seconds: None })
    }

    fn offers(&self, command: &str) -> bool {
        self.commands.iter().any(|offered| offered == command)
    }

    /// Sends a command, and shows `hear` each line of the reply.
    fn converse(
        &mut self,
        command: &str,
        signal: &Signal,
        hear: impl FnMut(&str),
    ) -> Result<(), ClientError> {
        let is_endless = command.starts_with("lz-analyze");
        let heed = || match signal.order() {
            Order::Abandon => Heed::GiveUp,
            Order::Stop if is_endless => Heed::Interrupt,
            _ => Heed::Listen,
        };
        self.client.follow(command, heed, hear)
    }

    fn tell(&mut self, command: &str, signal: &Signal) -> Result<(), String> {
        self.converse(command, signal, |_| {}).map_err(|error| format!("{command}: {error}"))
    }

    /// Sends a command that an engine may lack or refuse, and says whether it was carried out.
    fn suggest(&mut self, command: &str, signal: &Signal) -> Result<bool, String> {
        if !self.offers(command.split(' ').next().unwrap_or_default()) {
            return Ok(false);
        }
        match self.converse(command, signal, |_| {}) {
            Ok(()) => Ok(true),
            Err(ClientError::Refused(_)) => Ok(false),
            Err(error) => Err(format!("{command}: {error}")),
        }
    }

    /// Takes back what the engine has that `game` has not, or else starts again, and plays the rest.
    fn bring_to(&mut self, game: &Game, signal: &Signal) -> Result<(), String> {
        let mut kept = self.known.take().filter(|(setup, _)| setup == game.setup()).map(|(_, moves)| moves);
        while let Some(moves) = kept.as_mut().filter(|moves| !game.moves().starts_with(moves)) {
            moves.pop();
            if !self.suggest("undo", signal)? {
                kept = None;
            }
        }
        if kept.is_none() {
            self.set_up(game.setup(), signal)?;
        }
        for (color, played) in &game.moves()[kept.map_or(0, |moves| moves.len())..] {
            self.tell(&format!("play {color} {played}"), signal)?;
        }
        self.known = Some((game.setup().clone(), game.moves().to_vec()));
        Ok(())
    }

    fn set_up(&mut self, setup: &Setup, signal: &Signal) -> Result<(), String> {
        for command in
            [format!("boardsize {}", setup.size), "clear_board".into(), format!("komi {}", setup.komi)]
        {
            self.tell(&command, signal)?;
        }
        self.suggest(&format!("kgs-rules {}", setup.rules), signal)?;
        let black: String = setup.stones[Color::Black].iter().map(|stone| format!(" {stone}")).collect();
        let is_handicap = setup.stones[Color::Black].len() >= 2 && setup.stones[Color::White].is_empty();
        if !(is_handicap && self.suggest(&format!("set_free_handicap{black}"), signal)?) {
            for color in Color::ALL {
                for stone in &setup.stones[color] {
                    self.tell(&format!("play {color} {stone}"), signal)?;
                }
            }
        }
        Ok(())
    }

    /// GTP cannot hurry a move, so the engine gets a byo-yomi that it can keep with time to spare.
    fn set_time(&mut self, time: Option<Duration>, color: Color, signal: &Signal) -> Result<(), String> {
        let seconds = time.map(|time| time.mul_f32(0.8).as_secs().max(1));
        if std::mem::replace(&mut self.seconds, seconds) != seconds {
            let stones = u8::from(seconds.is_some());
            self.suggest(&format!("time_settings 0 {} {stones}", seconds.unwrap_or(1)), signal)?;
        }
        if let Some(seconds) = seconds {
            self.suggest(&format!("time_left {color} {seconds} 1"), signal)?;
        }
        Ok(())
    }

    /// The engine's move, with its values if it tells them. A resignation is a pass with no chance.
    fn search(
        &mut self,
        game: &Game,
        color: Color,
        time: Option<Duration>,
        signal: &Signal,
    ) -> Result<Option<Opinion<Move>>, String> {
        self.bring_to(game, signal)?;
        self.set_time(time, color, signal)?;
        let telling =
            ["kata-genmove_analyze", "lz-genmove_analyze"].into_iter().find(|name| self.offers(name));
        let command =
            telling.map_or_else(|| format!("genmove {color}"), |name| format!("{name} {color} {INTERVAL}"));
        let (mut candidates, mut answer) = (Vec::new(), String::new());
        let hear = |line: &str| match line.split_once(' ') {
            Some(("info", _)) => candidates = report::candidates(line),
            _ => answer = line.trim_start_matches("play ").trim().to_owned(),
        };
        self.converse(&command, signal, hear).map_err(|error| error.to_string())?;
        if answer.eq_ignore_ascii_case("resign") {
            return Ok(Some(Opinion::new(
                Candidate::new(Move::Pass).with_value(WinProbability::clamped(0.0)),
            )));
        }
        let played: Move = answer.parse().map_err(|error| format!("{error}"))?;
        if let Some((_, moves)) = &mut self.known {
            moves.push((color, played));
        }
        Ok(report::opinion(Some(played), candidates))
    }

    /// Analysis until it is stopped. An engine that has none abstains.
    fn ponder(
        &mut self,
        position: &Position,
        reporter: &Reporter<Move>,
        signal: &Signal,
    ) -> Result<Option<Opinion<Move>>, String> {
        let mut latest = None;
        if self.offers("lz-analyze") {
            self.bring_to(&position.game, signal)?;
            let hear = |line: &str| {
                latest = report::opinion(None, report::candidates(line)).or(latest.take());
                reporter.interim([latest.clone()]);
            };
            self.converse(&format!("lz-analyze {} {INTERVAL}", position.color), signal, hear)
                .map_err(|error| error.to_string())?;
        }
        Ok(latest)
    }

    /// Plays each move, and turns round the value of the engine's reply.
    fn verify(
        &mut self,
        request: &Request<Go>,
        moves: &[Move],
        signal: &Signal,
    ) -> Result<Option<Opinion<Move>>, String> {
        let Position { game, color, .. } = &*request.position;
        let time = request.time.map(|time| time / moves.len().max(1) as u32);
        let mut candidates = Vec::new();
        for &played in moves {
            let mut after = game.clone();
            after.replay(*color, played).map_err(|error| format!("cannot verify {played}: {error}"))?;
            if let Some(value) =
                self.search(&after, !*color, time, signal)?.and_then(|reply| reply.choice().value())
            {
                candidates
                    .push(Candidate::new(played).with_value(WinProbability::clamped(1.0 - value.get())));
            }
        }
        Ok(report::opinion(None, candidates))
    }
}

impl Player<Go> for GtpPlayer {
    fn think(&mut self, request: &Request<Go>, signal: &Signal) -> Result<Report<Move>, String> {
        let position = &request.position;
        let opinion = match &request.task {
            Task::Ponder => self.ponder(position, &request.reporter, signal),
            Task::Verify(moves) => self.verify(request, moves, signal),
            Task::Search | Task::Extend => self.search(&position.game, position.color, request.time, signal),
        };
        Ok([opinion?].into())
    }

    fn new_game(&mut self) {
        self.known = None;
    }
}
