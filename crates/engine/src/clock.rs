//! Our own account of both sides' time.

use std::time::Duration;

use sodan_consult::{Allowance, Remaining, TimeControl};
use sodan_go::{ByColor, Color, Game};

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
        Some(self.control().allowance(self.remaining[color]?, moves_to_go(game), lag))
    }

    fn control(&self) -> TimeControl {
        self.control.unwrap_or(TimeControl::Absolute { main: Duration::ZERO })
    }
}

/// A cautious guess at the moves that one side has yet to play.
fn moves_to_go(game: &Game) -> u32 {
    let (area, stones) = (game.size().area(), game.board().stone_total());
    ((area - stones) / 3).max(area / 8).max(12) as u32
}

#[cfg(test)]
mod tests {
    use sodan_go::Size;

    use super::*;

    const LAG: Duration = Duration::from_millis(100);

    fn seconds(seconds: u64) -> Duration {
        Duration::from_secs(seconds)
    }

    #[test]
    fn a_move_that_outlasts_main_time_runs_into_overtime() {
        let (main, period) = (seconds(10), seconds(30));
        for (control, spent, time, count) in [
            (TimeControl::Canadian { main, period, stones: 5 }, 14, 26, 4),
            (TimeControl::Japanese { main, period, periods: 5 }, 14, 30, 5),
            (TimeControl::Japanese { main, period, periods: 5 }, 75, 30, 3),
        ] {
            let mut clock = GameClock::new(control);
            clock.spend(Color::White, seconds(spent));
            assert_eq!(clock.remaining[Color::White], Some(Remaining { time: seconds(time), count }));
            clock.reset();
            assert_eq!(clock.remaining[Color::White], Some(Remaining { time: main, count: 0 }));
        }
    }

    #[test]
    fn time_left_counts_stones_or_periods_as_the_settings_say() {
        let (main, period) = (seconds(60), seconds(30));
        let target = |control, time, count| {
            let mut clock = GameClock::new(control);
            clock.set_remaining(Color::Black, Remaining { time: seconds(time), count });
            clock.allowance(&Game::new(Size::MAX), Color::Black, LAG).map(|it| it.target.as_secs())
        };
        let japanese = TimeControl::Japanese { main, period, periods: 5 };
        assert_eq!(target(TimeControl::Canadian { main, period, stones: 5 }, 30, 5), Some(5));
        assert_eq!([target(japanese, 30, 5), target(japanese, 0, 0)], [Some(28); 2]);
        assert_eq!(target(TimeControl::Absolute { main }, 0, 0), Some(0));
        assert_eq!(target(TimeControl::Unlimited, 0, 0), None);
    }

    #[test]
    fn a_short_sudden_death_with_no_time_left_is_used_to_the_last_move() {
        let (mut clock, game) =
            (GameClock::new(TimeControl::Absolute { main: seconds(10) }), Game::new(Size::MAX));
        let (lag, mut used) = (clock.credible_lag(&game, LAG), Duration::ZERO);
        for number in 0..200 {
            let time = clock.allowance(&game, Color::Black, lag).unwrap().target;
            assert!(time > Duration::from_micros(500), "move {number}");
            clock.spend(Color::Black, time + lag);
            used += time;
        }
        assert!(seconds(4) < used && used < seconds(9), "{used:?}");
        clock.set_remaining(Color::Black, Remaining { time: seconds(3), count: 0 });
        assert_eq!(clock.credible_lag(&game, LAG), LAG);
    }
}
