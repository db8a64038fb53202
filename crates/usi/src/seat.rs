//! An outside USI engine as a member of the council.

use std::time::{Duration, Instant};

use sodan_consult::{
    Candidate, Opinion, Order, OutsideSeat, Player, Report, Request, Seating, SeatingError, Signal, Task,
    WinProbability,
};
use sodan_shogi::Score;

use crate::client::Message;
use crate::info::Analysis;
use crate::{Action, Client, ClientError, Game, Outcome, Shogi, Variant};

/// How often a thinking engine's signal is looked at, and its opinion passed on.
const PULSE: Duration = Duration::from_millis(10);
/// How long an idle engine has to obey `quit`.
const FAREWELL: Duration = Duration::from_millis(300);

/// Starts USI engines, and seats them after those in `seating`.
///
/// A seat's start-up lines are sent before `isready`. One that begins with `go` is kept back, and
/// replaces the council's `go` in every search but pondering.
///
/// # Errors
/// If one cannot start.
pub fn seat_engines(
    seating: Seating<Shogi>,
    seats: &[OutsideSeat],
    variant: Variant,
) -> Result<Seating<Shogi>, SeatingError> {
    seating.outside(seats, move |seat| {
        let is_go = |line: &String| line.split_whitespace().next() == Some("go");
        let (mut own_go, startup): (Vec<_>, Vec<_>) = seat.startup.iter().cloned().partition(is_go);
        let client =
            Client::start(&seat.launch, variant, &startup, seat.patience).map_err(|it| it.to_string())?;
        let scale = seat.scale.unwrap_or(Score::DEFAULT_SCALE);
        Ok(Member { client, own_go: own_go.pop(), scale, is_new_game: true, is_searching: false })
    })
}

struct Member {
    client: Client,
    own_go: Option<String>,
    scale: f64,
    is_new_game: bool,
    is_searching: bool,
}

impl Member {
    fn go_command(&self, request: &Request<Shogi>) -> String {
        match (&self.own_go, request.quota.work, request.time) {
            _ if request.task == Task::Ponder => "go infinite".into(),
            (Some(own), ..) => own.clone(),
            (None, None, Some(time)) => format!("go btime 0 wtime 0 byoyomi {}", time.as_millis().max(1)),
            (None, nodes, _) => format!("go nodes {}", nodes.map_or(1, u64::from)),
        }
    }

    fn search(
        &mut self,
        game: &Game,
        go: &str,
        signal: &Signal,
        mut interim: impl FnMut(Opinion<Action>),
    ) -> Result<Opinion<Action>, ClientError> {
        self.is_searching = true;
        if std::mem::take(&mut self.is_new_game) {
            self.client.send("usinewgame")?;
        }
        self.client.go(game, go)?;
        let (mut analysis, mut is_stopped) = (Analysis::default(), false);
        let mut news_since: Option<Instant> = None;
        loop {
            match self.client.listen(PULSE)? {
                Some(Message::BestMove(choice, reply)) => {
                    self.is_searching = false;
                    return Ok(analysis.opinion(choice, reply, self.scale));
                }
                Some(Message::Info(line)) => {
                    analysis.hear(&line);
                    news_since.get_or_insert_with(Instant::now);
                }
                None => {}
            }
            if news_since.take_if(|since| since.elapsed() >= PULSE).is_some()
                && let Some(favourite) = analysis.favourite()
            {
                interim(analysis.opinion(favourite, None, self.scale));
            }
            match signal.order() {
                Order::Abandon => return Err(ClientError::Silent("bestmove")),
                Order::Stop if !std::mem::replace(&mut is_stopped, true) => self.client.send("stop")?,
                Order::Stop | Order::Continue => {}
            }
        }
    }

    /// USI has no way to restrict a search, so the move is played and the reply searched.
    fn verify(
        &mut self,
        game: &Game,
        action: Action,
        go: &str,
        signal: &Signal,
    ) -> Result<Candidate<Action>, ClientError> {
        let mut after = game.clone();
        let certain = |wins: bool| Some(f32::from(u8::from(wins)));
        let value = match action {
            Action::Play(mv) if after.play(mv).is_ok() => match after.outcome() {
                Some(Outcome::Repetition { winner: None }) => Some(0.5),
                Some(
                    Outcome::Checkmate { winner }
                    | Outcome::PerpetualCheck { winner }
                    | Outcome::Repetition { winner: Some(winner) },
                ) => certain(winner == game.to_move()),
                None => self.search(&after, go, signal, drop)?.choice().value().map(|it| 1.0 - it.get()),
            },
            _ => certain(action == Action::Declare),
        };
        Ok(value.map(WinProbability::clamped).into_iter().fold(Candidate::new(action), Candidate::with_value))
    }
}

impl Player<Shogi> for Member {
    fn think(&mut self, request: &Request<Shogi>, signal: &Signal) -> Result<Report<Action>, String> {
        let (game, go) = (&*request.position, self.go_command(request));
        let opinion = if let Task::Verify(actions) = &request.task {
            let verified = actions.iter().map(|&action| self.verify(game, action, &go, signal));
            verified.collect::<Result<Vec<_>, _>>().map(Opinion::ranked)
        } else {
            self.search(game, &go, signal, |opinion| request.reporter.interim([opinion])).map(Some)
        };
        opinion.map(|opinion| [opinion].into()).map_err(|error| error.to_string())
    }

    fn new_game(&mut self) {
        self.is_new_game = true;
    }
}

impl Drop for Member {
    fn drop(&mut self) {
        if !self.is_searching && self.client.send("quit").is_ok() {
            self.client.process().close(FAREWELL);
        }
    }
}
