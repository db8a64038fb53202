//! The player on a game clock, in a time that passes only as the members report.

use std::io::Cursor;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use sodan_consult::Clock;
use sodan_player::{Options, Player};
use sodan_search::Preset;

/// Waits for each report however long that takes, and then says that a slice of search has passed.
#[derive(Clone, Default)]
struct ReportClock(Arc<Mutex<Duration>>);

impl Clock for ReportClock {
    fn now(&self) -> Duration {
        *self.0.lock().unwrap()
    }

    fn wait(&self, limit: Duration, receive: &mut dyn FnMut(Duration) -> bool) {
        assert!(receive(Duration::from_secs(120)), "the members hang");
        *self.0.lock().unwrap() +=
            if limit < Duration::from_millis(10) { limit } else { Duration::from_millis(25) };
    }
}

/// The seconds that a script takes.
fn time_of(script: String) -> f64 {
    let mut options = Options::new(Preset::Strong, None);
    options.threads = std::num::NonZeroUsize::MIN;
    let clock = ReportClock::default();
    let mut output = Vec::new();
    let mut player = Player::with_clock(options, clock.clone()).unwrap();
    sodan_gtp::serve(&mut player, Cursor::new(script), &mut output).unwrap();
    assert!(!output.contains(&b'?'), "{}", String::from_utf8_lossy(&output));
    clock.now().as_secs_f64()
}

#[test]
fn a_period_is_kept_with_no_time_left() {
    let seconds = time_of("time_settings 0 5 10\n".to_owned() + &"genmove b\n".repeat(10));
    assert!((2.0..4.5).contains(&seconds), "{seconds}");
}

#[test]
fn the_clock_starts_again_with_the_board() {
    let spent = "boardsize 9\ntime_settings 10 0 0\ntime_left b 0 0\n";
    let [empty, full] = ["", "clear_board\n"].map(|reset| time_of(format!("{spent}{reset}genmove b\n")));
    assert!(empty < 0.05 && (0.05..0.6).contains(&full), "{empty}, {full}");
}
