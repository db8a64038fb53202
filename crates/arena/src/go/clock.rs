//! The game clock: main time, then Canadian overtime, as GTP has it.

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
