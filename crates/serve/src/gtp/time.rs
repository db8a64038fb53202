//! Commands about time.

use std::time::Duration;

use sodan_consult::{Remaining, TimeControl};
use sodan_gtp::Command;

use super::arguments::{Reply, arguments, done, parse};
use super::session::Session;

pub(super) const SYSTEMS: &str = "none absolute byoyomi canadian fischer fischer-capped";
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

/// A limit of Fischer time, where a negative number means none.
fn limit(argument: &str) -> Result<Duration, String> {
    if parse::<f64>(argument)? < 0.0 { Ok(Duration::from_secs_f64(MAX_SECONDS)) } else { seconds(argument) }
}

pub(super) fn time_settings(session: &mut Session, command: &Command) -> Reply {
    let [main, period, stones] = arguments(command)?;
    let (main, period, stones) = (seconds(main)?, seconds(period)?, parse(stones)?);
    // A period with no stones is GTP's way to say no limit.
    let is_unlimited = stones == 0 && !period.is_zero();
    set(
        session,
        if is_unlimited { TimeControl::Unlimited } else { TimeControl::Canadian { main, period, stones } },
    )
}

/// `kgs-time_settings`, and KataGo's extension of it.
pub(super) fn named_settings(session: &mut Session, command: &Command) -> Reply {
    let words = command.rest().to_ascii_lowercase();
    let fischer = |main, increment, cap, longest| -> Result<_, String> {
        let (main, increment) = (seconds(main)?, seconds(increment)?);
        Ok(TimeControl::Fischer { main, increment, cap: limit(cap)?, longest: limit(longest)? })
    };
    let control = match *words.split_ascii_whitespace().collect::<Vec<_>>() {
        ["none"] => TimeControl::Unlimited,
        ["absolute", main] => TimeControl::Absolute { main: seconds(main)? },
        ["byoyomi", main, period, periods] => {
            TimeControl::Japanese { main: seconds(main)?, period: seconds(period)?, periods: parse(periods)? }
        }
        ["canadian", main, period, stones] => {
            TimeControl::Canadian { main: seconds(main)?, period: seconds(period)?, stones: parse(stones)? }
        }
        ["fischer", main, increment] => fischer(main, increment, "-1", "-1")?,
        ["fischer-capped", main, increment, cap, longest] => fischer(main, increment, cap, longest)?,
        _ => return Err(format!("syntax error: expected one of {SYSTEMS}, and its numbers")),
    };
    set(session, control)
}

fn set(session: &mut Session, control: TimeControl) -> Reply {
    // Overtime of no length is none, and no time at all can only mean no limit.
    let control = match control {
        TimeControl::Canadian { main, period, stones: count }
        | TimeControl::Japanese { main, period, periods: count }
            if period.is_zero() || count == 0 =>
        {
            TimeControl::Absolute { main }
        }
        other => other,
    };
    let is_empty = control == TimeControl::Absolute { main: Duration::ZERO };
    session.engine.set_time_control(if is_empty { TimeControl::Unlimited } else { control });
    done()
}

pub(super) fn time_left(session: &mut Session, command: &Command) -> Reply {
    let [color, time, count] = arguments(command)?;
    // A server that is lenient with an overrun may tell a time under 0.
    let is_overrun = parse::<f64>(time).is_ok_and(|time| time.is_finite() && time < 0.0);
    let time = if is_overrun { Duration::ZERO } else { seconds(time)? };
    session.engine.set_time_left(parse(color)?, Remaining { time, count: parse(count)? });
    done()
}

pub(super) fn cputime() -> Reply {
    let time = sodan_process::own_cpu_time().ok_or("this system does not tell CPU time")?;
    Ok(format!("{:.3}", time.as_secs_f64()))
}
