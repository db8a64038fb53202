//! A scratch folder in which matches are played between mock engines and tiny councils.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use assert_cmd::assert::{Assert, OutputAssertExt};
use serde_json::Value;
use sodan_process::Launch;
use tempfile::TempDir;

pub const TINY: &str =
    "--preset paper --members 3 --playouts 10 --threads 1 --seed {seed} --minutes {minutes}";

pub struct Arena(TempDir);

impl Arena {
    /// Its path has a space, and it holds the mock engine as `mock`.
    pub fn new() -> Self {
        let arena = Self(TempDir::with_prefix("an arena").unwrap());
        arena.write("mock", include_str!("../fixtures/mock-engine.sh"));
        arena
    }

    /// Also holds, as `old`, a match that the first version of the format stored.
    pub fn with_old_match() -> Self {
        Self::with_fixture("match-v1")
    }

    /// Also holds, as `old`, a copy of a folder of fixtures.
    pub fn with_fixture(name: &str) -> Self {
        fn copy(from: &Path, to: &Path) {
            if from.is_file() {
                fs::copy(from, to).unwrap();
                return;
            }
            fs::create_dir(to).unwrap();
            fs::read_dir(from).unwrap().flatten().for_each(|it| copy(&it.path(), &to.join(it.file_name())));
        }
        let arena = Self::new();
        // An engine that is newer than its match may be another.
        let mock = fs::File::options().write(true).open(arena.path("mock")).unwrap();
        mock.set_modified(std::time::UNIX_EPOCH).unwrap();
        copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name), &arena.path("old"));
        arena
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sodan"));
        command.args(arguments.parse::<Launch>().unwrap().words()).current_dir(self.0.path());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Assert {
        self.command(arguments).assert()
    }

    /// Its standard output.
    pub fn succeed(&self, arguments: &str) -> String {
        String::from_utf8(self.run(arguments).success().get_output().stdout.clone()).unwrap()
    }

    #[track_caller]
    pub fn fail(&self, arguments: &str, code: i32, reason: &str) {
        let run = self.run(arguments).code(code);
        let error = String::from_utf8_lossy(&run.get_output().stderr);
        assert!(error.contains(reason), "{arguments}: {error}");
    }

    /// The rows of the report.
    pub fn report(&self, folders: &str) -> Value {
        self.succeed(&format!("report {folders} --json")).parse::<Value>().unwrap()["matches"].take()
    }

    /// Plays two mocks with these settings into a new folder `out`, and returns its row.
    pub fn mocks(&self, first: &str, second: &str, options: &str) -> Value {
        let _ = fs::remove_dir_all(self.path("out"));
        self.succeed(&format!(
            "match --first 'sh mock {first}' --second 'sh mock {second}' --out out {options}"
        ));
        self.report("out")[0].take()
    }

    pub fn outcome(&self, folder: &str, game: u32) -> Value {
        self.read(&format!("{folder}/games/{game:06}.json")).parse().unwrap()
    }

    /// Every file of a match's games, without the times, which are all that may differ.
    pub fn games(&self, folder: &str) -> BTreeMap<String, String> {
        let without = |key: &str, json: &str| {
            let mut value: Value = json.parse().unwrap();
            value.as_object_mut().unwrap().remove(key).unwrap();
            value.to_string()
        };
        let files = fs::read_dir(self.path(folder).join("games")).unwrap().flatten();
        let files = files.map(|file| {
            let (name, text) =
                (file.file_name().into_string().unwrap(), fs::read_to_string(file.path()).unwrap());
            match name.rsplit('.').next() {
                Some("json") => (name, without("cost", &text)),
                Some("jsonl") => (name, text.lines().map(|line| without("milliseconds", line)).collect()),
                _ => (name, text),
            }
        });
        files.collect()
    }
}
