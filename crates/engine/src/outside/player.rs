//! One running GTP engine: keeps it at the council's position, and asks it for its opinion.

use std::cell::Cell;
use std::time::{Duration, Instant};

use sodan_consult::{
    Candidate, Opinion, Order, OutsideSeat, Player, Report, Reporter, Request, Signal, Task, WinProbability,
};
use sodan_go::{Color, Game, Move, Setup};
use sodan_gtp::{Client, ClientError, Heed};
use sodan_search::{Fence, Position};

use super::report::{Dialect, Update};
use crate::Go;

/// Centiseconds between an engine's updates.
const INTERVAL: u32 = 10;

pub(crate) struct GtpPlayer {
    client: Client,
    commands: Vec<String>,
    /// The game that the engine has, if it has been given one.
    known: Option<(Setup, Vec<(Color, Move)>)>,
    /// The seconds a move that it was last told, and whether a new board may have made it forget them.
    seconds: (Option<u64>, bool),
    /// The side whose figures it gives, if not the mover's.
    side: Option<Color>,
    name: String,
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
        let (known, seconds, name) = (None, (None, false), seat.name.clone());
        let mut player = Self { client, commands, known, seconds, side: None, name };
        // KataGo's configuration may fix the side, and no command tells or changes it.
        if player.offers("kata-analyze") && player.offers("kata-get-param") {
            player.side =
                player.fixed_side(seat.patience).map_err(|error| format!("kata-analyze: {error}"))?;
        }
        Ok(player)
    }

    /// Asks for each side's chance in a game that White has all but won.
    fn fixed_side(&mut self, patience: Duration) -> Result<Option<Color>, ClientError> {
        for command in ["boardsize 9", "clear_board", "komi 60.5"] {
            self.client.ask(command, patience)?;
        }
        for color in Color::ALL {
            let (chance, began) = (Cell::new(None), Instant::now());
            let heed = || match chance.get() {
                _ if began.elapsed() > patience => Heed::GiveUp,
                Some(_) => Heed::Interrupt,
                None => Heed::Listen,
            };
            let read =
                |line: &str| Update::read(line, Dialect { is_kata: true, is_reversed: false })?.favourite();
            self.client.follow(&format!("kata-analyze {color} 1"), heed, |it| {
                chance.set(read(it).or(chance.get()))
            })?;
            if chance.get().is_some_and(|(_, chance)| (chance > 0.5) != (color == Color::White)) {
                return Ok(Some(!color));
            }
        }
        Ok(None)
    }

    /// The command of these two that it offers, KataGo's first, with its arguments and the way to read it.
    fn analysis(&self, names: [&str; 2], color: Color) -> Option<(String, Dialect)> {
        let name = names.into_iter().find(|name| self.offers(name))?;
        let (is_kata, is_reversed) = (name == names[0], self.side == Some(!color));
        let command = format!("{name} {color} {INTERVAL}{}", if is_kata { " ownership true" } else { "" });
        Some((command, Dialect { is_kata, is_reversed }))
    }

    fn offers(&self, command: &str) -> bool {
        self.commands.iter().any(|offered| offered == command)
    }

    /// Sends a command, and shows `hear` each line of the reply.
    fn converse(
        &mut self,
        command: &str,
        signal: &Signal,
        mut hear: impl FnMut(&str),
    ) -> Result<(), ClientError> {
        let (is_endless, has_moved) = (command.contains("-analyze"), Cell::new(false));
        let heed = || match signal.order() {
            Order::Abandon => Heed::GiveUp,
            Order::Stop if is_endless => Heed::Interrupt,
            // Leela Zero ponders within its reply, until more input comes.
            _ if has_moved.get() && command.starts_with("lz-") => Heed::Interrupt,
            _ => Heed::Listen,
        };
        self.client.follow(command, heed, |line| {
            if !has_moved.get() {
                has_moved.set(line.starts_with("play "));
                hear(line);
            }
        })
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
            Err(ClientError::Refused(_)) if command == "undo" => Ok(false),
            Err(ClientError::Refused(reason)) => {
                log::warn!("{} refuses {command:.60}: {reason:.80}", self.name);
                Ok(false)
            }
            Err(error) => Err(format!("{command}: {error}")),
        }
    }

    /// Takes back what the engine has that `game` has not, or else starts again, and plays the rest.
    fn bring_to(&mut self, game: &Game, signal: &Signal) -> Result<(), String> {
        let game = &*game.since_edits();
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
        self.seconds.1 = self.seconds.0.is_some();
        if !self.suggest(&format!("kata-set-rules {}", setup.rules.kata_name()), signal)? {
            self.suggest(&format!("kgs-rules {}", setup.rules.kgs_name()), signal)?;
        }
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
        if std::mem::replace(&mut self.seconds, (seconds, false)) != (seconds, false) {
            let stones = u8::from(seconds.is_some());
            self.suggest(&format!("time_settings 0 {} {stones}", seconds.unwrap_or(1)), signal)?;
        }
        if let Some(seconds) = seconds {
            self.suggest(&format!("time_left {color} {seconds} 1"), signal)?;
        }
        Ok(())
    }

    /// The engine's move, with its values if it tells them. One that resigns votes with no chance, for its
    /// best move or else for a pass.
    fn search(
        &mut self,
        game: &Game,
        color: Color,
        time: Option<Duration>,
        signal: &Signal,
    ) -> Result<Report<Move>, String> {
        self.bring_to(game, signal)?;
        self.set_time(time, color, signal)?;
        let telling = self.analysis(["kata-genmove_analyze", "lz-genmove_analyze"], color);
        let command = telling.as_ref().map_or_else(|| format!("genmove {color}"), |it| it.0.clone());
        let (mut update, mut answer) = (None, String::new());
        let hear = |line: &str| match (line.split_once(' '), &telling) {
            (Some(("info", _)), Some((_, dialect))) => {
                update = Update::read(line, *dialect).or(update.take())
            }
            _ => answer = line.trim_start_matches("play ").trim().to_owned(),
        };
        self.converse(&command, signal, hear).map_err(|error| error.to_string())?;
        let update = update.unwrap_or_default();
        if answer.eq_ignore_ascii_case("resign") {
            // Engines differ on whether that counts as a move.
            self.known = None;
            let best = Candidate::new(update.favourite().map_or(Move::Pass, |it| it.0));
            return Ok(update.report(best.with_value(WinProbability::clamped(0.0)), game.size()));
        }
        let played: Move = answer.parse().map_err(|error| format!("{error}"))?;
        if let Some((_, moves)) = &mut self.known {
            moves.push((color, played));
        }
        Ok(update.report(Candidate::new(played), game.size()))
    }

    /// Analysis until it is stopped. An engine that has none abstains.
    fn ponder(
        &mut self,
        position: &Position,
        reporter: &Reporter<Move>,
        signal: &Signal,
    ) -> Result<Report<Move>, String> {
        let mut latest = [None].into();
        if let Some((mut command, dialect)) = self.analysis(["kata-analyze", "lz-analyze"], position.color) {
            // Engines with only Leela Zero's command may not know the word.
            command.extend(avoidances(position).filter(|_| dialect.is_kata));
            let is_open = |it| position.admits(it) && (it != Move::Pass || position.may_pass);
            self.bring_to(&position.game, signal)?;
            let hear = |line: &str| {
                if let Some(update) = Update::read(line, dialect).map(|it| it.only(is_open))
                    && let Some((best, _)) = update.favourite()
                {
                    latest = update.report(Candidate::new(best), position.game.size());
                    reporter.interim(latest.clone());
                }
            };
            self.converse(&command, signal, hear).map_err(|error| error.to_string())?;
        }
        Ok(latest)
    }

    /// Plays each move, and turns round the value of the engine's reply.
    fn verify(
        &mut self,
        request: &Request<Go>,
        moves: &[Move],
        signal: &Signal,
    ) -> Result<Report<Move>, String> {
        let Position { game, color, .. } = &*request.position;
        let time = request.time.map(|time| time / moves.len().max(1) as u32);
        let mut candidates = Vec::new();
        for &played in moves {
            let mut after = game.clone();
            after.replay(*color, played).map_err(|error| format!("cannot verify {played}: {error}"))?;
            let reply = self.search(&after, !*color, time, signal)?;
            if let Some(value) = reply.opinions.iter().flatten().find_map(|it| it.choice().value()) {
                candidates
                    .push(Candidate::new(played).with_value(WinProbability::clamped(1.0 - value.get())));
            }
        }
        Ok([Opinion::ranked(candidates)].into())
    }
}

/// The arguments by which an analysis keeps to the position's fences.
fn avoidances(position: &Position) -> impl Iterator<Item = String> {
    let fences = position.fences.iter().filter(|it| it.plies > 0 && !it.points.is_empty());
    let fences = fences.map(|Fence { color, points, plies }| {
        format!(" avoid {color} {} {plies}", Vec::from_iter(points.iter().map(ToString::to_string)).join(","))
    });
    fences.chain((!position.may_pass).then(|| format!(" avoid {} pass 1", position.color)))
}

impl Player<Go> for GtpPlayer {
    fn think(&mut self, request: &Request<Go>, signal: &Signal) -> Result<Report<Move>, String> {
        let position = &request.position;
        match &request.task {
            Task::Ponder => self.ponder(position, &request.reporter, signal),
            Task::Verify(moves) => self.verify(request, moves, signal),
            Task::Search | Task::Extend => self.search(&position.game, position.color, request.time, signal),
        }
    }

    fn new_game(&mut self) {
        self.known = None;
    }
}
