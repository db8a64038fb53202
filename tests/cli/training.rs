//! `train-patterns` and `sodan patterns`, on a folder of made-up games.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

use crate::training_files::Running;

/// An earlier result.
const OLD: &[u8] = include_bytes!("../../patterns/paper.weights");

/// A folder whose `games` holds so many different games of six moves, each in a file.
pub fn collection(games: u8) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("games")).unwrap();
    for game in 0..games {
        let (column, row) = (char::from(b'a' + game % 9), char::from(b'e' + game / 9));
        let record = format!("(;SZ[9];B[cb];W[db];B[dc];W[ec];B[{column}{row}];W[];B[eb])");
        fs::write(folder.path().join(format!("games/{game}.sgf")), record).unwrap();
    }
    folder
}

/// Runs `sodan` in `folder`, expects the exit code, and gives standard output and standard error.
pub fn sodan(folder: impl AsRef<Path>, arguments: &str, code: i32) -> (String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sodan"));
    let run = command.current_dir(folder).args(arguments.split(' ')).assert().code(code);
    let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
    (text(&run.get_output().stdout), text(&run.get_output().stderr))
}

pub fn json(folder: impl AsRef<Path>, arguments: &str) -> Value {
    serde_json::from_str(&sodan(folder, arguments, 0).0).unwrap()
}

#[test]
fn three_games_train_with_the_defaults() {
    let folder = collection(3);
    let (out, log) = sodan(&folder, "train-patterns games -o w", 0);
    assert!(log.contains("the bags overlap"), "{log}");
    assert!(out.contains("accuracy on training games") && out.contains("disagreement"), "{out}");
    let (shown, _) = sodan(&folder, "patterns show w", 0);
    assert!(shown.contains("members: 10\n") && shown.contains("games used: 3\n"), "{shown}");

    let figures = json(&folder, "patterns eval --patterns w games --json");
    assert_eq!([&figures["version"], &figures["positions"]], [1, 18]);
    assert_eq!(figures["members"].as_array().unwrap().len(), 10);
    assert!((0.0..=1.0).contains(&figures["top1"].as_f64().unwrap()));
    assert!(figures["log_likelihood"].as_f64().unwrap() > -f64::ln(75.0), "no better than chance");

    let export = json(&folder, "patterns export w");
    assert_eq!(export["checksum"], figures["checksum"]);
    assert_eq!(export["patterns"].as_array().unwrap().len(), 2051);
    assert_eq!(export["proximities"][2], serde_json::json!({ "name": "far", "weights": vec![1.0; 10] }));
}

#[test]
fn the_full_features_add_tactics_and_a_move_model_that_the_engine_plays_with() {
    let folder = collection(30);
    let (out, _) =
        sodan(&folder, "train-patterns games -o w --features full --members 2 --games-per-member 8", 0);
    assert!(out.contains("games used: 30\n") && out.contains("accuracy on training games"), "{out}");
    let (shown, _) = sodan(&folder, "patterns show w", 0);
    assert!(
        ["features: full", "move model: ", "rescue_chain"].iter().all(|it| shown.contains(it)),
        "{shown}"
    );
    let export = json(&folder, "patterns export w");
    // The manual lists them, in the order of the file.
    let names =
        export["tactics"].as_array().unwrap().iter().map(|it| format!("`{}`", it["name"].as_str().unwrap()));
    let manual = include_str!("../../docs/training.md").replace('\n', " ");
    assert!(manual.contains(&format!(": {}.", names.collect::<Vec<_>>().join(", "))));
    assert!(export["move_model"]["shapes"].as_u64().unwrap() > 10);

    // Five of each game's six moves are always the same, and an opening is a shape.
    sodan(&folder, "train-patterns games -o paper", 0);
    let top1 =
        |file| json(&folder, &format!("patterns eval --patterns {file} games --json"))["top1"].as_f64();
    assert!(top1("w") > top1("paper"), "{:?} against {:?}", top1("w"), top1("paper"));

    let mut engine = Command::new(env!("CARGO_BIN_EXE_sodan"));
    engine.current_dir(&folder).args(["--patterns", "w", "--playouts", "20", "--threads", "1"]);
    let played = engine.write_stdin("boardsize 9\ngenmove b\n").assert().success();
    let replies = String::from_utf8_lossy(&played.get_output().stdout).into_owned();
    assert_eq!(replies.lines().filter(|line| line.starts_with('=')).count(), 2, "{replies}");
}

#[test]
fn the_bytes_depend_on_the_seed_and_not_on_threads_folder_or_binary() {
    let (here, there) = (collection(30), collection(30));
    for ncl in ["off", "weights", "outputs", "off --features full"] {
        let flags = format!("-o w --members 3 --games-per-member 8 --shared-games 2 --rounds 3 --ncl {ncl}");
        let weights = |folder: &TempDir| fs::read(folder.path().join("w")).unwrap();
        let (out, _) = sodan(&here, &format!("train-patterns games {flags} --seed 5 --threads 1"), 0);
        assert_eq!(out.contains("accuracy on games in no bag\ngames: 10\n"), !ncl.contains("full"), "{out}");
        let mut alone = Command::new(env!("CARGO_BIN_EXE_train-patterns"));
        alone.current_dir(&there).arg(there.path().join("games")).args(flags.split(' '));
        alone.args(["--seed=5", "--threads=3", "--validate=games"]).assert().success();
        assert_eq!(weights(&here), weights(&there));

        sodan(&there, &format!("train-patterns games {flags} --seed 6"), 0);
        assert_ne!(
            json(&here, "patterns export w")["patterns"],
            json(&there, "patterns export w")["patterns"]
        );
    }
}

#[test]
fn what_is_skipped_dropped_or_seen_before_is_counted() {
    let folder = collection(3);
    let games = folder.path().join("games");
    fs::write(games.join("junk.sgf"), "no record").unwrap();
    fs::write(games.join("passes.sgf"), "(;SZ[9];B[];W[])").unwrap();
    fs::write(games.join("mirrored.sgf"), "(;SZ[9];B[bc];W[bd];B[cd];W[ce];B[ea];W[];B[be])").unwrap();
    let (_, log) = sodan(&folder, "train-patterns games -o w --validate games/1.sgf --games-per-member 9", 0);
    for words in
        ["junk.sgf", "4 read, 2 skipped", "dropped: 1", "training games too: 1 of 1", "from all of them"]
    {
        assert!(log.contains(words), "{words} is not in {log}");
    }
}

#[test]
fn validation_leaves_out_the_training_games_however_their_copies_end() {
    let folder = collection(3);
    // Seventy stones in rows that never touch, on the board as it is or mirrored.
    let game = |moves: u8, is_mirrored: bool| {
        let play = |n: u8| {
            let [column, row] = [n / 2 % 18, n / 36 * 4 + n % 2 * 2].map(|line| char::from(b'a' + line));
            let point = if is_mirrored { [row, column] } else { [column, row] };
            format!(";{}[{}]", ["B", "W"][usize::from(n % 2)], String::from_iter(point))
        };
        format!("({})", (0..moves).map(play).collect::<String>())
    };
    let write = |name, text: String| fs::write(folder.path().join(name), text).unwrap();
    write("games/long.sgf", game(70, false));
    write("copy.sgf", game(64, true));
    write("fresh.sgf", "(;SZ[9];B[ee];W[cc];B[gg])".into());
    let flags = "train-patterns games -o w --validate games --validate copy.sgf";
    let (out, log) = sodan(&folder, &format!("{flags} --validate fresh.sgf"), 0);
    assert!(log.contains("training games too: 5 of 6"), "{log}");
    let (fair, _) = sodan(&folder, "patterns eval --patterns w fresh.sgf", 0);
    assert!(out.ends_with(&format!("accuracy on validation games\n{fair}")), "{out}");
    let (out, log) = sodan(&folder, flags, 0);
    assert!(
        log.contains("no validation game is left") && out.contains("accuracy on training games"),
        "{out}"
    );
}

#[test]
fn games_of_suicides_and_passes_alone_are_refused() {
    let folder = collection(0);
    let suicide = "(;SZ[9]RU[Tromp-Taylor]AW[ab][bb][ca]AB[ba];B[aa];W[])";
    fs::write(folder.path().join("games/0.sgf"), suicide).unwrap();
    for arguments in ["train-patterns games -o w", "patterns eval games"] {
        let (_, log) = sodan(&folder, arguments, 1);
        assert!(
            log.contains("other than by suicide")
                && log.contains("no usable game")
                && !log.contains("illegal"),
            "{log}"
        );
    }
    fs::write(folder.path().join("games/0.sgf"), suicide.replace("W[]", "W[ee]")).unwrap();
    assert!(sodan(&folder, "train-patterns games -o w", 0).0.contains("positions: 1\n"));
}

#[test]
fn one_kind_of_skipped_record_does_not_hide_another() {
    let folder = collection(3);
    fs::write(folder.path().join("games/a.sgf"), "(;SZ[9])".repeat(50)).unwrap();
    fs::write(folder.path().join("games/b.sgf"), "(;GM[2];B[aa])").unwrap();
    let (_, log) = sodan(&folder, "train-patterns games -o w", 0);
    assert!(log.matches("a.sgf").count() == 10 && log.contains("b.sgf"), "{log}");
}

#[test]
fn filters_pick_the_same_games_for_every_command() {
    let folder = collection(3);
    let more =
        "(;BR[3d]WR[5d];B[pd])(;BR[3d]WR[5d];B[dp])(;BR[3k]WR[5d];B[pp];W[dd])(;HA[2]BR[3d]WR[5d];W[dd])";
    fs::write(folder.path().join("games/more.sgf"), more).unwrap();
    let flags = "games --size 13,19 --min-rank 1d --max-handicap 0";
    let (out, log) = sodan(&folder, &format!("train-patterns {flags} -o w"), 0);
    assert!(out.contains("games used: 1\n"), "{out}");
    assert!(["size: 3", "rank: 1", "handicap: 1"].iter().all(|it| log.contains(it)), "{log}");
    let (out, _) = sodan(&folder, &format!("train-patterns {flags} -o w --keep-duplicates"), 0);
    assert!(out.contains("games used: 2\n"), "{out}");
    assert_eq!(json(&folder, &format!("patterns eval {flags} --patterns w --json"))["games"], 2);
    let (out, _) = sodan(&folder, &format!("records {flags} --json"), 0);
    assert_eq!([out.matches("\"moves\"").count(), out.matches("\"left_out\"").count()], [2, 5], "{out}");
    assert!(sodan(&folder, &format!("records {flags}"), 0).0.contains("Left out: 5"));
}

#[test]
fn a_damaged_game_is_learned_up_to_the_move_that_the_warning_names() {
    let folder = collection(0);
    fs::write(folder.path().join("games/bad.sgf"), "(;SZ[9];B[cc];W[dd];B[dd];W[ee])").unwrap();
    let (out, log) = sodan(&folder, "train-patterns games -o w", 0);
    assert!(log.contains("bad.sgf: move 3") && out.contains("positions: 2\n"), "{out}{log}");
}

#[test]
fn a_killed_training_keeps_the_old_file_and_resumes_to_the_same_bytes() {
    let folder = collection(30);
    let file = |name| folder.path().join(name);
    let flags = "train-patterns games --members 3 --rounds 150 --ncl outputs";
    fs::write(file("w"), OLD).unwrap();
    drop(Running::until(&folder, &format!("{flags} -o w --save-every 0"), "w.resume"));
    assert_eq!(fs::read(file("w")).unwrap(), OLD);

    let (_, log) = sodan(&folder, &format!("{flags} -o w --seed 2"), 1);
    assert!(log.contains("w.resume") && log.contains("seed was"), "{log}");
    let (_, log) = sodan(&folder, &format!("{flags} -o w --features full"), 1);
    assert!(log.contains("balancing games was not set and is \"30\"") && !log.contains("seed"), "{log}");
    assert!(sodan(&folder, &format!("{flags} -o w"), 0).1.contains("resuming from w.resume"));
    sodan(&folder, &format!("{flags} -o whole"), 0);
    assert!(fs::read(file("w")).unwrap() == fs::read(file("whole")).unwrap() && !file("w.resume").exists());
}

#[test]
fn the_report_has_every_part_and_keeps_names_as_text() {
    let folder = collection(30);
    fs::rename(folder.path().join("games"), folder.path().join("a&b'")).unwrap();
    let report = |flags| {
        sodan(&folder, &format!("train-patterns a&b' -o w --report r.html {flags}"), 0);
        fs::read_to_string(folder.path().join("r.html")).unwrap()
    };
    let page = report("--members 3 --features full");
    assert!(page.contains("a&amp;b'") && !page.contains("NaN"));
    for (part, count) in [("class=\"chart\"", 4), ("<td style", 9), ("viewBox=\"0 0 30 30\"", 36)] {
        assert_eq!(page.matches(part).count(), count, "{part}");
    }
    // The page's strongest pattern is the terminal's, and the export's.
    let export = json(&folder, "patterns export w");
    let elo = |pattern: &Value| {
        let weights = pattern["weights"].as_array().unwrap();
        weights.iter().map(|weight| 400.0 * weight.as_f64().unwrap().log10()).sum::<f64>() / 3.0
    };
    let best =
        export["patterns"].as_array().unwrap().iter().max_by(|a, b| elo(a).total_cmp(&elo(b))).unwrap();
    let first = page.split("The strongest").nth(1).unwrap().split("</b>").next().unwrap();
    let figure = format!("{:+.0}", elo(best));
    assert!(first.contains(best["name"].as_str().unwrap()) && first.ends_with(&figure), "{first}");
    let (shown, _) = sodan(&folder, "patterns show w", 0);
    assert!(shown.contains(&figure) && shown.contains("most disputed"), "{shown}");

    let page = report("--members 1 --rounds 1");
    assert!(!page.contains("Disagreement") && !page.contains("disputed") && !page.contains("NaN"));
}

#[test]
fn a_refused_training_names_the_cause_and_keeps_the_old_file() {
    let folder = collection(3);
    fs::write(folder.path().join("junk.sgf"), "no record").unwrap();
    fs::write(folder.path().join("w"), OLD).unwrap();
    for (arguments, code, cause) in [
        ("junk.sgf -o w", 1, "no usable game"),
        ("missing -o w", 1, "missing"),
        ("games -o w --validate junk.sgf", 1, "no usable game in junk.sgf"),
        ("games w -o w", 1, "also an input"),
        ("games -o missing/w", 1, "cannot write"),
        ("games -o games", 1, "cannot write games"),
        ("games -o w --members 0", 2, "members"),
        ("games -o w --members 257", 2, "members"),
        ("games -o w --rounds 0", 2, "rounds"),
        ("games -o w --games-per-member 0", 2, "games per member"),
        ("games -o w --games-per-member 2 --shared-games 3", 2, "shared games"),
        ("games -o w --ncl outputs --lambda 1.1", 2, "lambda must"),
        ("games -o w --ncl outputs --lambda NaN", 2, "lambda must"),
        ("games -o w --ncl weights --alpha -1e-9", 2, "alpha must"),
        ("games -o w --ncl outputs --members 1", 2, "at least two"),
        ("games -o w --alpha 1e-9", 2, "--ncl weights"),
        ("games -o w --balancing-games 7", 2, "--features full"),
        ("-o games/0.sgf games/1.sgf", 1, "0.sgf: it is no weights file"),
        ("games -o w --report games/0.sgf", 1, "0.sgf: it is no training report"),
        ("games -o w --report w.resume", 1, "a file each"),
        ("games -o w --memory 255", 2, "at least 256 MB"),
        ("games -o w --size 19", 1, "3 left out by the filters"),
        ("games -o w --size 20", 2, "--size"),
        ("games -o w --min-rank strong", 2, "5k, 3d or 9p"),
        ("games -o w --min-rank 1d --max-rank 1k", 2, "--min-rank is above"),
        ("games -o w --min-handicap 2 --max-handicap 0", 2, "--min-handicap is above"),
        ("games -o w --report missing/r.html", 1, "cannot write missing"),
        ("games junk.sgf -o w --report junk.sgf", 1, "also an input"),
        ("games -o new --report games/../new", 1, "a file each"),
    ] {
        let (out, log) = sodan(&folder, &format!("train-patterns {arguments}"), code);
        assert!(out.is_empty() && log.contains(cause), "{arguments}: {log}");
        assert_eq!(fs::read(folder.path().join("w")).unwrap(), OLD);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 3, "{arguments}");
    }
}

#[test]
fn a_bad_weights_file_is_called_what_it_is() {
    let folder = collection(1);
    let good = include_bytes!("../../patterns/paper.weights");
    let newer = [&good[..8], &[200], &good[9..]].concat();
    for (bytes, word) in [(&good[..5000], "damaged"), (b"(;SZ[9])", "foreign"), (&newer, "newer")] {
        fs::write(folder.path().join("w"), bytes).unwrap();
        for action in ["show w", "export w", "eval --patterns w games"] {
            let (_, log) = sodan(&folder, &format!("patterns {action}"), 1);
            assert!(log.contains(word), "{action}: {log}");
        }
    }
}

#[test]
fn the_embedded_weights_are_the_default_and_the_papers_stay_frozen() {
    let shipped =
        |name| json(env!("CARGO_MANIFEST_DIR"), &format!("patterns export patterns/{name}.weights"));
    let folder = collection(1);
    assert_eq!(json(&folder, "patterns eval games --json")["checksum"], shipped("strong")["checksum"]);
    assert!(shipped("strong")["move_model"].is_object() && shipped("paper")["move_model"].is_null());
    assert!(include_bytes!("../../patterns/strong.weights").len() < 8_000_000);
    assert_eq!(shipped("paper")["checksum"], "80ee3501");
}

#[test]
fn exported_weights_are_counted_changed_imported_and_compared() {
    let folder = collection(9);
    sodan(&folder, "train-patterns games -o w --members 2 --rounds 5 --features paper", 0);
    let mut export = json(&folder, "patterns export w --games games");
    let sum = |key: &str| {
        export["patterns"].as_array().unwrap().iter().map(|it| it[key].as_u64().unwrap()).sum::<u64>()
    };
    let positions = json(&folder, "patterns eval --patterns w games --json")["positions"].as_u64().unwrap();
    assert!(sum("played") == positions && sum("seen") > 10 * positions);

    let import = |export: &serde_json::Value, name: &str, code| {
        std::fs::write(folder.path().join("a.json"), format!("\u{feff}{export:#}")).unwrap();
        sodan(&folder, &format!("patterns import a.json -o {name}"), code).1
    };
    export["patterns"].as_array_mut().unwrap().reverse();
    import(&export, "same", 0);
    assert_eq!(
        json(&folder, "patterns export same")["patterns"],
        json(&folder, "patterns export w")["patterns"]
    );
    let last = |files: &str| {
        sodan(&folder, &format!("patterns compare {files} --games games"), 0)
            .0
            .lines()
            .last()
            .unwrap()
            .to_owned()
    };
    assert!(last("w same").ends_with(" 1.000"));
    export["patterns"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|it| it["weights"] = serde_json::json!([1, 1]));
    import(&export, "flat", 0);
    assert!(last("w flat").ends_with(" 0.000"));

    let twin = export["patterns"][1]["name"].clone();
    for (key, value, reason) in [
        ("name", twin, "twice"),
        ("name", "x".into(), ": x is not a name"),
        ("weights", [1, 0].into(), "outside"),
    ] {
        let mut wrong = export.clone();
        wrong["patterns"][0][key] = value;
        assert!(import(&wrong, "no", 1).contains(reason) && !folder.path().join("no").exists(), "{reason}");
    }
}
