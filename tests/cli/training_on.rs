//! Weights that build on others: a file over the shipped ones in play, and `train-patterns --from`.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use serde_json::Value;

use crate::training::{collection, json, sodan};

/// The engine's replies and its log.
fn engine(folder: impl AsRef<Path>, arguments: &str, commands: &str) -> (String, String) {
    let mut engine = Command::new(env!("CARGO_BIN_EXE_sodan"));
    engine.current_dir(folder).args(arguments.split_whitespace()).args([
        "--threads=1",
        "--playouts=5",
        "--judges=none",
    ]);
    let run = engine.write_stdin(commands).assert().success();
    let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
    (text(&run.get_output().stdout), text(&run.get_output().stderr))
}

fn checksum(folder: impl AsRef<Path>, file: &str) -> String {
    json(folder, format!("patterns export {file}").trim())["checksum"].as_str().unwrap().to_owned()
}

#[test]
fn a_file_replaces_only_what_it_holds_and_the_log_says_so() {
    let folder = collection(9);
    sodan(&folder, "train-patterns games -o mine", 0);
    sodan(&folder, "train-patterns games -o full --features full", 0);
    let [mine, full, shipped] = ["mine", "full", ""].map(|file| checksum(&folder, file));
    let priors = |arguments| engine(&folder, arguments, "boardsize 9\nplay b e5\nsodan-heat_map\n");

    let (default, (over, log)) = (priors("").0, priors("--patterns mine"));
    assert!(!default.contains('?') && over == default, "the tree has lost the shipped move model: {over}");
    let origins = format!(
        "patterns and proximities from mine ({mine}); \
         tactics, replies and move model from the shipped strong weights ({shipped})"
    );
    assert!(log.contains(&origins) && log.contains(&format!("(weights {mine} over {shipped})")), "{log}");

    let (own, log) = priors("--patterns full");
    assert!(
        own != default && log.contains(&format!("move model from full ({full})")) && !log.contains(&shipped)
    );
    let (paper, log) = priors("--preset paper --patterns mine");
    assert!(
        paper != default && log.contains(&format!("(weights {mine})")) && !log.contains("shipped"),
        "{log}"
    );
}

#[test]
fn the_council_has_the_files_members_unless_told_otherwise() {
    let folder = collection(9);
    for members in [3, 30] {
        sodan(&folder, &format!("train-patterns games -o w --members {members} --rounds 1"), 0);
        for (more, seated) in [("", members), ("--preset paper", members), ("--members 7", 7)] {
            let (_, log) = engine(&folder, &format!("--patterns w {more}"), "");
            assert!(log.contains(&format!(", {seated} members")), "{log}");
        }
    }
    assert!(engine(&folder, "--patterns none", "").1.contains(", 10 members"));
}

#[test]
fn going_on_from_the_shipped_weights_learns_the_games_and_keeps_the_model() {
    let folder = collection(30);
    let (out, log) = sodan(&folder, "train-patterns games --from shipped -o club", 0);
    let (club, shipped) = (json(&folder, "patterns export club"), json(&folder, "patterns export"));
    assert!(
        log.contains("from the shipped strong weights") && out.contains("before this training"),
        "{log}{out}"
    );
    assert_eq!(club["provenance"]["from"], shipped["checksum"]);
    assert_eq!([&club["move_model"], &club["members"]], [&shipped["move_model"], &shipped["members"]]);
    let fit = |file| {
        json(&folder, &format!("patterns eval games --json{file}"))["log_likelihood"].as_f64().unwrap()
    };
    assert!(fit(" --patterns club") > fit("") + 0.5);

    // Thirty short games are little beside those that the playouts have behind them.
    for list in ["patterns", "proximities", "tactics", "replies"] {
        let weights = |export: &Value| -> Vec<_> {
            let features = export[list].as_array().unwrap().iter();
            features.flat_map(|it| it["weights"].as_array().unwrap()).map(|it| it.as_f64().unwrap()).collect()
        };
        let moved = weights(&club).into_iter().zip(weights(&shipped)).map(|(a, b)| (a / b).ln().abs());
        assert!(moved.fold(0.0, f64::max) < 0.2, "{list}");
    }
    assert_ne!(club["patterns"], shipped["patterns"]);
}

#[test]
fn the_earlier_file_gives_the_features_and_members_and_may_be_the_output() {
    let folder = collection(9);
    let made = |arguments: &str| {
        sodan(&folder, &format!("train-patterns games --rounds 2 -o new {arguments}"), 0);
        let export = json(&folder, "patterns export new");
        let note = |name: &str| export["provenance"][name].as_str().unwrap().to_owned();
        (note("features"), export["members"].as_u64().unwrap(), note("from"))
    };
    sodan(&folder, "train-patterns games -o paper --members 3", 0);
    sodan(&folder, "train-patterns games -o full --members 2 --features full", 0);
    let [paper, full, shipped] = ["paper", "full", ""].map(|file| checksum(&folder, file));
    assert_eq!(made("--from paper"), ("paper".into(), 3, paper.clone()));
    assert_eq!(made("--from paper --features full"), ("full".into(), 3, format!("{paper} over {shipped}")));
    assert_eq!(made("--from shipped --features paper"), ("paper".into(), 10, "80ee3501".into()));
    assert_eq!(made("--from full --members 5 --balancing-games 0"), ("full".into(), 5, full));
    assert!(
        sodan(&folder, "train-patterns games -o w --from full --features paper", 2)
            .1
            .contains("full features")
    );
    assert!(sodan(&folder, "train-patterns games -o w --from games/0.sgf", 1).1.contains("foreign"));

    let before = fs::read(folder.path().join("paper")).unwrap();
    assert!(sodan(&folder, "train-patterns games -o paper --from paper", 0).0.contains("paper.earlier-1"));
    assert_eq!(fs::read(folder.path().join("paper.earlier-1")).unwrap(), before);
}
