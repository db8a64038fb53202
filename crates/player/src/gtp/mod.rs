//! The player's GTP commands: one table, and the reading of their arguments.

mod board;
mod moves;
mod scoring;
mod time;

use std::fmt::Display;
use std::str::FromStr;

use sodan_gtp::{Command, Engine, Exchange};

use crate::Player;

/// The text of a reply, or of a refusal.
type Reply = Result<String, String>;
type Handler = fn(&mut Player, &Command, &mut Exchange<'_>) -> Reply;

const COMMANDS: &[(&str, Handler)] = &[
    ("protocol_version", |_, _, _| Ok("2".into())),
    ("name", |_, _, _| Ok("Sodan".into())),
    ("version", |player, _, _| Ok(player.version())),
    ("known_command", |_, command, _| known_command(command)),
    ("list_commands", |_, _, _| Ok(joined(COMMANDS.iter().map(|(name, _)| name), "\n"))),
    ("quit", |_, _, _| done()),
    ("boardsize", |player, command, _| board::boardsize(player, command)),
    ("clear_board", |player, command, _| board::clear_board(player, command)),
    ("komi", |player, command, _| board::komi(player, command)),
    ("get_komi", |player, _, _| Ok(player.game.komi().to_string())),
    ("fixed_handicap", |player, command, _| board::fixed_handicap(player, command)),
    ("place_free_handicap", |player, command, _| board::place_free_handicap(player, command)),
    ("set_free_handicap", |player, command, _| board::set_free_handicap(player, command)),
    ("loadsgf", |player, command, _| board::loadsgf(player, command)),
    ("showboard", |player, _, _| Ok(format!("\n{}", player.game))),
    ("play", |player, command, _| moves::play(player, command)),
    ("undo", |player, command, _| moves::undo(player, command)),
    ("genmove", moves::genmove),
    ("reg_genmove", moves::reg_genmove),
    ("time_settings", |player, command, _| time::time_settings(player, command)),
    ("time_left", |player, command, _| time::time_left(player, command)),
    ("cputime", |_, _, _| time::cputime()),
    ("final_score", |player, command, _| scoring::final_score(player, command)),
    ("final_status_list", |player, command, _| scoring::final_status_list(player, command)),
];

impl Engine for Player {
    fn execute(&mut self, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
        handler(command.name()).ok_or("unknown command")?(self, command, exchange)
    }
}

fn handler(name: &str) -> Option<Handler> {
    COMMANDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, handler)| handler)
}

fn known_command(command: &Command) -> Reply {
    let [name] = arguments(command)?;
    Ok(handler(name).is_some().to_string())
}

fn done() -> Reply {
    Ok(String::new())
}

/// Exactly `N` arguments.
fn arguments<const N: usize>(command: &Command) -> Result<[&str; N], String> {
    let wrong = |found: Vec<_>| {
        format!("syntax error: {} takes {N} argument(s), not {}", command.name(), found.len())
    };
    command.args().try_into().map_err(wrong)
}

fn parse<T: FromStr<Err: Display>>(argument: &str) -> Result<T, String> {
    argument.parse().map_err(|error| format!("syntax error: {error}"))
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
