//! The `go` command, and the time that it leaves for a move.

use std::num::NonZeroU64;
use std::time::Duration;

use super::Options;
use crate::Color;

const DEFAULT_MOVE_TIME: Duration = Duration::from_secs(3);
/// Main time is spread as if so many moves were always still to come.
const HORIZON: u32 = 40;
/// A search and three extensions.
const STAGES: u32 = 4;
/// The most that is set aside for members to answer `stop`.
const ANSWER: Duration = Duration::from_millis(300);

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

/// When members are stopped, and when the move is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Allowance {
    pub target: Duration,
    pub maximum: Duration,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Go {
    pub mode: Mode,
    pub nodes: Option<NonZeroU64>,
    move_time: Option<Duration>,
    clock: Option<Clock>,
    /// The first word that was not understood.
    pub ignored: Option<String>,
}

impl Go {
    pub fn parse(arguments: &str, mover: Color) -> Self {
        let mut go = Self::default();
        let mut words = arguments.split_whitespace().peekable();
        while let Some(word) = words.next() {
            // Some programs count a fallen flag below zero.
            let number = words.next_if(|it| it.parse::<i64>().is_ok()).map(|it| it.parse().unwrap_or(0_u64));
            match (word, number.map(Duration::from_millis), mover) {
                ("ponder", ..) => go.mode = Mode::Ponder,
                ("infinite", ..) if go.mode == Mode::Play => go.mode = Mode::Infinite,
                ("mate", ..) => go.mode = Mode::Mate,
                ("nodes", Some(_), _) => go.nodes = number.and_then(NonZeroU64::new),
                ("movetime", time @ Some(_), _) => go.move_time = time,
                ("byoyomi", Some(time), _) => go.clock.get_or_insert_default().byoyomi = time,
                ("btime", Some(time), Color::Black) | ("wtime", Some(time), Color::White) => {
                    go.clock.get_or_insert_default().main = time;
                }
                ("binc", Some(time), Color::Black) | ("winc", Some(time), Color::White) => {
                    go.clock.get_or_insert_default().increment = time;
                }
                ("btime" | "wtime" | "binc" | "winc", Some(_), _) | ("infinite", ..) => {}
                _ => drop(go.ignored.get_or_insert_with(|| format!("{word:.40}"))),
            }
        }
        go
    }

    /// `None` if nodes alone limit the move.
    pub fn allowance(&self, options: &Options) -> Option<Allowance> {
        let is_unlimited = self.clock.is_none() && self.nodes.or(options.nodes).is_none();
        let fixed = self.move_time.or(options.move_time).or(is_unlimited.then_some(DEFAULT_MOVE_TIME));
        let fixed =
            fixed.map(|target| Allowance { target, maximum: (target + ANSWER).saturating_mul(STAGES) });
        let clocked = self.clock.map(|Clock { main, increment, byoyomi }| {
            let share = main / HORIZON + increment;
            // Programs differ on whether `main` already holds this move's increment.
            let maximum =
                (share * STAGES + byoyomi).min((main.max(increment) + byoyomi).saturating_sub(options.lag));
            Allowance { target: (share + byoyomi).min(maximum - (maximum / 4).min(ANSWER)), maximum }
        });
        let tighter = |one: Allowance, other: Allowance| Allowance {
            target: one.target.min(other.target),
            maximum: one.maximum.min(other.maximum),
        };
        fixed.into_iter().chain(clocked).reduce(tighter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn milliseconds(arguments: &str) -> Option<[u128; 2]> {
        let allowance = Go::parse(arguments, Color::White).allowance(&Options::default())?;
        Some([allowance.target.as_millis(), allowance.maximum.as_millis()])
    }

    #[test]
    fn the_movers_clock_gives_the_time() {
        assert_eq!(milliseconds("btime 1 wtime 400000"), Some([10_000, 40_000]));
        assert_eq!(milliseconds("wtime 1000"), Some([25, 100]));
        assert_eq!(milliseconds("btime 0 wtime 0 byoyomi 5000"), Some([4600, 4900]));
        assert_eq!(milliseconds("btime 9 wtime 2000 binc 1 winc 2000"), Some([1600, 1900]));
        assert_eq!(milliseconds("btime 0 wtime -5"), Some([0, 0]));
        assert_eq!(milliseconds("wtime 400000 movetime 200"), Some([200, 2000]));
        assert_eq!(milliseconds(""), Some([3000, 13_200]));
        assert_eq!(milliseconds("nodes 5"), None);
        assert!(milliseconds(&format!("wtime {0} winc {0} byoyomi {0} movetime {0}", i64::MAX)).is_some());
    }
}
