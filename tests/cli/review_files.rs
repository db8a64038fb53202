//! What `sodan review` reads and writes: whole records, many games, and only over its own files.

use std::fs;
use std::process::{Command, Output};

use serde_json::json;
use sodan_records::{GameTree, Value, entries};

use crate::review::{Desk, RACE, TINY, stderr};

/// The race of the other tests, as a teacher has commented it.
fn lesson() -> String {
    format!(
        "(;AP[Edit:1]{}GC[Lesson 3]PC[Kyōto]CP[©]SO[club]C[Black to play.];B[ad]BL[29]TE[1]TR[da]LB[da:a\\:b]C[Hm \\] Sodan: no]\
         (;W[da]SBKV[1.5];B[];W[gd]XY[z])(;W[gd]C[Too slow.](;B[da])(;B[])))",
        RACE.replace("KM[0.5]", "")
    )
}

impl Desk {
    fn put(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn run(&self, args: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sodan"));
        command.current_dir(&self.0).arg("review").args(args.split(' ')).args(TINY.split(' '));
        command.output().unwrap()
    }

    #[track_caller]
    fn done(&self, args: &str) -> String {
        let output = self.run(args);
        assert!(output.status.success(), "{args}: {}", stderr(&output));
        stderr(&output)
    }

    #[track_caller]
    fn refuses(&self, args: &str, file: &str, reason: &str) {
        let (before, output) = ((self.files(), self.read(file)), self.run(args));
        assert!(
            output.status.code() == Some(1) && stderr(&output).contains(reason),
            "{args}: {}",
            stderr(&output)
        );
        assert_eq!((self.files(), self.read(file)), before);
    }

    fn trees(&self, name: &str) -> Vec<GameTree> {
        entries(self.read(name).as_bytes()).iter().map(|entry| entry.tree().unwrap()).collect()
    }
}

#[test]
fn a_reviewed_record_holds_all_that_the_original_did_and_no_guess_as_a_fact() {
    let desk = Desk::with(&lesson());
    desk.done("game.sgf -o out.sgf");
    let (before, after) = (desk.trees("game.sgf").remove(0), desk.trees("out.sgf").remove(0));
    let mut pending = vec![(GameTree::ROOT, GameTree::ROOT)];
    while let Some((old, new)) = pending.pop() {
        for (name, values) in before[old].properties() {
            match name {
                "C" => assert!(after[new].text("C").unwrap().starts_with(&values[0].text())),
                _ => assert_eq!(after[new].values(name), values, "{name}"),
            }
        }
        assert!(after.children(new).len() >= before.children(old).len());
        pending.extend(before.children(old).iter().copied().zip(after.children(new).iter().copied()));
    }
    let (root, first) = (&after[GameTree::ROOT], &after[after.children(GameTree::ROOT)[0]]);
    assert_eq!((root.text("KM"), root.text("RU"), first.text("BM")), (None, None, None));
    assert!(root.text("C").unwrap().contains("komi 7.5 (inferred"));
    assert!(first.text("C").unwrap().contains("\n\nSodan: A blunder"));
}

#[test]
fn a_second_review_takes_the_place_of_the_first_and_keeps_what_a_person_added() {
    let desk = Desk::with(&lesson());
    desk.done("game.sgf -o one.sgf -o one.html --komi 0.5");
    desk.done("one.sgf -o two.sgf -o two.html --komi 0.5");
    assert_eq!(desk.read("two.html"), desk.read("one.html"));
    assert_eq!(desk.read("two.sgf"), desk.read("one.sgf"));

    let mut tree = desk.trees("one.sgf").remove(0);
    let [played, advised, ..] = *tree.children(GameTree::ROOT) else { panic!("{tree}") };
    tree[played].add_comment("\n", "I see it now.");
    tree[advised].add("TR", Value::new("aa"));
    desk.put("one.sgf", &tree.to_string());
    desk.done("one.sgf -o two.sgf --komi 0.5");
    let again = desk.read("two.sgf");
    assert!(
        again.contains("Sodan: no\nI see it now.\n\nSodan: A blunder") && again.contains("TR[aa]"),
        "{again}"
    );
    assert_eq!(again.matches("Reviewed by").count(), 1);
}

#[test]
fn a_review_of_version_1_is_known_and_withdrawn() {
    let desk = Desk::with(include_str!("../fixtures/review-1.sgf"));
    desk.put("plain.sgf", &lesson());
    desk.done("game.sgf -o again.sgf");
    desk.done("plain.sgf -o game.sgf");
    assert_eq!(desk.read("again.sgf"), desk.read("game.sgf"));
}

#[test]
fn a_review_replaces_only_an_unedited_review() {
    let desk = Desk::with(&lesson());
    desk.put("other.sgf", "(;SZ[5];B[cc])");
    desk.put("notes.html", "<!DOCTYPE html><title>Notes</title>");
    // What the shell makes of `-o *.sgf`.
    desk.refuses("-o game.sgf other.sgf", "game.sgf", "is no unedited review");
    desk.refuses("game.sgf -o notes.html", "notes.html", "is no review");
    desk.refuses(". -o other.sgf", "other.sgf", "is also an input");

    desk.done("game.sgf -o out.sgf -o out.html");
    desk.done("other.sgf -o out.sgf -o out.html");
    assert!(desk.read("out.sgf").contains("SZ[5]"));
    desk.refuses("out.sgf -o out.sgf", "out.sgf", "is also an input");
    let reviewed = desk.read("out.sgf");
    for edited in [reviewed.replace(";B[cc]", ";B[cc]TR[aa]"), reviewed + "(;SZ[9])"] {
        desk.put("out.sgf", &edited);
        desk.refuses("other.sgf -o out.sgf", "out.sgf", "is no unedited review");
    }
}

/// Four games and one record of Othello, under `club`.
fn club() -> Desk {
    let desk = Desk::with("");
    desk.put("club/a.sgf", "(;SZ[5]PB[Ann];B[cc])(;GM[2]SZ[8];B[aa])(;SZ[4]PB[<b>Bo];B[bb];W[cc])");
    desk.put("club/more/A.SGF", "(;SZ[3]PB[Cy];B[bb])");
    desk.put("club/more/b.sgf", "(;SZ[2]PB[Di])");
    desk
}

#[test]
fn every_game_of_a_folder_or_a_collection_is_reviewed() {
    let desk = club();
    for _ in 0..2 {
        let log = desk.done("club -o all.sgf -o page.html -o club/reviews");
        assert!(log.contains("skipped game 2 of 5, ") && log.contains("GM[2] is not Go"), "{log}");
    }
    let is_reviewed = |tree: &GameTree| tree[GameTree::ROOT].text("SBKV").is_some();
    assert_eq!(
        desk.trees("all.sgf").iter().map(is_reviewed).collect::<Vec<_>>(),
        [true, false, true, true, true]
    );
    assert_eq!(desk.read("page.html").matches("application/json").count(), 4);
    assert_eq!(fs::read_dir(desk.0.path().join("club/reviews")).unwrap().count(), 10);
    assert!(desk.read("club/reviews/summary.html").contains("href=\"a.html\""));
    for (stem, player) in [("a", "Ann"), ("a-2", "Bo"), ("A-3", "Cy"), ("b", "Di")] {
        assert!(desk.read(&format!("club/reviews/{stem}.html")).contains(&format!("{player}\"")), "{stem}");
        assert!(desk.read(&format!("club/reviews/{stem}.sgf")).contains(&format!("{player}]")), "{stem}");
    }
    desk.refuses("club -o club", "club/a.sgf", "is also an input");
    desk.put("many.sgf", &"(;SZ[2])".repeat(1001));
    desk.refuses("many.sgf -o all.sgf", "all.sgf", "the limit of one review is 1000 games");
}

#[test]
fn a_games_review_does_not_depend_on_the_games_before_it() {
    let desk = Desk::with("");
    desk.put("games/a.sgf", "(;SZ[5];B[aa];W[cc])");
    desk.put("games/b.sgf", "(;SZ[5];B[cc];W[bb];B[cb];W[aa])");
    desk.done("games -o all/");
    desk.done("games/b.sgf -o alone/");
    assert_eq!(desk.read("all/b.sgf"), desk.read("alone/b.sgf"));
}

#[test]
fn a_folder_is_taken_up_again_and_summed_up_for_one_player() {
    let desk = Desk::with("");
    desk.put("games/a.sgf", "(;SZ[5]PB[Ann]PW[Bo];B[aa];W[cc])");
    desk.put("games/b.sgf", "(;SZ[5]PB[Cy]PW[ ann];B[cc];W[bb];B[cb];W[aa])");
    desk.done("games -o out/");
    let findings = || desk.read("out/.sodan-review").lines().filter(|it| !it.is_empty()).count();
    assert!(findings() == 2 && desk.read("out/summary.html").contains("over 3 moves"));
    desk.put("games/c.sgf", "(;SZ[5]PB[Cy]PW[Di];B[cc])");
    desk.done("games -o out/ --player CY");
    let summary = desk.read("out/summary.html");
    assert!(
        findings() == 3 && summary.contains("2 of 3 games") && summary.contains("over 3 moves"),
        "{summary}"
    );
}

#[test]
#[ignore = "needs chromium"]
fn a_page_of_several_games_shows_the_one_in_its_address() {
    let desk = club();
    desk.done("club -o page.html");
    let script =
        r##"see("it", [text("#title bdi"), text("summary"), count("#games a"), count("#games b")]);"##;
    assert_eq!(desk.browse("?game=2", script), json!({"it": ["<b>Bo", "Game 2 of 4", 4, 0]}));
    assert_eq!(desk.browse("?game=9", script), json!({"it": ["Ann", "Game 1 of 4", 4, 0]}));
}

#[test]
fn a_cut_archive_is_an_error_for_all_that_learn_or_measure() {
    let desk = Desk::with(&lesson());
    fs::write(desk.0.path().join("cut.gz"), [0x1f, 0x8b, 8, 0, 0]).unwrap();
    let weights = concat!(env!("CARGO_MANIFEST_DIR"), "/crates/knowledge/tests/fixtures/version-1.weights");
    let commands: [&[&str]; 4] = [
        &["review", "-o", "a.html"],
        &["train-patterns", "-o", "a.weights"],
        &["train-patterns", "-o", "a.weights", "--validate", "cut.gz", "--"],
        &["patterns", "eval", weights],
    ];
    for args in commands {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sodan"));
        let inputs = if args.contains(&"cut.gz") { &["game.sgf"][..] } else { &["game.sgf", "cut.gz"] };
        let output = command.current_dir(&desk.0).args(args).args(inputs).output().unwrap();
        let said = stderr(&output);
        assert!(
            output.status.code() == Some(1) && said.contains("cannot read cut.gz: damaged"),
            "{args:?}: {said}"
        );
        assert_eq!(desk.files(), ["cut.gz", "game.sgf"]);
    }
}

#[test]
#[cfg(unix)]
fn escape_codes_in_a_path_are_shown_as_text() {
    let desk = Desk::with("");
    desk.put("a\x1b[2J.sgf", "(;SZ[2])(;GM[2])");
    for args in ["a\x1b[2J.sgf -o b\x1b[2J.html -o c\x1b[2J", "x\x1b[2J -o a.html", "game.sgf -o \x1b[2J.pdf"]
    {
        let output = desk.run(args);
        let said = [output.stdout, output.stderr].concat();
        assert!(said.windows(3).any(|it| it == b"[2J") && !said.contains(&0x1b), "{}", said.escape_ascii());
    }
}

#[test]
fn a_folders_one_game_is_searched_again_only_for_members_with_other_files() {
    let desk = Desk::with("");
    desk.put("games/a.sgf", "(;SZ[5];B[aa])");
    let findings = ["", "", "patterns = 'none'"].map(|third| {
        desk.put(
            "c.toml",
            &format!("version = 1\n[[member]]\npatterns = 'none'\n[[member]]\n[[member]]\n{third}"),
        );
        desk.done("games -o out/ --config c.toml");
        desk.read("out/.sodan-review").lines().filter(|it| !it.is_empty()).count()
    });
    assert_eq!(findings, [1, 1, 2]);
}
