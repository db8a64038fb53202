//! The arguments of the `go` command.

use std::num::NonZeroU64;
use std::time::Duration;

use sodan_consult::TimeControl;
use sodan_shogi::{Color, Limits};

/// Longer times are read as this, a year, so that no sum of them overflows.
const LONGEST: Duration = Duration::from_secs(365 * 86_400);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Mode {
    #[default]
    Play,
    Ponder,
    Infinite,
    Mate,
}

/// The mover's clock.
#[derive(Clone, Copy, Debug, Default)]
struct Clock {
    main: Duration,
    increment: Duration,
    byoyomi: Duration,
}

impl From<Clock> for TimeControl {
    fn from(Clock { main, increment, byoyomi }: Clock) -> Self {
        if !byoyomi.is_zero() {
            Self::Japanese { main, period: byoyomi, periods: 1 }
        } else if !increment.is_zero() {
            // Programs differ on whether `main` already holds this move's increment.
            Self::Fischer { main: main.max(increment), increment, cap: LONGEST, longest: LONGEST }
        } else {
            Self::Absolute { main }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Go {
    pub mode: Mode,
    pub limits: Limits,
    /// The first word that was not understood.
    pub ignored: Option<String>,
}

impl Go {
    pub fn parse(arguments: &str, mover: Color) -> Self {
        let (mut go, mut clock) = (Self::default(), None::<Clock>);
        let mut words = arguments.split_whitespace().peekable();
        while let Some(word) = words.next() {
            // Some programs count a fallen flag below zero.
            let number = words.next_if(|it| it.parse::<i64>().is_ok()).map(|it| it.parse().unwrap_or(0_u64));
            match (word, number.map(|it| Duration::from_millis(it).min(LONGEST)), mover) {
                ("ponder", ..) => go.mode = Mode::Ponder,
                ("infinite", ..) if go.mode == Mode::Play => go.mode = Mode::Infinite,
                ("mate", time, _) => (go.mode, go.limits.budget.time) = (Mode::Mate, time),
                ("nodes", Some(_), _) => {
                    go.limits.budget.work = number.and_then(|it| NonZeroU64::new(it.max(1)))
                }
                ("movetime", time @ Some(_), _) => go.limits.budget.time = time,
                ("byoyomi", Some(time), _) => clock.get_or_insert_default().byoyomi = time,
                ("btime", Some(time), Color::Black) | ("wtime", Some(time), Color::White) => {
                    clock.get_or_insert_default().main = time;
                }
                ("binc", Some(time), Color::Black) | ("winc", Some(time), Color::White) => {
                    clock.get_or_insert_default().increment = time;
                }
                ("btime" | "wtime" | "binc" | "winc", Some(_), _) | ("infinite", ..) => {}
                _ => drop(go.ignored.get_or_insert_with(|| format!("{word:.40}"))),
            }
        }
        go.limits.clock = clock.map(TimeControl::from);
        go
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn milliseconds(arguments: &str) -> Option<[u128; 2]> {
        let clock = Go::parse(arguments, Color::White).limits.clock?;
        let allowance = clock.allowance(clock.start()?, 40, Duration::from_millis(100));
        Some([allowance.target.as_millis(), allowance.most.as_millis()])
    }

    #[test]
    fn the_movers_clock_gives_the_time() {
        assert_eq!(milliseconds("btime 1 wtime 400000"), Some([9675, 19_350]));
        assert_eq!(milliseconds("btime 0 wtime 0 byoyomi 5000"), Some([4400, 4400]));
        assert_eq!(milliseconds("btime 9 wtime 0 binc 1 winc 2000"), Some([800, 800]));
        assert_eq!(milliseconds("btime 0 wtime -5"), Some([0, 0]));
        assert_eq!(milliseconds("nodes 5"), None);
        assert!(milliseconds(&format!("wtime {0} winc {0} byoyomi {0} movetime {0}", i64::MAX)).is_some());
        assert_eq!(Go::parse("nodes 0", Color::Black).limits.budget.work, Some(NonZeroU64::MIN));
    }
}
