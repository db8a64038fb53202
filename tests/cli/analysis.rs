//! Live analysis, interruptions, pondering and the memory cap.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::engine::sodan;
use crate::gtp::{Engine, PATIENCE, WALLS, infos};

/// A budget that no test outlasts.
const ENDLESS: &str = "--move-time 100000";

fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

#[test]
fn updates_have_every_vote_and_the_asked_colours_view() {
    let mut engine = Engine::sodan("");
    engine.load(WALLS);
    for (color, sign) in [("b", 1.0), ("w", -1.0)] {
        let update = engine.analyze(&format!("kata-analyze {color} 1 ownership true"), 200);
        let moves = infos(&update);
        assert_eq!(moves.iter().map(|info| number(info["votes"])).sum::<f64>(), 10.0, "{update}");
        for (order, info) in moves.iter().enumerate() {
            assert!(info["order"] == order.to_string() && info["pv"].starts_with(info["move"]), "{update}");
            assert!(number(info["votes"]) <= number(moves[0]["votes"]) && info["winrate"].contains('.'));
        }
        assert!(sign * (number(moves[0]["winrate"]) - 0.5) > 0.2, "{update}");
        assert!(sign * number(moves[0]["scoreLead"]) > 2.0, "{update}");
        let ownership: Vec<_> = update.split_once(" ownership ").unwrap().1.split(' ').map(number).collect();
        assert!(ownership.len() == 25 && sign * ownership[10] > 0.5 && sign * ownership[3] < 0.0, "{update}");

        let update = engine.analyze(&format!("lz-analyze {color} 1"), 200);
        assert!(sign * (f64::from(infos(&update)[0]["winrate"].parse::<u16>().unwrap()) - 5000.0) > 2000.0);
    }
}

#[test]
fn ownership_is_written_from_the_top_row() {
    let mut engine = Engine::sodan("");
    engine.load("(;SZ[7]AB[ac:gc]AW[ad:gd])");
    let update = engine.analyze("kata-analyze b 1 ownership true", 100);
    let board = engine.ask("sodan-ownership");
    for values in [update.split_once(" ownership ").unwrap().1, &board] {
        let values: Vec<_> = values.split_whitespace().map(number).collect();
        assert!(values.len() == 49 && values[0] > 0.3 && values[48] < -0.3, "{values:?}");
    }
}

#[test]
fn first_moves_can_be_allowed_avoided_and_limited() {
    let mut engine = Engine::sodan("");
    engine.ask("boardsize 5");
    let mut moves = |arguments: &str| {
        let update = engine.analyze(&format!("lz-analyze b 1 minmoves 99 {arguments}"), 1);
        let mut moves: Vec<_> = infos(&update).iter().map(|info| info["move"].to_owned()).collect();
        moves.sort();
        moves
    };
    assert_eq!(moves("allow b A1,d4:E5 1 avoid b E5 1"), ["A1", "D4", "D5", "E4"]);
    assert_eq!(
        [moves("allow b A1,pass 1"), moves("region A1:A2")],
        [vec!["A1", "pass"], vec!["A1", "A2", "pass"]]
    );
    assert_eq!([moves("avoid w C3 1").len(), moves("maxmoves 2").len()], [26, 2]);
}

#[test]
fn a_piped_script_gets_whole_searches_and_the_move_that_was_shown_first() {
    let script =
        "boardsize 9\n5 lz-genmove_analyze b 1\nkata-genmove_analyze w 1\nlz-analyze 1\nundo\nundo\nquit\n";
    let output = sodan("--preset paper --playouts 200").write_stdin(script).output().unwrap();
    let output = String::from_utf8(output.stdout).unwrap();
    let replies: Vec<Vec<_>> = output.split_terminator("\n\n").map(|reply| reply.lines().collect()).collect();
    assert!(replies.len() == 7 && replies[1][0] == "=5 " && !output.contains('?'), "{output}");
    for reply in &replies[1..3] {
        let [.., update, played] = reply[..] else { panic!("{output}") };
        assert_eq!(played, format!("play {}", infos(update)[0]["move"]));
    }

    let script = "boardsize 9\nkata-genmove_analyze b 1 rootInfo true\nquit\n";
    let output = sodan("--preset paper --playouts 200").write_stdin(script).output().unwrap();
    assert!(String::from_utf8(output.stdout).unwrap().contains("rootInfo visits 2000 "));
}

#[test]
fn an_interrupt_ends_any_search() {
    let mut engine = Engine::sodan(ENDLESS);
    for command in
        ["genmove b", "kgs-genmove_cleanup w", "lz-genmove_analyze b", "sodan-ballots", "lz-analyze"]
    {
        engine.send(command);
        engine.send("# interrupt");
        assert!(engine.rest_of_reply()[0].starts_with("= "), "{command}");
    }
}

#[test]
fn the_engine_goes_when_its_client_does() {
    for command in ["lz-analyze b 10", "lz-genmove_analyze b 10"] {
        for farewell in [Some("quit"), None] {
            let mut engine = Engine::sodan(ENDLESS);
            engine.send(command);
            // Long enough not to be taken for the end of a piped script.
            (0..8).for_each(|_| drop(engine.line()));
            if let Some(farewell) = farewell {
                engine.send(farewell);
                engine.rest_of_reply();
                assert_eq!(engine.rest_of_reply(), ["= "]);
            }
            assert!(engine.client.process().close(PATIENCE).is_some_and(|status| status.success()));
        }
    }
}

#[test]
fn the_engine_goes_when_nobody_reads_its_analysis() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sodan"));
    let mut child = command.arg("--quiet").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"lz-analyze 1\n").unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(2).count(), 2);
    assert!(child.wait().unwrap().success());
}

#[test]
fn live_graphics_are_drawn_only_when_asked_for() {
    let mut engine = Engine::sodan("--move-time 0.6");
    engine.ask("boardsize 9 / genmove b");
    assert!(!engine.stderr_with("move 1").contains("gogui-gfx"));
    engine.ask("sodan-param live_graphics 1");
    let mut logs = std::iter::repeat_with(|| (engine.ask("reg_genmove w"), engine.read("stderr")).1).take(20);
    assert!(logs.any(|log| log.contains("gogui-gfx:\nCLEAR\nCOLOR #") && log.contains("\nTEXT ")));
}

#[test]
fn pondering_grows_the_tree_after_the_reply_that_the_members_vote_for() {
    let visits = |args: &str, pause: u64| {
        let mut engine = Engine::sodan(&format!(
            "--preset paper --members 3 --playouts 1000 --log-file log --minutes m {args}"
        ));
        let last = |engine: &Engine| -> Value {
            serde_json::from_str(engine.read("m").lines().last().unwrap()).unwrap()
        };
        let played = engine.ask("boardsize 4 / genmove b");
        let minute = last(&engine);
        let lines = minute["members"].as_array().unwrap().iter().flat_map(|member| {
            let opinion = &member["opinion"];
            opinion["runners_up"].as_array().unwrap().iter().chain([&opinion["choice"]])
        });
        let replies: Vec<_> =
            lines.filter(|it| it["move"] == *played).map(|it| &it["variation"][1]).collect();
        let reply = if replies.len() == 3 && replies[1] == replies[2] { replies[1] } else { replies[0] };
        let reply = reply.as_str().unwrap();
        std::thread::sleep(std::time::Duration::from_millis(pause));
        engine.ask(&format!("play w {reply} / genmove b"));
        let is_logged = engine.read("log").contains(&format!("pondering on {reply}\n"));
        (last(&engine)["members"][0]["opinion"]["choice"]["visits"].as_u64().unwrap() > 2000, is_logged)
    };
    assert_eq!(visits("", 200), (false, false));
    // However busy the machine is, some pause is long enough.
    assert!((0..8).any(|doublings| visits("--ponder", 200 << doublings) == (true, true)));
}

/// A tree of about 2 MB is full after a few thousand playouts.
#[test]
fn analysis_goes_on_and_stays_deep_once_the_memory_is_used_up() {
    let refusal = String::from_utf8(sodan("--members 1 --memory 1").output().unwrap().stderr).unwrap();
    let megabytes = 2 + refusal.split(' ').find_map(|word| word.parse::<u64>().ok()).unwrap();
    let mut engine =
        Engine::sodan(&format!("--members 1 --threads 1 --set expand_visits=1 --memory {megabytes}"));
    engine.ask("boardsize 9");
    let update = engine.analyze_until("kata-analyze 5 rootInfo true", |update| {
        number(update.split_once(" rootInfo visits ").unwrap().1.split(' ').next().unwrap()) > 15_000.0
    });
    assert!(infos(&update)[0]["pv"].split(' ').count() >= 3, "{update}");
    assert_peak_under(&engine, megabytes);
}

#[test]
fn hundreds_of_members_on_dozens_of_threads_move_within_the_least_memory() {
    for options in ["", "--vote two-hirn", "--preset paper"] {
        let options = format!("--members 256 --threads 64 --move-time 0.3 {options} --memory");
        let refusal = String::from_utf8(sodan(&format!("{options} 1")).output().unwrap().stderr).unwrap();
        let megabytes = refusal.split(' ').find_map(|word| word.parse::<u64>().ok()).unwrap();
        let mut engine = Engine::sodan(&format!("{options} {megabytes}"));
        assert!(engine.ask("genmove b / genmove w").parse::<sodan_go::Vertex>().is_ok());
        assert_peak_under(&engine, megabytes);
    }
}

/// Where there is `/proc`. The engine is known by its working folder.
fn assert_peak_under(engine: &Engine, megabytes: u64) {
    let Ok(processes) = std::fs::read_dir("/proc") else { return };
    let is_engine =
        |it: &std::path::PathBuf| it.join("cwd").read_link().is_ok_and(|it| it == engine.folder.path());
    let peak = |process: std::path::PathBuf| -> Option<u64> {
        let status = std::fs::read_to_string(process.join("status")).ok()?;
        status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
    };
    let peak = processes.flatten().map(|it| it.path()).filter(is_engine).filter_map(peak).max().unwrap();
    assert!(peak < megabytes << 10, "{peak} kB");
}
