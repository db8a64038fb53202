//! Child engines, played by small shell scripts.

mod command_line;
#[cfg(target_os = "linux")]
mod lifetime;
#[cfg(unix)]
mod lines;

#[cfg(unix)]
use sodan_process::{Launch, Process};

/// Long enough never to pass in a test that succeeds.
#[cfg(unix)]
const PATIENCE: std::time::Duration = std::time::Duration::from_secs(60);

#[cfg(unix)]
fn shell(script: &str) -> Launch {
    Launch::new("sh").args(["-c", script])
}

#[cfg(unix)]
fn start(script: &str) -> Process {
    Process::start(&shell(script)).unwrap()
}

#[test]
fn our_own_cpu_time_grows_with_work() {
    let before = sodan_process::own_cpu_time().unwrap();
    assert!((0..100_000_000).any(|_| sodan_process::own_cpu_time().unwrap() > before));
}
