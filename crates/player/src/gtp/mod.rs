//! The player's GTP commands: one table, and the reading of their arguments.

mod analysis;
mod board;
mod gogui;
pub(crate) mod graphics;
mod moves;
mod parameters;
mod scoring;
mod time;

use std::fmt::Display;
use std::str::FromStr;

use sodan_go::Color;
use sodan_gtp::{Command, Engine, Exchange};

use self::analysis::Dialect;
use crate::Player;
use crate::choice::Errand;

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
    ("genmove", |player, command, exchange| moves::genmove(player, command, exchange, Errand::Play)),
    ("reg_genmove", |player, command, exchange| moves::genmove(player, command, exchange, Errand::Advise)),
    ("time_settings", |player, command, _| time::time_settings(player, command)),
    ("time_left", |player, command, _| time::time_left(player, command)),
    ("cputime", |_, _, _| time::cputime()),
    ("final_score", |player, command, _| scoring::final_score(player, command)),
    ("final_status_list", |player, command, _| scoring::final_status_list(player, command)),
    ("kgs-rules", |player, command, _| board::rules(player, command)),
    ("kgs-time_settings", |player, command, _| time::named_settings(player, command)),
    ("kgs-genmove_cleanup", |player, command, exchange| {
        moves::genmove(player, command, exchange, Errand::CleanUp)
    }),
    ("kgs-game_over", |player, _, _| moves::game_over(player)),
    ("kata-time_settings", |player, command, _| time::named_settings(player, command)),
    ("kata-list_time_settings", |_, _, _| Ok(time::SYSTEMS.into())),
    ("lz-analyze", |player, command, exchange| Dialect::Leela.analyze(player, command, exchange)),
    ("kata-analyze", |player, command, exchange| Dialect::Kata.analyze(player, command, exchange)),
    ("lz-genmove_analyze", |player, command, exchange| Dialect::Leela.genmove(player, command, exchange)),
    ("kata-genmove_analyze", |player, command, exchange| Dialect::Kata.genmove(player, command, exchange)),
    ("gogui-analyze_commands", |_, _, _| Ok(gogui::ANALYZE_COMMANDS.into())),
    ("gogui-interrupt", |_, _, _| done()),
    ("gogui-setup", |player, command, _| board::setup(player, command)),
    ("gogui-setup_player", |player, command, _| board::setup_player(player, command)),
    ("gogui-play_sequence", |player, command, _| moves::play_sequence(player, command)),
    ("gg-undo", |player, command, _| moves::undo_several(player, command)),
    ("sodan-ballots", gogui::ballots),
    ("sodan-last_ballots", |player, command, _| gogui::last_ballots(player, command)),
    ("sodan-opinions", gogui::opinions),
    ("sodan-variation", gogui::variation),
    ("sodan-heat_map", |player, command, _| gogui::heat_map(player, command)),
    ("sodan-ownership", gogui::ownership),
    ("sodan-param", |player, command, _| parameters::of_player(player, command)),
    ("sodan-param_search", |player, command, _| parameters::of_search(player, command)),
];

impl Engine for Player {
    fn execute(&mut self, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
        handler(command.name()).ok_or("unknown command")?(self, command, exchange)
    }

    fn idle(&mut self, is_over: &dyn Fn() -> bool) {
        self.ponder(is_over);
    }
}

/// Whether the client wants a search with a budget to end now. A command that waits is no reason.
fn is_called_off(exchange: &Exchange<'_>) -> bool {
    exchange.interrupted() || exchange.abandoned() || exchange.output_closed()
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

/// One argument, or none.
fn optional(command: &Command) -> Result<Option<&str>, String> {
    if command.rest().is_empty() { Ok(None) } else { arguments(command).map(|[only]| Some(only)) }
}

/// Colours, each with a point or a move.
fn colored<T: FromStr<Err: Display>>(command: &Command) -> Result<Vec<(Color, T)>, String> {
    let pair = |words: &[&str]| match words {
        [color, what] => Ok((parse(color)?, parse(what)?)),
        _ => Err("syntax error: each colour needs a point".to_owned()),
    };
    command.args().chunks(2).map(pair).collect()
}

fn parse<T: FromStr<Err: Display>>(argument: &str) -> Result<T, String> {
    argument.parse().map_err(|error| format!("syntax error: {error}"))
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
