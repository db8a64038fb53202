//! `sodan usi`, `sodan-usi` and shogi matches.

use std::fs;
use std::process::Command;

use assert_cmd::assert::Assert;
use serde_json::{Value, json};

use crate::arena::Arena;

/// It also holds the USI mock, as `usi`.
pub fn arena() -> Arena {
    let arena = Arena::new();
    arena.write("usi", include_str!("../../crates/usi/tests/fixtures/mock-usi.sh"));
    arena
}

fn converse(command: Command, input: &str) -> Assert {
    assert_cmd::Command::from_std(command).write_stdin(input).assert()
}

fn stdout(run: &Assert) -> String {
    String::from_utf8_lossy(&run.get_output().stdout).into()
}

/// One game between two mocks with the same arguments.
fn play(arena: &Arena, mock: &str, options: &str) -> Value {
    let _ = fs::remove_dir_all(arena.path("out"));
    let engines = format!("--first \"sh usi {mock}\" --second \"sh usi {mock}\"");
    arena.succeed(&format!("match {engines} --games 1 --opening-moves 0 --out out {options}"));
    arena.outcome("out", 1)
}

#[test]
fn the_binary_finds_its_seats_beside_itself_or_by_an_option() {
    let arena = arena();
    // A link, since a file just written cannot be run while another test's fork holds it open.
    let home = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let program = home.path().join("sodan-usi");
    fs::hard_link(env!("CARGO_BIN_EXE_sodan-usi"), &program).unwrap();
    let alone = stdout(&converse(Command::new(&program), "usi\nisready\ngo nodes 500\n").success());
    assert!(alone.contains("usiok\nreadyok\n") && alone.contains("\nbestmove "), "{alone}");

    let mock = arena.path("usi").display().to_string();
    fs::write(home.path().join("sodan-usi.toml"), format!("version = 1\nseats = ['sh \"{mock}\"']")).unwrap();
    assert!(
        stdout(&converse(Command::new(&program), "isready\ngo\n").success()).ends_with("bestmove 7g7f\n")
    );

    let named = format!("setoption name ConfigFile value {}\nisready\ngo\n", arena.path("c.toml").display());
    arena.write("c.toml", include_str!("../fixtures/usi-v1.toml"));
    let heard = stdout(&converse(Command::new(&program), &named).success());
    assert!(heard.contains("score cp 300 pv 2g2f") && heard.contains("(2g2f 2.5, 7g7f 1)"), "{heard}");
    assert!(
        arena
            .read("log")
            .contains("setoption name Hash value 1\nisready \nusinewgame \nposition startpos\ngo nodes 70")
    );
    assert!(arena.read("votes.jsonl").contains(r#""game":"shogi""#));

    arena.write("c.toml", "version = 1\nplayouts = 5");
    assert!(stdout(&converse(Command::new(&program), &named).code(1)).contains("unknown key \"playouts\""));
    arena.fail("usi --config c.toml", 2, "unknown key");
}

#[test]
fn games_end_by_the_rules() {
    let arena = arena();
    let shuffle = "2h3h 8b7b 3h2h 7b8b ".repeat(3);
    let checks = format!("7g7f 4c4d 8h4d 9c9d 4d3c+ 5a5b {}", "3c3d 5b5a 3d3c 5a5b ".repeat(3));
    for (moves, game, ending, result, last) in [
        ("7g7f", "shogi", "resignation", "B+R", "   2 投了"),
        (&shuffle, "shogi", "repetition", "Draw", "まで12手で千日手"),
        (&shuffle, "shogi --max-moves 5", "move_limit", "Draw", "   6 持将棋"),
        (&"1e1d 5a5b 1d1e 5b5a ".repeat(3), "minishogi", "repetition", "W+", "まで12手で後手の勝ち"),
        (&checks, "shogi", "perpetual_check", "W+", "反則勝ち"),
        ("7g7f 6a7b 8h3c+ 4a4b 3c4b 5a6a G*5b", "shogi", "checkmate", "B+", "   8 詰み"),
        ("7g7f 7g7f", "shogi", "illegal_move", "B+F", "   2 反則負け"),
        ("win", "shogi", "illegal_move", "W+F", "declared a win"),
    ] {
        let outcome = play(&arena, &format!("'moves={moves}'"), &format!("--nodes 1 --game {game}"));
        assert_eq!([&outcome["ending"], &outcome["result"]], [ending, result], "{outcome}");
        assert!(arena.read("out/games/000001.kifu").contains(last), "{moves}");
    }
}

#[test]
fn a_late_or_illegal_move_forfeits_and_a_breakdown_is_no_result() {
    let arena = arena();
    for (fault, limit, ending) in [
        ("2g2e", "--nodes 1", "illegal_move"),
        ("hang", "--time 0+0.1", "time"),
        ("chatter", "--time 0.1", "time"),
    ] {
        let outcome = play(&arena, &format!("fault={fault}"), &format!("--game shogi {limit}"));
        assert_eq!([&outcome["ending"], &outcome["winner"]], [ending, "second"], "{outcome}");
    }
    for (fault, ending) in [("crash", "crash"), ("flood", "protocol"), ("banana", "protocol")] {
        let engines = format!("--first 'sh usi fault={fault}' --second 'sh usi'");
        arena.fail(
            &format!("match --game shogi --nodes 1 {engines} --games 1 --out {fault}"),
            1,
            "broke down",
        );
        assert_eq!(arena.report(fault)[0]["first"]["void_games"], json!({ ending: 1 }));
    }
}

#[test]
fn an_opening_may_be_an_sfen_and_an_option_must_be_the_engines() {
    let arena = arena();
    let sfen = "lnsgkgsnl/1r5b1/ppppppppp/9/9/9/PPPPPPPP1/1B5R1/LNSGKGSNL w P 1";
    arena.write("book", &format!("{sfen}\r"));
    let command =
        "match --game shogi --nodes 1 --first 'sh usi' --second 'sh usi log=log moves=resign' --games 1";
    arena.succeed(&format!("{command} --openings book --out out"));
    assert!(arena.read("log").contains(&format!("position sfen {sfen}")));
    assert!(arena.read("out/games/000001.kifu").contains("先手の持駒：歩\n後手番"));
    arena.fail(&format!("{command} --second-option Hsah=1 --out other"), 1, "it has no option \"Hsah\"");
}

#[test]
fn engines_get_options_openings_and_clocks_and_names_stay_text() {
    let arena = arena();
    arena.write("book", "# a comment\nstartpos moves 2g2f 8c8d\n");
    let mut command = arena.command(
        "match --game shogi --first 'sh usi log=log' --second 'sh usi' --games 1 --out out \
         --openings book --time 60+2f --nodes 9 --first-option 'Skill Level=1'",
    );
    assert!(command.env("SUFFIX", "\u{1b}\r1 投了").output().unwrap().status.success());
    let told = "setoption name Skill Level value 1\nisready \nusinewgame \nposition startpos moves 2g2f 8c8d\n\
                go btime 60000 wtime 60000 binc 2000 winc 2000 nodes 9\ngameover lose\nquit";
    assert!(arena.read("log").contains(told), "{}", arena.read("log"));
    assert_eq!(
        arena.read("out/games/000001.kifu"),
        include_str!("../fixtures/shogi-match-v1/games/000001.kifu")
    );
}

#[test]
fn outside_seats_alone_may_play_5x5() {
    let arena = arena();
    let council = arena.command("usi --variant minishogi --seat 'sh usi'");
    assert!(stdout(&converse(council, "isready\n").success()).contains("readyok"));
}

#[test]
fn a_shogi_folder_of_version_1_is_read() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/shogi-match-v1");
    let row = arena().report(&format!("'{folder}' -o page.html"))[0].take();
    assert_eq!([&row["losses"], &row["settings"]["time"]["increment_ms"]], [&json!(1), &json!(2000)]);
}

#[test]
fn options_of_the_other_game_are_refused() {
    let arena = arena();
    arena.write("book", "7g7f 7g7f");
    for (options, reason) in [
        ("--game shogi", "needs --time or --nodes"),
        ("--game shogi --nodes 1 --size 5", "are for Go"),
        ("--game shogi --nodes 1 --referee x", "no referee"),
        ("--game shogi --time 5+3/2", "a shogi time is"),
        ("--game shogi --nodes 1 --openings book", "move 2, 7g7f, is illegal"),
        ("--game shogi --nodes 1 --first-option Hash", "not NAME=VALUE"),
        ("--nodes 1", "are for shogi"),
    ] {
        arena.fail(&format!("match --first a --second b --games 1 --out out {options}"), 2, reason);
    }
}

#[test]
#[ignore = "needs fairy-stockfish"]
fn a_council_plays_5x5_against_fairy_stockfish() {
    let arena = arena();
    let council = "sodan usi --seat fairy-stockfish --seat fairy-stockfish --minutes {minutes}";
    arena.succeed(&format!(
        "match --game minishogi --nodes 200 --first '{council}' --second fairy-stockfish --games 2 --out out"
    ));
    assert_sound(&arena.report("out")[0]);
}

#[test]
#[ignore = "needs fairy-stockfish and gpsusi"]
fn a_mixed_council_plays_shogi() {
    let arena = arena();
    let gps = "command = 'gpsusi -N 1'\nstartup = ['setoption name LimitDepth value 4', 'go btime 0 wtime 0 byoyomi 200']";
    arena.write("c.toml", &format!("version = 1\n[[seats]]\ncommand = 'fairy-stockfish'\n[[seats]]\n{gps}"));
    arena.succeed(
        "match --game shogi --nodes 200 --first 'sodan usi --config c.toml --minutes {minutes}' \
         --second fairy-stockfish --games 1 --max-moves 16 --out out",
    );
    assert_sound(&arena.report("out")[0]);
}

fn assert_sound(row: &Value) {
    assert_eq!([&row["first"]["forfeits"], &row["second"]["forfeits"]], [&json!({}); 2]);
    let council = &row["first"]["council"];
    assert!(council["votes"].as_u64() > Some(3));
    assert_eq!([&council["members"][0]["faults"], &council["members"][1]["faults"]], [0, 0]);
}
