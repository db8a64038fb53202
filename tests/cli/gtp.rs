//! Talking to the engine.

use std::time::Duration;

use sodan_gtp::{Client, ClientError};
use sodan_process::Launch;

/// Only a hang takes this long.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// Two walls, and a dead white stone on A3.
pub const WALLS: &str = "(;SZ[5]KM[0.5]AB[ca:ce][bb][bd]AW[da:de][ac])";

pub struct Engine {
    pub client: Client,
    pub folder: tempfile::TempDir,
}

impl Engine {
    /// Sodan in an empty folder, with a seed, and a small budget unless `args` give one.
    pub fn sodan(args: &str) -> Self {
        let has_budget = args.contains("--playouts") || args.contains("--move-time");
        let args = format!("--seed 1 {args} {}", if has_budget { "" } else { "--playouts 100" });
        Self::start(env!("CARGO_BIN_EXE_sodan"), &args)
    }

    pub fn start(program: &str, args: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let launch = Launch::new(program).args(args.split_whitespace()).folder(folder.path());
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

    pub fn load(&mut self, sgf: &str) {
        std::fs::write(self.folder.path().join("game.sgf"), sgf).unwrap();
        self.ask("loadsgf game.sgf");
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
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
