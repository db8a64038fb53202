//! Commands that play, choose and take back moves.

use sodan_consult::Played;
use sodan_go::{Color, Game, IllegalMove, Move};
use sodan_gtp::{Command, Exchange};

use super::{Reply, arguments, colored, done, is_called_off, optional, parse};
use crate::Player;
use crate::choice::Errand;
use crate::sitting::Audience;

pub(super) fn play(player: &mut Player, command: &Command) -> Reply {
    let [color, played] = arguments(command)?;
    replay(&mut player.game, parse(color)?, parse(played)?)
}

/// Plays all of the moves, or none.
pub(super) fn play_sequence(player: &mut Player, command: &Command) -> Reply {
    let mut game = player.game.clone();
    for (color, played) in colored(command)? {
        replay(&mut game, color, played)?;
    }
    player.game = game;
    done()
}

/// Clients replay games from other rules and lose sync on a refusal, so a repetition is accepted.
fn replay(game: &mut Game, color: Color, played: Move) -> Reply {
    match game.replay(color, played) {
        Ok(()) => done(),
        Err(error @ IllegalMove::TooLong) => Err(error.to_string()),
        // Clients look for exactly this text.
        Err(_) => Err("illegal move".into()),
    }
}

pub(super) fn undo(player: &mut Player, command: &Command) -> Reply {
    let [] = arguments(command)?;
    undo_several(player, command)
}

pub(super) fn undo_several(player: &mut Player, command: &Command) -> Reply {
    let moves = optional(command)?.map_or(Ok(1), parse)?;
    player.take_back_to(player.game.moves().len().checked_sub(moves).ok_or("cannot undo")?);
    done()
}

pub(super) fn genmove(
    player: &mut Player,
    command: &Command,
    exchange: &Exchange<'_>,
    errand: Errand,
) -> Reply {
    let [color] = arguments(command)?;
    choose(player, parse(color)?, errand, &mut || is_called_off(exchange))
}

pub(super) fn choose(
    player: &mut Player,
    color: Color,
    errand: Errand,
    audience: &mut dyn Audience,
) -> Reply {
    match player.choose(color, errand, audience).map_err(|error| error.to_string())? {
        Played::Move(played) => Ok(played.to_string()),
        _ => Ok("resign".into()),
    }
}

/// There is no reply to ponder on any more.
pub(super) fn game_over(player: &mut Player) -> Reply {
    player.own_move = None;
    done()
}
