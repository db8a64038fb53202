//! The engine on a game clock, in a time that passes only as the members report.

use std::io::Cursor;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use sodan_consult::{Clock, RuleName, Seating};
use sodan_engine::{Engine, Options};
use sodan_knowledge::Layers;
use sodan_search::Preset;
use sodan_serve::Session;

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
    time_with(script, |_| {})
}

fn time_with(script: String, adjust: impl FnOnce(&mut Options)) -> f64 {
    let mut options = Options::new(Preset::Strong, Layers::flat());
    options.council.threads = std::num::NonZeroUsize::MIN;
    adjust(&mut options);
    let (clock, mut output) = (ReportClock::default(), Vec::new());
    let engine = Engine::with(options, Seating::default().clock(clock.clone())).unwrap();
    sodan_gtp::serve(&mut Session::new(engine), Cursor::new(script), &mut output).unwrap();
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

#[test]
fn further_rounds_share_the_moves_time_under_every_kind_of_clock() {
    let clocks = [
        ("sodan-param move_time 0.3", 0.3),
        ("time_settings 30 0 0", 0.5),
        ("time_settings 0 1 2", 0.6),
        ("kgs-time_settings byoyomi 0 0.4 3", 0.4),
        ("kgs-time_settings fischer 1 0.2", 0.5),
    ];
    for ((clock, most), task) in clocks.into_iter().flat_map(|it| [(it, "verify"), (it, "extend")]) {
        let folder = tempfile::tempdir().unwrap();
        let seconds = time_with(format!("{clock}\ngenmove b\n"), |options| {
            // On trees of their own and an empty board, the members disagree.
            options.settings = sodan_search::Settings::new(Preset::Paper);
            (options.members, options.council.minutes) = (3, Some(folder.path().join("minutes")));
            match task {
                "verify" => options.council.vote.rule = RuleName::TwoHirn,
                _ => options.council.vote.quorum = 1.0,
            }
        });
        let minutes = std::fs::read_to_string(folder.path().join("minutes")).unwrap();
        assert!(
            minutes.contains(task) && !minutes.contains("fault") && seconds <= most + 0.05,
            "{clock}, {task}: {seconds}"
        );
    }
}
