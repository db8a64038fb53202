//! The game clock, and how much of it one move may take.

use std::time::Duration;

use sodan_go::{ByColor, Color, Game};

/// Main time, then periods in each of which so many stones must be played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TimeControl {
    pub main: Duration,
    pub period: Duration,
    /// 0 if there are no periods.
    pub stones: u32,
}

/// One side's time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Remaining {
    pub time: Duration,
    /// The stones to play in that time; 0 in main time.
    pub stones: u32,
}

/// Our own account of both sides' time, since some clients never send `time_left`.
#[derive(Clone, Debug, Default)]
pub(crate) struct GameClock {
    control: Option<TimeControl>,
    remaining: ByColor<Option<Remaining>>,
}

impl GameClock {
    pub fn new(control: Option<TimeControl>) -> Self {
        let start = control.map(|control| Remaining { time: control.main, stones: 0 });
        Self { control, remaining: ByColor::from_fn(|_| start) }
    }

    pub fn reset(&mut self) {
        *self = Self::new(self.control);
    }

    pub fn set_remaining(&mut self, color: Color, remaining: Remaining) {
        self.remaining[color] = Some(remaining);
    }

    /// The time for `color`'s next move, if it has a clock.
    pub fn allowance(&self, game: &Game, color: Color, lag: Duration) -> Option<Duration> {
        let Remaining { time, stones } = self.remaining[color]?;
        // A tenth is held back for whatever else delays a reply.
        let share = |time: Duration, moves: u32| {
            let each = (time / moves).mul_f32(0.9);
            each.saturating_sub(lag).max(each / 8)
        };
        if stones > 0 {
            return Some(share(time, stones));
        }
        let overtime = self.periods().map(|control| share(control.period, control.stones));
        Some(share(time, moves_to_go(game)).max(overtime.unwrap_or_default()))
    }

    /// Takes the time of a move off `color`'s clock.
    pub fn spend(&mut self, color: Color, mut spent: Duration) {
        let periods = self.periods();
        let Some(remaining) = &mut self.remaining[color] else { return };
        let fresh = periods.map(|control| Remaining { time: control.period, stones: control.stones });
        if let Some(fresh) = fresh.filter(|_| remaining.stones == 0 && spent >= remaining.time) {
            spent -= remaining.time;
            *remaining = fresh;
        }
        remaining.time = remaining.time.saturating_sub(spent);
        match (remaining.stones, fresh) {
            (1, Some(fresh)) => *remaining = fresh,
            (0 | 1, _) => {}
            _ => remaining.stones -= 1,
        }
    }

    fn periods(&self) -> Option<TimeControl> {
        self.control.filter(|control| control.stones > 0 && !control.period.is_zero())
    }
}

/// A cautious guess at the moves that one side has yet to play.
fn moves_to_go(game: &Game) -> u32 {
    let stones: usize = Color::ALL.iter().map(|&color| game.board().stone_count(color)).sum();
    let area = game.size().area();
    ((area - stones) / 3).max(area / 8).max(12) as u32
}

#[cfg(test)]
mod tests {
    use sodan_go::Size;

    use super::*;

    const LAG: Duration = Duration::from_millis(100);

    fn clock(main: u64, period: u64, stones: u32) -> GameClock {
        let (main, period) = (Duration::from_secs(main), Duration::from_secs(period));
        GameClock::new(Some(TimeControl { main, period, stones }))
    }

    /// The times of so many moves that each take all that they are allowed, and `delay` more.
    fn moves(clock: &mut GameClock, count: usize, delay: Duration) -> Vec<Duration> {
        let game = Game::new(Size::MAX);
        let mut take = |_| {
            let time = clock.allowance(&game, Color::Black, LAG).unwrap() + delay;
            clock.spend(Color::Black, time);
            time
        };
        (0..count).map(&mut take).collect()
    }

    #[test]
    fn absolute_time_lasts_a_long_game_and_is_mostly_used() {
        let total: Duration = moves(&mut clock(600, 0, 0), 250, LAG).iter().sum();
        assert!((400..600).contains(&total.as_secs()), "{total:?}");
    }

    #[test]
    fn every_period_is_kept_and_mostly_used() {
        for stones in [1, 5, 25] {
            for period in moves(&mut clock(0, 30, stones), 100, LAG).chunks(stones as usize) {
                let total: Duration = period.iter().sum();
                assert!((25..30).contains(&total.as_secs()), "{stones} stones took {total:?}");
            }
        }
    }

    #[test]
    fn a_move_that_outlasts_main_time_is_the_first_of_a_period() {
        let mut clock = clock(10, 30, 5);
        clock.spend(Color::White, Duration::from_secs(14));
        assert_eq!(
            clock.remaining[Color::White],
            Some(Remaining { time: Duration::from_secs(26), stones: 4 })
        );
        clock.reset();
        assert_eq!(
            clock.remaining[Color::White],
            Some(Remaining { time: Duration::from_secs(10), stones: 0 })
        );
    }
}
