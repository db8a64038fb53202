//! One example of every GTP command that the engine lists.

use std::collections::BTreeSet;

use crate::gtp::{Engine, SEKI, WALLS};

/// A command, a script that uses it on [`WALLS`], and a part of the script's last reply.
const EXAMPLES: &[(&str, &str, &str)] = &[
    ("protocol_version", "protocol_version", "2"),
    ("name", "name", "Sodan"),
    ("version", "version", concat!(env!("CARGO_PKG_VERSION"), " (weights ")),
    ("known_command", "known_command LZ-analyze", "true"),
    ("list_commands", "list_commands", "\nplay\n"),
    ("boardsize", "boardsize 2 / showboard", " 1 . .\n   A B"),
    ("clear_board", "clear_board / showboard", " 3 . . . . ."),
    ("komi", "komi 4.5 / final_score", "B+0.5"),
    ("get_komi", "get_komi", "0.5"),
    ("fixed_handicap", "boardsize 9 / fixed_handicap 2", "C3"),
    ("place_free_handicap", "boardsize 19 / place_free_handicap 2", "Q16"),
    ("set_free_handicap", "clear_board / set_free_handicap A1 C1 / showboard", " 1 X . X . ."),
    ("loadsgf", "loadsgf seki.sgf / showboard", " 5 X X O O O"),
    ("showboard", "showboard", " 3 O . X O ."),
    ("play", "play b B3 / showboard", " 3 O X X O ."),
    ("undo", "play b B3 / undo / showboard", " 3 O . X O ."),
    ("genmove", "boardsize 9 / genmove w / showboard", " O"),
    ("reg_genmove", "play w pass / reg_genmove b", "pass"),
    // With no time left, an endless budget still ends.
    ("time_settings", "sodan-param playouts 99999999999 / time_settings 0 1 50 / genmove b / name", "Sodan"),
    ("time_left", "sodan-param playouts 99999999999 / time_left b 0 0 / genmove b / name", "Sodan"),
    (
        "kgs-time_settings",
        "sodan-param playouts 99999999999 / kgs-time_settings byoyomi 0 0.2 3 / genmove b / name",
        "Sodan",
    ),
    (
        "kata-time_settings",
        "sodan-param playouts 99999999999 / kata-time_settings fischer-capped 99999 9 -1 0.2 / genmove b / name",
        "Sodan",
    ),
    ("kata-list_time_settings", "kata-list_time_settings", "byoyomi canadian fischer"),
    ("cputime", "cputime", "."),
    ("final_score", "final_score", "B+4.5"),
    ("final_status_list", "final_status_list alive", "D1 D2 D3 D4 D5"),
    ("kgs-rules", "kgs-rules new_zealand / sodan-param", "rules tromp-taylor"),
    ("kgs-genmove_cleanup", "play b A2 / play b A4 / play w pass / kgs-genmove_cleanup b", "B3"),
    ("kgs-game_over", "play b B3 / kgs-game_over / showboard", " 3 O X X O ."),
    ("lz-genmove_analyze", "play w pass / lz-genmove_analyze b 1", "pv pass"),
    ("kata-genmove_analyze", "play w pass / kata-genmove_analyze b 1", "\nplay pass"),
    ("gogui-analyze_commands", "gogui-analyze_commands", "gfx/Ballots/sodan-ballots\n"),
    ("gogui-interrupt", "gogui-interrupt / known_command gogui-interrupt", "true"),
    ("gogui-setup", "gogui-setup b B3 w E3 / showboard", " 3 O X X O O"),
    ("gogui-setup_player", "gogui-setup_player w / sodan-variation", "VAR W "),
    ("gogui-play_sequence", "gogui-play_sequence b B3 w pass w E3 / showboard", " 3 O X X O O"),
    ("gg-undo", "gogui-play_sequence b B3 w pass w E3 / gg-undo 2 / showboard", " 3 O X X O ."),
    ("sodan-ballots", "boardsize 9 / sodan-ballots", "\nLABEL "),
    ("sodan-last_ballots", "play w pass / genmove b / sodan-last_ballots", "TEXT pass 10; move 2"),
    ("sodan-opinions", "sodan-opinions", "\nmember 10  "),
    ("sodan-variation", "gogui-setup_player b / sodan-variation 10", "VAR B "),
    ("sodan-heat_map", "sodan-heat_map 3", "COLOR #ff3010 "),
    (
        "sodan-ownership",
        "boardsize 3 / gogui-setup w A2 w B1 w B2 w B3 w C2 / sodan-ownership",
        "-1.00 -1.00 -1.00\n-1.00 -1.00 -1.00\n-1.00 -1.00 -1.00",
    ),
    ("sodan-param", "sodan-param move_time 0.25 / sodan-param", "[string] move_time 0.25\n"),
    ("sodan-param_search", "sodan-param_search rave 0 / genmove b / sodan-param_search", "[bool] rave 0\n"),
    ("help", "help", "genmove w"),
    ("printsgf", "printsgf", "SZ[5]"),
    ("kgs-chat", "kgs-chat private someone help", "I am Sodan"),
    ("kata-set-rules", "kata-set-rules korean / sodan-param", "rules japanese"),
    ("kata-get-rules", "kata-get-rules", "AREA"),
    ("sodan-solve", "sodan-solve A3", "dead "),
    ("quit", "quit", ""),
];
/// These answer only when the next command comes.
const STREAMS: &[(&str, &str)] = &[("lz-analyze", " votes "), ("kata-analyze", " scoreMean ")];

#[test]
fn every_listed_command_has_an_example_that_works() {
    let mut engine = Engine::sodan("");
    let listed: BTreeSet<_> = engine.ask("list_commands").lines().map(str::to_owned).collect();
    let tested = EXAMPLES.iter().map(|example| example.0).chain(STREAMS.iter().map(|stream| stream.0));
    assert_eq!(listed, tested.map(str::to_owned).collect());

    for (command, expected) in STREAMS {
        assert!(engine.analyze(&format!("{command} 1"), 1).contains(expected), "{command}");
    }
    std::fs::write(engine.folder.path().join("seki.sgf"), SEKI).unwrap();
    for (command, script, expected) in EXAMPLES {
        assert!(script.split(' ').any(|word| word == *command), "{command}");
        engine.ask(
            "kgs-rules chinese / kgs-time_settings none / sodan-param playouts 50 / sodan-param move_time 0",
        );
        if *command == "time_left" {
            engine.ask("time_settings 99999 0 0");
        }
        engine.load(WALLS);
        let reply = engine.ask(script);
        assert!(reply.contains(expected), "{script}: {reply}");
    }
    assert!(engine.client.process().receive(crate::gtp::PATIENCE).is_err(), "it has not quit");
}

#[test]
fn a_stated_bonus_for_a_handicap_is_counted_however_the_stones_come() {
    let mut engine = Engine::sodan("");
    let placed = "set_free_handicap C1 C2 C3 C4 C5";
    let played = "play b C1 / play b C2 / play b C3 / play b C4 / play b C5";
    for (bonus, score) in [("0", "B+24.5"), ("N-1", "B+20.5"), ("N", "B+19.5")] {
        let rules = format!(r#"kata-set-rules {{"scoring":"AREA","whiteHandicapBonus":"{bonus}"}}"#);
        for script in [format!("{rules} / komi 0.5 / {placed}"), format!("{played} / {rules} / komi 0.5")] {
            assert_eq!(engine.ask(&format!("boardsize 5 / {script} / play w pass / final_score")), score);
            assert_eq!(engine.ask("get_komi"), "0.5");
            assert!(engine.ask("kata-get-rules").contains(&format!(r#"Bonus":"{bonus}""#)));
            assert_eq!(engine.ask("kgs-rules chinese / final_score"), "B+19.5");
            assert_eq!(engine.ask(&format!("{rules} / printsgf a.sgf / loadsgf a.sgf / final_score")), score);
        }
    }
}

#[test]
fn every_listed_command_and_option_is_documented() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/playing.md")).unwrap();
    let help = String::from_utf8(crate::engine::sodan("gtp -h").output().unwrap().stdout).unwrap();
    let options = help
        .lines()
        .filter_map(|line| line.trim().split([' ', '[']).next().filter(|it| it.starts_with("--")));
    for name in Engine::sodan("").ask("list_commands").lines().chain(options) {
        assert!([' ', '`'].iter().any(|end| manual.contains(&format!("`{name}{end}"))), "{name}");
    }
}

#[test]
fn goguis_views_all_work_and_show_one_vote() {
    let mut engine = Engine::sodan("");
    let stone = engine.ask("boardsize 9 / sodan-param move_time 2 / genmove b");
    for line in engine.ask("gogui-analyze_commands").lines() {
        let [_, _, command] = line.split('/').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let reply = engine.ask(&command.replace("%s", "2").replace("%p", &stone));
        // Every parameter takes back the value that it shows.
        for parameter in reply.lines().filter(|_| line.starts_with("param/")) {
            engine.ask(&format!("{command} {}", parameter.split_once("] ").unwrap().1));
        }
    }
    let (ballots, opinions) = (engine.ask("sodan-ballots"), engine.ask("sodan-opinions"));
    let choices: Vec<_> =
        opinions.lines().skip(1).map(|line| line.split_whitespace().nth(2).unwrap()).collect();
    for (member, choice) in (1..).zip(&choices) {
        let votes = choices.iter().filter(|other| *other == choice).count();
        assert!(ballots.contains(&format!("LABEL {choice} {votes}\n")), "{ballots}\n{opinions}");
        assert!(engine.ask(&format!("sodan-variation {member}")).starts_with(&format!("VAR W {choice}")));
    }
    assert_eq!(choices.len(), 10);
}

#[test]
fn a_turn_that_is_given_among_the_moves_holds_and_is_printed() {
    let mut engine = Engine::sodan("");
    for (end, turn) in [(";AB[gg]PL[W]", 'W'), (";PL[2]", 'W'), (";AB[gg]", 'B'), (";AB[gg];W[aa]", 'W')] {
        let mut record = format!("(;SZ[9];B[ee];W[cc]{end})");
        for _ in 0..2 {
            engine.load(&record);
            engine.ask(if end.contains("W[aa]") && record.contains("W[aa]") { "undo" } else { "name" });
            assert!(engine.ask("sodan-variation").contains(&format!("VAR {turn} ")), "{record}");
            record = engine.ask("printsgf # as it stands");
        }
    }
}

#[test]
fn stones_and_turns_that_gogui_sets_up_in_mid_game_keep_the_prisoners_and_the_handicap() {
    let walls = "b C1 w D1 b C2 w D2 b C3 w D3 b C4 w D4 b C5 w D5 b pass w A1 b B1 w pass b A2";
    for start in ["kgs-rules japanese", "kgs-rules chinese / set_free_handicap A4 B5 / play w E3"] {
        let mut engine = Engine::sodan("");
        let score = engine
            .ask(&format!("boardsize 5 / komi 0.5 / {start} / gogui-play_sequence {walls} / final_score"));
        assert_eq!(engine.ask("gogui-setup_player b / gogui-setup / final_score"), score, "{start}");
        engine.refusal("gogui-setup w C1");
    }
}

#[test]
fn a_parameter_of_judges_is_refused_without_them() {
    assert!(
        Engine::sodan("--preset playouts")
            .refusal("sodan-param_search puct_exploration 2")
            .contains("a judge")
    );
}
