//! Vote commands, sweeps, tournaments, and the measures of a council.

use serde_json::Value;
use sodan_process::Launch;

use crate::arena::{Arena, TINY};
use crate::gtp::Engine;
use crate::seats::minutes;

/// It plays the last member's move, after `$1`.
const LAST: &str = r#"while read -r line; do
    eval "$1"
    move=$(echo "${line%%\"rounds\"*}" | sed 's/.*"choice":{[^}]*"move":"\([^"]*\)".*/\1/')
    case $line in *'"extend"'*) ask= ;; *) ask=$2 ;; esac
    echo "{\"move\": \"$move\"$ask}"
done"#;

fn council(arena: &Arena, arguments: &str) -> Engine {
    arena.write("last", LAST);
    arena.write("c.toml", &format!("version = 1\nvote-command = '''sh last {arguments} '''"));
    let launch =
        Launch::new(env!("CARGO_BIN_EXE_sodan")).args(["--config", arena.path("c.toml").to_str().unwrap()]);
    let mut engine =
        Engine::launch(launch, "--preset paper --members 3 --playouts 10 --minutes votes --seed 1");
    engine.ask("boardsize 7 / genmove b / genmove w / genmove b / genmove w / genmove b");
    engine
}

#[test]
fn a_command_decides_asks_for_more_and_is_replayed() {
    let arena = Arena::new();
    let engine = council(&arena, r#": ',"ask":"extend","weights":[0,0,2]'"#);
    let (votes, last) = (minutes(&engine), |minute: &Value| minute["members"][2]["ballot"]["move"].clone());
    assert!(votes.iter().all(|it| it["rule"] == "command"
        && it["decision"] == last(it)
        && it["rounds"][1]["task"] == "extend"));
    assert!(votes.iter().any(|it| it["members"][0]["ballot"]["move"] != last(it)), "{votes:?}");
    arena.write("votes", &engine.read("votes"));
    assert!(
        arena.succeed("report votes --vote-command 'sh last :'").contains("0 of 5 decisions would change")
    );
    assert!(!arena.succeed("report votes --replay majority").contains("0 of 5 decisions would change"));
    arena.fail("report votes --vote-command 'sh last exit'", 1, "the vote command: game 1, move 1");
}

#[test]
fn a_command_that_fails_costs_no_move_and_is_named() {
    let faults =
        ["exit", "'sleep 600'", "'echo nonsense'", r#"'echo {\"move\":\"Z9\"}'"#, r#": ',"weights":[1]'"#];
    std::thread::scope(|scope| {
        for fault in faults {
            scope.spawn(move || {
                let engine = council(&Arena::new(), fault);
                assert!(minutes(&engine).iter().all(|it| it["rule"] == "majority"), "{fault}");
                engine.stderr_with("move 5: the vote command sh failed, so majority decides");
            });
        }
    });
    Arena::new().fail("--vote-command no-such-rule", 1, "the vote command");
}

#[test]
#[ignore = "needs Python; see .ci/run"]
fn the_example_rule_plays_go_and_shogi() {
    let (arena, root) = (Arena::new(), env!("CARGO_MANIFEST_DIR"));
    let rule = format!(
        "vote-command = '\"{}\" \"{root}/training/rules/borda.py\"'",
        crate::clients::outside("bin/python")
    );
    arena.write("c.toml", &format!("version = 1\nmembers = 3\nminutes = 'votes'\n{rule}"));
    for (args, script) in
        [("--preset paper --playouts 30", "boardsize 5\ngenmove b\ngenmove w\n"), ("usi --nodes 300", "go\n")]
    {
        let command = arena.command(&format!("{args} --config c.toml"));
        assert_cmd::Command::from_std(command).write_stdin(script).assert().success();
    }
    assert_eq!(arena.read("votes").matches(r#""rule":"command""#).count(), 3);
}

const SWEEP: &str = "version = 1\ntitle = 'x_&'\ngames = 6\n\
    players.a.command = 'sh mock dead= move={move} x={x}'\nplayers.b.command = 'sh mock dead= move=pass'\n\
    [[matches]]\nname = 's'\nfirst = 'a'\nsecond = 'b'\nsweep = { move = ['resign', 'pass'], x = [0.5, 2] }\n";

#[test]
fn a_sweep_becomes_rows_with_a_forecast_a_plot_a_test_and_tidy_data() {
    let arena = Arena::new();
    arena.write("e", SWEEP);
    let forecast = arena.succeed("experiment e --out out --forecast");
    assert!(forecast.lines().last().unwrap().split_whitespace().take(2).eq(["all", "16"]), "{forecast}");
    arena.succeed("experiment e --out out --only s");
    let rows = arena.report("out");
    let names: Vec<_> = rows.as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["s-resign-0_5", "s-resign-2", "s-pass-0_5", "s-pass-2"]);
    assert!(
        rows[1]["losses"] == 6
            && rows[3]["wins"] == 3
            && arena.read("out/report.html").contains("s: the score in %, by x")
    );
    assert!(
        arena
            .succeed("report out --compare s-pass-2 s-resign-2")
            .contains("s-pass-2 less s-resign-2: 50.0 (")
    );
    arena.fail("report out --compare s s-pass-2", 2, "no row with games is named");

    let games = arena.succeed("report out --games-csv");
    assert!(
        games.lines().count() == 25 && games.lines().next().unwrap().ends_with(",sweep_move,sweep_x"),
        "{games}"
    );
    assert!(
        games.contains("x_&,s-resign-0_5,2,a,b,second,0.0,B+R,resignation,")
            && games.contains(",resign,0.5\r\n"),
        "{games}"
    );
    assert!(arena.succeed("report out --markdown").starts_with("**x\\_\\&**\n\n| match | games |"));
    let latex = arena.succeed("report out --latex");
    assert!(
        latex.contains("\\caption{x\\_\\&}") && latex.contains("\ns-resign-0\\_5 & 6 & 0-6-0 & "),
        "{latex}"
    );

    for (from, to, reason) in [
        ("x = [", "y = [", "neither player has {y}"),
        ("[0.5, 2]", "[]", "1 to 1000"),
        ("0.5", "2", "is taken"),
    ] {
        arena.write("e", &SWEEP.replace(from, to));
        arena.fail("experiment e --out other", 1, reason);
    }
}

#[test]
fn a_tournament_is_rated_and_takes_further_engines() {
    let arena = Arena::new();
    let play =
        "tournament --games 4 --out out --engine 'weak=sh mock move=resign' --engine 'calm=sh mock dead='";
    arena.succeed(play);
    let first = arena.games("out/calm-vs-weak");
    let table = arena.succeed(&format!(
        "{play} --engine 'a=sh mock dead=' --engine 'b=sh mock dead=' --gauntlet a --anchor weak=100"
    ));
    assert!(
        table.contains("a-vs-b") && table.contains("calm-vs-weak") && !table.contains("b-vs-calm"),
        "{table}"
    );
    assert_eq!(arena.games("out/calm-vs-weak"), first);
    let ratings =
        arena.succeed("report out --json --anchor weak=100").parse::<Value>().unwrap()["ratings"].take();
    let elos: Vec<_> =
        ratings.as_array().unwrap().iter().map(|it| it["elo"]["value"].as_f64().unwrap().round()).collect();
    assert_eq!((elos, &ratings[3]["name"]), (vec![482.0, 482.0, 482.0, 100.0], &"weak".into()));
    for (more, reason) in [
        ("--anchor x", "no engine is named"),
        ("--gauntlet x", "no engine is named"),
        ("--engine Calm=x", "is taken"),
    ] {
        arena.fail(&format!("{play} {more}"), 2, reason);
    }
    arena.succeed(&format!("{} --size 5 --shard 3/3 --anchor weak", play.replace("out out", "out small")));
    assert!(arena.succeed("report out small").contains("no ratings: these tournaments differ"));
    assert!(Arena::with_fixture("tournament-v1").succeed("report old").contains("1. calm "));
}

#[test]
fn a_councils_members_are_compared_and_appraised() {
    let arena = Arena::new();
    arena.succeed(&format!(
        "match --first 'sodan {TINY}' --second 'sodan {TINY}' --size 5 --games 1 --max-moves 12 --out out"
    ));
    let ballots = arena.succeed("report out --ballots-csv");
    let lines: Vec<Vec<_>> =
        ballots.lines().map(|it| it.split(',').collect()).filter(|it: &Vec<_>| it[1] == "first").collect();
    let differed = lines.chunks(3).filter(|vote| vote[0][6] != vote[2][6]).count();
    let council = arena.report("out --oracle 'sodan --preset playouts --playouts 20 --threads 1'")[0]["first"]["council"].take();
    assert!(
        differed > 0
            && council["pairs"][0][2]["differed"] == differed
            && council["pairs"][2][0]["votes"] == lines.len() / 3
    );
    assert!(
        council["oracle"]["votes"] == lines.len() / 3
            && council["oracle"]["loss"]["value"].as_f64().unwrap() >= 0.0,
        "{council}"
    );
    assert!(arena.succeed("report out --members").contains("how often two members disagree"));
    arena.fail("report out --oracle 'sh mock'", 1, "it tells no win rate");
}
