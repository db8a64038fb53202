//! What the trainings do to the files around them.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::training::{collection, sodan};

const SHOGI: &str = "train-shogi evaluation --games 1 --nodes 20";

fn names(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// A training that is killed when this is dropped.
pub struct Running(Child);

impl Running {
    /// Starts it, and waits until it has written `file`.
    pub fn until(folder: impl AsRef<Path>, arguments: &str, file: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sodan"));
        command.current_dir(&folder).args(arguments.split(' ')).stderr(Stdio::null());
        let mut running = Self(command.spawn().unwrap());
        while !folder.as_ref().join(file).exists() {
            assert!(running.0.try_wait().unwrap().is_none(), "it ended without {file}");
            std::thread::sleep(Duration::from_millis(1));
        }
        running
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

#[test]
fn an_earlier_result_is_kept_once_and_named() {
    let several = format!("{SHOGI} --generations 3");
    for training in ["train-patterns games --rounds 1", &several] {
        let folder = collection(9);
        let read = |name| fs::read(folder.path().join(name)).unwrap();
        assert!(!sodan(&folder, &format!("{training} -o a.b"), 0).0.contains("earlier"));
        let first = read("a.b");
        let (out, _) = sodan(&folder, &format!("{training} -o a.b --seed 2"), 0);
        assert!(out.contains("wrote a.b; the earlier file is now a.earlier-1.b"), "{out}");
        assert!(read("a.earlier-1.b") == first && read("a.b") != first);
        assert_eq!(names(&folder), ["a.b", "a.earlier-1.b", "games"]);
    }
}

#[test]
fn a_second_training_is_refused_and_a_killed_one_leaves_no_draft() {
    let folder = collection(9);
    let long = "train-patterns games -o w --report r --rounds 100000 --threads 1 --save-every 0";
    let running = Running::until(&folder, long, "w.resume");
    for second in
        ["train-patterns games -o w", "train-patterns games -o x --report r", &format!("{SHOGI} -o w")]
    {
        assert!(sodan(&folder, second, 1).1.contains("another run is writing it"), "{second}");
    }
    drop(running);
    fs::remove_file(folder.path().join("w.resume")).unwrap();
    sodan(&folder, "train-patterns games -o w --rounds 1", 0);
    assert_eq!(names(&folder), ["games", "w"]);
}

#[test]
fn a_file_of_another_kind_is_left_alone_whatever_its_name() {
    let folder = collection(3);
    sodan(&folder, "train-patterns games -o real", 0);
    for (name, content, arguments) in [
        ("a.weights", "notes", "train-patterns games -o a.weights"),
        ("b.html", "<!DOCTYPE html><title>Sodan review</title>", "train-patterns games -o w --report b.html"),
        ("c.resume", "my life", "train-patterns games -o c"),
        ("package.json", r#"{"format":"npm","version":1}"#, &format!("{SHOGI} -o package.json")),
        ("moves", "7g7f 3c3d", "train-shogi probabilities moves -o moves"),
    ] {
        fs::write(folder.path().join(name), content).unwrap();
        let before = names(&folder);
        assert!(sodan(&folder, arguments, 1).1.contains("is left as it is"), "{arguments}");
        assert_eq!(
            (fs::read_to_string(folder.path().join(name)).unwrap(), names(&folder)),
            (content.into(), before)
        );
    }
    assert!(sodan(&folder, &format!("{SHOGI} -o real"), 1).1.contains("no shogi knowledge file"));
}

#[test]
fn nothing_is_learned_judged_or_written_after_a_cut_archive() {
    let folder = collection(3);
    // A gzip stream of one stored block, which promises more than its two whole games.
    let cut =
        [&b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x01\x00\x10\xff\xef"[..], b"(;SZ[9];B[aa])(;SZ[9];B[bb])"].concat();
    fs::create_dir(folder.path().join("more")).unwrap();
    fs::write(folder.path().join("more/cut.sgf.gz"), cut).unwrap();
    for arguments in [
        "train-patterns games more/cut.sgf.gz -o w",
        "train-patterns more games -o w --report r",
        "train-patterns games -o w --validate more",
        "patterns eval games more --json",
        "train-shogi probabilities more/cut.sgf.gz -o w",
    ] {
        let (out, log) = sodan(&folder, arguments, 1);
        assert!(out.is_empty() && log.contains("cut.sgf.gz"), "{arguments}: {out}{log}");
        assert_eq!(names(&folder), ["games", "more"]);
    }
}

#[cfg(unix)]
#[test]
fn a_device_takes_the_file_and_escape_codes_in_a_name_are_not_passed_on() {
    let folder = collection(3);
    sodan(&folder, "train-patterns games -o /dev/null --report /dev/null --save-every 0", 0);
    let (out, _) = sodan(&folder, &format!("{SHOGI} --generations 2 -o /dev/stdout"), 0);
    assert_eq!(out.matches("sodan-shogi").count(), 1);
    assert_eq!(names(&folder), ["games"]);
    for arguments in ["train-patterns games --report r\x1b[2J -o w", &format!("{SHOGI} --generations 1 -o k")]
    {
        let (out, log) = sodan(&folder, &format!("{arguments}\x1b[2J"), 0);
        assert!(out.contains("[2J") && !out.contains('\x1b') && !log.contains('\x1b'), "{out}");
    }
}

#[test]
fn the_shogi_log_names_the_knowledge_by_the_checksum_that_training_gave() {
    let folder = collection(0);
    let (out, _) = sodan(&folder, &format!("{SHOGI} --generations 1 -o k"), 0);
    let checksum = out.lines().find_map(|line| line.strip_prefix("checksum: ")).unwrap();
    let log = |more: &[&str]| {
        let mut engine = assert_cmd::Command::new(env!("CARGO_BIN_EXE_sodan"));
        engine.current_dir(&folder).args(["usi", "--members=1", "--memory=16"]).args(more);
        String::from_utf8(engine.write_stdin("usi\nisready\nquit\n").output().unwrap().stderr).unwrap()
    };
    assert!(log(&["--knowledge=k"]).contains(&format!("knowledge {checksum}")));
    let shipped = log(&[]);
    assert!(shipped.contains("knowledge ") && !shipped.contains(checksum), "{shipped}");
}
