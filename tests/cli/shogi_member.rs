//! The built-in shogi members: as a USI engine, and in training.

use std::time::Duration;

use serde_json::Value;
use sodan_process::{Launch, Process};
use tempfile::TempDir;

use crate::engine::sodan;
use crate::gtp::PATIENCE;

struct Council {
    process: Process,
    folder: TempDir,
}

impl Council {
    fn new(flags: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let launch = Launch::new(env!("CARGO_BIN_EXE_sodan")).folder(folder.path());
        let launch = launch.args(format!("usi --memory 16 --minutes votes {flags}").split_whitespace());
        Self { process: Process::start(&launch).unwrap(), folder }
    }

    /// Sends the commands that ` / ` separates, and returns all lines up to one that begins with `last`.
    fn ask(&mut self, commands: &str, last: &str) -> String {
        commands.split(" / ").for_each(|command| self.process.send(command, PATIENCE).unwrap());
        let mut heard = String::new();
        while !heard.lines().last().is_some_and(|line| line.starts_with(last)) {
            heard += &(self.process.receive(PATIENCE).unwrap() + "\n");
        }
        heard
    }

    /// Plays so many moves against itself, and returns the minutes.
    fn play(&mut self, moves: usize) -> Vec<Value> {
        let mut position = "position startpos moves".to_owned();
        for _ in 0..moves {
            let heard = self.ask(&format!("{position} / go nodes 600"), "bestmove");
            position += &format!(" {}", heard.lines().last().unwrap().split(' ').nth(1).unwrap());
        }
        let minutes = std::fs::read_to_string(self.folder.path().join("votes")).unwrap();
        minutes.lines().map(|line| line.parse().unwrap()).collect()
    }
}

#[test]
fn noise_splits_the_vote_and_repeats_from_its_seed() {
    let votes = |flags| -> Vec<Vec<Value>> {
        let members = |minute: Value| {
            minute["members"].as_array().unwrap().iter().map(|it| it["opinion"].clone()).collect()
        };
        Council::new(&format!("--members 4 {flags}")).play(10).into_iter().map(members).collect()
    };
    let is_split =
        |vote: &Vec<Value>| vote.iter().any(|it| it["choice"]["move"] != vote[0]["choice"]["move"]);
    let noisy = votes("--noise 100 --seed 1");
    assert!(noisy.iter().any(is_split) && !votes("--noise 0").iter().any(is_split));
    assert!(noisy == votes("--noise 100 --seed 1") && noisy != votes("--noise 100 --seed 2"));
}

#[test]
fn under_two_hirn_the_main_both_takes_and_refuses_the_subs_moves() {
    let minutes = Council::new("--vote two-hirn --tolerance 0.01 --search full-width").play(60);
    let disputed = minutes.iter().filter(|minute| minute["rounds"][1]["task"]["verify"].is_array());
    let taken: Vec<_> =
        disputed.map(|minute| minute["decision"] == minute["members"][1]["ballot"]["move"]).collect();
    assert!(
        minutes[0]["members"][1]["name"] == "sub" && taken.contains(&true) && taken.contains(&false),
        "{taken:?}"
    );
}

#[test]
fn it_ponders_stops_mates_and_resigns() {
    let mut council = Council::new("");
    for (start, end) in [("go infinite", "stop"), ("go ponder nodes 300", "ponderhit")] {
        council.ask(&format!("usinewgame / position startpos moves 7g7f / {start}"), "info depth");
        assert!(council.process.receive(Duration::ZERO).is_err());
        assert!(council.ask(end, "bestmove").contains(" ponder "));
    }
    let mate = "position sfen 4k4/9/4P4/9/9/9/9/9/4K4 b G 1";
    assert!(council.ask(&format!("{mate} / go"), "bestmove").contains("score mate 1 pv G*5b\n"));
    assert!(council.ask(&format!("{mate} moves G*5b / go"), "bestmove").ends_with("bestmove resign\n"));
}

#[test]
fn it_plays_5x5_shogi_between_games_of_9x9() {
    let mut council = Council::new("--vote two-hirn --nodes 2000");
    for (position, expected) in [
        // On 9x9 the king could step back.
        ("sfen 2k2/5/2P2/5/K4 b G 1", "score mate 1 pv G*3b"),
        ("sfen 4k4/9/4P4/9/9/9/9/9/4K4 b G 1", "score mate 1 pv G*5b"),
        ("sfen 2k2/5/2P2/5/K4 b G 1 moves G*3b", "bestmove resign"),
    ] {
        let heard = council.ask(&format!("position {position} / go"), "bestmove");
        assert!(heard.contains(expected), "{heard}");
    }
}

#[test]
fn studies_print_probabilities_and_two_hirns_verdicts() {
    let arena = crate::arena::Arena::new();
    let table = arena.succeed("study-shogi probabilities 'startpos moves 7g7f 3c3d 8h2b+' --nodes 2000");
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|line| line.split_whitespace().collect()).collect();
    // Every model takes the bishop back.
    assert!(rows.len() == 10 && rows[0][1..].iter().step_by(2).all(|mv| mv.ends_with("2b")), "{table}");
    assert!(rows.iter().any(|row| row[3..5] != row[5..7]), "{table}");
    arena.fail("study-shogi probabilities 'sfen rbsgk/4p/5/P4/KGSBR b - 1'", 1, "9x9");
    arena.write("a.usi", "7g7f 3c3d 8h2b+ 3a2b B*4e 6a5b");
    let table = arena.succeed("study-shogi two-hirn a.usi --every 1 --nodes 500 --depth 3");
    let all: Vec<_> = table.lines().last().unwrap().split_whitespace().skip(1).collect();
    let all: Vec<f64> = all.iter().map(|it| it.trim_end_matches('%').parse().unwrap()).collect();
    assert!(all[0] == 6.0 && (all[1] + all[2] + all[3] - 100.0).abs() < 0.2 && all[4] > 30.0, "{table}");
}

#[test]
fn what_it_cannot_play_is_named_and_it_goes_on() {
    let mut council = Council::new("--nodes 200");
    for (commands, cause) in [
        ("position sfen 9/9/9 b - 1 / go", "bad SFEN"),
        ("position startpos moves 7g7e / go", "7g7e, is illegal"),
        ("setoption name Colour value red / position startpos / go", "unknown option Colour"),
        // The position with most moves, and the greatest hand and move number.
        ("position sfen R8/2K1S1SSk/4B4/9/9/9/9/9/1L1L1L3 b RBGSNLP3g3n17p 1 / go", "score mate 1"),
        ("position sfen 4k4/9/9/9/9/9/9/9/4K4 b 18P 65535 / go", "bestmove"),
        ("setoption name USI_Hash value 0 / position startpos / go", " pv "),
    ] {
        let heard = council.ask(commands, "bestmove");
        assert!(heard.contains(cause) && !heard.contains("without a final report"), "{commands}: {heard}");
    }
    for (flags, code, cause) in [
        ("--set colour=1", 2, "unknown parameter"),
        ("--set per_depth=2", 2, "from 0 to 1"),
        ("--set heuristics=0.3", 2, "whole number"),
        ("--knowledge Cargo.toml", 1, "Cargo.toml: not a sound"),
        ("--knowledge missing", 1, "cannot read missing"),
        ("--members 0", 1, "no members"),
    ] {
        let run = sodan(&format!("usi {flags}")).write_stdin("isready\n").assert().code(code);
        assert!(String::from_utf8_lossy(&run.get_output().stderr).contains(cause), "{flags}");
    }
}

#[test]
fn training_does_not_depend_on_the_threads_and_gives_a_file_that_plays() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("games.usi"), "7g7f 3c3d 8h2b+ 3a2b\n").unwrap();
    let run = |arguments: &str| sodan(arguments).current_dir(&folder).write_stdin("go nodes 300\n").assert();
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    for threads in [1, 3] {
        let flags = format!("--generations 2 --games 4 --nodes 130 --threads {threads}");
        run(&format!("train-shogi evaluation --afresh {flags} -o {threads}.json")).success();
    }
    assert!(read("1.json") == read("3.json") && read("1.json").contains("8 own games"));
    run("usi --knowledge 1.json").code(1);
    run("usi --knowledge 1.json --search full-width").success();
    run("train-shogi probabilities missing.csa --from 1.json -o 1.json").code(1);
    run("train-shogi probabilities games.usi --games 1 --from 1.json -o 1.json").success();
    let played = run("usi --knowledge 1.json --set records_depth=2").success();
    assert!(String::from_utf8_lossy(&played.get_output().stdout).contains("bestmove "));
}

#[test]
fn the_vote_option_seats_the_same_council_as_the_flag() {
    let members = |flags: &str, option: &str| {
        let mut council = Council::new(&format!("--seed 1 {flags}"));
        council.ask(&format!("setoption name Vote value {option} / isready"), "readyok");
        council.play(4).into_iter().map(|mut minute| minute["members"].take()).collect::<Vec<_>>()
    };
    assert_eq!(members("", "two-hirn"), members("--vote two-hirn", "default"));
    assert_eq!(members("--vote two-hirn", "majority"), members("", "default"));
}
