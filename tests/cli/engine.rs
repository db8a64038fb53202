//! The Go engine, as a client sees it.

use std::collections::BTreeSet;

use assert_cmd::Command;
use serde_json::Value;

use crate::gtp::{Engine, WALLS};

pub fn sodan(args: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sodan"));
    command.args(args.split_whitespace());
    command
}

#[test]
fn every_command_of_gtp_2_is_known() {
    let mut engine = Engine::sodan("");
    let listed = engine.ask("list_commands");
    let commands = "protocol_version name version known_command list_commands quit boardsize clear_board komi \
        fixed_handicap place_free_handicap set_free_handicap play genmove undo time_settings time_left \
        final_score final_status_list loadsgf reg_genmove showboard";
    for command in commands.split_whitespace() {
        assert!(listed.lines().any(|line| line == command), "{command}");
        assert_eq!(engine.ask(&format!("known_command {command}")), "true");
    }
    assert_eq!(engine.ask("known_command fly"), "false");
}

#[test]
fn a_piped_script_gets_only_replies() {
    let script =
        "1 boardsize 2\r\n# nothing\n\n2\tPLAY Black a1 # corner\nname\n3 fly\nshowboard\nquit\nname\n";
    let expected = "=1 \n\n=2 \n\n= Sodan\n\n?3 unknown command\n\n= \n 2 . .\n 1 X .\n   A B\n\n= \n\n";
    sodan("").write_stdin(script).assert().success().stdout(expected);
}

#[test]
fn a_refused_command_changes_nothing() {
    let mut engine = Engine::sodan("");
    let before =
        engine.ask("boardsize 5 / komi 3 / play w A2 / play w B2 / play w C1 / play b A1 / showboard");
    for (command, reason) in [
        ("boardsize 20", "unacceptable size"),
        ("boardsize 1", "unacceptable size"),
        ("boardsize five", "syntax error"),
        ("komi NaN", "syntax error"),
        ("komi", "syntax error"),
        ("play b B1", "illegal move"),
        ("play b A2", "illegal move"),
        ("play b F1", "illegal move"),
        ("play red C3", "syntax error"),
        ("play b C3 D3", "syntax error"),
        ("genmove", "syntax error"),
        ("fixed_handicap 2", "invalid number of stones"),
        ("place_free_handicap 2", "board not empty"),
        ("set_free_handicap C3 C4", "board not empty"),
        ("set_free_handicap C3 pass", "bad vertex list"),
        ("time_settings -1 0 0", "syntax error"),
        ("time_left b inf 0", "syntax error"),
        ("final_status_list ill", "syntax error"),
        ("loadsgf missing.sgf", "cannot load file"),
        ("loadsgf", "syntax error"),
        ("kgs-rules mine", "syntax error"),
        ("kgs-time_settings byoyomi 5", "syntax error"),
        ("gg-undo 5", "cannot undo"),
        ("gogui-play_sequence b C3 w C3", "illegal move"),
        ("gogui-play_sequence b C3 w", "syntax error"),
        ("gogui-setup b C3 w A1", "A1 is given twice"),
        ("gogui-setup b C3 w B1", "the stone on"),
        ("lz-analyze b -5", "syntax error"),
        ("kata-analyze b 10 ownership", "syntax error"),
        ("lz-genmove_analyze b 10 sideways true", "syntax error"),
        ("sodan-variation 11", "syntax error"),
        ("sodan-param resign 2", "syntax error"),
        ("sodan-param_search rave 2", "rave takes"),
    ] {
        let refusal = engine.refusal(command);
        assert!(refusal.starts_with(reason), "{command}: {refusal}");
        assert_eq!(
            (engine.ask("showboard"), engine.ask("get_komi")),
            (before.clone(), "3".into()),
            "{command}"
        );
    }
}

#[test]
fn undo_restores_captures_and_stops_at_the_handicap() {
    let mut engine = Engine::sodan("");
    let handicap = engine.ask("boardsize 9 / fixed_handicap 2 / showboard");
    let before = engine.ask("play w A1 / play b A2 / showboard");
    assert_ne!(engine.ask("play b B1 / showboard"), before);
    assert_eq!(engine.ask("undo / reg_genmove w / showboard"), before);
    assert_eq!(engine.ask("undo / undo / showboard"), handicap);
    assert_eq!(engine.refusal("undo"), "cannot undo");
}

#[test]
fn a_free_handicap_has_exactly_the_stones_asked_for() {
    let mut engine = Engine::sodan("");
    for (size, stones) in [(2, 3), (5, 2), (9, 9), (9, 80), (19, 25)] {
        let placed = engine.ask(&format!("boardsize {size} / place_free_handicap {stones}"));
        assert_eq!(placed.split(' ').collect::<BTreeSet<_>>().len(), stones);
        assert_eq!(engine.ask("showboard").matches('X').count(), stones);
    }
}

#[test]
fn a_record_loads_up_to_a_move_whatever_its_name() {
    let mut engine = Engine::sodan("");
    std::fs::write(engine.folder.path().join("my game #2.sgf"), "(;SZ[9]KM[5.5];B[ee];W[cc];B[gg])").unwrap();
    assert_eq!(engine.ask("loadsgf my game #2.sgf / showboard").matches(['X', 'O']).count(), 3);
    assert_eq!(engine.ask("loadsgf my game #2.sgf 3 / showboard").matches(['X', 'O']).count(), 2);
    assert_eq!(engine.ask("clear_board / get_komi"), "5.5");
}

#[test]
fn a_finished_game_is_passed_and_counted_and_a_lost_one_resigned() {
    for preset in ["paper", "strong"] {
        let mut engine = Engine::sodan(&format!("--preset {preset} --playouts 100"));
        engine.load(WALLS);
        assert_eq!(engine.ask("play w pass / genmove b"), "pass");
        assert_eq!([engine.ask("final_status_list dead"), engine.ask("final_score")], ["A3", "B+4.5"]);
        engine.load(WALLS);
        assert_eq!(engine.ask("komi 99 / play w E3 / genmove b"), "resign");
    }
}

#[test]
fn games_end_on_the_smallest_boards_too() {
    let mut engine = Engine::sodan("--resign 0 --playouts 30");
    for size in 2..=7 {
        engine.ask(&format!("boardsize {size}"));
        let moves = engine.play_itself();
        assert!(moves.len() < 10 * size * size + 60 && moves.ends_with(&["pass".into()]), "{moves:?}");
    }
}

#[test]
fn the_paper_preset_plays_the_same_game_at_any_number_of_threads() {
    let games = [1, 2, 7].map(|threads| {
        let mut engine = Engine::sodan(&format!("--preset paper --playouts 60 --threads {threads}"));
        engine.ask("boardsize 7");
        engine.play_itself()
    });
    assert!(games[0].len() > 15 && games[0] == games[1] && games[0] == games[2], "{games:?}");
}

#[test]
fn each_vote_is_logged_and_minuted() {
    let mut engine = Engine::sodan("--minutes votes.jsonl --log-file log.txt");
    let moves = [engine.ask("boardsize 9 / genmove b"), engine.ask("genmove w")];
    let (log, minutes) = (engine.read("log.txt"), engine.read("votes.jsonl"));
    let votes: Vec<_> = log.lines().filter_map(|line| line.split_once("] move ")).map(|it| it.1).collect();
    assert_eq!((votes.len(), minutes.lines().count()), (2, 2), "{log}");
    assert!(engine.stderr_with(votes[1]).contains(votes[0]));
    for ((played, line), minute) in moves.iter().zip(votes).zip(minutes.lines()) {
        let minute: Value = serde_json::from_str(minute).unwrap();
        assert!(line.contains(&format!(": {played} (")), "{line}");
        assert_eq!(
            (&minute["decision"], minute["members"].as_array().unwrap().len()),
            (&played[..].into(), 10)
        );
    }
}

#[test]
fn an_endless_line_is_refused_and_the_next_is_answered() {
    let script = format!("7 play b {}\nname\n", "A".repeat(8 << 20));
    sodan("").write_stdin(script).assert().stdout("?7 line longer than 65536 bytes\n\n= Sodan\n\n");
}

#[test]
fn completions_name_the_commands_and_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let output = sodan(&format!("completions {shell}")).assert().success().get_output().clone();
        let script = String::from_utf8(output.stdout).unwrap();
        assert!(script.contains("train-patterns") && script.contains("move-time"), "{shell}");
    }
}

#[test]
fn wrong_usage_and_failure_have_their_own_exit_codes() {
    for (args, code, cause) in [
        ("--members 0", 2, "--members"),
        ("--set rave", 2, "NAME=VALUE"),
        ("--preset playouts --set leaves=2", 2, "members that have a judge"),
        ("--set nope=1", 2, "unknown parameter"),
        ("--tolerance 0.1", 2, "two-hirn"),
        ("--move-time NaN", 2, "seconds"),
        ("bench --size 25", 2, "board size"),
        ("--memory 1", 1, "at least"),
        ("--patterns missing.weights", 1, "missing.weights"),
        ("--patterns Cargo.toml", 1, "Cargo.toml"),
        ("--minutes no/such/folder", 1, "cannot write no/such/folder"),
    ] {
        let output = sodan(args).assert().code(code).stdout("").get_output().clone();
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{args}: {output:?}");
    }
}

/// The lengths are libEGo's for the same policy. The signatures hold both presets without judges as they are.
#[test]
fn the_benchmark_plays_the_reference_policy_and_keeps_its_signature() {
    for (size, playouts, length, signatures) in [
        (9, 4000, 115.1, ["f632bda5923230ff", "58eb9380894175bd"]),
        (19, 500, 463.3, ["0ad84edbd5b0ceb1", "998494fa82f39d6d"]),
    ] {
        let output = sodan(&format!("bench --size {size} --playouts {playouts} --json")).output().unwrap();
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert!((result["moves_per_playout"].as_f64().unwrap() / length - 1.0).abs() < 0.01, "{result}");
        assert_eq!([&result["signature"], &result["unjudged_signature"]], signatures);
        assert!(
            result["judge"][0]["share_of_peak"].is_f64() && result["strong_signature"].is_string(),
            "{result}"
        );
    }
}
