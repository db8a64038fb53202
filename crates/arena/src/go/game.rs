//! One game between two fresh engines, from their start to the record.

use sodan_go::{Color, Game};
use sodan_process::Launch;
use sodan_records::Writer;

use super::player::Player;
use super::{GoSettings, opening, scoring};
use crate::Error;
use crate::outcome::{BySide, Ending, Fault, Outcome, Side};
use crate::runner::Fixture;
use crate::settings::Versions;

/// Why play stopped.
enum Stop {
    Passes,
    MoveLimit,
    Resigned(Side),
    Forfeited(Side, Fault),
}

impl Fixture {
    fn side(&self, color: Color) -> Side {
        if color == Color::Black { self.black } else { !self.black }
    }

    fn color(&self, side: Side) -> Color {
        if side == self.black { Color::Black } else { Color::White }
    }
}

impl GoSettings {
    /// Starts each engine, sets up the board, and learns its version.
    pub(crate) fn audition(&self, fixture: &Fixture) -> Result<Versions, Error> {
        let start = self.start()?;
        let hear = |role: &str, launch: &Launch| {
            let mut player = Player::start(role, launch, fixture.timeout)?;
            let version = player.introduce().and_then(|it| player.prepare(&start, self.time).map(|()| it));
            version.map_err(|fault| Error::Program(role.into(), fault.reason))
        };
        Ok(Versions {
            players: BySide::try_from_fn(|side| hear(&side.role(), &fixture.players[side]))?,
            referee: fixture.referee.as_ref().map(|launch| hear("the referee", launch)).transpose()?,
        })
    }

    /// The outcome, and the record as SGF.
    pub(crate) fn play(
        &self,
        fixture: &Fixture,
        versions: &Versions,
        names: &BySide<String>,
    ) -> Result<(Outcome, String), Error> {
        let mut game = self.opening(fixture.opening, fixture.opening_number)?;
        let opening_moves = game.moves().len();
        let mut players =
            BySide::try_from_fn(|side| Player::start(&side.role(), &fixture.players[side], fixture.timeout))?;
        let stop = match self.seat(&game, &mut players, versions)? {
            Some(stop) => stop,
            None => self.alternate(&mut game, &mut players, fixture),
        };
        let cost = BySide::from_fn(|side| players[side].cost());
        let reached_move_limit = matches!(stop, Stop::MoveLimit);

        let beaten = |loser: Side, how: char| (Some(!loser), format!("{}+{how}", fixture.color(!loser)));
        let ((winner, result), ending, note) = match stop {
            Stop::Resigned(loser) => (beaten(loser, 'R'), Ending::Resignation, None),
            Stop::Forfeited(loser, Fault { ending, reason }) => {
                let note = format!("{} forfeits: {reason}", loser.role());
                (beaten(loser, if ending == Ending::Time { 'T' } else { 'F' }), ending, Some(note))
            }
            Stop::Passes | Stop::MoveLimit => {
                let verdict = scoring::judge(&game, &mut players, fixture)?;
                let winner = verdict.score.and_then(|score| score.winner()).map(|color| fixture.side(color));
                let result = verdict.score.map_or_else(|| "?".into(), |score| score.to_string());
                ((winner, result), verdict.ending, verdict.note)
            }
        };

        let mut record = Writer::new(&game).result(&result).event(format!("game {}", fixture.game.0));
        for side in Side::ALL {
            record = record.player(fixture.color(side), format!("{} ({})", names[side], side.name()));
        }
        if opening_moves > 0 {
            record = record.comment(opening_moves, "The given opening ends here.");
        }
        let last_words = note.as_ref().map_or_else(|| format!("Decided by {ending}."), Clone::clone);
        let record = record.comment(game.moves().len(), last_words).to_string();
        let (moves, black) = (opening::notation(&game), fixture.black);
        let game = fixture.game;
        Ok((Outcome { game, black, winner, result, ending, note, reached_move_limit, moves, cost }, record))
    }

    /// Brings both engines to the opening's end, unless one forfeits on the way.
    fn seat(
        &self,
        game: &Game,
        players: &mut BySide<Player>,
        versions: &Versions,
    ) -> Result<Option<Stop>, Error> {
        for side in Side::ALL {
            let introduced = players[side].introduce();
            introduced.iter().try_for_each(|now| versions.confirm(side, now))?;
            if let Err(fault) = introduced.and_then(|_| players[side].prepare(game, self.time)) {
                return Ok(Some(Stop::Forfeited(side, fault)));
            }
        }
        Ok(None)
    }

    fn alternate(&self, game: &mut Game, players: &mut BySide<Player>, fixture: &Fixture) -> Stop {
        while game.passes() < 2 {
            if game.moves().len() >= self.max_moves {
                return Stop::MoveLimit;
            }
            let color = game.to_move();
            let side = fixture.side(color);
            let played = match players[side].choose(color) {
                Ok(Some(played)) => played,
                Ok(None) => return Stop::Resigned(side),
                Err(fault) => return Stop::Forfeited(side, fault),
            };
            if let Err(error) = game.play(color, played) {
                let reason = format!("at {color} {played}, {error}");
                return Stop::Forfeited(side, Fault { ending: Ending::IllegalMove, reason });
            }
            if let Err(fault) = players[!side].tell(color, played) {
                return Stop::Forfeited(!side, fault);
            }
        }
        Stop::Passes
    }
}
