//! One game between two fresh engines, from their start to the record.

use std::time::Duration;

use sodan_usi::{Action, ClientError, Color, Game, Outcome as Verdict};

use super::clock::Clock;
use super::player::Player;
use super::record::Record;
use super::{ShogiSettings, options};
use crate::Error;
use crate::fixture::{Fixture, Played};
use crate::outcome::{BySide, Ending, Fault, Outcome, Side};
use crate::settings::Versions;

/// How play stopped.
struct Stop {
    winner: Option<Side>,
    ending: Ending,
    note: Option<String>,
    last_words: String,
}

impl Stop {
    fn forfeit(loser: Side, Fault { ending, reason, words }: Fault) -> Self {
        let note = Some(format!("{} forfeits: {reason}", loser.role()));
        Self { winner: Some(!loser), ending, note, last_words: words }
    }
}

impl ShogiSettings {
    /// Starts each engine, checks its options, and learns its version.
    pub(crate) fn audition(&self, fixture: &Fixture) -> Result<Versions, Error> {
        let hear = |side: Side| {
            let checked = options::check(&fixture.players[side], self.options(side), fixture.timeout);
            checked.map_err(|reason| Error::program(side.role(), reason))?;
            let player = Player::start(self, fixture, side);
            Ok::<_, Error>(
                player.map_err(|it| Error::program(side.role(), Fault::from(it)))?.client.name().to_owned(),
            )
        };
        Ok(Versions { players: BySide::try_from_fn(hear)?, referee: None })
    }

    /// The record is KIF.
    pub(crate) fn play(
        &self,
        fixture: &Fixture,
        versions: &Versions,
        names: &BySide<String>,
    ) -> Result<Played, Error> {
        let mut game = self.opening(fixture.opening, fixture.opening_number)?;
        let mut times = vec![Duration::ZERO; game.moves().len()];
        let (opening_moves, black) = (times.len(), fixture.black);
        let start = |side| Player::start(self, fixture, side).map_err(|error| (side, error));
        let (Stop { winner, ending, note, last_words }, cost) = match BySide::try_from_fn(start) {
            Err((side, ClientError::Start(error))) => {
                return Err(Error::program(side.role(), error));
            }
            Err((side, error)) => (Stop::forfeit(side, error.into()), BySide::default()),
            Ok(mut players) => {
                Side::ALL
                    .into_iter()
                    .try_for_each(|side| versions.confirm(side, players[side].client.name()))?;
                let stop = self.alternate(&mut game, &mut times, &mut players, black);
                let cost = BySide::from_fn(|side| players[side].finish(stop.winner.map(|it| it == side)));
                (stop, cost)
            }
        };

        let how = match ending {
            Ending::Resignation => "R",
            Ending::Time => "T",
            _ if ending.is_forfeit() => "F",
            _ => "",
        };
        let result =
            winner.map_or("Draw".into(), |side| format!("{}+{how}", if side == black { 'B' } else { 'W' }));
        let record = Record {
            game: &game.on_9x9().map_err(Error::settings)?,
            number: fixture.game,
            names: [black, !black].map(|side| format!("{} ({})", names[side], side.name())),
            times: &times,
            opening_moves,
            winner: winner.map(|side| if side == black { Color::Black } else { Color::White }),
            ending,
            note: note.as_deref(),
        };
        let record = record.to_string();
        let moves: Vec<_> = game.moves().iter().map(ToString::to_string).collect();
        let moves = if game.has_usual_start() { moves.join(" ") } else { game.to_string() };
        let (game, reached_move_limit) = (fixture.game, ending == Ending::MoveLimit);
        let outcome = Outcome { game, black, winner, result, ending, note, reached_move_limit, moves, cost };
        Ok(Played { outcome, record, last_words })
    }

    fn alternate(
        &self,
        game: &mut Game,
        times: &mut Vec<Duration>,
        players: &mut BySide<Player>,
        black: Side,
    ) -> Stop {
        let side_of = |color| if color == Color::Black { black } else { !black };
        let stop = |winner: Option<Color>, ending| Stop {
            winner: winner.map(side_of),
            ending,
            note: None,
            last_words: String::new(),
        };
        loop {
            match game.outcome() {
                Some(Verdict::Checkmate { winner }) => return stop(Some(winner), Ending::Checkmate),
                Some(Verdict::PerpetualCheck { winner }) => {
                    return stop(Some(winner), Ending::PerpetualCheck);
                }
                Some(Verdict::Repetition { winner }) => return stop(winner, Ending::Repetition),
                _ if game.moves().len() >= self.max_moves => return stop(None, Ending::MoveLimit),
                _ => {}
            }
            let clocks = players[black].clock.zip(players[!black].clock);
            let clocks = clocks.map(|(black, white)| format!(" {}", Clock::reading(black, white)));
            let nodes = self.nodes.map(|nodes| format!(" nodes {nodes}"));
            let go = format!("go{}{}", clocks.unwrap_or_default(), nodes.unwrap_or_default());
            let (color, side) = (game.to_move(), side_of(game.to_move()));
            let illegal = |reason: String| Stop::forfeit(side, Fault::new(Ending::IllegalMove, reason));
            match players[side].choose(game, &go) {
                Err(fault) => return Stop::forfeit(side, fault),
                Ok((Action::Resign, _)) => return stop(Some(!color), Ending::Resignation),
                Ok((Action::Declare, _)) if game.allows(Action::Declare) => {
                    return stop(Some(color), Ending::Declaration);
                }
                Ok((Action::Declare, _)) => {
                    return illegal("it declared a win that the rules do not give".into());
                }
                Ok((Action::Play(mv), spent)) => match game.play(mv) {
                    Ok(()) => times.push(spent),
                    Err(error) => return illegal(error.to_string()),
                },
            }
        }
    }
}
