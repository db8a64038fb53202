//! The shogi clock: main time, with byoyomi or an increment.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::Error;

/// Engines think to the end of their byoyomi, since servers drop fractions of a second.
const MARGIN: Duration = Duration::from_millis(500);

/// Each side's time, in seconds: `300` is sudden death, `300+10` then gives 10 of byoyomi for each
/// move, and `60+0.5f` adds half a second before each move, as a Fischer clock does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ShogiTime {
    main_ms: u32,
    byoyomi_ms: u32,
    increment_ms: u32,
}

impl FromStr for ShogiTime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let milliseconds = |text: &str| {
            let seconds = text.parse::<f64>().ok().filter(|seconds| (0.0..=1e6).contains(seconds));
            seconds.map(|seconds| (seconds * 1e3).round() as u32)
        };
        let read = || {
            let (main, extra) = text.split_once('+').unwrap_or((text, "0"));
            let (byoyomi, increment) = extra.strip_suffix('f').map_or((extra, "0"), |it| ("0", it));
            let [main_ms, byoyomi_ms, increment_ms] = [main, byoyomi, increment].map(milliseconds);
            let time = Self { main_ms: main_ms?, byoyomi_ms: byoyomi_ms?, increment_ms: increment_ms? };
            (time.main_ms + time.byoyomi_ms > 0).then_some(time)
        };
        read().ok_or_else(|| {
            Error::settings("a shogi time is MAIN, MAIN+BYOYOMI or MAIN+INCREMENTf, in seconds")
        })
    }
}

impl fmt::Display for ShogiTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = |milliseconds: u32| f64::from(milliseconds) / 1e3;
        match (self.byoyomi_ms, self.increment_ms) {
            (0, 0) => write!(f, "{}", seconds(self.main_ms)),
            (0, increment) => write!(f, "{}+{}f", seconds(self.main_ms), seconds(increment)),
            (byoyomi, _) => write!(f, "{}+{}", seconds(self.main_ms), seconds(byoyomi)),
        }
    }
}

/// One side's clock.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    control: ShogiTime,
    left: Duration,
}

impl Clock {
    pub fn new(control: ShogiTime) -> Self {
        Self { control, left: Duration::from_millis(control.main_ms.into()) }
    }

    /// The arguments of `go`.
    pub fn reading(black: Self, white: Self) -> String {
        let times = format!("btime {} wtime {}", black.left.as_millis(), white.left.as_millis());
        match black.control.increment_ms {
            0 => format!("{times} byoyomi {}", black.control.byoyomi_ms),
            increment => format!("{times} binc {increment} winc {increment}"),
        }
    }

    /// The longest that the next move may take.
    pub fn allowance(self) -> Duration {
        self.left
            + Duration::from_millis((self.control.byoyomi_ms + self.control.increment_ms).into())
            + MARGIN
    }

    pub fn charge(&mut self, spent: Duration) {
        self.left =
            (self.left + Duration::from_millis(self.control.increment_ms.into())).saturating_sub(spent);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clocks_run_as_they_are_written() {
        for (text, reading, allowance) in [
            ("10", "btime 7000 wtime 10000 byoyomi 0", 7500),
            ("2+1.5", "btime 0 wtime 2000 byoyomi 1500", 2000),
            ("10+0.1f", "btime 7100 wtime 10000 binc 100 winc 100", 7700),
            ("0.2+3f", "btime 200 wtime 200 binc 3000 winc 3000", 3700),
        ] {
            let time: ShogiTime = text.parse().unwrap();
            let mut black = Clock::new(time);
            black.charge(Duration::from_secs(3));
            assert_eq!([time.to_string(), Clock::reading(black, Clock::new(time))], [text, reading]);
            assert_eq!(black.allowance().as_millis(), allowance);
        }
        for text in ["", "0", "0+1f", "5+", "-1", "nan", "inf", "5+3/2"] {
            assert!(text.parse::<ShogiTime>().is_err(), "{text}");
        }
    }
}
