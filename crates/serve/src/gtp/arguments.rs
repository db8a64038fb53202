//! The reading of a command's arguments, and the forms of a reply.

use std::fmt::Display;
use std::str::FromStr;

use sodan_go::Color;
use sodan_gtp::Command;

/// The text of a reply, or of a refusal.
pub(super) type Reply = Result<String, String>;

pub(super) fn done() -> Reply {
    Ok(String::new())
}

/// Exactly `N` arguments.
pub(super) fn arguments<const N: usize>(command: &Command) -> Result<[&str; N], String> {
    let wrong = |found: Vec<_>| {
        format!("syntax error: {} takes {N} argument(s), not {}", command.name(), found.len())
    };
    command.args().try_into().map_err(wrong)
}

/// One argument, or none.
pub(super) fn optional(command: &Command) -> Result<Option<&str>, String> {
    if command.rest().is_empty() { Ok(None) } else { arguments(command).map(|[only]| Some(only)) }
}

/// Colours, each with a point or a move.
pub(super) fn colored<T: FromStr<Err: Display>>(command: &Command) -> Result<Vec<(Color, T)>, String> {
    let pair = |words: &[&str]| match words {
        [color, what] => Ok((parse(color)?, parse(what)?)),
        _ => Err("syntax error: each colour needs a point".to_owned()),
    };
    command.args().chunks(2).map(pair).collect()
}

pub(super) fn parse<T: FromStr<Err: Display>>(argument: &str) -> Result<T, String> {
    argument.parse().map_err(|error| format!("syntax error: {error}"))
}

pub(super) fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
