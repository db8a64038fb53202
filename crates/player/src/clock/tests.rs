//! Whole games on the clock, against a referee that keeps the time in its own way.

use sodan_go::Size;

use super::*;

const LAG: Duration = Duration::from_millis(100);

fn seconds(seconds: u64) -> Duration {
    Duration::from_secs(seconds)
}

/// Main time and periods as a server counts them, in seconds.
struct Referee {
    control: TimeControl,
    main: f64,
    /// The time and the stones that this Canadian period has seen.
    period: (f64, u32),
}

impl Referee {
    /// Charges a move, and says whether it came in time without costing a Japanese period.
    fn charge(&mut self, spent: f64) -> bool {
        let over = (spent - self.main).max(0.0);
        self.main = (self.main - spent).max(0.0);
        match self.control {
            TimeControl::Canadian { period, stones, .. } if over > 0.0 => {
                let (time, played) = (self.period.0 + over, self.period.1 + 1);
                self.period = if played == stones { (0.0, 0) } else { (time, played) };
                time < period.as_secs_f64()
            }
            TimeControl::Japanese { period, .. } => over < period.as_secs_f64(),
            TimeControl::Fischer { increment, cap, longest, .. } => {
                self.main = (self.main + increment.as_secs_f64()).min(cap.as_secs_f64());
                over == 0.0 && spent < longest.as_secs_f64()
            }
            _ => over == 0.0,
        }
    }
}

/// The seconds that 200 moves take in all, with no `time_left`. Each must come in time.
fn play(control: TimeControl, take: fn(Allowance) -> Duration) -> f64 {
    let (mut clock, game) = (GameClock::new(control), Game::new(Size::MAX));
    let mut referee =
        Referee { control, main: control.start().unwrap().time.as_secs_f64(), period: (0.0, 0) };
    let moves = (1..=200).map(|number| {
        let spent = take(clock.allowance(&game, Color::Black, LAG).unwrap()) + LAG;
        clock.spend(Color::Black, spent);
        assert!(referee.charge(spent.as_secs_f64()), "move {number} of {control:?}");
        spent.as_secs_f64()
    });
    moves.sum()
}

#[test]
fn every_kind_of_clock_is_kept_and_mostly_used_even_if_every_vote_splits() {
    let (never, main) = (seconds(1 << 20), seconds(60));
    for (control, available) in [
        (TimeControl::Absolute { main: seconds(600) }, 600.0),
        (TimeControl::Canadian { main, period: seconds(30), stones: 1 }, 6060.0),
        (TimeControl::Canadian { main, period: seconds(30), stones: 5 }, 1260.0),
        (TimeControl::Canadian { main: seconds(0), period: seconds(5), stones: 10 }, 100.0),
        (TimeControl::Canadian { main: seconds(900), period: seconds(60), stones: 25 }, 900.0),
        (TimeControl::Japanese { main, period: seconds(10), periods: 3 }, 2060.0),
        (TimeControl::Japanese { main: seconds(0), period: seconds(1), periods: 1 }, 200.0),
        (TimeControl::Fischer { main, increment: seconds(5), cap: never, longest: never }, 1060.0),
        (TimeControl::Fischer { main: seconds(2), increment: seconds(5), cap: main, longest: never }, 1000.0),
        (TimeControl::Fischer { main, increment: seconds(9), cap: main, longest: seconds(4) }, 800.0),
    ] {
        let (usual, split) = (play(control, |it| it.target), play(control, |it| it.most));
        assert!(usual > 0.75 * available && split >= 0.99 * usual, "{control:?}: {usual}, {split}");
    }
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
fn a_split_council_gets_more_time_and_a_settled_one_less() {
    let allowance = Allowance::stretching(seconds(8), seconds(100));
    let decides_at = |allowance: Allowance, is_split, safe_for| {
        (0..).find(|&elapsed| allowance.is_enough(seconds(elapsed), is_split, seconds(safe_for))).unwrap()
    };
    assert_eq!(
        [(false, 0), (true, 0), (false, 5), (true, 5)].map(|(a, b)| decides_at(allowance, a, b)),
        [8, 16, 3, 16]
    );
    assert_eq!([false, true].map(|is_split| decides_at(Allowance::fixed(seconds(8)), is_split, 5)), [8, 8]);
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
