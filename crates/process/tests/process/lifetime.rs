//! No engine outlives us, and all of its CPU time is counted.

use std::time::{Duration, Instant};
use std::{env, fs, thread};

use sodan_process::Process;

use crate::{PATIENCE, start};

/// Ignores its input and polite signals, has a child, and prints both process ids.
const STUBBORN: &str = "trap '' HUP INT TERM; sleep 600 & echo $$ $!; wait";

/// Works until the shell's own `times` shows 0.2 s of user time, then waits to be measured.
const WORK: &str = r#"
    work() {
        until times > "$1"; read user _ < "$1"; [ "${user#0m0.[01]}" = "$user" ]; do
            i=0; while [ $i -lt 2000 ]; do i=$((i + 1)); done
        done
    }"#;

fn is_running(id: &str) -> bool {
    fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|stat| !stat.contains(") Z "))
}

fn assert_all_end(ids: &str) {
    assert_eq!(ids.split(' ').filter(|id| id.parse::<u32>().is_ok()).count(), 2, "{ids}");
    let began = Instant::now();
    while ids.split(' ').any(is_running) {
        assert!(began.elapsed() < PATIENCE, "{ids} still run");
        thread::sleep(Duration::from_millis(5));
    }
}

#[test]
fn dropping_kills_the_engine_and_its_children() {
    let mut process = start(STUBBORN);
    let ids = process.receive(PATIENCE).unwrap();
    assert!(ids.split(' ').all(is_running));
    drop(process);
    assert_all_end(&ids);
}

#[test]
fn an_engine_outlives_the_thread_that_started_it() {
    let mut cat = thread::spawn(|| start("cat")).join().unwrap();
    cat.send("alive", PATIENCE).unwrap();
    assert_eq!(cat.receive(PATIENCE).unwrap(), "alive");
}

/// The test runs itself again as the owner that is killed.
#[test]
fn no_engine_survives_its_owners_sigkill() {
    if let Ok(script) = env::var("SODAN_TEST_ENGINE") {
        let mut engine = start(&script);
        println!("\nids {}", engine.receive(PATIENCE).unwrap());
        thread::sleep(PATIENCE);
        return;
    }
    for script in [STUBBORN, "sleep 600 & kill -s STOP $!; echo $$ $!; kill -s STOP $$"] {
        // Not a `Process`, whose own clean-up would hide a failure.
        let mut owner = std::process::Command::new(env::current_exe().unwrap())
            .args(["no_engine_survives_its_owners_sigkill", "--nocapture"])
            .env("SODAN_TEST_ENGINE", script)
            .stdout(std::process::Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = std::io::BufRead::lines(std::io::BufReader::new(owner.stdout.take().unwrap()));
        let ids = lines.find_map(|line| Some(line.unwrap().strip_prefix("ids ")?.to_owned())).unwrap();
        assert!(ids.split(' ').all(is_running));
        owner.kill().unwrap();
        owner.wait().unwrap();
        assert_all_end(&ids);
    }
}

#[test]
fn cpu_time_counts_reaped_live_and_orphaned_children_once() {
    for children in [
        "(work t); echo done",
        "(work t; echo done; exec sleep 600) &",
        "( (work t; echo done; exec sleep 600) & )",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let launch = crate::shell(&format!("{WORK}\n{children}\nread line")).folder(folder.path());
        let mut process = Process::start(&launch).unwrap();
        assert_eq!(process.receive(PATIENCE).unwrap(), "done");
        process.close(PATIENCE).unwrap();
        let time = process.cpu_time().unwrap().as_millis();
        assert!((190..390).contains(&time), "{children}: {time} ms");
    }
}
