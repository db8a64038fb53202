//! The table with no thread, socket or clock: the tests play the engine's part, and let time pass.

use std::fs;
use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};
use sodan_consult::{Analysis, Ballot, Candidate, Line, Member, Opinion, Played, RuleName};
use sodan_engine::Level;
use sodan_go::Move;
use tempfile::TempDir;

use super::{Message, Table};
use crate::contest::Count;
use crate::error::Outcome;
use crate::store::Store;
use crate::work::{Deliberation, Finding, Task};

fn table(folder: &Path) -> Table {
    Table { tabs: 1, ..Table::new(Store::open(folder.to_owned()).unwrap(), Level::FULL, None, None).unwrap() }
}

fn game(format: Value, times: Value) -> (TempDir, Table) {
    let folder = tempfile::tempdir().unwrap();
    let mut table = table(folder.path());
    let start = json!({"size": "5", "komi": "0.5", "rules": "chinese", "handicap": 0});
    table
        .ask(
            "new",
            json!({"start": start, "terms": {"color": "B", "level": "10", "format": format, "times": times}}),
        )
        .unwrap();
    (folder, table)
}

fn study(record: &str) -> (TempDir, Table) {
    let (folder, mut table) = game(json!("alone"), Value::Null);
    table.obey(Message::Record(record.into())).unwrap();
    (folder, table)
}

impl Table {
    fn ask(&mut self, command: &str, mut fields: Value) -> Outcome<Value> {
        (fields["do"], fields["game"]) = (command.into(), self.game.into());
        self.obey(Message::Request(serde_json::from_value(fields).unwrap()))
    }

    fn press(&mut self, command: &str) {
        self.ask(command, json!({})).unwrap();
    }

    fn point(&self, name: &str) -> Value {
        sodan_engine::page::point(name.parse().unwrap(), self.open.study.size())
    }

    fn click(&mut self, name: &str) -> Outcome<Value> {
        self.ask("play", json!({"node": self.open.study.cursor.number(), "point": self.point(name)}))
    }

    /// Answers what it wants with one member for each of these ballots, of which the first is adopted.
    fn vote(&mut self, ballots: &str) {
        let moves: Vec<Move> = ballots.split(' ').map(|it| it.parse().unwrap()).collect();
        let member = |&it| Member {
            name: "m".into(),
            opinion: Some(Opinion::new(Candidate::new(it))),
            ballot: Some(Ballot::new(it, 1.0)),
            fault: None,
        };
        let line = |it: &[Move]| Line {
            first: it[0],
            visits: 9,
            value: 0.5,
            lead: 0.0,
            ownership: Vec::new(),
            prior: 0.0,
            variation: vec![it[0]],
        };
        let (lines, members) =
            (moves.chunk_by(|a, b| a == b).map(line).collect(), moves.iter().map(member).collect());
        let ownership = vec![0.0; self.open.study.size().area()];
        let analysis = Analysis {
            choice: moves[0],
            value: 0.5,
            lead: 0.0,
            mean_lead: 0.0,
            visits: 99,
            lines,
            ownership,
            members,
        };
        let vote = Deliberation { analysis, rule: RuleName::Majority, seed: 0 };
        self.take_in(self.wanted().unwrap(), Finding::Decided(vote, Played::Move(moves[0])));
    }

    fn seen(&mut self, pointer: &str) -> Value {
        let [record, status, council] = self.views().map(|it| it.parse::<Value>().unwrap());
        json!({"record": record, "status": status, "council": council})
            .pointer(pointer)
            .cloned()
            .unwrap_or_default()
    }

    fn moves(&self) -> String {
        let study = &self.open.study;
        study
            .line
            .iter()
            .filter_map(|&it| Some(study.played(it)?.1.to_string()))
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn wait(&mut self, seconds: u64) {
        (0..4 * seconds).for_each(|_| self.advance(Duration::from_millis(250)));
    }
}

#[test]
fn a_game_is_played_taken_back_counted_corrected_and_stored() {
    let (folder, mut table) = game(json!("alone"), Value::Null);
    table.click("C3").unwrap();
    assert_eq!(table.click("C4").unwrap_err(), "It is not your move.");
    table.vote("B2 B2 D4");
    assert_eq!(table.click("B2").unwrap_err(), "B2 cannot be played: the point is occupied.");
    table.press("undo");
    table.click("D3").unwrap();
    table.vote("A1");
    table.click("pass").unwrap();
    table.vote("pass");
    table.take_in(table.wanted().unwrap(), Finding::Counted(Count { dead: Vec::new(), seki: Vec::new() }));
    assert_eq!(table.seen("/status/contest/count/score"), "W+0.5");
    table.ask("toggle-dead", json!({"point": table.point("A1")})).unwrap();
    table.press("accept-count");
    let exported = table.ask("export", json!({})).unwrap()["text"].take();
    let record = exported.as_str().unwrap();
    assert!(
        record.contains("RE[B+24.5]")
            && record.ends_with("(;B[dc];W[ae];B[];W[])\n(;B[cc];W[bd]))\n")
            && !record.contains("SODAN"),
        "{record}"
    );
    assert_eq!(
        fs::read_dir(folder.path()).unwrap().count(),
        2,
        "the lock and this game; the blank one is gone"
    );
}

#[test]
fn clocks_run_only_before_a_tab_and_come_back_after_a_kill() {
    let (folder, mut table) = game(json!("alone"), json!({"main": 10, "extra": 5, "periods": 3}));
    table.wait(4);
    table.click("C3").unwrap();
    table.wait(17);
    table.tabs = 0;
    table.wait(100);
    let clocks = json!({"B": [6000, 0], "W": [3000, 2]});
    assert_eq!(table.seen("/status/contest/clocks"), clocks);
    drop(table);
    let mut table = self::table(folder.path());
    assert_eq!((table.seen("/status/contest/clocks"), table.moves()), (clocks, "C3".into()));
    table.vote("B2");
    assert_eq!(table.seen("/status/contest/clocks/W"), json!([5000, 2]));
    table.wait(20);
    assert_eq!(table.seen("/status/contest/clocks/B"), json!([1000, 1]));
    table.wait(1);
    assert_eq!(table.seen("/record/result"), "W+T");
    table.press("undo");
    table.wait(1);
    assert_eq!((table.seen("/status/contest/phase"), table.moves()), (json!("yours"), "C3 B2".into()));
}

#[test]
fn sudden_death_ends_and_fischer_time_grows() {
    for (extra, clock) in [(0, json!([0, 0])), (7, json!([6000, 0]))] {
        let (_folder, mut table) = game(json!("alone"), json!({"main": 10, "extra": extra, "periods": 0}));
        table.wait(5);
        table.click("C3").unwrap();
        table.vote("B2");
        table.wait(6);
        assert_eq!(
            (table.seen("/status/contest/clocks/B"), table.seen("/record/result").is_null()),
            (clock, extra > 0)
        );
    }
}

#[test]
fn in_three_hirn_only_a_proposal_can_be_played() {
    let (_folder, mut table) = game(json!("three-hirn"), Value::Null);
    assert!(table.click("C3").unwrap_err().contains("still thinking"));
    table.vote("C3 C3 B3");
    assert!(table.click("A1").unwrap_err().contains("proposals"));
    table.click("B3").unwrap();
    assert_eq!((table.moves(), table.wanted().unwrap().task), ("B3".into(), Task::Move(Level::FULL)));
}

#[test]
fn a_persons_ballot_counts_by_its_weight_and_is_cast_unseen() {
    for (weight, ballot, is_early, played) in
        [(1, "A1", true, "C3"), (2, "B3", true, "B3"), (4, "A1", false, "A1")]
    {
        let (_folder, mut table) = game(json!({"seat": weight}), Value::Null);
        is_early.then(|| table.click(ballot).unwrap());
        table.vote("C3 C3 C3 B3 B3");
        if !is_early {
            assert_eq!(table.seen("/council"), Value::Null);
            table.click(ballot).unwrap();
        }
        assert_eq!(
            (table.moves(), table.seen("/record/nodes/1/tally/yours/0")),
            (played.into(), table.point(ballot))
        );
    }
}

#[test]
fn no_clock_runs_while_the_person_waits_for_the_members_and_a_pause_asks_them_again() {
    for format in [json!("three-hirn"), json!({"seat": 1})] {
        let (_folder, mut table) = game(format, json!({"main": 0, "extra": 5, "periods": 1}));
        let _ = table.click("A1");
        table.wait(60);
        assert!(table.order(table.wanted().unwrap()).unwrap().clock.is_none());
        table.press("pause");
        table.press("resume");
        table.vote("C3");
        table.press("pause");
        table.ask("set-mover", json!({"color": "W"})).unwrap();
        table.press("resume");
        assert_eq!(table.wanted().unwrap().task, Task::Advise);
    }
}

#[test]
fn the_council_is_told_what_it_had_used_before_a_pause() {
    let (_folder, mut table) = game(json!("alone"), json!({"main": 0, "extra": 20, "periods": 1}));
    table.click("C3").unwrap();
    table.wait(12);
    let (_, left) = table.order(table.wanted().unwrap()).unwrap().clock.unwrap();
    assert_eq!((left.time.as_secs(), left.count), (8, 1));
}

#[test]
fn moves_that_were_tried_or_taken_back_are_no_part_of_the_game_or_its_votes() {
    let (folder, mut table) = game(json!("alone"), Value::Null);
    table.click("C3").unwrap();
    table.vote("B2");
    table.click("D4").unwrap();
    table.press("undo");
    table.press("resign");
    table.ask("go", json!({"node": 1})).unwrap();
    table.click("A1").unwrap();
    assert_eq!(table.seen("/record/nodes/2/tally"), Value::Null);
    assert!(table.ask("undo", json!({})).is_err());
    let exported = table.open.study.exported();
    let record = sodan_records::read_bytes(exported.as_bytes()).remove(0).unwrap();
    assert_eq!(
        (record.game().moves().len(), record.result(), exported.matches(";B[").count()),
        (2, Some("W+R"), 2)
    );
    drop(table);
    let table = self::table(folder.path());
    assert_eq!((table.open.study.exported(), table.moves()), (exported, "C3 A1".into()));
}

#[test]
fn rules_under_which_a_record_cannot_start_are_refused() {
    let (_folder, mut table) = study("(;SZ[9]KM[7]RU[Tromp-Taylor]AB[aa]AW[ca][bb][ab]B[ba];W[ee])");
    assert!(
        table
            .ask("set-conditions", json!({"komi": "7", "rules": "japanese"}))
            .unwrap_err()
            .contains("suicide")
    );
    assert_eq!(table.seen("/record/rules"), "tromp-taylor");
}

#[test]
fn an_answer_to_a_position_that_was_taken_back_is_dropped() {
    let (_folder, mut table) = game(json!("alone"), Value::Null);
    table.click("C3").unwrap();
    let stale = table.wanted().unwrap();
    table.press("undo");
    table.take_in(stale, Finding::Failed("late".into()));
    assert_eq!((table.moves(), table.seen("/status/trouble")), (String::new(), Value::Null));
}

#[test]
fn a_record_keeps_all_that_it_had_through_edits_and_a_restart() {
    let record =
        "(;SZ[5]KM[1]RU[Japanese]XY[mine]C[a \\] b](;B[cc]TR[cc];AW[aa]AE[cc];B[bb])(;B[dd]C[other]))";
    let (folder, mut table) = study(record);
    assert_eq!(table.seen("/record/nodes/2/stones/20"), "W");
    table.vote("B2");
    table.click("A1").unwrap();
    table.ask("comment", json!({"node": table.open.study.cursor.number(), "text": "x];W[bb]\\"})).unwrap();
    drop(table);
    let mut table = self::table(folder.path());
    assert_eq!((table.moves(), table.seen("/record/nodes/1/comment")), ("A1".into(), json!("x];W[bb]\\")));
    assert_eq!(table.seen("/record/nodes/0/standing/chance"), 0.5);
    table.ask("delete", json!({"node": table.open.study.cursor.number()})).unwrap();
    assert_eq!(
        table.open.study.exported(),
        sodan_records::entries(record.as_bytes())[0].tree().unwrap().to_string()
    );
}

#[test]
fn set_up_stones_need_liberties_and_keep_what_was_captured_before_them() {
    let (_folder, mut table) = study("(;SZ[3]KM[0]RU[Japanese]AW[aa]AB[ab];B[ba])");
    table.ask("go", json!({"node": 1})).unwrap();
    let before = table.open.study.exported();
    assert!(table.ask("place", json!({"point": 6, "stone": "W"})).unwrap_err().contains("without liberties"));
    assert_eq!(table.open.study.exported(), before);
    table.ask("place", json!({"point": 4, "stone": "B"})).unwrap();
    let position = table.order(table.wanted().unwrap()).unwrap().position;
    assert_eq!(
        (position.game.count(&[], &[]).score().to_string(), position.color.to_string()),
        ("B+7".into(), "W".into())
    );
}

#[test]
fn what_is_damaged_or_too_large_is_named_and_changes_nothing() {
    let (_folder, mut table) = study("(;SZ[5];B[cc];W[cc];B[aa])");
    assert!(table.seen("/record/remarks").to_string().contains("C3 cannot be played: the point is occupied"));
    let (many, newer) = ("(;SZ[5])".repeat(101), r#"(;SODANBOARD[{"version":2}])"#);
    for (record, cause) in [
        ("Dear diary", "cannot be read"),
        ("(;SZ[25])", "SZ[25]"),
        (&many, "100 games"),
        (newer, "later release"),
    ] {
        let refusal = table.obey(Message::Record(record.into())).unwrap_err();
        assert!(refusal.contains(cause) && table.moves() == "C3", "{refusal}");
    }
    for (command, fields) in [
        ("go", json!({"node": 99})),
        ("play", json!({"node": 0, "point": 25})),
        ("load", json!({"name": "../x.sgf"})),
    ] {
        assert!(table.ask(command, fields).is_err(), "{command}");
    }
}

#[test]
fn a_strangers_file_in_the_folder_is_opened_as_a_copy() {
    let (folder, mut table) = game(json!("alone"), Value::Null);
    let (path, record) = (folder.path().join("mine.sgf"), "(;SZ[5];B[cc]) my notes");
    fs::write(&path, record).unwrap();
    table.ask("load", json!({"name": "mine.sgf"})).unwrap();
    table.click("A1").unwrap();
    assert_eq!(fs::read_to_string(path).unwrap(), record);
}

#[test]
fn a_game_that_cannot_be_saved_says_so_and_stays_until_it_is() {
    let (folder, mut table) = game(json!("alone"), Value::Null);
    fs::remove_dir_all(folder.path()).unwrap();
    table.click("C3").unwrap();
    assert!(table.seen("/status/trouble").to_string().contains("cannot be saved"));
    assert!(table.ask("new", json!({})).is_err() && table.moves() == "C3");
    fs::create_dir(folder.path()).unwrap();
    table.wait(1);
    assert_eq!((table.seen("/status/trouble"), table.store.names().len()), (Value::Null, 1));
}

#[test]
fn a_game_stored_in_version_1_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("game.sgf"), include_str!("version-1.sgf")).unwrap();
    let mut table = table(folder.path());
    assert_eq!((table.moves(), table.seen("/status/contest/phase")), ("C3 B2".into(), json!("yours")));
    assert_eq!(table.seen("/status/contest/clocks"), json!({"B": [55_000, 0], "W": [60_000, 0]}));
    assert_eq!(
        table.seen("/record/nodes/2/tally"),
        json!({"ballots": [[6, 7.0], [18, 3.0]], "others": [["optimistic", 18]], "yours": null})
    );
    assert_eq!(
        (table.seen("/record/nodes/1/verdict/mark"), table.seen("/record/nodes/1/standing/lead")),
        (json!("doubtful"), json!(3.5))
    );
}

#[test]
fn a_record_is_shown_as_the_reader_has_it_and_opens_again_with_a_variation_at_its_start() {
    for record in [
        "(;GM[1]FF[4];SZ[5]KM[6.5]PB[a]PW[b];B[cc];W[bb])",
        "(;PB[a];SZ[5]B[cc];W[bb])",
        "(;SZ[5]PB[a]RU[Chinese]HA[2];B[bb];W[];B[dd]C[two];W[];B[cc])",
        "(;SZ[5]PB[a]RU[Chinese]HA[0];B[bb];B[dd];W[cc])",
        "(;SZ[5]PB[a]HA[2];W[cc];AW[bc])",
        "(;SZ[5]PB[a]AE[aa]AB[aa][bb];B[cc];AW[dd]PL[1])",
        "(;SZ[5]PB[a];B[cc];PL[B])",
    ] {
        let (folder, mut table) = study(record);
        let read = sodan_records::read_bytes(record.as_bytes()).remove(0).unwrap().into_game();
        let end = table.open.study.position(*table.open.study.line.last().unwrap()).unwrap();
        assert_eq!(
            (end.game.as_it_stands(), end.color, end.game.komi_and_compensation()),
            (read.as_it_stands(), read.to_move(), read.komi_and_compensation()),
            "{record}"
        );
        assert!(
            table.seen("/record/handicap") == read.handicap() && table.seen("/record/players/B/name") == "a",
            "{record}"
        );
        table.click("E1").unwrap();
        let tree = table.open.study.tree.clone();
        drop(table);
        assert_eq!(self::table(folder.path()).open.study.tree, tree, "{record}");
    }
}

#[test]
fn a_variation_among_the_moves_of_a_handicap_keeps_its_own_stones() {
    let (_folder, table) = study("(;SZ[9]HA[2](;B[cc];B[gg];W[ee])(;B[gg];B[cg];W[ee]))");
    let tree = &table.open.study.tree;
    for &first in tree.children(sodan_records::GameTree::ROOT) {
        let end = table.open.study.position(tree.line(first).last().unwrap()).unwrap();
        assert_eq!(end.game.board().stone_total(), 3);
    }
}

#[test]
fn damage_that_the_line_cannot_show_is_told() {
    for (record, warning) in [
        ("(;SZ[9];B[ee];Wcc];B[gg];W[cg])", "is not SGF"),
        ("(;SZ[9];B[ee]C[hi;W[cc];B[gg];W[cg])", "hide a move"),
        ("(;SZ[9]HA[2];B[cc];B[gg];W[ee];B[e", "cut short"),
        ("(;SZ[9]KM[65];B[ee];W[ee])", "6.5 points"),
    ] {
        assert!(study(record).1.seen("/record/remarks").to_string().contains(warning), "{record}");
    }
}

#[test]
fn a_stored_game_that_was_made_read_only_is_opened_as_a_copy() {
    let (folder, first) = study("(;SZ[5];B[cc])");
    let name = first.open.name.as_str().to_owned();
    drop(first);
    let mut permissions = folder.path().join(&name).metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path().join(&name), permissions).unwrap();
    let mut table = table(folder.path());
    table.ask("load", json!({"name": name})).unwrap();
    assert!(table.moves() == "C3" && table.click("A1").is_ok() && table.seen("/status/trouble").is_null());
}
