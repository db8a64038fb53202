//! Commands that play, choose and take back moves.

use std::time::Duration;

use sodan_consult::{Analysis, Observer, Played};
use sodan_engine::Purpose;
use sodan_go::{Color, IllegalMove, Move};
use sodan_gtp::{Command, Exchange};

use super::arguments::{Reply, arguments, colored, done, optional, parse};
use super::session::{Client, Session, is_called_off};
use super::{chat, graphics};

const LIVE_INTERVAL: Duration = Duration::from_millis(250);

pub(super) fn play(session: &mut Session, command: &Command) -> Reply {
    let [color, played] = arguments(command)?;
    session.engine.play(parse(color)?, parse(played)?).map_err(refusal).and(done())
}

/// Plays all of the moves, or none.
pub(super) fn play_sequence(session: &mut Session, command: &Command) -> Reply {
    let mut game = session.engine.game().clone();
    for (color, played) in colored(command)? {
        game.replay(color, played).map_err(refusal)?;
    }
    session.engine.set_position(game);
    done()
}

fn refusal(error: IllegalMove) -> String {
    // Clients look for exactly this text.
    if error == IllegalMove::TooLong { error.to_string() } else { "illegal move".into() }
}

pub(super) fn undo(session: &mut Session, command: &Command) -> Reply {
    let [] = arguments(command)?;
    undo_several(session, command)
}

pub(super) fn undo_several(session: &mut Session, command: &Command) -> Reply {
    let moves = optional(command)?.map_or(Ok(1), parse)?;
    session.engine.game().moves().len().checked_sub(moves).ok_or("cannot undo")?;
    session.engine.undo(moves);
    done()
}

pub(super) fn genmove(
    session: &mut Session,
    command: &Command,
    exchange: &Exchange<'_>,
    purpose: Purpose,
) -> Reply {
    let [color] = arguments(command)?;
    let (color, is_live) = (parse(color)?, session.live_graphics);
    choose(session, color, purpose, &mut Waiting { exchange, color, is_live })
}

pub(super) fn choose(
    session: &mut Session,
    color: Color,
    purpose: Purpose,
    observer: &mut dyn Observer<Move>,
) -> Reply {
    let is_played = purpose != Purpose::Advise;
    if is_played {
        session.journal.take_turn(&session.engine, color);
    }
    let vote = session.engine.choose(color, purpose, observer).map_err(|error| error.to_string())?;
    if is_played {
        session.journal.note_vote(&session.engine, color);
        (session.client == Some(Client::Gtp2ogs)).then(|| chat::tell_ogs(session));
    }
    match vote.played() {
        Played::Move(played) => Ok(played.to_string()),
        Played::Resign => Ok("resign".into()),
    }
}

/// A client that waits for `color`'s move.
struct Waiting<'a, 'b> {
    exchange: &'a Exchange<'b>,
    color: Color,
    is_live: bool,
}

impl Observer<Move> for Waiting<'_, '_> {
    fn is_impatient(&mut self) -> bool {
        is_called_off(self.exchange)
    }

    fn interval(&self) -> Option<Duration> {
        self.is_live.then_some(LIVE_INTERVAL)
    }

    fn show(&mut self, analysis: &Analysis<Move>) {
        graphics::show_live(self.color, analysis);
    }
}

/// There is no reply to ponder on any more.
pub(super) fn game_over(session: &mut Session) -> Reply {
    session.engine.stop_pondering();
    session.journal.close();
    done()
}
