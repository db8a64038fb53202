//! Talking to the engine.

use std::collections::BTreeMap;
use std::time::Duration;

use sodan_gtp::{Client, ClientError};
use sodan_process::Launch;

/// Only a hang takes this long.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// Two walls, and a dead white stone on A3.
pub const WALLS: &str = "(;SZ[5]KM[0.5]AB[ca:ce][bb][bd]AW[da:de][ac])";

/// Two groups with no eyes that share their last two liberties.
pub const SEKI: &str = "(;SZ[5]KM[0.5]AB[aa:be][cc][ce]AW[da:ee][ca])";

/// Each `info` of an update, as its keys and values. The value of `pv` is the whole variation.
pub fn infos(update: &str) -> Vec<BTreeMap<&str, &str>> {
    let moves = update.split(" rootInfo ").next().unwrap().split(" ownership ").next().unwrap();
    let infos = moves.strip_prefix("info ").unwrap_or_else(|| panic!("{update:?}")).split(" info ");
    let read = infos.map(|info| {
        let (pairs, variation) = info.split_once(" pv ").unwrap();
        let words: Vec<_> = pairs.split(' ').collect();
        words.chunks(2).map(|pair| (pair[0], pair[1])).chain([("pv", variation)]).collect()
    });
    read.collect()
}

pub struct Engine {
    pub client: Client,
    pub folder: tempfile::TempDir,
}

impl Engine {
    /// Sodan in an empty folder, with a seed, and a small budget unless `args` give one. It has judges,
    /// which take ten times as long, only if they ask for them.
    pub fn sodan(args: &str) -> Self {
        let has_budget = args.contains("--playouts") || args.contains("--move-time");
        let args = format!("--seed 1 {args} {}", if has_budget { "" } else { "--playouts 100" });
        // The tests' records name no rules, and are not to be left to inference.
        let rules =
            if args.contains("--rules") || args.contains("--config") { "" } else { "--rules chinese" };
        let judges =
            if args.contains("--preset") || args.contains("--judges") { "" } else { "--judges none" };
        Self::start(env!("CARGO_BIN_EXE_sodan"), &format!("{args} {rules} {judges}"))
    }

    pub fn start(program: &str, args: &str) -> Self {
        Self::launch(Launch::new(program), args)
    }

    pub fn launch(launch: Launch, args: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let launch = launch.args(args.split_whitespace()).folder(folder.path());
        Self { client: Client::start(&launch.log_to(folder.path().join("stderr"))).unwrap(), folder }
    }

    /// Sends commands that ` / ` separates, which must all succeed, and returns the last reply.
    #[track_caller]
    pub fn ask(&mut self, commands: &str) -> String {
        let mut last = String::new();
        for command in commands.split(" / ") {
            match self.client.ask(command, PATIENCE) {
                Ok(reply) => last = reply,
                Err(error) => panic!("{command}: {error}"),
            }
        }
        last
    }

    /// The text of the refusal that `command` must get.
    #[track_caller]
    pub fn refusal(&mut self, command: &str) -> String {
        match self.client.ask(command, PATIENCE) {
            Err(ClientError::Refused(text)) => text,
            other => panic!("{command}: {other:?}"),
        }
    }

    pub fn send(&mut self, line: &str) {
        self.client.process().send(line, PATIENCE).unwrap();
    }

    #[track_caller]
    pub fn line(&mut self) -> String {
        self.client.process().receive(PATIENCE).unwrap()
    }

    /// The lines up to the blank one that ends a reply.
    pub fn rest_of_reply(&mut self) -> Vec<String> {
        std::iter::repeat_with(|| self.line()).take_while(|line| !line.is_empty()).collect()
    }

    /// The first update of an analysis that `is_ripe`. The analysis is then ended as Sabaki does it.
    #[track_caller]
    pub fn analyze_until(&mut self, command: &str, mut is_ripe: impl FnMut(&str) -> bool) -> String {
        self.send(command);
        assert_eq!(self.line(), "= ", "{command}");
        let update = std::iter::repeat_with(|| self.line()).take(10_000).find(|line| is_ripe(line)).unwrap();
        self.send("protocol_version");
        assert!(self.rest_of_reply().iter().all(|line| line.starts_with("info move ")));
        assert_eq!(self.rest_of_reply(), ["= 2"]);
        update
    }

    /// The first update whose first move has so many visits.
    #[track_caller]
    pub fn analyze(&mut self, command: &str, visits: u64) -> String {
        self.analyze_until(command, |update| infos(update)[0]["visits"].parse::<u64>().unwrap() >= visits)
    }

    /// Black's moves against a White who only passes, up to Black's own pass.
    pub fn play_against_passes(&mut self, genmove: &str) -> Vec<String> {
        let moves = std::iter::repeat_with(|| self.ask(&format!("play w pass / {genmove} b")));
        moves.take(100).take_while(|played| played != "pass").collect()
    }

    pub fn load(&mut self, sgf: &str) {
        std::fs::write(self.folder.path().join("game.sgf"), sgf).unwrap();
        self.ask("loadsgf game.sgf");
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    /// Standard error, once it has `text`: a thread copies it, and may be behind the replies.
    #[track_caller]
    pub fn stderr_with(&self, text: &str) -> String {
        let end = std::time::Instant::now() + PATIENCE;
        loop {
            let log = self.read("stderr");
            if log.contains(text) {
                return log;
            }
            assert!(std::time::Instant::now() < end, "no {text:?} in {log:?}");
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
    }

    /// Both sides' moves until two passes or a resignation.
    pub fn play_itself(&mut self) -> Vec<String> {
        let mut moves = Vec::new();
        for color in ["b", "w"].iter().cycle() {
            moves.push(self.ask(&format!("genmove {color}")));
            if moves.ends_with(&["pass".into(), "pass".into()]) || moves.ends_with(&["resign".into()]) {
                break;
            }
        }
        moves
    }
}
