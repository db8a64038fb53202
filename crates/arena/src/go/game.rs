//! One game between two fresh engines, from their start to the record.

use sodan_go::{Color, Game, IllegalMove, Move};
use sodan_process::Launch;
use sodan_records::Writer;

use super::player::Player;
use super::scoring::{COUNTER, Scorer, Verdict};
use super::{GoSettings, opening};
use crate::Error;
use crate::fixture::{Fixture, Played};
use crate::outcome::{BySide, Ending, Fault, Outcome, Role, Side};
use crate::settings::Versions;

/// Why play stopped.
enum Stop {
    Passes,
    MoveLimit,
    Resigned(Side),
    Forfeited(Side, Fault),
}

impl Fixture {
    pub(super) fn side(&self, color: Color) -> Side {
        if color == Color::Black { self.black } else { !self.black }
    }

    fn color(&self, side: Side) -> Color {
        if side == self.black { Color::Black } else { Color::White }
    }
}

/// A game under way.
struct Table<'a> {
    game: Game,
    players: BySide<Player>,
    fixture: &'a Fixture,
    max_moves: usize,
    /// The number of moves after which play was resumed.
    resumed: Option<usize>,
}

impl GoSettings {
    /// Starts each engine, sets up the board, tests its rules, and learns its version.
    pub(crate) fn audition(&self, fixture: &Fixture) -> Result<Versions, Error> {
        let start = self.start()?;
        let hear = |role: Role, launch: &Launch| {
            let mut player = Player::start(role, launch, fixture.timeout)?;
            let version = player.introduce().and_then(|it| player.prepare(&start, self.time).map(|()| it));
            let version = version.map_err(|fault| Error::program(role, fault))?;
            self.probe(role, &mut player).map(|()| version)
        };
        Ok(Versions {
            players: BySide::try_from_fn(|side| hear(side.role(), &fixture.players[side]))?,
            referee: fixture.referee.as_ref().map(|launch| hear(Role::Referee, launch)).transpose()?,
        })
    }

    /// The record is SGF.
    pub(crate) fn play(
        &self,
        fixture: &Fixture,
        versions: &Versions,
        names: &BySide<String>,
    ) -> Result<Played, Error> {
        let game = self.opening(fixture.opening, fixture.opening_number)?;
        let opening_moves = game.moves().len();
        let players =
            BySide::try_from_fn(|side| Player::start(side.role(), &fixture.players[side], fixture.timeout))?;
        let mut table = Table { game, players, fixture, max_moves: self.max_moves, resumed: None };
        let stop = self.seat(&mut table, versions)?.unwrap_or_else(|| table.alternate());
        let cost = BySide::from_fn(|side| table.players[side].cost());
        let mut scorer = Scorer { fixture, notes: Vec::new() };
        let (stop, verdict) = table.conclude(stop, &mut scorer)?;
        let reached_move_limit = matches!(stop, Stop::MoveLimit);

        let beaten = |loser: Side, how: char| (Some(!loser), format!("{}+{how}", fixture.color(!loser)));
        let mut last_words = String::new();
        let ((winner, result), ending) = match stop {
            Stop::Resigned(loser) => (beaten(loser, 'R'), Ending::Resignation),
            Stop::Forfeited(loser, Fault { ending, reason, words }) => {
                scorer.notes.push(format!("{} forfeits: {reason}", loser.role()));
                last_words = words;
                (beaten(loser, if ending == Ending::Time { 'T' } else { 'F' }), ending)
            }
            Stop::Passes | Stop::MoveLimit => {
                let Verdict { score, ending } = verdict.map_or_else(|| scorer.settle(&table.game), Ok)?;
                ((score.winner().map(|color| fixture.side(color)), score.to_string()), ending)
            }
        };
        let note = (!scorer.notes.is_empty()).then(|| scorer.notes.join("; "));

        let game = &table.game;
        let mut record = Writer::new(game);
        for side in Side::ALL {
            record = record.player(fixture.color(side), format!("{} ({})", names[side], side.name()));
        }
        record = record.result(&result).event(format!("game {}", fixture.game.0));
        if opening_moves > 0 {
            record = record.comment(opening_moves, "The given opening ends here.");
        }
        if let Some(moves) = table.resumed {
            record = record.comment(moves, "Play resumes, to capture the dead stones.");
        }
        let closing = note.clone().unwrap_or_else(|| format!("Decided by {ending}."));
        let record = record.comment(game.moves().len(), closing).to_string();
        let (game, moves, black) = (fixture.game, opening::notation(game), fixture.black);
        let outcome = Outcome { game, black, winner, result, ending, note, reached_move_limit, moves, cost };
        Ok(Played { outcome, record, last_words })
    }

    /// Brings both engines to the opening's end, unless one forfeits on the way.
    fn seat(&self, table: &mut Table<'_>, versions: &Versions) -> Result<Option<Stop>, Error> {
        for side in Side::ALL {
            let introduced = table.players[side].introduce();
            introduced.iter().try_for_each(|now| versions.confirm(side, now))?;
            if let Err(fault) = introduced.and_then(|_| table.players[side].prepare(&table.game, self.time)) {
                return Ok(Some(Stop::Forfeited(side, fault)));
            }
        }
        Ok(None)
    }
}

impl Table<'_> {
    fn alternate(&mut self) -> Stop {
        while self.game.passes() < 2 {
            if self.game.moves().len() >= self.max_moves {
                return Stop::MoveLimit;
            }
            let color = self.game.to_move();
            let side = self.fixture.side(color);
            let choice = self.players[side].choose(color);
            if let Err(stop) = self.make(choice, &[!side]) {
                return stop;
            }
        }
        Stop::Passes
    }

    /// Hears the engines on a game that is to be counted, and lets them play on where that settles it.
    fn conclude(&mut self, stop: Stop, scorer: &mut Scorer<'_>) -> Result<(Stop, Option<Verdict>), Error> {
        if !matches!(stop, Stop::Passes | Stop::MoveLimit) {
            return Ok((stop, None));
        }
        let verdict = scorer.hear(&self.game, &mut self.players)?;
        // Under territory scoring, further moves would change the score.
        let can_prove = !self.game.rules().counts_territory()
            && scorer.notes.is_empty()
            && Side::ALL.into_iter().all(|side| self.players[side].cleans_up());
        let resumes = matches!(stop, Stop::Passes)
            && self.resumed.is_none()
            && (verdict.is_none() && can_prove || scorer.finds_dead_left(&self.game, &self.players)?);
        if !resumes {
            return Ok((stop, verdict));
        }
        self.resumed = Some(self.game.moves().len());
        let stop = self.clean_up(scorer)?;
        self.conclude(stop, scorer)
    }

    /// Plays on, off the clock, to two more passes. Sodan moves for an engine that has no command for it.
    fn clean_up(&mut self, scorer: &Scorer<'_>) -> Result<Stop, Error> {
        let start = self.game.moves().len();
        while self.game.passes().min(self.game.moves().len() - start) < 2 {
            if self.game.moves().len() >= self.max_moves {
                return Ok(Stop::MoveLimit);
            }
            let color = self.game.to_move();
            let side = self.fixture.side(color);
            let made = if self.players[side].cleans_up() {
                let choice = self.players[side].clean_up(color);
                self.make(choice, &[!side])
            } else {
                let choice = scorer.counter(&self.game)?.clean_up(color);
                self.make(Ok(choice.map_err(|fault| Error::program(COUNTER, fault))?), &Side::ALL)
            };
            if let Err(stop) = made {
                return Ok(stop);
            }
        }
        Ok(Stop::Passes)
    }

    /// Plays the choice of the side to move, and tells the `listeners`.
    fn make(&mut self, choice: Result<Option<Move>, Fault>, listeners: &[Side]) -> Result<(), Stop> {
        let color = self.game.to_move();
        let side = self.fixture.side(color);
        let played = choice.map_err(|fault| Stop::Forfeited(side, fault))?.ok_or(Stop::Resigned(side))?;
        if let Err(error) = self.game.play(color, played) {
            let reason = format!("at {color} {played}, {error}");
            let is_disputable = matches!(error, IllegalMove::Superko | IllegalMove::Suicide);
            let fault = if is_disputable && !self.players[side].knows_rules {
                Fault::new(
                    Ending::Protocol,
                    format!("{reason}; it takes no rules by GTP, so give them in its command"),
                )
            } else {
                Fault::new(Ending::IllegalMove, reason)
            };
            return Err(Stop::Forfeited(side, fault));
        }
        let tell =
            |&side: &Side| self.players[side].tell(color, played).map_err(|it| Stop::Forfeited(side, it));
        listeners.iter().try_for_each(tell)
    }
}
