//! Game clocks, and how much of one a move may take.

use std::time::Duration;

use crate::Allowance;

/// The time that each side has for a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeControl {
    /// No clock.
    Unlimited,
    /// Sudden death.
    Absolute {
        /// All the time.
        main: Duration,
    },
    /// After the main time, so many moves must be played in each period.
    Canadian {
        /// The time before overtime.
        main: Duration,
        /// A period's length.
        period: Duration,
        /// The moves in it.
        stones: u32,
    },
    /// Byo-yomi: after the main time each move has a period, and one that overruns it uses it up.
    Japanese {
        /// The time before overtime.
        main: Duration,
        /// A period's length.
        period: Duration,
        /// How many there are.
        periods: u32,
    },
    /// Each move adds time.
    Fischer {
        /// The time at the start.
        main: Duration,
        /// What a move adds.
        increment: Duration,
        /// The most that a clock holds.
        cap: Duration,
        /// The most that one move may take.
        longest: Duration,
    },
}

/// What one side's clock shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remaining {
    /// Of the main time, or of this period.
    pub time: Duration,
    /// 0 in main time; then the moves to play in this period, or in byo-yomi the periods.
    pub count: u32,
}

impl TimeControl {
    /// The clock before the first move, if there is one.
    pub fn start(self) -> Option<Remaining> {
        match self {
            Self::Unlimited => None,
            Self::Absolute { main }
            | Self::Canadian { main, .. }
            | Self::Japanese { main, .. }
            | Self::Fischer { main, .. } => Some(Remaining { time: main, count: 0 }),
        }
    }

    /// The clock after a move that took `spent`.
    #[must_use]
    pub fn after(self, Remaining { time, count }: Remaining, spent: Duration) -> Remaining {
        let over = spent.saturating_sub(time);
        let is_main_over = count == 0 && spent >= time;
        match self {
            Self::Canadian { period, stones, .. } if is_main_over => {
                self.after(Remaining { time: period, count: stones }, over)
            }
            Self::Canadian { period, stones, .. } if count == 1 => Remaining { time: period, count: stones },
            Self::Japanese { period, periods, .. } if is_main_over => {
                self.after(Remaining { time: period, count: periods }, over)
            }
            Self::Japanese { period, .. } if count > 0 => {
                let lost = over.div_duration_f64(period).ceil() as u32;
                Remaining { time: period, count: count.saturating_sub(lost).max(1) }
            }
            Self::Fischer { increment, cap, .. } => {
                Remaining { time: (time.saturating_sub(spent) + increment).min(cap), count: 0 }
            }
            _ => Remaining { time: time.saturating_sub(spent), count: count - u32::from(count > 1) },
        }
    }

    /// The time for the next of about `moves_to_go` moves, each of which will seem `lag` longer.
    pub fn allowance(
        self,
        Remaining { time, count }: Remaining,
        moves_to_go: u32,
        lag: Duration,
    ) -> Allowance {
        let share = |time: Duration, moves: u32| {
            // A little is held back for whatever else delays a reply.
            let each = (time - (time / 10).min(Duration::from_secs(1) + time / 50)) / moves;
            each.saturating_sub(lag).max(each / 8)
        };
        let of_main = share(time, moves_to_go);
        // Main time is worth spreading only while that gives more than overtime will.
        let before_overtime =
            |overtime: Duration| Allowance::stretching(of_main.max(overtime), share(time, 4) + overtime);
        match self {
            Self::Fischer { increment, longest, .. } => {
                let most = share(time, 2).min(share(longest, 1));
                Allowance::stretching(of_main + increment.mul_f32(0.9).saturating_sub(lag), most)
            }
            Self::Japanese { period, .. } if count > 0 || time.is_zero() => {
                Allowance::fixed(share(if time.is_zero() && count != 1 { period } else { time }, 1))
            }
            _ if count == 1 => Allowance::fixed(share(time, 1)),
            _ if count > 1 => Allowance::stretching(share(time, count), share(time, count) * 3 / 2),
            Self::Canadian { period, stones: 1, .. } if time.is_zero() => Allowance::fixed(share(period, 1)),
            Self::Canadian { period, stones, .. } => before_overtime(share(period, stones)),
            Self::Japanese { period, .. } => before_overtime(share(period, 1)),
            Self::Absolute { .. } | Self::Unlimited => before_overtime(Duration::ZERO),
        }
    }
}
