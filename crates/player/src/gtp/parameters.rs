//! Settings that can be changed while the engine runs, in the form of GoGui's parameter dialogs.
//!
//! With no arguments a command lists `[type] name value` lines, and with a name and a value it sets one.

use std::num::NonZeroU64;

use sodan_gtp::Command;
use sodan_search::Parameter;

use super::{Reply, arguments, done, joined, parse};
use crate::{Options, Player};

pub(super) fn of_player(player: &mut Player, command: &Command) -> Reply {
    let options = &mut player.options;
    if command.rest().is_empty() {
        let lines = [
            format!("[list/1/2/3/4/5/6/7/8/9/10] level {}", options.level),
            format!("[string] playouts {}", options.playouts.map_or(0, NonZeroU64::get)),
            format!("[string] move_time {}", options.move_time.unwrap_or_default().as_secs_f64()),
            format!("[string] resign {}", options.resign),
            format!("[string] lag {}", options.lag.as_secs_f64()),
            format!("[list/chinese/japanese/aga/tromp-taylor] rules {}", player.game.rules()),
            format!("[bool] courtesy {}", u8::from(options.courtesy)),
            format!("[bool] ponder {}", u8::from(options.ponder)),
            format!("[bool] live_graphics {}", u8::from(options.live_graphics)),
        ];
        return Ok(lines.join("\n"));
    }
    let [name, value] = arguments(command)?;
    let wrong = |reason| format!("syntax error: {reason}");
    match name {
        "level" => options.level = parse(value)?,
        "playouts" => options.playouts = NonZeroU64::new(parse(value)?),
        "move_time" => {
            options.move_time = Some(Options::seconds(value).map_err(wrong)?).filter(|time| !time.is_zero());
        }
        "resign" => options.resign = Options::chance(value).map_err(wrong)?,
        "lag" => options.lag = Options::seconds(value).map_err(wrong)?,
        "rules" => player.set_rules(parse(value)?),
        "courtesy" => options.courtesy = switch(value)?,
        "ponder" => options.ponder = switch(value)?,
        "live_graphics" => options.live_graphics = switch(value)?,
        _ => return Err(format!("unknown parameter {name:.40}")),
    }
    player.shown = None;
    done()
}

pub(super) fn of_search(player: &mut Player, command: &Command) -> Reply {
    let mut settings = player.options.settings.clone();
    if command.rest().is_empty() {
        let line = |parameter: &Parameter| {
            let (name, value) = (parameter.name(), settings.value(parameter, player.game.size()));
            if parameter.help().starts_with("Switch") {
                format!("[bool] {name} {}", u8::from(value >= 0.5))
            } else {
                format!("[string] {name} {value}")
            }
        };
        return Ok(joined(Parameter::all().iter().map(line), "\n"));
    }
    let [name, value] = arguments(command)?;
    settings.set(name, value).map_err(|error| error.to_string())?;
    player.reseat(settings).map_err(|error| error.to_string())?;
    done()
}

fn switch(value: &str) -> Result<bool, String> {
    match value {
        "1" | "true" => Ok(true),
        "0" | "false" => Ok(false),
        _ => Err("syntax error: a switch is 0 or 1".into()),
    }
}
