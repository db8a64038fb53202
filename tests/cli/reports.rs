//! `sodan report`: its figures, and what it does with users' text.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::arena::{Arena, TINY};

#[test]
fn a_folder_of_version_1_is_read() {
    let arena = Arena::with_old_match();
    let table = arena.succeed("report old");
    let cells: Vec<_> =
        table.lines().nth(1).unwrap().split("  ").map(str::trim).filter(|it| !it.is_empty()).collect();
    // Three wins are two pairs' worth: Wilson's bound is 2 / (2 + 1.96^2).
    assert_eq!(
        cells[..7],
        ["old", "3", "3-0-0", "100.0 (34.2 to 100.0)", "+inf (-113 to +inf)", "0.250", "1.000"]
    );
    let page = arena.read("old/report.html");
    assert!(page.contains("<svg") && !page.contains("NaN") && !page.contains("inf%"));
}

#[test]
fn seeds_are_pooled_and_other_matches_stay_apart() {
    let arena = Arena::new();
    for options in ["--out all/a", "--out all/b --seed 2", "--out all/c --komi 0"] {
        arena.succeed(&format!("match --first 'sh mock' --second 'sh mock' --games 2 {options}"));
    }
    let rows = arena.report("all all/a");
    assert_eq!(
        [&rows[0]["games"], &rows[0]["seeds"], &rows[1]["draws"]],
        [&json!(4), &json!([1, 2]), &json!(2)]
    );
}

#[test]
fn splits_are_counted_from_each_sides_minutes() {
    let arena = Arena::new();
    arena.succeed(&format!(
        "match --first 'sh mock' --second 'sodan {TINY}' --games 1 --max-moves 30 --out out"
    ));
    let minutes = arena.read("out/games/000001.second.jsonl");
    let is_split = |line: &&str| {
        let minute: Value = line.parse().unwrap();
        minute["members"].as_array().unwrap().iter().any(|it| it["ballot"]["move"] != minute["decision"])
    };
    arena.write("out/games/000001.second.jsonl", &format!("{minutes}{{\"version\": 1, \"ga"));
    let row = arena.report("out")[0].take();
    let (council, split) = (&row["second"]["council"], minutes.lines().filter(is_split).count());
    assert!(split > 0);
    assert_eq!(
        [&council["votes"], &council["split"], &council["damaged_lines"]],
        [minutes.lines().count(), split, 1]
    );
    assert_eq!(row["first"]["council"]["votes"], 0);
}

#[test]
fn users_text_stays_text() {
    let arena = Arena::new();
    let folder = "=SUM(1,2)<script>\"\x1b";
    arena.write("version", "<script>]");
    let table = arena.succeed(&format!(
        "match --first 'sh mock a=<script>' --second 'sh mock' --games 1 --out '{folder}'"
    ));
    assert!(!table.contains('\x1b'));
    let csv = arena.succeed(&format!("report '{folder}' --csv -o page.html"));
    assert!(csv.contains("\r\n,\"'=SUM(1,2)<script>\"\" \",1,0,1,0,"), "{csv}");
    let page = arena.read("page.html");
    assert!(!page.contains("<script") && page.contains("Mock &lt;script&gt;"));
    let record = sodan_records::read_file(arena.path(folder).join("games/000001.sgf")).unwrap();
    assert_eq!(record.player(sodan_go::Color::Black), Some("Mock <script>] (first)"));
}

#[test]
fn a_match_without_games_has_a_report() {
    let arena = Arena::new();
    assert_eq!(arena.mocks("", "", "--games 2 --shard 2/2")["score"], json!(null));
    assert!(arena.succeed("report out").contains("games not played yet: 2"));
}

#[test]
fn a_page_goes_through_a_link_and_does_not_replace_it() {
    let arena = Arena::with_old_match();
    std::os::unix::fs::symlink("target.html", arena.path("link")).unwrap();
    arena.succeed("report old -o link");
    assert!(arena.read("target.html").starts_with("<!DOCTYPE html>"));
}

#[test]
fn a_page_replaces_no_file_of_another_kind() {
    let arena = Arena::with_old_match();
    let settings = arena.read("old/match.json");
    arena.fail("report old --json -o old/match.json", 1, "it is no match report");
    assert_eq!(arena.read("old/match.json"), settings);
    (0..2).for_each(|_| drop(arena.succeed("report old -o page.txt")));
}

#[test]
fn matches_of_one_name_are_told_apart() {
    let arena = Arena::new();
    for options in ["--out a/run", "--out b/run --komi 0"] {
        arena.succeed(&format!("match --first 'sh mock' --second 'sh mock' --games 1 {options}"));
    }
    let rows = arena.report("a b");
    assert_eq!([&rows[0]["name"], &rows[1]["name"]], ["a/run", "b/run"]);
}

/// Every path to a value, with `[]` for any place in a list.
fn key_paths(value: &Value, path: &str, paths: &mut BTreeSet<String>) {
    paths.insert(path.to_owned());
    value.as_array().into_iter().flatten().for_each(|item| key_paths(item, &format!("{path}[]"), paths));
    for (key, value) in value.as_object().into_iter().flatten() {
        key_paths(value, &format!("{path}.{key}"), paths);
    }
}

#[test]
fn a_report_of_version_1_loses_no_key_or_column() {
    let arena = Arena::with_fixture("experiment-v1");
    let report = |form| arena.succeed(&format!("report old/out {form}"));
    let [then, now] =
        [include_str!("../fixtures/report-v1.json"), &report("--json --replay pooled")].map(|text| {
            let mut paths = BTreeSet::new();
            key_paths(&text.parse().unwrap(), "", &mut paths);
            paths
        });
    assert_eq!(then.difference(&now).collect::<Vec<_>>(), [""; 0]);
    let headings = include_str!("../fixtures/report-v1.csv").lines().next().unwrap();
    assert!(report("--csv").starts_with(headings));
}

#[test]
fn what_is_no_result_is_named() {
    let arena = Arena::with_old_match();
    arena.fail("report nowhere", 1, "nowhere");
    arena.fail("report old/games", 1, "holds no match");
    let (other, own) = (arena.read("old/games/000001.json"), arena.read("old/games/000002.json"));
    let newer = own.replace("\"version\": 1", "\"version\": 2");
    for (text, reason) in
        [(&own[..40], "it is damaged"), (&other, "it holds game 1"), (&newer, "its format has version 2")]
    {
        arena.write("old/games/000002.json", text);
        arena.fail("report old", 1, &format!("000002.json: {reason}"));
    }
}

#[test]
fn minutes_have_their_games_number_and_their_damage_is_named() {
    let arena = Arena::new();
    // With fewer playouts every member is sure to win, and there is nothing to plot.
    let sodan = TINY.replace("--playouts 10", "--playouts 500");
    arena.succeed(&format!(
        "match --first 'sodan {sodan}' --second 'sh mock dead=' --games 2 --max-moves 9 --komi 25 --out out"
    ));
    let [one, two] = [1, 2].map(|game| arena.read(&format!("out/games/00000{game}.first.jsonl")));
    assert!(two.lines().all(|line| line.contains(r#""game_number":2,"#)));
    arena.succeed("report out");
    assert!(arena.read("out/report.html").contains("Chances of winning by move"));

    let interleaved: String =
        one.lines().zip(two.lines()).map(|(one, two)| format!("{one}\n{two}\n")).collect();
    arena.write("shared", &interleaved);
    let report: Value = arena.succeed("report shared --json --plot-game 2").parse().unwrap();
    assert_eq!(report["minutes"][0]["council"]["weights"]["moves"], json!([6, 8]));
    arena.write("damaged", &format!("\n{}", &one[..50]));
    arena.fail("report damaged", 1, "line 2 is not a minute");
}

#[test]
#[cfg(target_os = "linux")]
fn a_folder_that_cannot_stand_in_a_command_is_refused_at_once() {
    use std::os::unix::ffi::OsStrExt;
    let arena = Arena::new();
    let mut command =
        arena.command(&format!("match --first 'sodan {TINY}' --second 'sh mock' --games 1 --out"));
    let output = command.arg(std::ffi::OsStr::from_bytes(b"caf\xe9")).output().unwrap();
    assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("not UTF-8"));
}
