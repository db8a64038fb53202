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
    // The first two outvote the third, whatever weights the command wrote.
    let outvoted = votes.iter().filter(|it| {
        let [first, second] = [0, 1].map(|seat| &it["members"][seat]["ballot"]["move"]);
        *first != last(it) && *second != last(it)
    });
    let changed = format!("{} of 5 decisions would change", outvoted.count());
    assert!(!changed.starts_with('0') && arena.succeed("report votes --replay majority").contains(&changed));
    arena.fail("report votes --vote-command 'sh last exit'", 1, "the vote command: game 1, move 1");
}

#[test]
fn a_commands_decision_needs_the_quorum_too() {
    let arena = Arena::new();
    arena.write("last", LAST);
    let command = arena.command("--preset paper --members 3 --playouts 2 --seed 1 --minutes votes --quorum 1 --vote-command 'sh last :'");
    assert_cmd::Command::from_std(command).write_stdin("genmove b\n").assert().success();
    assert!(arena.read("votes").contains(r#""rule":"command""#) && arena.read("votes").contains("extend"));
}

#[test]
fn a_files_figures_are_of_the_votes_that_stand_and_of_each_council_apart() {
    let arena = Arena::new();
    for members in [2, 3] {
        let command =
            arena.command(&format!("--preset paper --members {members} --playouts 2 --minutes votes"));
        let script = "boardsize 5\ngenmove b\ngenmove w\nundo\nundo\ngenmove b\n";
        assert_cmd::Command::from_std(command).write_stdin(script).assert().success();
    }
    let councils = arena.succeed("report votes --json").parse::<Value>().unwrap()["minutes"].take();
    let figures = councils.as_array().unwrap().iter().map(|it| &it["council"]);
    let figures: Vec<_> =
        figures.map(|it| (it["votes"].as_u64(), it["members"].as_array().unwrap().len())).collect();
    assert_eq!(figures, [(Some(1), 2), (Some(1), 3)]);
    assert_eq!(arena.succeed("report votes --ballots-csv").lines().count(), 1 + 2 + 3);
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
    arena.write(
        "f",
        &SWEEP.replace("x_&", "y").replace("games = 6", "games = 4").replace("x={x}", "x={x} y="),
    );
    arena.succeed("experiment f --out second --only s-pass-2");
    arena.fail("report out second --compare s-pass-2 s-resign-2", 2, "name one by its folder");
    arena.succeed("report out second --compare second/s-pass-2 s-resign-2");
    arena.fail("report out --replay majority", 2, "need minutes");

    let games = arena.succeed("report out --games-csv");
    assert!(
        games.lines().count() == 25 && games.lines().next().unwrap().ends_with(",sweep_move,sweep_x"),
        "{games}"
    );
    assert!(
        games
            .contains(&format!("x_&,s-resign-0_5,{},2,a,b,second,0.0,B+R,resignation,", rows[0]["seeds"][0]))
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
fn a_tournament_tries_its_engines_first_and_plays_on_past_a_match_that_breaks_down() {
    let arena = Arena::new();
    arena.write("frail", "[ $1 = 2 ] && move=crash || move=pass\nexec sh mock dead= move=$move");
    arena.write("caching", "[ -e $1 ] || echo filled >$1\nexec sh mock dead=");
    let play = "tournament --games 2 --out out --engine 'b=sh caching cache' --engine 'c=sh mock dead='";
    arena.fail(&format!("{play} --engine z=no-such-engine"), 1, "b-vs-z, the second engine");
    assert!(!arena.path("out/b-vs-c").exists());
    std::fs::remove_file(arena.path("cache")).unwrap();
    arena.fail(&format!("{play} --engine 'a=sh frail {{game}}' --gauntlet b"), 1, "a-vs-b, the first engine");
    assert!(
        arena.path("out/b-vs-c/games/000002.json").exists()
            && arena.succeed("report out").contains("Ratings")
    );
    let other =
        "tournament --games 2 --out out --engine 'A1=sh mock' --engine 'A2=sh mock x=' --engine 'c=sh mock'";
    arena.fail(other, 1, "c had another program");
}

#[test]
fn a_councils_members_are_compared_and_appraised() {
    let arena = Arena::new();
    arena.succeed(&format!(
        "match --first 'sodan {TINY}' --second 'nice -n 1 sodan {TINY}' --size 5 --games 1 --max-moves 12 --out out"
    ));
    let ballots = arena.succeed("report out --ballots-csv");
    let lines: Vec<Vec<_>> =
        ballots.lines().map(|it| it.split(',').collect()).filter(|it: &Vec<_>| it[3] == "first").collect();
    let differed = lines.chunks(3).filter(|vote| vote[0][8] != vote[2][8]).count();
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
    // It dies at its fourth position, once.
    let case = "case $command in\nlist_commands) reply='= lz-genmove_analyze' ;;\nlz-*) echo >>asked\n\
        [ $(wc -l <asked) = 4 ] && exit\nreply='=\ninfo move pass visits 1 winrate 5000 order 0 pv pass\nplay pass' ;;";
    arena.write("frail", &arena.read("mock").replace("case $command in", case));
    assert!(arena.succeed("report out --oracle 'sh frail'").contains("it failed on 1 more votes"));
    arena.fail("report out out/games/000001.first.jsonl --oracle 'sh frail'", 2, "no file of minutes");
    arena.fail("report out --oracle 'sh mock'", 1, "it tells no win rate");
}
