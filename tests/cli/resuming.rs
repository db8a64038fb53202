//! `sodan match`: killed, resumed, extended and sharded, it gives the same games.

use std::fs::{self, File};
use std::io::read_to_string;
use std::process::Command;

use assert_cmd::assert::OutputAssertExt;

use crate::arena::{Arena, TINY};

/// Runs an engine. While the pipe `trap` exists, game 3 stalls on its way, holding the pipe open.
const RELAY: &str = r#"game=$1; shift
count=0
while read -r line; do
    count=$((count + 1))
    if [ "$game" = 3 ] && [ $count = 16 ] && [ -p trap ]; then exec 3>trap; sleep 60; echo survived >&3; fi
    echo "$line"
    [ "$line" = quit ] && break
done | "$@""#;

fn councils(arena: &Arena, options: &str) -> String {
    arena.write("relay", RELAY);
    let first = format!("sh relay {{game}} \"{}\" {TINY}", env!("CARGO_BIN_EXE_sodan"));
    format!("match --first '{first}' --second 'sodan {TINY}' --size 7 --seed 5 {options}")
}

#[test]
fn a_killed_match_leaves_no_engine_and_resumes_to_the_same_games() {
    let arena = Arena::new();
    arena.succeed(&councils(&arena, "--games 4 --out whole"));
    for signal in ["KILL", "TERM"] {
        let command = councils(&arena, &format!("--games 4 --out {signal}"));
        Command::new("mkfifo").arg(arena.path("trap")).assert().success();
        let mut run = arena.command(&command).spawn().unwrap();
        let trap = File::open(arena.path("trap")).unwrap();
        Command::new("sh").args(["-c", &format!("kill -s {signal} {}", run.id())]).assert().success();
        assert!(!run.wait().unwrap().success());
        assert_eq!(read_to_string(trap).unwrap(), "");
        fs::remove_file(arena.path("trap")).unwrap();

        assert_eq!(arena.report(signal)[0]["games"], 2);
        assert_ne!(arena.read(&format!("{signal}/games/000003.first.jsonl")), "");
        arena.succeed(&command);
        assert_eq!(arena.games(signal), arena.games("whole"));
    }
}

#[test]
fn shards_together_or_apart_give_the_games_of_one_run() {
    let arena = Arena::new();
    arena.succeed(&councils(&arena, "--games 7 --out whole"));
    let start = |options: String| arena.command(&councils(&arena, &options)).spawn().unwrap();
    // Shard 1 is started twice.
    let commands =
        [1, 1, 2, 3].map(|shard| councils(&arena, &format!("--games 7 --out shared --shard {shard}/3")));
    for run in commands.map(|command| arena.command(&command).spawn().unwrap()) {
        run.wait_with_output().unwrap().assert().success();
    }
    assert_eq!(arena.games("shared"), arena.games("whole"));

    for shard in 1..=3 {
        let run = start(format!("--games 7 --jobs 2 --out apart/{shard} --shard {shard}/3"));
        run.wait_with_output().unwrap().assert().success();
    }
    let apart: Vec<_> = (1..=3).flat_map(|shard| arena.games(&format!("apart/{shard}"))).collect();
    assert_eq!(apart.len(), 7 * 4);
    assert_eq!(std::collections::BTreeMap::from_iter(apart), arena.games("whole"));
    let (merged, whole) = (arena.report("apart shared"), arena.report("whole"));
    assert_eq!(merged.as_array().unwrap().len(), 1);
    for key in ["/0/games", "/0/pairs", "/0/score", "/0/conflicting_games", "/0/first/council"] {
        assert_eq!(merged.pointer(key).unwrap(), whole.pointer(key).unwrap());
    }
}

const OLD: &str =
    "match --first 'sh mock log=first-{seed}' --second 'sh mock move=resign log=second-{game}' --out old";

#[test]
fn a_folder_of_version_2_is_read() {
    let arena = Arena::with_fixture("match-v2");
    assert!(arena.read("old/match.json").contains("\"version\": 2"));
    let report = arena.report("old");
    assert_eq!([&report[0]["games"], &report[0]["wins"]], [2, 2]);
}

#[test]
fn a_folder_of_version_1_is_resumed_and_extended() {
    let arena = Arena::with_old_match();
    let stored = arena.games("old");
    fs::remove_file(arena.path("old/games/000003.json")).unwrap();
    arena.succeed(&format!("{OLD} --games 3"));
    assert_eq!(arena.games("old"), stored);
    assert!(arena.path("first-167837826").exists() && !arena.path("second-2").exists());

    arena.succeed(&format!("{OLD} --games 6"));
    arena.succeed(&format!("{OLD} --games 2"));
    assert_eq!(arena.report("old")[0]["wins"], 6);
    assert_eq!(
        arena.outcome("old", 4)["moves"].as_str().unwrap()[..11],
        arena.outcome("old", 3)["moves"].as_str().unwrap()[..11]
    );
}

#[test]
fn a_folder_of_another_match_is_refused_with_the_difference() {
    let arena = Arena::with_old_match();
    let before = (arena.games("old"), arena.read("old/match.json"));
    for (option, difference) in [
        ("--komi 6.5", r#"komi was "7.5", and is now "6.5""#),
        ("--seed 2", "seed was 1, and is now 2"),
        ("--first-dir .", r#"first dir was not set, and is now ".""#),
        ("--sprt 0 5", "sprt was not set"),
    ] {
        arena.fail(&format!("{OLD} --games 6 {option}"), 1, difference);
    }
    arena.write("version", "2");
    arena.fail(&format!("{OLD} --games 6"), 1, r#"the version of first was "Mock", and is now "Mock 2""#);
    assert_eq!((arena.games("old"), arena.read("old/match.json")), before);

    fs::remove_file(arena.path("old/match.json")).unwrap();
    arena.fail(&format!("{OLD} --games 6"), 1, "games but no match.json");
}

#[test]
fn a_match_stops_when_a_file_of_a_player_has_changed_however_deep_it_is_named() {
    let arena = Arena::new();
    arena.write("book.dat", "1");
    arena.write("c.toml", "version = 1\n[[seats]]\ncommand = 'sh mock book=book.dat'");
    let command =
        "match --first 'sodan --config c.toml' --second 'sh mock move=resign' --size 5 --out out --games";
    arena.succeed(&format!("{command} 1"));
    for file in ["book.dat", "c.toml", "mock"] {
        let before = arena.read(file);
        arena.write(file, &format!("{before}\n# edited"));
        arena.fail(&format!("{command} 2"), 1, &format!("{file} has changed"));
        arena.write(file, &before);
    }
    arena.succeed(&format!("{command} 2"));
}

#[test]
fn a_match_of_version_1_that_cannot_go_on_says_why_and_is_still_reported() {
    let arena = Arena::with_old_match();
    arena.write("mock", &arena.read("mock"));
    arena.fail(
        &format!("{OLD} --games 6"),
        1,
        "it cannot go on: mock of the first engine has been written since",
    );
    assert_eq!(arena.report("old")[0]["games"], 3);
}

#[test]
fn a_part_of_a_slurm_array_plays_its_own_shards() {
    let arena = Arena::new();
    let task = |[id, min, max, count]: [u32; 4]| {
        let mut command = Command::new("sh");
        command
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/training/shards.sbatch"))
            .args(["match", "--out", "o"]);
        for (name, value) in [("ID", id), ("MIN", min), ("MAX", max), ("COUNT", count)] {
            command.env(format!("SLURM_ARRAY_TASK_{name}"), value.to_string());
        }
        String::from_utf8(command.env("SODAN", "echo").current_dir(arena.path("")).output().unwrap().stdout)
            .unwrap()
    };
    assert_eq!(task([7, 7, 7, 1]), "");
    for (array, shard) in [([2, 1, 30, 30], "2/30"), ([7, 7, 7, 1], "7/30"), ([1, 1, 9, 2], "1/30")] {
        assert_eq!(task(array), format!("match --out o --shard {shard} --jobs 1\n"));
    }
    assert_eq!(task([31, 1, 40, 40]), "");
}
