//! `sodan solve` and `sodan-solve`.

use serde_json::Value;

use crate::engine::sodan;
use crate::gtp::Engine;
use crate::seats::{council, sodan_seat};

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

/// Too large to prove in no time, so that its fate is estimated.
const WIDE: &str = "(;SZ[19]PL[B]AW[bd:ed][fc][fb]AB[ae:fe][fd][gb:gd][hb][ga])";

#[test]
fn no_estimate_of_another_move_is_better_than_the_best() {
    let rank =
        |it: &Value| ["dead", "ko", "seki", "alive"].iter().position(|name| it["status"] == *name).unwrap();
    for seed in 1..=4 {
        let options =
            format!("--group C16 --seed {seed} --playouts 1 --move-time 0.02 --try D18 --try C18 --try E17");
        let answer = &solve(&options, WIDE)[0];
        let others = answer["others"].as_array().unwrap();
        assert!(others.len() == 3 && others.iter().all(|it| rank(it) >= rank(answer)), "{answer}");
    }
}

#[test]
fn an_outside_engine_has_no_part_in_an_estimate_and_damage_is_told() {
    let mut engine = council(&format!("move-time = 0.05\n{}", sodan_seat(1)));
    engine.load(WIDE);
    let answer = engine.ask("sodan-solve C16");
    let points: Vec<_> =
        answer.split([' ', '\n']).filter_map(|it| it.parse::<sodan_go::Vertex>().ok()).collect();
    assert!(!points.is_empty() && points.iter().all(|it| it.column() < 9 && it.row() > 11), "{answer}");
    let run = sodan("solve - --group C7 --move-time 0.01").write_stdin("(;SZ[9];B[cc];W[ee];B[ee])").assert();
    assert!(String::from_utf8_lossy(&run.success().get_output().stderr).contains("move 3: B E5 is illegal"));
}
