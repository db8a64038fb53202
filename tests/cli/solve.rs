//! `sodan solve` and `sodan-solve`.

use serde_json::Value;

use crate::engine::sodan;
use crate::gtp::Engine;

/// A white group in the corner of an empty board, with so many points of eye space in a row.
fn row(points: u8, mover: char) -> String {
    let [wall, outer] = [0, 1].map(|more| char::from(b'a' + points + more));
    format!("(;SZ[19]PL[{mover}]AW[ar:{wall}r][{wall}s]AB[aq:{outer}q][{outer}r][{outer}s])")
}

fn solve(args: &str, problems: &str) -> Vec<Value> {
    let run = sodan(&format!("solve - --json --threads 1 {args}")).write_stdin(problems).assert().success();
    String::from_utf8_lossy(&run.get_output().stdout).lines().map(|it| it.parse().unwrap()).collect()
}

#[test]
fn each_problem_of_a_file_is_proven_and_a_bad_one_is_skipped() {
    let answers =
        solve("", &[row(3, 'B'), row(3, 'W'), "(;SZ[19];B[dd])".into(), row(2, 'W'), row(4, 'B')].concat());
    let told: Vec<_> = answers.iter().map(|it| it["status"].as_str().unwrap_or("skipped")).collect();
    assert_eq!(told, ["dead", "alive", "skipped", "dead", "alive"]);
    assert_eq!([&answers[0]["move"], &answers[1]["move"]], ["B1"; 2]);
    assert!(answers.iter().all(|it| it["proven"] == true || it["skipped"].is_string()));
}

#[test]
fn stones_in_an_eye_space_live_with_its_death_and_are_in_seki_only_if_it_lives() {
    // Black's stones fill all of the space but its ends.
    for (points, inner, outer) in [(3, "alive", "dead"), (4, "alive", "dead"), (5, "seki", "seki")] {
        for mover in ['B', 'W'] {
            let last = char::from(b'a' + points - 2);
            let problem = row(points, mover).replace("AB", &format!("AB[bs:{last}s]"));
            let told = ["B1", "A2"].map(|it| solve(&format!("--group {it}"), &problem).remove(0));
            assert_eq!([&told[0]["status"], &told[1]["status"]], [inner, outer], "{problem}");
            assert!(told.iter().all(|it| it["proven"] == true), "{problem}");
        }
    }
}

#[test]
fn a_move_that_fails_gets_its_refutation() {
    let other = &solve("--try A1", &row(3, 'B'))[0]["others"][0];
    assert_eq!([&other["status"], &other["variation"][0], &other["variation"][1]], ["alive", "A1", "B1"]);
}

#[test]
fn the_engine_solves_over_gtp_and_keeps_its_game() {
    let mut engine = Engine::sodan("");
    engine.load(&row(3, 'B'));
    let (board, answer) = (engine.ask("showboard"), engine.ask("sodan-solve A2"));
    assert!(answer.contains("dead") && answer.contains("B1") && answer.contains("proven"), "{answer}");
    assert_eq!(engine.ask("showboard"), board);
    engine.refusal("sodan-solve K10");
}

#[test]
fn a_group_in_the_open_is_alive_and_a_games_next_move_tells_the_turn() {
    for group in ["Q16", "K10"] {
        let answer = &solve(&format!("--group {group}"), "(;SZ[19];B[pd];W[dp];B[pp];W[dd];B[jj];W[cn])")[0];
        assert!(answer["status"] == "alive" && answer["proven"] == false, "{answer}");
    }
    assert_eq!(
        solve("--group C7 --move 3 --move-time 0.1", "(;SZ[9];B[cc];W[ee];AB[aa]PL[W];W[bb])")[0]["to_move"],
        "W"
    );
}
