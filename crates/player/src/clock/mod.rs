//! The game clock: our own account of both sides' time, and how much of it one move may take.

mod allowance;

use std::time::Duration;

use sodan_go::{ByColor, Color, Game};

pub(crate) use self::allowance::Allowance;

/// The time that each side has for a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimeControl {
    Unlimited,
    Absolute {
        main: Duration,
    },
    /// After the main time, so many stones must be played in each period.
    Canadian {
        main: Duration,
        period: Duration,
        stones: u32,
    },
    /// After the main time each move has a period, and one that overruns it uses the period up.
    Japanese {
        main: Duration,
        period: Duration,
        periods: u32,
    },
    /// Each move adds the increment, up to `cap` in all, and may take `longest` at most.
    Fischer {
        main: Duration,
        increment: Duration,
        cap: Duration,
        longest: Duration,
    },
}

/// One side's time, as `time_left` tells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Remaining {
    pub time: Duration,
    /// 0 in main time; then the stones to play in this period, or in Japanese byo-yomi the periods.
    pub count: u32,
}

impl TimeControl {
    fn start(self) -> Option<Remaining> {
        match self {
            Self::Unlimited => None,
            Self::Absolute { main }
            | Self::Canadian { main, .. }
            | Self::Japanese { main, .. }
            | Self::Fischer { main, .. } => Some(Remaining { time: main, count: 0 }),
        }
    }

    /// The clock after a move that took `spent`.
    fn after(self, Remaining { time, count }: Remaining, spent: Duration) -> Remaining {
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
}

/// Both sides' time. Some clients never send `time_left`, so the account is kept here.
#[derive(Clone, Debug, Default)]
pub(crate) struct GameClock {
    /// `None` until a client tells, and then `time_left` is all that is known.
    control: Option<TimeControl>,
    remaining: ByColor<Option<Remaining>>,
    /// Whether the client sends `time_left`, as servers do.
    is_corrected: bool,
}

impl GameClock {
    pub fn new(control: TimeControl) -> Self {
        Self { control: Some(control), remaining: ByColor::from_fn(|_| control.start()), is_corrected: false }
    }

    pub fn reset(&mut self) {
        *self = self.control.map(Self::new).unwrap_or_default();
    }

    pub fn set_remaining(&mut self, color: Color, remaining: Remaining) {
        if self.control != Some(TimeControl::Unlimited) {
            (self.remaining[color], self.is_corrected) = (Some(remaining), true);
        }
    }

    /// The lag to reckon with. Nobody sets a sudden death so short that lag alone would use it up,
    /// and with no `time_left` to correct it, the account would run out while the real clock is full.
    pub fn credible_lag(&self, game: &Game, lag: Duration) -> Duration {
        match self.control {
            Some(TimeControl::Absolute { main }) if !self.is_corrected => {
                lag.min(main / (2 * game.size().area() as u32))
            }
            _ => lag,
        }
    }

    /// Takes the time of a move off `color`'s clock.
    pub fn spend(&mut self, color: Color, spent: Duration) {
        self.remaining[color] = self.remaining[color].map(|remaining| self.control().after(remaining, spent));
    }

    /// The time for `color`'s next move, if it has a clock. The move will seem `lag` longer.
    pub fn allowance(&self, game: &Game, color: Color, lag: Duration) -> Option<Allowance> {
        let Remaining { time, count } = self.remaining[color]?;
        let share = |time: Duration, moves: u32| {
            // A little is held back for whatever else delays a reply.
            let each = (time - (time / 10).min(Duration::from_secs(1) + time / 50)) / moves;
            each.saturating_sub(lag).max(each / 8)
        };
        let of_main = share(time, moves_to_go(game));
        // Main time is worth spreading only while that gives more than overtime will.
        let before_overtime =
            |overtime: Duration| Allowance::stretching(of_main.max(overtime), share(time, 4) + overtime);
        Some(match self.control() {
            TimeControl::Fischer { increment, longest, .. } => {
                let most = share(time, 2).min(share(longest, 1));
                Allowance::stretching(of_main + increment.mul_f32(0.9).saturating_sub(lag), most)
            }
            TimeControl::Japanese { period, .. } if count > 0 || time.is_zero() => {
                Allowance::fixed(share(if time.is_zero() && count != 1 { period } else { time }, 1))
            }
            _ if count == 1 => Allowance::fixed(share(time, 1)),
            _ if count > 1 => Allowance::stretching(share(time, count), share(time, count) * 3 / 2),
            TimeControl::Canadian { period, stones: 1, .. } if time.is_zero() => {
                Allowance::fixed(share(period, 1))
            }
            TimeControl::Canadian { period, stones, .. } => before_overtime(share(period, stones)),
            TimeControl::Japanese { period, .. } => before_overtime(share(period, 1)),
            TimeControl::Absolute { .. } | TimeControl::Unlimited => before_overtime(Duration::ZERO),
        })
    }

    fn control(&self) -> TimeControl {
        self.control.unwrap_or(TimeControl::Absolute { main: Duration::ZERO })
    }
}

/// A cautious guess at the moves that one side has yet to play.
fn moves_to_go(game: &Game) -> u32 {
    let stones: usize = Color::ALL.iter().map(|&color| game.board().stone_count(color)).sum();
    let area = game.size().area();
    ((area - stones) / 3).max(area / 8).max(12) as u32
}

#[cfg(test)]
mod tests;
