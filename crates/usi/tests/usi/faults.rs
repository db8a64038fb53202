//! Members that crash, hang, flood or cheat.

use std::process::{Command, Stdio};
use std::time::Duration;

use crate::table::Table;

/// The heavier seat fails on the first move, and prevails on the second.
fn fails_once(fault: &str, go: &str, patience: u64, reason: &str) {
    let faulty = format!("'moves=2g2f - 2g2f' fault={fault} once=pid");
    let mut table = Table::new(&[&faulty, "'moves=7g7f - 1g1f'"], |options| {
        (options.seats[0].weight, options.seats[0].patience) = (2.0, Duration::from_secs(patience));
    });
    let heard = table.ask(go, "bestmove");
    assert!(
        heard.contains(&format!("; a {reason}")) && heard.ends_with("bestmove 7g7f\n"),
        "{fault}: {heard}"
    );
    assert_eq!(table.best("position startpos moves 7g7f 3c3d\ngo"), "2g2f", "{fault}");
    let probe = Command::new("sh")
        .args(["-c", "kill -0 $0", table.read("pid").trim()])
        .stderr(Stdio::null())
        .status();
    assert!(!probe.unwrap().success(), "{fault}: the engine lives");
    table.close().unwrap();
}

#[test]
fn a_broken_member_loses_one_ballot_and_is_replaced() {
    fails_once("crash", "go", 60, "failed: the engine ended (exit status: 3)");
    fails_once("flood", "go", 60, "failed: the engine floods");
    fails_once("giant", "go", 60, "failed: the engine wrote a line longer");
    fails_once("banana", "go", 60, "failed: \"banana\" is not a USI move");
    fails_once("2g2e", "go", 60, "proposed the illegal move 2g2e");
    fails_once("win", "go", 60, "proposed the illegal move win");
}

#[test]
fn a_member_that_never_answers_is_not_waited_for() {
    fails_once("hang", "go btime 0 wtime 0 byoyomi 2000", 600, "did not answer in time");
    fails_once("chatter", "go btime 0 wtime 0 byoyomi 2000", 600, "did not answer in time");
    fails_once("hang", "go", 3, "failed: no `bestmove` came in time");
}

#[test]
fn a_lone_member_gets_one_more_chance() {
    assert_eq!(Table::new(&["fault=crash once=pid"], |_| {}).best("go"), "7g7f");
    let heard = Table::new(&["fault=crash"], |_| {}).ask("go", "bestmove");
    assert!(heard.contains("no member gave an opinion; a failed") && heard.ends_with("bestmove resign\n"));
}

#[test]
fn a_lone_member_that_is_only_slow_is_waited_for() {
    assert_eq!(Table::new(&["delay=0.15"], |_| {}).best("go btime 100 wtime 100"), "7g7f");
}

#[test]
fn a_member_that_takes_several_moves_to_restart_comes_back() {
    let mut table = Table::new(&["moves=2g2f fault=hang once=pid wake=2", ""], |_| {});
    let mut moves = (0..40).map(|_| table.best("go btime 0 wtime 0 byoyomi 600"));
    assert!(moves.any(|played| played == "7g7f") && moves.any(|played| played == "2g2f"));
}
