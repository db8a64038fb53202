//! Starting an engine and talking to it.

use std::fs;
use std::time::Duration;

use sodan_process::{Ending, Launch, LineError, MAX_LINE, Process, StartError};

use crate::{PATIENCE, shell, start};

const MOMENT: Duration = Duration::from_millis(10);

fn ending(process: &mut Process) -> Ending {
    match process.receive(PATIENCE) {
        Err(LineError::Ended(ending)) => ending,
        other => panic!("{other:?}"),
    }
}

#[test]
fn lines_go_in_and_out_and_a_timeout_loses_nothing() {
    let mut cat = start("cat");
    assert_eq!(cat.receive(MOMENT), Err(LineError::TimedOut));
    cat.send("one\r", Duration::MAX).unwrap();
    assert_eq!(cat.receive(Duration::MAX).unwrap(), "one");
    assert!(cat.close(PATIENCE).unwrap().success());
    assert!(matches!(cat.send("two", PATIENCE), Err(LineError::Ended(_))));
}

#[test]
fn folder_environment_and_arguments_arrive_as_given() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink("/bin/sh", folder.path().join("sh")).unwrap();
    fs::write(folder.path().join("script"), r#"echo "$KOMI $1""#).unwrap();
    let launch: Launch = "./sh script '$KOMI; *'".parse().unwrap();
    let mut process = Process::start(&launch.folder(folder.path()).env("KOMI", "6.5")).unwrap();
    assert_eq!(process.receive(PATIENCE).unwrap(), "6.5 $KOMI; *");
}

#[test]
fn a_failed_start_names_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    let missing = folder.path().join("missing");
    let error = |launch: Launch| Process::start(&launch).unwrap_err();
    assert!(error(Launch::new("no-such-engine")).to_string().starts_with("cannot start no-such-engine: "));
    assert!(matches!(error(shell("").folder(&missing)), StartError::NoFolder(_)));
    assert!(matches!(error(shell("").log_to(missing.join("log"))), StartError::Log(..)));
}

#[test]
fn a_crash_comes_after_the_last_line_with_status_and_log() {
    let mut process = start(r"printf 'a\377'; echo 'no weights' >&2; exit 3");
    assert_eq!(process.receive(PATIENCE).unwrap(), "a\u{fffd}");
    assert_eq!(ending(&mut process).to_string(), "the engine ended (exit status: 3)");
    assert_eq!(process.stderr_tail(), "no weights\n");
}

#[test]
fn a_crash_is_noticed_though_a_child_holds_the_pipe() {
    assert_eq!(ending(&mut start("sleep 600 & exit 4")).status.unwrap().code(), Some(4));
}

#[test]
fn a_closed_pipe_is_an_end_without_a_status() {
    assert_eq!(ending(&mut start("exec sleep 600 >&-")).status, None);
}

#[test]
fn an_engine_that_does_not_read_cannot_block_us() {
    let mut process = start("exec sleep 600");
    assert_eq!(process.send(&"x".repeat(4 << 20), MOMENT), Err(LineError::TimedOut));
    assert_eq!(process.send("more", MOMENT), Err(LineError::TimedOut));
    assert_eq!(process.close(MOMENT), None);
}

#[test]
fn a_line_past_the_limit_is_skipped() {
    let line = |length: usize| format!("head -c {length} /dev/zero; echo;");
    let mut process = start(&format!("{} {} echo next; cat /dev/zero", line(MAX_LINE), line(MAX_LINE + 1)));
    assert_eq!(process.receive(PATIENCE).unwrap().len(), MAX_LINE);
    assert_eq!(process.receive(PATIENCE), Err(LineError::TooLong));
    assert_eq!(process.receive(PATIENCE).unwrap(), "next");
    assert_eq!(process.receive(PATIENCE), Err(LineError::TooLong));
}

#[test]
fn the_log_file_gets_everything_and_memory_only_the_tail() {
    let log = tempfile::NamedTempFile::new().unwrap();
    let launch = shell("head -c 200000 /dev/zero >&2; printf end >&2").log_to(log.path());
    let mut process = Process::start(&launch).unwrap();
    ending(&mut process);
    let stderr = process.stderr_tail();
    assert!(stderr.len() == 4096 && stderr.ends_with("end"));
    assert_eq!(fs::read(log.path()).unwrap().len(), 200_003);
}
