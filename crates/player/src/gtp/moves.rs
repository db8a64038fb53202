//! Commands that play, choose and take back moves.

use sodan_consult::{Flow, Played};
use sodan_go::{IllegalMove, Move};
use sodan_gtp::{Command, Exchange};

use super::{Reply, arguments, done, parse};
use crate::Player;
use crate::player::Commitment;

/// Clients replay games from other rules and lose sync on a refusal, so a repetition is accepted.
pub(super) fn play(player: &mut Player, command: &Command) -> Reply {
    let [color, played] = arguments(command)?;
    match player.game.replay(parse(color)?, parse(played)?) {
        Ok(()) => done(),
        Err(error @ IllegalMove::TooLong) => Err(error.to_string()),
        // Clients look for exactly this text.
        Err(_) => Err("illegal move".into()),
    }
}

pub(super) fn undo(player: &mut Player, command: &Command) -> Reply {
    let [] = arguments(command)?;
    player.take_back_to(player.game.moves().len().checked_sub(1).ok_or("cannot undo")?);
    done()
}

pub(super) fn genmove(player: &mut Player, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
    choose(player, command, exchange, Commitment::Play)
}

pub(super) fn reg_genmove(player: &mut Player, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
    choose(player, command, exchange, Commitment::Advise)
}

fn choose(player: &mut Player, command: &Command, exchange: &Exchange<'_>, commitment: Commitment) -> Reply {
    let [color] = arguments(command)?;
    let color = parse(color)?;
    player.game.check(color, Move::Pass).map_err(|error| error.to_string())?;
    let flow = || if exchange.interrupted() { Flow::Stop } else { Flow::Continue };
    match player.choose(color, commitment, |_| flow()).map_err(|error| error.to_string())? {
        Played::Move(played) => Ok(played.to_string()),
        _ => Ok("resign".into()),
    }
}
