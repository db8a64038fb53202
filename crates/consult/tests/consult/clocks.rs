//! Whole games on the clock, against a referee that keeps the time in its own way.

use std::time::Duration;

use sodan_consult::{Allowance, TimeControl};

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

/// The seconds that 200 moves take in all. Each must come in time.
fn play(control: TimeControl, take: fn(Allowance) -> Duration) -> f64 {
    let mut clock = control.start().unwrap();
    let mut referee =
        Referee { control, main: control.start().unwrap().time.as_secs_f64(), period: (0.0, 0) };
    let moves = (1..=200).map(|number| {
        let spent = take(control.allowance(clock, 120, LAG)) + LAG;
        clock = control.after(clock, spent);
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
