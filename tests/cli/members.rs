//! What `sodan report` tells of a council's members, and its replay under another rule.

use serde_json::json;

use crate::arena::Arena;

/// Three votes under `adoption`: the two first seats prevail twice, and the third is the most hopeful.
fn with_minutes() -> Arena {
    let arena = crate::shogi::arena();
    let seat = |name: &str, moves: &str, score: u32| {
        format!("[[seats]]\nname = '{name}'\ncommand = 'sh usi \"moves={moves}\" \"score=cp {score}\"'\n")
    };
    let seats =
        [seat("<b>", "7g7f 3c3d 2g2f", 0), seat("b", "7g7f 3c3d 2g2f", 0), seat("c", "1g1f 3c3d 9a9b", 50)];
    arena.write("c.toml", &format!("version = 1\nvote = 'adoption'\nminutes = 'votes'\n{}", seats.concat()));
    let input = "go\nposition startpos moves 7g7f\ngo\nposition startpos moves 7g7f 3c3d\ngo\n";
    assert_cmd::Command::from_std(arena.command("usi --config c.toml")).write_stdin(input).assert().success();
    arena
}

#[test]
fn members_are_counted_and_their_ballots_plotted() {
    let arena = with_minutes();
    let report: serde_json::Value = arena.succeed("report votes --json").parse().unwrap();
    let council = &report["minutes"][0]["council"];
    assert_eq!(council["members"][0], json!({"name": "<b>", "followed": 3, "overruled": 0, "faults": 0}));
    assert_eq!(council["members"][2], json!({"name": "c", "followed": 1, "overruled": 1, "faults": 1}));
    let weights = [json!([1.0, 2.0, 3.0]), json!([1.0, 2.0, 3.0]), json!([1.0, 1.0, null])];
    assert_eq!([0, 1, 2].map(|seat| council["weights"]["seats"][seat]["weights"].clone()), weights);
    let page = arena.read("votes.html");
    assert!(
        page.contains("M33.3 66.7h0L66.7 33.3h0L100.0 0.0h0") && page.contains("<title>&lt;b&gt;</title>")
    );
    assert!(arena.succeed("report votes").contains("c        1 (50%)    1 (50%)       1"));
    arena.fail("report votes --plot-game 2", 2, "no minutes of game 2");
}

#[test]
fn a_replay_lists_the_decisions_that_would_change() {
    let arena = with_minutes();
    let changes =
        "1 of 3 decisions would change\ngame  move  adopted  instead\n1        1     7g7f     1g1f\n";
    assert!(arena.succeed("report votes --replay optimistic").ends_with(changes));
    assert!(arena.succeed("report votes --replay adoption").ends_with("0 of 3 decisions would change\n"));
    assert!(arena.succeed("report votes --replay two-hirn").ends_with("; 1 would need a further search\n"));
    arena.fail("report c.toml", 1, "line 1 is not a minute");
}
