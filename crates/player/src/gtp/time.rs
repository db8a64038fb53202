//! Commands about time.

use std::time::Duration;

use sodan_gtp::Command;

use super::{Reply, arguments, done, parse};
use crate::Player;
use crate::clock::{GameClock, Remaining, TimeControl};

/// Longer times are read as this, a year, so that no sum of them overflows.
const MAX_SECONDS: f64 = 365.0 * 86_400.0;

fn seconds(argument: &str) -> Result<Duration, String> {
    let seconds: f64 = parse(argument)?;
    if seconds.is_finite() && seconds >= 0.0 {
        Ok(Duration::from_secs_f64(seconds.min(MAX_SECONDS)))
    } else {
        Err(format!("syntax error: {seconds} is not a number of seconds"))
    }
}

pub(super) fn time_settings(player: &mut Player, command: &Command) -> Reply {
    let [main, period, stones] = arguments(command)?;
    let control = TimeControl { main: seconds(main)?, period: seconds(period)?, stones: parse(stones)? };
    // A period with no stones is GTP's way to say no limit; no time at all can mean nothing else.
    let is_unlimited = if control.period.is_zero() { control.main.is_zero() } else { control.stones == 0 };
    player.clock = GameClock::new(Some(control).filter(|_| !is_unlimited));
    done()
}

pub(super) fn time_left(player: &mut Player, command: &Command) -> Reply {
    let [color, time, stones] = arguments(command)?;
    player.clock.set_remaining(parse(color)?, Remaining { time: seconds(time)?, stones: parse(stones)? });
    done()
}

pub(super) fn cputime() -> Reply {
    let time = sodan_process::own_cpu_time().ok_or("this system does not tell CPU time")?;
    Ok(format!("{:.3}", time.as_secs_f64()))
}
