//! `sodan train-judges`, `sodan judges`, and engines with and without judges.

use std::fs;

use sodan_knowledge::judge::Judges;

use crate::gtp::Engine;
use crate::training::{collection, json, sodan};

const TINY: &str = "--from none --shape 16x1 --steps 3";
const FIXTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v2.judges");

#[test]
fn plain_records_teach_judges_of_several_shapes_that_then_play() {
    let folder = collection(27);
    let train = "train-judges games -o j --members 3 --from none --shape 16x1,32x1 --steps 20 --rate 0.03 --report r.html";
    let (out, _) = sodan(&folder, train, 0);
    assert!(out.contains("shapes: 16x1 32x1 16x1\n") && out.contains("errors on training games"), "{out}");
    assert_eq!(fs::read_to_string(folder.path().join("r.html")).unwrap().matches("<figure").count(), 4);
    let figures = json(&folder, "judges eval --judges j games --json");
    assert_ne!(figures["sizes"][0]["alone"], figures["sizes"][0]["mean"]);
    let opening = json(&folder, "judges eval --judges j games --field 2-19/0-5 --json");
    assert!(opening["sizes"][0]["positions"].as_u64() < figures["sizes"][0]["positions"].as_u64());
    assert!(sodan(&folder, "judges eval --judges j games --field 2", 1).1.contains("lie in the fields"));
    assert!(figures["sizes"][0]["mean"]["moves"].as_f64().unwrap() < 4.0, "no better than chance: {figures}");

    let mut engine = Engine::sodan(&format!("--playouts 8 --judges {}", folder.path().join("j").display()));
    assert!(engine.ask("version").ends_with(&format!("judges {})", figures["checksum"].as_str().unwrap())));
    assert_ne!(engine.ask("boardsize 5 / genmove b"), "resign");
}

#[test]
fn training_builds_on_the_shipped_judges_by_default() {
    let folder = collection(3);
    let (out, _) = sodan(&folder, "train-judges games -o j --members 1 --steps 1", 0);
    assert!(out.contains(&format!("from: {}\n", sodan::shipped::judges().checksum())), "{out}");
    assert!(sodan(&folder, "judges show", 0).0.contains("members: 10\n"));
}

#[test]
fn an_option_that_would_do_nothing_or_is_out_of_range_is_refused() {
    let folder = collection(1);
    for (options, cause) in [
        ("--shape 16x1", "--from none"),
        ("--from none --shape 20x1", "CHANNELSxBLOCKS"),
        ("--from none --shape 16x1,16x2 --members 1", "more shapes"),
        ("--ncl off --lambda 0.5", "--ncl outputs"),
        ("--members 1 --lambda 0.5", "several members"),
        ("--lambda 0.5", "several members with one field"),
        ("--fields 9,19 --members 1", "more fields"),
        ("--fields 9/50-10", "LINES/FILLED"),
        ("--members 65", "1..=64"),
        ("--fields any --members 2 --bag 1", "stay alike"),
        ("--bag 0", "above 0"),
        ("--rate NaN", "above 0"),
    ] {
        let (_, log) = sodan(&folder, &format!("train-judges games -o j {options}"), 2);
        assert!(log.contains(cause), "{options}: {log}");
    }
}

#[test]
fn a_damaged_file_of_judges_or_labels_is_named() {
    let (folder, whole) = (collection(1), fs::read(FIXTURE).unwrap());
    let changed = |place: usize| [&whole[..place], &[!whole[place]], &whole[place + 1..]].concat();
    let cases = [
        (changed(0), "another kind"),
        (changed(8), "version 253"),
        (changed(999), "damaged"),
        (whole[..9].into(), "cut short"),
    ];
    for (bytes, cause) in cases {
        fs::write(folder.path().join("bad"), bytes).unwrap();
        for command in ["--judges bad", "judges show bad", "train-judges games -o j --from bad"] {
            let (_, log) = sodan(&folder, command, 1);
            assert!(log.contains("judges from bad") && log.contains(cause), "{command}: {log}");
        }
    }
    fs::write(folder.path().join("1.labels"), b"SODANLBL\x01\0\0\0?").unwrap();
    let (_, log) = sodan(&folder, &format!("train-judges 1.labels -o j {TINY}"), 1);
    assert!(
        log.contains("1.labels") && log.contains("damaged") && !folder.path().join("j").exists(),
        "{log}"
    );
}

/// The figures hold the meaning of its planes and outputs, and not only its bytes.
#[test]
fn a_file_of_version_2_judges_as_it_did() {
    assert_eq!(Judges::load(FIXTURE.as_ref()).unwrap().members().len(), 1);
    let labels = concat!(env!("CARGO_MANIFEST_DIR"), "/crates/train/tests/fixtures/v1.labels");
    let figures = json(".", &format!("judges eval --judges {FIXTURE} {labels} --json"));
    for (name, expected) in [("win", 0.026459), ("lead", 7.081), ("ownership", 0.37902), ("moves", 0.57048)] {
        assert!(
            (figures["sizes"][0]["mean"][name].as_f64().unwrap() / expected - 1.0).abs() < 1e-3,
            "{figures}"
        );
    }
}

#[test]
fn only_the_strong_preset_has_judges_unless_they_are_named() {
    let opening = |args: &str| {
        let mut engine = Engine::sodan(&format!("--threads 1 --playouts 8 --minutes votes {args}"));
        let has_judges = engine.ask("version").contains("judges");
        engine.ask("boardsize 7 / genmove b");
        (
            has_judges,
            serde_json::from_str::<serde_json::Value>(&engine.read("votes")).unwrap()["members"].clone(),
        )
    };
    let (strong, playouts) = (opening("--preset strong"), opening("--preset playouts"));
    assert!(strong.0 && !playouts.0 && !opening("--preset paper").0 && strong.1 != playouts.1);
    assert_eq!(opening("--preset strong --judges none"), playouts);
    assert_eq!(opening("--preset playouts --judges shipped"), strong);
}

#[test]
fn each_member_can_have_a_judge_of_its_own_or_none() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(FIXTURE, folder.path().join("own")).unwrap();
    let tables = "version = 1\n[[member]]\njudges = 'own'\n[[member]]\njudges = 'none'\n[[member]]\n";
    fs::write(folder.path().join("config"), tables).unwrap();
    let mut engine = Engine::sodan(&format!(
        "--preset strong --playouts 8 --config {}",
        folder.path().join("config").display()
    ));
    assert_eq!(engine.ask("version").matches("judges").count(), 2);
    assert_ne!(engine.ask("boardsize 5 / genmove b"), "resign");
}

#[test]
fn a_member_asks_only_the_judges_that_are_seated_from_its_own_file() {
    let folder = tempfile::tempdir().unwrap();
    let shipped = sodan::shipped::judges();
    let nets: Vec<_> = shipped.members().iter().map(|it| it.net()).collect();
    let mut notes = shipped.provenance().clone();
    notes.note("copy", 1);
    fs::write(folder.path().join("other"), Judges::encode(&nets, &notes)).unwrap();
    let first_opinion = |colleague: &str| {
        let tables =
            format!("version = 1\nset = {{ shared_tree = 0 }}\n[[member]]\n[[member]]\n{colleague}\n");
        fs::write(folder.path().join("config"), tables).unwrap();
        let config = folder.path().join("config");
        let mut engine = Engine::sodan(&format!(
            "--preset strong --playouts 8 --minutes votes --config {}",
            config.display()
        ));
        engine.ask("boardsize 9 / genmove b");
        serde_json::from_str::<serde_json::Value>(&engine.read("votes")).unwrap()["members"][0].clone()
    };
    let board = sodan_go::Game::new(sodan_go::Size::new(9).unwrap());
    let specialist = shipped.by_member().next().unwrap().on(board.board()).clone();
    let slot = 1 + shipped.members().iter().position(|it| *it == specialist).unwrap();
    let alone = first_opinion("judges = 'none'");
    assert_ne!(alone, first_opinion(&format!("slot = {slot}")));
    assert_eq!(alone, first_opinion(&format!("judges = 'other'\nslot = {slot}")));
}

#[test]
fn with_little_memory_members_share_the_judges_that_fit_or_go_without() {
    for (memory, said) in [(90, "members share another's"), (64, "no room for a judge")] {
        let mut engine =
            Engine::sodan(&format!("--preset strong --playouts 8 --threads 1 --memory {memory}"));
        assert_ne!(engine.ask("boardsize 5 / genmove b"), "resign");
        engine.stderr_with(said);
    }
}
