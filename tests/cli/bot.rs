//! A bot on a server: its log, its records and its chat.

use std::fs;

use crate::engine::sodan;
use crate::gtp::Engine;

#[test]
fn engines_share_a_log_that_is_rotated_and_keep_every_game_through_a_kill() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let args = format!(
        "--playouts 10 --level 7 --sgf-dir {0}/games --log-file {0}/log --minutes {0}/votes",
        folder.path().display()
    );
    let mut engines = [(); 3].map(|()| Engine::sodan(&args));
    for round in 0..2 {
        std::thread::scope(|scope| {
            for engine in &mut engines {
                scope.spawn(|| {
                    (engine.ask("boardsize 5 / clear_board"), engine.play_itself(), engine.ask("clear_board"))
                });
            }
        });
        ["log", "votes"]
            .iter()
            .for_each(|name| fs::rename(path(name), path(&format!("{name}.{round}"))).unwrap());
    }
    engines[0].ask("play b C3 / genmove w");
    engines[0].refusal("play b C3");
    drop(engines);

    for round in 0..2 {
        let log = fs::read_to_string(path(&format!("log.{round}"))).unwrap();
        assert_eq!(
            [" begins: 5x5", " ends after ", "level 7"].map(|it| log.matches(it).count() >= 3),
            [true; 3],
            "{log}"
        );
        assert!(log.lines().all(|line| line.starts_with("20") && line.as_bytes()[4] == b'-'), "{log}");
        let votes = fs::read_to_string(path(&format!("votes.{round}"))).unwrap();
        assert!(
            votes.lines().count() >= 3 && votes.lines().all(|it| it.parse::<serde_json::Value>().is_ok())
        );
    }
    let log = fs::read_to_string(path("log")).unwrap();
    assert!(log.contains("play b C3") && log.contains("illegal move"), "{log}");
    let records: Vec<_> =
        path("games").read_dir().unwrap().map(|it| fs::read_to_string(it.unwrap().path()).unwrap()).collect();
    let finished = records.iter().filter(|it| it.contains("RE[B+") || it.contains("RE[W+"));
    assert_eq!((records.len(), finished.count()), (7, 6));
    assert!(records.iter().all(|it| it.contains("level 7") && it.contains("]C[")), "{records:?}");
    let reviews = sodan("review --json --playouts 1 --judges none").arg(path("games")).assert().success();
    assert_eq!(String::from_utf8_lossy(&reviews.get_output().stdout).lines().count(), 7);
}

#[test]
fn the_council_tells_how_it_voted_when_it_is_asked() {
    let mut engine = Engine::sodan("--client gtp2ogs");
    assert!(engine.ask("kgs-chat private someone hello").contains("a council of 10"));
    let played = engine.ask("boardsize 7 / genmove b");
    let told = engine.ask("kgs-chat game someone How did you VOTE?");
    assert!(told.contains(&format!("voted {played} ")), "{told}");
    assert_eq!(engine.ask("kgs-chat game someone good luck"), "");
    engine.stderr_with(&format!("MALKOVICH: {told}\n"));
}

#[test]
fn a_person_at_a_terminal_gets_hints_and_a_record() {
    let mut engine = Engine::sodan("");
    assert!(engine.ask("help").contains("sodan play") && engine.refusal("D4").contains("play B D4"));
    let record = engine.ask("boardsize 9 / play b D4 / printsgf");
    assert!(record.contains("SZ[9]") && record.contains(";B[df]"), "{record}");
    let board = engine.ask("showboard");
    assert_eq!(engine.ask("printsgf a.sgf / clear_board / loadsgf a.sgf / showboard"), board);
}

#[test]
fn a_record_keeps_its_own_komi_and_rules_when_the_next_games_come_early() {
    let mut engine = Engine::sodan("--sgf-dir games");
    engine.ask("boardsize 5 / komi 0.5 / genmove b / play w pass / play b pass / komi 7.5 / kgs-rules japanese / boardsize 9");
    let record = fs::read_to_string(
        engine.folder.path().join("games").read_dir().unwrap().next().unwrap().unwrap().path(),
    )
    .unwrap();
    assert!(record.contains("KM[0.5]") && record.contains("RU[Chinese]"), "{record}");
}
