//! Outside engines in the Go council, the voting rules in play, and levels.

use assert_cmd::Command;
use serde_json::Value;

use crate::gtp::{Engine, WALLS};

const SODAN: &str = env!("CARGO_BIN_EXE_sodan");

/// A council from a configuration, which keeps minutes.
pub fn council(config: &str) -> Engine {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("council.toml");
    std::fs::write(&path, format!("version = 1\n{config}")).unwrap();
    let mut engine = Engine::sodan(&format!("--config {} --minutes votes --playouts 20", path.display()));
    engine.ask("boardsize 7");
    engine
}

pub fn sodan_seat(seed: u32) -> String {
    format!("[[seats]]\ncommand = '\"{SODAN}\" --playouts 10 --threads 1 --resign 0 --seed {seed}'\n")
}

pub fn minutes(engine: &Engine) -> Vec<Value> {
    engine.read("votes").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn assert_no_faults(engine: &Engine, seats: usize) {
    for minute in minutes(engine) {
        let members = minute["members"].as_array().unwrap();
        assert!(members.len() == seats && members.iter().all(|it| it["ballot"].is_object()), "{minute}");
    }
}

#[test]
fn a_seat_called_sodan_is_the_running_program_under_any_name() {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    for name in ["sodan.exe", "copy-for-a-match.exe"] {
        let program = folder.path().join(name);
        std::fs::hard_link(SODAN, &program).unwrap();
        let mut council = Command::new(&program);
        council.args(["--seat", "sodan --playouts 1"]).env("PATH", "");
        let output = council.write_stdin("boardsize 5\ngenmove b\n").assert().success();
        assert!(String::from_utf8_lossy(&output.get_output().stderr).contains("move 1: "), "{name}");
        std::fs::remove_file(program).unwrap();
    }
}

#[test]
fn a_renamed_sodan_usi_seats_the_sodan_beside_it() {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let program = folder.path().join("council.exe");
    std::fs::hard_link(env!("CARGO_BIN_EXE_sodan-usi"), &program).unwrap();
    std::fs::hard_link(SODAN, folder.path().join(format!("sodan{}", std::env::consts::EXE_SUFFIX))).unwrap();
    let mut council = Command::new(&program);
    council.args(["--seat", "sodan usi --members 1"]).env("PATH", "");
    let output = council.write_stdin("usi\nisready\n").assert().success();
    assert!(String::from_utf8_lossy(&output.get_output().stdout).contains("readyok"), "{output:?}");
}

#[test]
fn outside_seats_follow_undo_handicap_and_records() {
    let mut engine =
        council(&format!("resign = 0\n{}{}weight = 2.5\nname = 'heavy'\n", sodan_seat(1), sodan_seat(2)));
    engine.ask("boardsize 9 / fixed_handicap 2 / genmove w / genmove b / undo / undo / play w D4");
    assert!(engine.play_itself().len() > 5);
    engine.load(WALLS);
    assert_eq!(engine.ask("play w pass / genmove b"), "pass");
    assert_no_faults(&engine, 2);
    let minute = &minutes(&engine)[0];
    let heavy = &minute["members"][1];
    assert_eq!((&heavy["name"], &heavy["ballot"]["weight"]), (&"heavy".into(), &2.5.into()));
    assert_eq!(heavy["ballot"]["move"], minute["decision"]);
    assert!(heavy["opinion"]["choice"]["value"].is_number(), "{heavy}");
}

#[test]
fn outside_seats_analyse_and_are_stopped() {
    let mut engine = council(&sodan_seat(1));
    let (heard, mut update) = (std::cell::Cell::new(false), String::new());
    let heed = || if heard.get() { sodan_gtp::Heed::Interrupt } else { sodan_gtp::Heed::Listen };
    let hear = |line: &str| {
        if line.starts_with("info") && !heard.replace(true) {
            update = line.to_owned();
        }
    };
    engine.client.follow("lz-analyze b 5", heed, hear).unwrap();
    assert!(update.contains(" order 0 "), "{update}");
    engine.ask("genmove b");
    assert_no_faults(&engine, 1);
    assert!(engine.refusal("sodan-heat_map 1").contains("no heat map"));
}

#[test]
#[cfg(unix)]
fn a_seat_that_fails_in_any_way_is_named_and_restarted() {
    for (deed, cause) in [
        ("exit 3", "failed"),
        ("sleep 600", "did not reply"),
        ("yes", "not a GTP reply"),
        ("echo =; yes", "did not reply"),
        ("printf \"= D4\\n\\n\"", "illegal move D4"),
        ("printf \"= elsewhere\\n\\n\"", "not a point"),
    ] {
        // Its first life ends at the first `genmove`; in the next it answers A1.
        let script = format!(
            "while read name rest; do if [ $name != genmove ]; then printf \"=\\n\\n\"; \
             elif [ -e failed ]; then printf \"= A1\\n\\n\"; else touch failed; {deed}; fi; done"
        );
        let seat = "[[seats]]\ncommand = 'sh mock'\nname = 'mock'\npatience = 2\n";
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("mock"), script).unwrap();
        let mut engine = council(&format!("members = 2\n{seat}folder = {:?}\n", folder.path()));
        engine.ask("play b D4 / genmove w / genmove b");
        let log = engine.stderr_with(cause);
        assert!(log.contains("; mock "), "{deed}: {log}");
        assert_eq!(minutes(&engine)[1]["members"][2]["ballot"]["move"], "A1", "{deed}");
    }
}

#[test]
fn a_files_seats_run_in_its_folder() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mock"), include_str!("../fixtures/mock-engine.sh")).unwrap();
    let config = folder.path().join("council.toml");
    std::fs::write(&config, "version = 1\n[[seats]]\ncommand = 'sh mock move=pass'\n").unwrap();
    let mut engine = assert_cmd::Command::new(SODAN);
    engine.arg("--config").arg(config).write_stdin("genmove b\n").assert().success().stdout("= pass\n\n");
}

#[test]
fn a_seat_that_cannot_start_is_an_error_at_once() {
    for (seat, code, cause) in
        [("no-such-engine -x", 1, "cannot seat no-such-engine:"), ("\"open", 2, "never closed")]
    {
        let output = Command::new(SODAN).args(["--seat", seat]).assert().code(code).get_output().clone();
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
    }
}

#[test]
fn every_rule_plays_a_game_and_asks_its_further_questions() {
    for rule in sodan_consult::RuleName::ALL {
        let mut engine =
            council(&format!("vote = '{rule}'\nvote-memory = 5\nquorum = 0.9\nmembers = 4\nthreads = 1\n"));
        // With flat priors the members disagree.
        engine.ask("sodan-param_search prior_power 0");
        engine.play_itself();
        assert_no_faults(&engine, 4);
        let further = if rule.as_str() == "two-hirn" { "\"verify\"" } else { "\"extend\"" };
        assert!(engine.read("votes").contains(further), "{rule}");
    }
}

#[test]
fn a_new_parameter_reaches_main_and_sub_alike() {
    let votes = |flags: &str, commands: &str| {
        let mut engine =
            Engine::sodan(&format!("--vote two-hirn --members 3 --threads 1 --minutes votes {flags}"));
        engine.ask(&format!("{commands}boardsize 7 / genmove b"));
        minutes(&engine)[0]["members"].take()
    };
    let set = votes("", "sodan-param_search prior_bias 50 / ");
    assert_eq!(set, votes("--set prior_bias=50", ""));
    assert_ne!(set[2], votes("", "")[2]);
}

#[test]
#[ignore = "needs gnugo"]
fn gnu_go_sits_beside_built_in_members() {
    let mut engine =
        council("members = 2\nseat = ['gnugo --mode gtp --level 0 --chinese-rules --positional-superko']\n");
    assert!(engine.play_itself().len() > 10);
    assert_no_faults(&engine, 3);
}

#[test]
fn a_level_weakens_moves_and_neither_analysis_nor_scoring() {
    let mut engine = Engine::sodan("--level 1 --playouts 50 --set early_stop=0 --threads 1 --minutes votes");
    engine.ask("boardsize 9");
    let mut full = Engine::sodan("--playouts 50 --set early_stop=0 --threads 1");
    assert_eq!(engine.ask("sodan-opinions"), full.ask("boardsize 9 / sodan-opinions"));
    engine.ask("genmove b");
    for member in minutes(&engine)[0]["members"].as_array().unwrap() {
        assert!(member["opinion"]["choice"]["visits"].as_u64().unwrap() <= 1, "{member}");
    }
    engine.load(WALLS);
    assert_eq!(engine.ask("final_score"), "B+4.5");
    assert!(engine.refusal("sodan-param level 11").contains("from 1 to 10"));
}

#[test]
fn every_level_resigns_a_lost_game_and_streams_full_analysis() {
    for level in [1, 3, 5, 9] {
        let mut engine = Engine::sodan(&format!("--level {level} --playouts 40 --set early_stop=0"));
        let reply = engine.ask("boardsize 9 / kata-genmove_analyze b rootInfo true");
        assert!(reply.contains("rootInfo visits 400 "), "{reply}");
        engine.load(WALLS);
        assert_eq!(engine.ask("komi 99 / play w E3 / genmove b"), "resign");
    }
}

#[test]
fn a_level_plays_another_game_each_time_and_the_same_ones_from_the_same_seed() {
    let games = || {
        let mut engine = Engine::sodan("--level 1 --threads 1");
        [(); 3].map(|()| {
            engine.ask("boardsize 9");
            ["b", "w", "b", "w"].map(|color| engine.ask(&format!("genmove {color}")))
        })
    };
    let first = games();
    assert!(first[0] != first[1] && first[1] != first[2] && first == games(), "{first:?}");
}

#[test]
fn a_seats_analysis_keeps_to_the_moves_that_are_allowed() {
    let update = council(&sodan_seat(1)).analyze("kata-analyze b 1 allow b A1,G7 1", 20);
    assert!(crate::gtp::infos(&update).iter().all(|it| ["A1", "G7"].contains(&it["move"])), "{update}");
}

#[test]
fn options_of_built_in_members_are_refused_where_there_is_none() {
    for options in
        ["--level 1", "--set width=3", "usi --noise 5", "usi --search narrow", "usi --set quiescence=0"]
    {
        crate::arena::Arena::new().fail(&format!("{options} --seat 'sh mock'"), 2, "for built-in members");
    }
}

#[test]
fn an_observers_move_keeps_no_seat_from_resigning() {
    let arena = crate::arena::Arena::new();
    for (weight, played) in [(0.0, "= resign"), (0.1, "= D4")] {
        let seats = format!(
            "{{ command = 'sh mock move=resign' }}, {{ command = 'sh mock move=D4', weight = {weight} }}"
        );
        arena.write("c.toml", &format!("version = 1\nseats = [{seats}]"));
        let run =
            Command::from_std(arena.command("--config c.toml")).write_stdin("genmove b\n").assert().success();
        assert!(run.get_output().stdout.starts_with(played.as_bytes()), "{run:?}");
    }
}
