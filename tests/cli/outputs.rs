//! Every output of every command, aimed at an input, at a stranger's file and at an earlier result.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

use crate::arena::Arena;

/// What a second run makes of the first one's result.
#[derive(Clone, Copy, PartialEq)]
enum Earlier {
    Replaced,
    /// It stays beside the new one.
    Kept,
    /// The new is added to it.
    Extended,
}
use Earlier::{Extended, Kept, Replaced};

/// A command whose last option is an output, a name for that, an input, and the fate of an earlier result.
/// `{n}` is the number of the run.
const OUTPUTS: &[(&str, &str, &str, Earlier)] = &[
    ("gtp --config go --playouts 2 --log-file", "log", "go", Extended),
    ("gtp --config go --playouts 2 --minutes", "votes", "go", Extended),
    ("usi --config shogi --nodes 9 --log-file", "log", "shogi", Extended),
    ("usi --config shogi --nodes 9 --minutes", "votes", "shogi", Extended),
    ("review in.sgf --config go --playouts 2 --seed {n} --output", "a.html", "in.html", Replaced),
    ("review in.sgf --config go --playouts 2 --seed {n} --output", "a.sgf", "in.sgf", Replaced),
    ("review in.sgf --config go --playouts 2 -o /dev/null.html --log-file", "log", "in.sgf", Extended),
    ("analysis --config go --log-file", "log", "go", Extended),
    ("solve in.sgf --group C3 --config go --playouts 2 --move-time 0 --log-file", "log", "in.sgf", Extended),
    ("train-patterns games --rounds {n} --output", "a.weights", "games", Kept),
    ("train-patterns games --rounds {n} -o /dev/null --report", "a.html", "games", Replaced),
    ("patterns import {n}.json --output", "a.weights", "1.json", Kept),
    ("train-judges games --from none --shape 16x1 --members 1 --steps {n} --output", "a", "games", Kept),
    (
        "train-judges games --from none --shape 16x1 --steps {n} -o /dev/null --report",
        "a.html",
        "games",
        Replaced,
    ),
    ("train-shogi evaluation --games 1 --nodes 20 --generations 1 --seed {n} --output", "a.json", "", Kept),
    ("train-shogi probabilities moves --games 1 --output", "a.json", "moves", Replaced),
    (
        "report old/out/councils/games/000001.first.jsonl --output",
        "a.html",
        "old/out/councils/games/000001.first.jsonl",
        Replaced,
    ),
    ("match --first 'sh mock dead=' --second 'sh mock dead=' --games {n} --out", "a", "mock", Extended),
    (
        "tournament --engine 'x=sh mock dead=' --engine 'y=sh mock dead=' --games {n} --out",
        "a",
        "mock",
        Extended,
    ),
    ("experiment trial --games {n} --out", "a", "trial", Extended),
    ("label --teacher 'sh teacher' --size 2 --games {n}5 --out", "a", "teacher", Extended),
];

fn arena() -> Arena {
    let arena = Arena::with_fixture("experiment-v1");
    ["go", "shogi"].iter().for_each(|name| arena.write(name, "version = 1\nmembers = 1\nmemory = 100"));
    ["games", "in.sgf", "in.html"].iter().for_each(|name| arena.write(name, "(;SZ[5];B[cc];W[bb];B[bc])"));
    static EXPORT: std::sync::OnceLock<String> = std::sync::OnceLock::new();
    let export = EXPORT.get_or_init(|| {
        arena.succeed(concat!("patterns export '", env!("CARGO_MANIFEST_DIR"), "/patterns/paper.weights'"))
    });
    arena.write("1.json", export);
    arena.write("2.json", &export.replacen("\"weights\":[", "\"weights\":[1", 1));
    arena.write("moves", "7g7f 3c3d 2g2f 8c8d");
    arena.write("teacher", include_str!("../fixtures/mock-teacher.sh"));
    let players =
        "players.a.command = 'sh mock dead='\nmatches = [{ name = 'm', first = 'a', second = 'a' }]";
    arena.write("trial", &format!("version = 1\ntitle = 'x'\ngames = 2\n{players}"));
    arena
}

fn succeeds(arena: &Arena, command: &str, run: u32, output: &str) -> bool {
    let script = if command.starts_with("usi") { "isready\ngo\n" } else { "boardsize 5\ngenmove b\n" };
    let input = if output.ends_with("html") && command.starts_with("review") { "in.html" } else { "in.sgf" };
    let command =
        command.replace("{n}", &run.to_string()).replace("in.sgf", input).replace("/dev/null.", "b.");
    let mut command = assert_cmd::Command::from_std(arena.command(&format!("{command} {output}")));
    let status = command.write_stdin(script).timeout(crate::gtp::PATIENCE).output().unwrap().status;
    assert!(matches!(status.code(), Some(0..=2)), "{command:?}");
    status.success()
}

/// Hidden files too.
fn contents(folder: PathBuf) -> BTreeMap<PathBuf, Vec<u8>> {
    match fs::read_dir(&folder) {
        Ok(entries) => entries.flat_map(|entry| contents(entry.unwrap().path())).collect(),
        Err(_) => [(folder.clone(), fs::read(folder).unwrap())].into(),
    }
}

#[test]
fn no_output_damages_an_input_or_a_strangers_file() {
    for &(command, name, input, _) in OUTPUTS {
        let arena = arena();
        arena.write(name, "Dear diary,\n");
        fs::create_dir_all(arena.path("folder/m")).unwrap();
        fs::create_dir_all(arena.path("folder/x-vs-y")).unwrap();
        ["folder/match.json", "folder/m/match.json", "folder/x-vs-y/match.json"]
            .iter()
            .for_each(|name| arena.write(name, "{}"));
        std::os::unix::fs::symlink(input, arena.path(&format!("link-{name}"))).ok();
        let before = contents(arena.path(""));
        for output in [name, input, &format!("link-{name}"), "folder"] {
            let is_allowed =
                input.is_empty() && output != name || output == "folder" && !command.ends_with("--out");
            if !is_allowed {
                assert!(!succeeds(&arena, command, 1, output), "{command} {output}");
                assert!(contents(arena.path("")) == before, "{command} {output}");
            }
        }
    }
}

#[test]
fn an_earlier_result_is_replaced_kept_or_extended_and_nothing_is_left_behind() {
    for &(command, name, _, fate) in OUTPUTS {
        let arena = arena();
        let [first, second] = [1, 2].map(|run| {
            assert!(succeeds(&arena, command, run, name), "{command}");
            contents(arena.path(""))
        });
        let added: Vec<_> = second.iter().filter(|(path, _)| !first.contains_key(*path)).collect();
        let is_hidden = |path: &PathBuf| path.file_name().unwrap().as_encoded_bytes().starts_with(b".");
        assert!(!second.keys().any(is_hidden), "{command}");
        let own = |path: &PathBuf| path.starts_with(arena.path(name)) && !path.ends_with("match.json");
        for (path, old) in first.iter().filter(|(path, _)| own(path)) {
            match fate {
                Replaced => assert!(added.is_empty(), "{command}"),
                Kept => assert!(second[path] != *old && added.iter().any(|it| it.1 == old), "{command}"),
                Extended => assert!(second[path].starts_with(old) && second != first, "{command}"),
            }
        }
        assert!(first.keys().any(own), "{command}");
    }
}

#[test]
fn the_table_has_every_output_that_the_help_names() {
    let arena = Arena::new();
    let listed = |help: String, heading: &str| -> Vec<String> {
        let lines =
            help.lines().skip_while(|line| *line != heading).skip(1).take_while(|line| !line.is_empty());
        lines
            .filter_map(|line| line.split_whitespace().next())
            .filter(|it| *it != "help")
            .map(String::from)
            .collect()
    };
    let (mut commands, mut missing) = (listed(arena.succeed("-h"), "Commands:"), BTreeSet::new());
    assert!(commands.len() > 10);
    while let Some(command) = commands.pop() {
        let help = arena.succeed(&format!("{command} -h"));
        for option in ["--output", "--out", "--report", "--minutes", "--log-file"] {
            // The board never ends, and takes these options from the engine.
            let tested = if command == "play" { "gtp" } else { &command };
            let is_tested = OUTPUTS.iter().any(|(it, ..)| it.starts_with(tested) && it.ends_with(option));
            if help.contains(&format!("{option} <")) && !is_tested {
                missing.insert(format!("{command} {option}"));
            }
        }
        commands.extend(listed(help, "Commands:").iter().map(|inner| format!("{command} {inner}")));
    }
    // They write over nothing, and have their own tests.
    assert_eq!(missing, ["kifu --output", "records split --out"].map(String::from).into());
}
