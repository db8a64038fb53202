//! Both sides' clocks in a game.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use sodan_consult::{Remaining, TimeControl};
use sodan_go::Color;

/// In seconds. With periods the extra time is byo-yomi, and without them it is added for each move.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Times {
    pub main: u32,
    pub extra: u16,
    pub periods: u8,
}

impl Times {
    pub fn is_playable(self) -> bool {
        if self.periods > 0 { self.extra > 0 } else { self.main > 0 }
    }

    pub fn control(self) -> TimeControl {
        let (main, extra) = (Duration::from_secs(self.main.into()), Duration::from_secs(self.extra.into()));
        match self.periods {
            0 if extra.is_zero() => TimeControl::Absolute { main },
            0 => TimeControl::Fischer {
                main,
                increment: extra,
                cap: Duration::MAX,
                longest: Duration::from_secs(3600),
            },
            periods => TimeControl::Japanese { main, period: extra, periods: periods.into() },
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Timer {
    pub times: Times,
    /// Black's and White's when the last move was made: milliseconds, and the periods once they have begun.
    left: [(u64, u8); 2],
    /// Milliseconds since then.
    spent: u64,
}

impl Timer {
    pub fn new(times: Times) -> Self {
        Self { times, left: [(1000 * u64::from(times.main), 0); 2], spent: 0 }
    }

    pub fn run(&mut self, time: Duration) {
        self.spent = self.spent.saturating_add(time.as_millis() as u64);
    }

    /// Ends `mover`'s turn.
    pub fn press(&mut self, mover: Color) {
        let spent = Duration::from_millis(std::mem::take(&mut self.spent));
        let Remaining { time, count } = self.times.control().after(self.remaining(mover), spent);
        self.left[mover as usize] = (time.as_millis() as u64, count as u8);
    }

    /// Starts `mover`'s turn again. If it had run out of time, it gets a fresh clock.
    pub fn take_back(&mut self, mover: Color) {
        if self.face(mover, true).is_none() {
            self.left[mover as usize] = Self::new(self.times).left[0];
        }
        self.spent = 0;
    }

    /// Of the side whose turn it is, which may have used some of it before a pause.
    pub fn remaining_now(&self, mover: Color) -> Remaining {
        let (time, periods) = self.face(mover, true).unwrap_or_default();
        Remaining { time: Duration::from_millis(time), count: periods as u32 }
    }

    fn remaining(&self, color: Color) -> Remaining {
        let (time, periods) = self.left[color as usize];
        Remaining { time: Duration::from_millis(time), count: periods.into() }
    }

    /// What a clock shows: milliseconds, and the periods left once they have begun. `None` when it has run out.
    pub fn face(&self, color: Color, is_its_turn: bool) -> Option<(u64, u64)> {
        let ((time, count), spent) = (self.left[color as usize], if is_its_turn { self.spent } else { 0 });
        if spent < time {
            return Some((time - spent, count.into()));
        }
        let (period, further) =
            (1000 * u64::from(self.times.extra), count.checked_sub(1).unwrap_or(self.times.periods));
        let left =
            u64::from(further).checked_sub((spent - time).checked_div(period)?).filter(|&it| it > 0)?;
        Some((period - (spent - time) % period, left))
    }
}
