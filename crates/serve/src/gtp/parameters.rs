//! Settings that can be changed while the engine runs, in the form of GoGui's parameter dialogs.
//!
//! With no arguments a command lists `[type] name value` lines, and with a name and a value it sets one.

use std::num::NonZeroU64;

use sodan_consult::{Seconds, WinProbability};
use sodan_gtp::Command;
use sodan_search::{Settings, Value};

use super::arguments::{Reply, arguments, done, joined, parse};
use super::session::Session;

pub(super) fn of_player(session: &mut Session, command: &Command) -> Reply {
    let mut options = session.engine.options().clone();
    if command.rest().is_empty() {
        let lines = [
            format!("[list/1/2/3/4/5/6/7/8/9/10] level {}", options.level),
            format!("[string] playouts {}", options.council.budget.work.map_or(0, NonZeroU64::get)),
            format!("[string] move_time {}", options.council.budget.time.unwrap_or_default().as_secs_f64()),
            format!("[string] resign {}", options.council.resign),
            format!("[string] lag {}", options.council.lag.as_secs_f64()),
            format!("[list/chinese/japanese/aga/tromp-taylor/ing] rules {}", session.engine.game().rules()),
            format!("[bool] courtesy {}", u8::from(options.courtesy)),
            format!("[bool] ponder {}", u8::from(options.ponder)),
            format!("[bool] live_graphics {}", u8::from(session.live_graphics)),
        ];
        return Ok(lines.join("\n"));
    }
    let [name, value] = arguments(command)?;
    match name {
        "level" => options.level = parse(value)?,
        "playouts" => options.council.budget.work = NonZeroU64::new(parse(value)?),
        "move_time" => {
            options.council.budget.time = Some(parse::<Seconds>(value)?.0).filter(|time| !time.is_zero());
        }
        "resign" => options.council.resign = parse::<WinProbability>(value)?.get(),
        "lag" => options.council.lag = parse::<Seconds>(value)?.0,
        "rules" => session.set_rules(parse(value)?),
        "courtesy" => options.courtesy = switch(value)?,
        "ponder" => options.ponder = switch(value)?,
        "live_graphics" => session.live_graphics = switch(value)?,
        _ => return Err(format!("unknown parameter {name:.40}")),
    }
    configure(session, |it| *it = options)
}

pub(super) fn of_search(session: &mut Session, command: &Command) -> Reply {
    let mut settings = session.engine.options().settings;
    if command.rest().is_empty() {
        let line = |(name, value)| {
            format!("[{}] {name} {value}", if matches!(value, Value::Switch(_)) { "bool" } else { "string" })
        };
        return Ok(joined(settings.values(session.engine.game().size()).into_iter().map(line), "\n"));
    }
    let [name, value] = arguments(command)?;
    settings.set(name, value).map_err(|error| error.to_string())?;
    let (options, size) = (session.engine.options(), session.engine.game().size());
    // GoGui's dialog may send back what it was shown.
    let is_changed = settings.values(size) != options.settings.values(size);
    if is_changed && Settings::is_idle(name, false) && options.judges_files().is_empty() {
        return Err(format!("{name} is a parameter of members that have a judge"));
    }
    configure(session, |options| options.settings = settings)
}

fn configure(session: &mut Session, change: impl FnOnce(&mut sodan_engine::Options)) -> Reply {
    session.shown = None;
    session.engine.configure(change).map_err(|error| error.to_string()).and(done())
}

fn switch(value: &str) -> Result<bool, String> {
    match value {
        "1" | "true" => Ok(true),
        "0" | "false" => Ok(false),
        _ => Err("syntax error: a switch is 0 or 1".into()),
    }
}
