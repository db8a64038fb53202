//! `sodan experiment`, and the paper's files.

use std::fs;
use std::path::Path;

use serde_json::json;
use sodan_arena::{Experiment, Scale};

use crate::arena::Arena;

const FILE: &str = r#"
version = 1
title = "Trial"
games = 40
playouts = 100
go = { size = 5, komi = 6.5 }
trainings.learned = "{records} --members 2 --rounds 2"

[players]
council.command = "sodan --preset paper --threads 1 --members 2 --playouts {playouts} --patterns {weights}/learned.weights"
single.command = "sodan --preset paper --threads 1 --members 1 --playouts {playouts*2}"
mock.command = "sh mock move=resign log=told"

[[matches]]
name = "trained"
first = "council"
second = "single"
paper = { percent = 65, games = 100 }

[[matches]]
name = "easy"
first = "single"
second = "mock"
"#;

fn arena() -> Arena {
    let arena = Arena::new();
    arena.write("trial.toml", FILE);
    arena.write("some games.sgf", "(;SZ[9];B[ee];W[cc];B[cd];W[dc])(;SZ[9];B[dd];W[ff];B[fe];W[ef])");
    arena
}

const RUN: &str = "experiment trial.toml --out out --scale 0.05";

#[test]
fn finished_steps_are_not_run_again_even_by_a_moved_binary() {
    let arena = arena();
    let table = arena.succeed(&format!("{RUN} --records 'some games.sgf'"));
    assert!(table.starts_with("Trial\n") && table.contains(" 65.0 "), "{table}");
    let rows = arena.report("out");
    assert_eq!(
        [&rows[0]["name"], &rows[0]["games"], &rows[1]["wins"]],
        [&json!("trained"), &json!(2), &json!(2)]
    );
    assert!(rows[0]["settings"]["second"]["command"].as_str().unwrap().ends_with("--playouts 10"));
    assert_ne!(rows[0]["first"]["version"], rows[0]["second"]["version"]);
    assert_ne!(rows[0]["seeds"], rows[1]["seeds"]);

    fs::remove_file(arena.path("some games.sgf")).unwrap();
    fs::remove_file(arena.path("told")).unwrap();
    fs::rename(arena.path("out"), arena.path("moved")).unwrap();
    let elsewhere = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    fs::hard_link(env!("CARGO_BIN_EXE_sodan"), elsewhere.path().join("renamed")).unwrap();
    let mut again = assert_cmd::Command::new(elsewhere.path().join("renamed"));
    again.args(RUN.replace("out out", "out moved").split(' ')).current_dir(arena.path(""));
    again.assert().success().stdout(table);
    assert!(!arena.read("told").contains("genmove"));
}

#[test]
fn chosen_matches_run_at_a_chosen_size_without_other_trainings() {
    let arena = arena();
    arena.succeed(&format!("{RUN} --only easy --games 6 --playouts 3 --shard 2/3"));
    let rows = arena.report("out");
    assert_eq!(
        [&rows[0]["games"], &rows[0]["planned_games"], &rows[1]],
        [&json!(2), &json!(6), &json!(null)]
    );
    assert_eq!(arena.outcome("out/easy", 3)["winner"], "first");
    arena.fail(&format!("{RUN} --records 'some games.sgf'"), 1, "--playouts 6\", and is now");
    assert!(!arena.path("out/weights").exists());
}

#[test]
fn a_training_that_fails_or_has_changed_stops_the_run() {
    let arena = arena();
    arena.fail(RUN, 2, "needs --records");
    arena.fail(&format!("{RUN} --records nowhere"), 1, "nowhere");
    arena.succeed(&format!("{RUN} --records 'some games.sgf' --games 1"));
    arena.write("trial.toml", &FILE.replace("--rounds 2", "--rounds 3"));
    arena.fail(RUN, 1, "--rounds 2\", and is now");
    fs::remove_file(arena.path("out/weights/learned.weights")).unwrap();
    arena.fail(RUN, 2, "needs --records");
}

#[test]
fn other_records_are_refused_and_a_trainings_warning_is_shown_and_stored() {
    let arena = arena();
    arena.write("damaged.sgf", "(;SZ[9];B[ee];W[cc];B[cc])");
    let run = arena.run(&format!("{RUN} --records damaged.sgf --games 1 --only trained")).success();
    assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("learned: warning: damaged.sgf"));
    assert!(arena.read("out/weights/learned.log").contains("warning: damaged.sgf"));
    arena.fail(&format!("{RUN} --records 'some games.sgf'"), 1, "trained on other games");
}

#[test]
fn a_players_folder_counts_from_the_file() {
    let arena = Arena::new();
    fs::create_dir_all(arena.path("plans/engines")).unwrap();
    fs::rename(arena.path("mock"), arena.path("plans/engines/mock")).unwrap();
    let players = "players.a = { command = 'sh mock dead=', dir = 'engines' }";
    let matches = "matches = [{ name = 'm', first = 'a', second = 'a' }]";
    arena.write("plans/e.toml", &format!("version = 1\ntitle = 'x'\ngames = 1\n{players}\n{matches}"));
    arena.succeed("experiment plans/e.toml --out out");
    assert_eq!(arena.report("out")[0]["games"], 1);
}

#[test]
fn an_experiment_of_version_1_goes_on_without_training_again() {
    let arena = Arena::with_fixture("experiment-v1");
    fs::rename(arena.path("mock"), arena.path("old/mock")).unwrap();
    fs::hard_link(arena.path("old/mock"), arena.path("mock")).unwrap();
    arena.succeed("experiment old/trial.toml --out old/out --only mocks --games 4");
    assert_eq!(arena.report("old/out/mocks")[0]["games"], 4);
}

#[test]
fn a_missing_engine_is_found_before_the_training() {
    let arena = arena();
    let without_player = FILE.replace("single.command = \"sodan", "single.command = \"no-such-engine");
    for file in [without_player, format!("referee.command = 'no-such-engine'{FILE}")] {
        arena.write("trial.toml", &file);
        arena.fail(&format!("{RUN} --records 'some games.sgf'"), 1, "cannot start no-such-engine");
        assert!(!arena.path("out/weights").exists());
    }
}

#[test]
fn a_faulty_file_is_refused_with_its_fault() {
    let arena = arena();
    for (right, wrong, reason) in [
        ("version = 1", "version = 2\nnew_key = 1", "version 2"),
        ("size = 5", "openings = 'x', opening_moves = 2", "both openings and"),
        ("games = 40", "gmaes = 40", "gmaes"),
        ("playouts = 100", "", "needs `playouts`"),
        ("size = 5", "size = 50", "board size"),
        ("\"easy\"", "\"../easy\"", "letters, digits"),
        ("\"easy\"", "\"Trained\"", "taken"),
        ("\"easy\"", "\"weights\"", "taken"),
        ("second = \"mock\"", "second = \"mok\"", "no player is named \"mok\""),
        ("learned.weights", "other.weights", "no training is named \"other\""),
        ("percent = 65", "percent = 650", "percentage"),
    ] {
        arena.write("trial.toml", &FILE.replace(right, wrong));
        arena.fail(RUN, 1, reason);
    }
    arena.write("trial.toml", FILE);
    arena.fail(&format!("{RUN} --only hard"), 2, "there are trained, easy");
    arena.fail("experiment trial.toml --out out --scale 0", 2, "scale");
    assert!(!arena.path("out").exists());
}

#[test]
fn the_manuals_and_the_papers_experiments_are_sound() {
    let (arena, manual) = (Arena::new(), include_str!("../../docs/matches.md"));
    arena.write("example", manual.split("```").find_map(|block| block.strip_prefix("toml")).unwrap());
    Experiment::read(&arena.path("example"), &Scale::default()).unwrap();
    for file in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("training/experiments")).unwrap()
    {
        let path = file.unwrap().path();
        Experiment::read(&path, &Scale::default()).unwrap();
    }
}

#[test]
fn a_shogi_experiment_scales_its_nodes_and_seconds() {
    let arena = Arena::new();
    let file = "version = 1\ntitle = 'x'\ngames = 20\nnodes = 2000\nseconds = 300\n\
        shogi = { time = '0+600', max_moves = 10 }\nmatches = [{ name = 'm', first = 'a', second = 'b' }]\n\
        players.a.command = 'sodan usi --members 2 --nodes {nodes*3} --move-time {seconds*2} --seed {seed}'\n\
        players.b.command = 'sodan usi --members 1 --nodes {nodes}'\n";
    arena.write("e.toml", file);
    arena.succeed("experiment e.toml --out out --scale 0.1");
    let row = arena.report("out/m")[0].take();
    assert_eq!((&row["games"], &row["settings"]["game"]), (&2.into(), &"shogi".into()));
    assert!(row["settings"]["first"]["command"].as_str().unwrap().contains("--nodes 600 --move-time 60 "));
    arena.fail("experiment e.toml --out out --seconds 0", 1, "seconds must be");
    for (spoilt, cause) in
        [(file.replace("nodes = 2000", ""), "needs `nodes`"), (format!("{file}[go]"), "both")]
    {
        arena.write("e.toml", &spoilt);
        arena.fail("experiment e.toml --out other", 1, cause);
    }
}

#[test]
#[ignore = "needs fairy-stockfish and gpsusi"]
fn every_shogi_experiment_plays_at_a_small_budget() {
    let (arena, training) = (Arena::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("training"));
    for name in ["monju", "monju-5x5", "monju-mixed", "ballots", "two-hirn", "probability"] {
        let file = fs::read_to_string(training.join(format!("experiments/{name}.toml"))).unwrap();
        let short = file.replace("[shogi]", "[shogi]\nmax_moves = 18");
        arena.write("e.toml", &short.replace("\"../", &format!("\"{}/", training.display())));
        let budget = if file.contains("{nodes}") { "--nodes 100" } else { "--seconds 0.02" };
        arena.succeed(&format!("experiment e.toml --games 1 {budget} --jobs 2 --out {name}"));
        let rows = arena.report(name);
        assert_eq!(rows.as_array().unwrap().len(), file.matches("[[matches]]").count(), "{name}");
        assert!(rows.as_array().unwrap().iter().all(|row| row["games"] == 1), "{name}");
    }
}

#[test]
#[ignore = "needs gnugo"]
fn every_go_experiment_plays_at_a_small_budget() {
    let arena = Arena::new();
    arena.write("games.sgf", "(;SZ[9];B[ee];W[cc];B[cd];W[dc])(;SZ[9];B[dd];W[ff];B[fe];W[ef])");
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("training/experiments")).unwrap() {
        let path = file.unwrap().path();
        let (file, name) = (fs::read_to_string(&path).unwrap(), path.file_stem().unwrap().display());
        if !file.contains("[go]") {
            continue;
        }
        let short = file.replace("[go]", "[go]\nmax_moves = 8");
        let short =
            short.replace("/train-19x19.tar.zst", "").replace(" {records}/train-small-boards.tar.zst", "");
        arena.write("e.toml", &short);
        let records = if file.contains("{records}") { "--records games.sgf" } else { "" };
        arena.succeed(&format!("experiment e.toml {records} --games 1 --playouts 1 --jobs 2 --out {name}"));
        let rows = arena.report(&name.to_string());
        // No file sweeps over more than one list.
        let further: usize =
            file.lines().filter(|it| it.starts_with("sweep.")).map(|it| it.matches(',').count()).sum();
        assert_eq!(rows.as_array().unwrap().len(), file.matches("[[matches]]").count() + further, "{name}");
        assert!(rows.as_array().unwrap().iter().all(|row| row["games"] == 1), "{name}");
    }
}
