//! `sodan records`.

use std::fs;

use assert_cmd::Command;
use serde_json::{Value, json};

const GAMES: &str = "(;SZ[9]KM[6.5]AB[cg];W[ee];B[])\n(;GM[2])\n(;B[pd];W[pd])";

fn records(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sodan"));
    command.arg("records").args(arguments);
    command
}

fn stdout(command: &mut Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}

#[test]
fn json_has_a_line_for_each_game_of_standard_input() {
    let output = stdout(records(&["-", "--json"]).write_stdin(GAMES));
    let lines: Vec<Value> = output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let warning = json!({"kind": "illegal move", "move_number": 2,
        "text": "move 2: W Q16 is illegal (the point is occupied); the game is read up to it"});
    let expected = [
        json!({"version": 1, "file": "-", "size": 9, "komi": 6.5,
               "conditions": {"rules": "japanese", "komi": 6.5, "inferred": ["rules"]}, "black": ["C3"], "white": [],
               "moves": ["W E5", "B pass"], "warnings": []}),
        json!({"version": 1, "file": "-",
               "skipped": {"kind": "not Go", "move_number": null, "text": "GM[2] is not Go"}}),
        json!({"version": 1, "file": "-", "size": 19, "komi": null,
               "conditions": {"rules": "chinese", "komi": 7.5, "inferred": ["rules", "komi"]}, "black": [], "white": [],
               "moves": ["B Q16"], "warnings": [warning]}),
    ];
    assert_eq!(lines, expected);
}

#[test]
fn the_summary_counts_with_the_first_example_of_each_kind() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.sgf", "b.sgf"] {
        fs::write(folder.path().join(name), GAMES).unwrap();
    }
    let output = stdout(records(&["a.sgf", "b.sgf"]).current_dir(&folder));
    let lines: Vec<_> =
        output.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let expected = [
        "Games read: 4",
        "2 9x9 a.sgf",
        "2 19x19 a.sgf",
        "Rules and komi:",
        "2 chinese rules, inferred a.sgf",
        "2 japanese rules, inferred a.sgf",
        "2 komi inferred a.sgf",
        "2 komi recorded a.sgf",
        "With warnings: 2",
        "2 illegal move a.sgf: move 2: W Q16 is illegal (the point is occupied); the game is read up to it",
        "Skipped: 2",
        "2 not Go a.sgf: GM[2] is not Go",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_missing_path_fails_and_no_path_is_wrong_usage() {
    let failure = records(&["no-such-file.sgf"]).assert().code(1).stdout("");
    assert!(String::from_utf8_lossy(&failure.get_output().stderr).contains("cannot open no-such-file.sgf"));
    records(&[]).assert().code(2);
}

#[test]
fn a_split_keeps_every_game_and_a_games_copies_together_and_writes_over_nothing() {
    let arena = crate::arena::Arena::new();
    let points: Vec<String> = ('a'..='s').flat_map(|x| ('a'..='h').map(move |y| format!("{x}{y}"))).collect();
    let shared: String = ('a'..='s').map(|x| format!(";B[{x}k];W[{x}s];B[{x}l]")).collect();
    let mut collection = "(;SZ[9]C[kept \\] whole];B[ee])(;GM[2])".to_owned();
    for point in &points {
        // Each game has 60 moves in common with a longer copy.
        let game = format!("{shared};W[{point}];B[an];W[cn]");
        collection += &format!("({game})({game};B[en])");
    }
    arena.write("all.sgf", &collection);
    let printed = arena.succeed("records split all.sgf --out parts");
    assert_eq!(arena.succeed("records split all.sgf --out parts"), printed);

    let games = |path: &str| {
        let lines = arena.succeed(&format!("records {path} --json"));
        let moves = |line: &str| serde_json::from_str::<Value>(line).unwrap()["moves"].as_array().cloned();
        lines.lines().filter_map(moves).map(|it| Value::from(it).to_string()).collect::<Vec<_>>()
    };
    let (mut all, mut parts) = (games("all.sgf"), games("parts"));
    all.sort();
    parts.sort();
    assert!(all == parts && all.len() == 1 + 2 * points.len());
    // The numbers are from Python's hashlib, by the rule in the manual.
    for (purpose, copies) in [("validation", 4), ("test", 3)] {
        let held = games(&format!("parts/{purpose}-19x19.tar.zst"));
        assert_eq!(held.len(), 2 * copies);
        assert!(held.chunks(2).all(|pair| pair[1].starts_with(pair[0].trim_end_matches(']'))), "{held:?}");
    }

    let before = fs::read(arena.path("parts/train-19x19.tar.zst")).unwrap();
    arena.write("other.sgf", "(;B[aa])(;B[bb])");
    arena.fail("records split other.sgf --out parts", 1, "holds something else");
    assert_eq!(fs::read(arena.path("parts/train-19x19.tar.zst")).unwrap(), before);
    arena.write("none.sgf", "(;GM[2])");
    arena.fail("records split none.sgf --out nothing", 1, "no game");
}

#[test]
fn json_names_the_filter_and_what_is_set_up_among_the_moves() {
    let line = |filter: &[&str]| -> Value {
        let mut command = records(&[&["-", "--json"], filter].concat());
        stdout(command.write_stdin("(;SZ[9];B[ee];AE[ee]AW[aa];B[ee];PL[B])")).parse().unwrap()
    };
    let edits = json!([
        {"after": 1, "black": [], "white": ["A9"], "empty": ["E5"], "to_move": "B"},
        {"after": 2, "black": [], "white": [], "empty": [], "to_move": "B"},
    ]);
    assert_eq!((&line(&[])["edits"], &line(&[])["warnings"]), (&edits, &json!([])));
    for (filter, name) in [("--size=19", "size"), ("--min-rank=1d", "rank"), ("--min-handicap=3", "handicap")]
    {
        assert_eq!(line(&[filter])["left_out"], name);
    }
}
