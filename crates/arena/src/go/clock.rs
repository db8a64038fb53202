//! The game clock: main time, then Canadian overtime, as GTP has it.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::Error;

/// Each side's time, in whole seconds: `300` is sudden death, `300+30/5` then gives 30 seconds for
/// every 5 moves, and `0+10` is 10 seconds a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TimeControl {
    main: u32,
    period: u32,
    stones: u32,
}

impl FromStr for TimeControl {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let read = || {
            let Some((main, overtime)) = text.split_once('+') else {
                return Some(Self {
                    main: text.parse().ok().filter(|&main| main > 0)?,
                    period: 0,
                    stones: 0,
                });
            };
            let (period, stones) = overtime.split_once('/').unwrap_or((overtime, "1"));
            let [period, stones] = [period, stones].map(|it| it.parse().ok().filter(|&it| it > 0));
            Some(Self { main: main.parse().ok()?, period: period?, stones: stones? })
        };
        read().ok_or_else(|| Error::settings("a time is MAIN or MAIN+PERIOD/STONES, in whole seconds"))
    }
}

impl fmt::Display for TimeControl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.period {
            0 => write!(f, "{}", self.main),
            period => write!(f, "{}+{period}/{}", self.main, self.stones),
        }
    }
}

impl TimeControl {
    pub(super) fn command(self) -> String {
        format!("time_settings {} {} {}", self.main, self.period, self.stones)
    }

    fn period(self) -> Duration {
        Duration::from_secs(self.period.into())
    }
}

/// One side's clock.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    control: TimeControl,
    left: Duration,
    /// The moves left in this period; 0 in main time.
    stones: u32,
}

impl Clock {
    pub fn new(control: TimeControl) -> Self {
        match control.main {
            0 => Self { control, left: control.period(), stones: control.stones },
            main => Self { control, left: Duration::from_secs(main.into()), stones: 0 },
        }
    }

    /// The arguments of `time_left` after the colour.
    pub fn reading(&self) -> String {
        format!("{} {}", self.left.as_secs(), self.stones)
    }

    /// The longest that the next move may take.
    pub fn allowance(&self) -> Duration {
        if self.stones == 0 { self.left + self.control.period() } else { self.left }
    }

    /// Charges a move, and says whether it came in time.
    pub fn charge(&mut self, spent: Duration) -> bool {
        if self.stones == 0 && spent > self.left {
            (self.left, self.stones) = (self.allowance(), self.control.stones);
        }
        let Some(left) = self.left.checked_sub(spent) else { return false };
        (self.left, self.stones) = match self.stones {
            1 => (self.control.period(), self.control.stones),
            stones => (left, stones.saturating_sub(1)),
        };
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The reading after each move, up to the one that is late.
    fn readings(control: &str, moves: &[u64]) -> Vec<String> {
        let mut clock = Clock::new(control.parse().unwrap());
        moves
            .iter()
            .map_while(|&spent| clock.charge(Duration::from_secs(spent)).then(|| clock.reading()))
            .collect()
    }

    #[test]
    fn main_time_runs_into_periods() {
        assert_eq!(readings("10", &[4, 6, 1]), ["6 0", "0 0"]);
        assert_eq!(readings("10+30/2", &[8, 12, 20, 29, 2]), ["2 0", "20 1", "30 2", "1 1"]);
        assert_eq!(readings("0+5", &[5, 1, 6]), ["5 1", "5 1"]);
        assert!(readings("10+5", &[16]).is_empty());
    }

    #[test]
    fn a_clock_without_time_is_refused() {
        for text in ["", "0", "5+", "5+0", "5+3/0", "-1", "1.5", "5m"] {
            assert!(text.parse::<TimeControl>().is_err(), "{text}");
        }
    }
}
