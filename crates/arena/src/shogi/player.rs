//! One USI engine at the board, for one game.

use std::time::{Duration, Instant};

use sodan_process::LineError;
use sodan_usi::{Action, Client, ClientError, Game};

use super::ShogiSettings;
use super::clock::Clock;
use crate::fixture::{FAREWELL, Fixture};
use crate::outcome::{Cost, Ending, Fault, Side};

impl From<ClientError> for Fault {
    fn from(error: ClientError) -> Self {
        match &error {
            ClientError::Line(LineError::Ended(end)) => Self::crash(end),
            ClientError::Start(_) => Self::new(Ending::Crash, error),
            ClientError::Silent(_) | ClientError::Line(LineError::TimedOut) => Self::new(Ending::Hang, error),
            _ => Self::new(Ending::Protocol, "the engine's output is not USI").quoting(&error.to_string()),
        }
    }
}

pub(super) struct Player {
    pub client: Client,
    pub clock: Option<Clock>,
    timeout: Duration,
    cost: Cost,
    is_sound: bool,
}

impl Player {
    pub fn start(settings: &ShogiSettings, fixture: &Fixture, side: Side) -> Result<Self, ClientError> {
        let set = |option: &String| format!("setoption name {}", option.replacen('=', " value ", 1));
        let startup: Vec<_> = settings.options(side).iter().map(set).collect();
        let mut client = Client::start(&fixture.players[side], settings.variant, &startup, fixture.timeout)?;
        client.send("usinewgame")?;
        let cost = Cost::starting(client.process());
        Ok(Self {
            client,
            clock: settings.time.map(Clock::new),
            timeout: fixture.timeout,
            cost,
            is_sound: true,
        })
    }

    /// What it does, and how long it took.
    pub fn choose(&mut self, game: &Game, go: &str) -> Result<(Action, Duration), Fault> {
        let allowance = self.clock.map_or(self.timeout, Clock::allowance);
        let began = Instant::now();
        let answer = self.client.choose(game, go, allowance);
        let spent = began.elapsed();
        self.cost.moves += 1;
        self.cost.wall_seconds += spent.as_secs_f64();
        self.is_sound = answer.is_ok();
        self.clock.iter_mut().for_each(|clock| clock.charge(spent));
        match answer {
            Ok(_) | Err(ClientError::Silent(_)) if self.clock.is_some() && spent >= allowance => {
                Err(Fault::late(allowance))
            }
            answer => Ok((answer?, spent)),
        }
    }

    /// Tells it the result, and returns what it has spent.
    pub fn finish(&mut self, has_won: Option<bool>) -> Cost {
        let result = has_won.map_or("draw", |has_won| if has_won { "win" } else { "lose" });
        let cost = self.cost.so_far(self.client.process());
        // The game is over, whatever becomes of the engine.
        self.is_sound = self.is_sound && self.client.send(&format!("gameover {result}")).is_ok();
        cost
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        if self.is_sound && self.client.send("quit").is_ok() {
            self.client.process().close(FAREWELL.min(self.timeout));
        }
    }
}
