//! The engine under real clients.

use assert_cmd::Command;
use serde_json::Value;

use crate::engine::sodan;
use crate::gtp::{Engine, PATIENCE};

#[test]
#[ignore = "needs node, and `npm ci` in tests/clients"]
fn sabakis_controller_plays_undoes_and_analyses() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/clients/sabaki.js");
    let mut node = Command::new("node");
    node.args([script, env!("CARGO_BIN_EXE_sodan")]).timeout(PATIENCE).assert().success().stdout("ok\n");
}

/// A file of the environment that `.ci/run` makes.
pub fn outside(file: &str) -> String {
    format!("{}/tests/clients/outside/{file}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
#[ignore = "needs KaTrain; see .ci/run"]
fn katrains_engine_class_analyses_a_game_ponders_and_plays() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/clients/katrain_game.py");
    let mut python = Command::new(outside("bin/python"));
    python
        .args([script, env!("CARGO_BIN_EXE_sodan")])
        .timeout(2 * PATIENCE)
        .assert()
        .success()
        .stdout("ok\n");
}

#[test]
#[ignore = "needs KataGo and GNU Go; see .ci/run"]
fn katago_and_gnu_go_sit_through_changes_of_size_rules_and_clock() {
    let folder = tempfile::tempdir().unwrap();
    let net =
        outside("etc/conda/test-files/katago/0/cpp/tests/models/g170-b6c96-s175395328-d26788732.bin.gz");
    let settings = "rules=chinese\nmaxVisits=4\nnumSearchThreads=1\nreportAnalysisWinratesAs=BLACK\nlogToStderr=false\n\
        logAllGTPCommunication=false\nlogSearchInfo=false\nponderingEnabled=false\nallowResignation=false\nresignThreshold=-1\n";
    std::fs::write(folder.path().join("katago.cfg"), settings).unwrap();
    let katago = format!("\"{}\" gtp -model \"{net}\" -config katago.cfg", outside("bin/katago"));
    let config = folder.path().join("council.toml");
    let seats = format!("version = 1\nseats = ['{katago}', 'gnugo --mode gtp --level 0']");
    std::fs::write(&config, seats).unwrap();
    let mut engine = Engine::start(
        env!("CARGO_BIN_EXE_sodan"),
        &format!("--config {} --minutes votes --move-time 9", config.display()),
    );
    for game in [
        "boardsize 7 / kgs-rules tromp-taylor / time_settings 900 0 0",
        "boardsize 9 / kgs-rules japanese / komi 0.5 / kgs-time_settings byoyomi 0 30 3 / fixed_handicap 4",
        "boardsize 6 / kgs-rules aga / komi 3.5 / kgs-time_settings none",
    ] {
        engine.ask(game);
        assert!(engine.play_itself().len() > 4, "{game}");
    }
    // White is lost, whichever side KataGo reports for.
    engine.ask("boardsize 9 / komi 0.5 / fixed_handicap 9 / sodan-param resign 0 / genmove w");
    crate::seats::assert_no_faults(&engine, 2);
    let last = crate::seats::minutes(&engine).pop().unwrap();
    assert!(last["members"][0]["opinion"]["choice"]["value"].as_f64().unwrap() < 0.1, "{last}");
    assert!(!engine.read("stderr").contains("refuse"), "{}", engine.read("stderr"));
}

#[test]
fn a_table_of_gogui_twogtp_is_reported() {
    let (folder, stored) = (tempfile::tempdir().unwrap(), include_str!("../fixtures/twogtp/match.dat"));
    let report = |text: String| {
        std::fs::write(folder.path().join("match.dat"), text).unwrap();
        let run = sodan("report match.dat --json").current_dir(folder.path()).output().unwrap();
        serde_json::from_slice::<Value>(&run.stdout)
            .map_err(|_| String::from_utf8(run.stderr).unwrap())
            .map(|mut it| it["matches"][0].take())
    };
    for text in [stored.to_owned(), stored.replace('\n', "\r\n"), format!("\u{feff}{stored}\n\n")] {
        let row = report(text).unwrap();
        assert_eq!([&row["wins"], &row["losses"], &row["first"]["wins_as_white"]], [4, 0, 2]);
        assert_eq!((&row["second"]["name"], &row["settings"]["komi"]), (&"GNU Go 3.8".into(), &"7.5".into()));
    }
    let more = "4\tW+R\tW+R\tW+R\t0\t-\t9\t1\t1\t0\t0\t0\t\n5\tB+1.5\tW+2.5\t?\t1\t-\t9\t1\t1\t0\t0\t0\t\n\
        6\tB+11.5\tB+11.5\t?\t0\t0\t39\t1\t1\t0\t0\t0\t\n7\t?\t?\t?\t1\t-\t9\t1\t1\t0\t0\t1\tdied\n";
    let row = report(format!("{stored}{more}")).unwrap();
    let counts =
        [&row["wins"], &row["losses"], &row["repeated_games"], &row["settings"]["twogtp"]["undecided"]];
    assert_eq!(counts, [4, 1, 1, 2]);
    assert!(report("1 2 3".into()).unwrap_err().contains("no table of gogui-twogtp"));
}

#[test]
fn lizzie_gets_a_name_that_it_asks_for_the_score_and_a_silent_log() {
    let mut engine = Engine::sodan("--client lizzie");
    assert!(engine.ask("name").starts_with("KataGo") && Engine::sodan("").ask("name") == "Sodan");
    engine.ask("boardsize 7 / genmove b");
    assert!(engine.analyze("kata-analyze 5 ownership true", 1).contains(" scoreStdev "));
    assert_eq!(engine.read("stderr"), "");
}
