//! The options that Go and shogi councils share: how they vote, who sits in them, and their logs.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;
use sodan_consult::{Procedure, RuleName};
use sodan_player::Options;
use sodan_process::Launch;

#[derive(clap::Args, Clone, Debug, Default)]
#[group(id = "council")]
pub struct Args {
    /// majority, majority-random, majority-pooled, optimistic, pooled, pooled-values, adoption,
    /// evaluation or two-hirn [default: majority-pooled; majority in the paper preset and in shogi]
    #[arg(long, value_name = "RULE")]
    pub vote: Option<RuleName>,
    /// For adoption and evaluation: how many of the last votes count [default: all]
    #[arg(long, value_name = "N")]
    pub vote_memory: Option<NonZeroUsize>,
    /// For two-hirn: the chance of winning by which the sub's move may fall short [default: 0.02]
    #[arg(long, value_name = "X", value_parser = Options::chance)]
    pub tolerance: Option<f32>,
    /// Search again, up to three times, unless this share of the members agree [default: 0]
    #[arg(long, value_name = "X", value_parser = Options::chance)]
    pub quorum: Option<f32>,
    /// An outside engine as a member, started without a shell; repeatable
    #[arg(long, value_name = "COMMAND", value_parser = Seat::from_command)]
    seat: Vec<Seat>,
    /// A configuration's `[[seats]]`.
    #[arg(long, hide = true, value_parser = Seat::from_table)]
    seats: Vec<Seat>,
    /// Append each vote to this file, as a line of JSON
    #[arg(long, value_name = "FILE")]
    pub minutes: Option<PathBuf>,
    /// Append the log to this file
    #[arg(long, value_name = "FILE")]
    pub log_file: Option<PathBuf>,
    /// Write no log on standard error
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub quiet: Option<bool>,
}

impl Args {
    pub fn seats(&self) -> impl Iterator<Item = &Seat> {
        self.seats.iter().chain(&self.seat)
    }

    /// Sends the log where these options say, but into none of the engine's `inputs`.
    pub fn direct_log(&self, inputs: [Option<&Path>; 2]) -> anyhow::Result<()> {
        let others = inputs.into_iter().flatten().chain(self.minutes.as_deref());
        Ok(crate::logging::direct(self.quiet.unwrap_or(false), self.log_file.as_deref(), others)?)
    }

    /// The procedure, with no seat weights yet: the caller knows how many seats are built in.
    pub fn procedure(&self, default: RuleName) -> Procedure {
        let mut procedure = Procedure::new(self.vote.unwrap_or(default));
        procedure.memory = self.vote_memory;
        procedure.tolerance = self.tolerance.unwrap_or(procedure.tolerance);
        procedure.quorum = self.quorum.map_or(procedure.quorum, f64::from);
        procedure
    }

    /// These options, and where they say nothing those of a file in `folder`. The file's seats come
    /// first, and run in its folder or in one that counts from there.
    pub fn over(self, file: Self, folder: &Path) -> Self {
        let beside = |seat: &Seat| Seat {
            folder: Some(folder.join(seat.folder.as_deref().unwrap_or(Path::new(".")))),
            ..seat.clone()
        };
        Self {
            vote: self.vote.or(file.vote),
            vote_memory: self.vote_memory.or(file.vote_memory),
            tolerance: self.tolerance.or(file.tolerance),
            quorum: self.quorum.or(file.quorum),
            seats: file.seats().map(beside).chain(self.seats).collect(),
            seat: self.seat,
            minutes: self.minutes.or(file.minutes.map(|path| folder.join(path))),
            log_file: self.log_file.or(file.log_file.map(|path| folder.join(path))),
            quiet: self.quiet.or(file.quiet),
        }
    }
}

/// The two halves of an argument of `--set`.
pub fn assignment(text: &str) -> anyhow::Result<(&str, &str)> {
    text.split_once('=').ok_or_else(|| crate::wrong_usage(format!("--set takes NAME=VALUE, not {text:?}")))
}

/// An outside engine.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Seat {
    /// The program and its arguments.
    pub command: String,
    /// What the log and the minutes call it, if not the program's name.
    pub name: Option<String>,
    pub folder: Option<PathBuf>,
    pub environment: BTreeMap<String, String>,
    /// Commands to send each time that it starts.
    pub startup: Vec<String>,
    /// The fixed factor on its ballot.
    pub weight: f64,
    /// For shogi: the score at which its odds of winning are e to 1.
    pub scale: Option<f64>,
    /// The seconds by which it may overrun before it counts as hung.
    pub patience: f64,
}

impl Default for Seat {
    fn default() -> Self {
        Self {
            command: String::new(),
            name: None,
            folder: None,
            environment: BTreeMap::new(),
            startup: Vec::new(),
            weight: 1.0,
            scale: None,
            patience: 60.0,
        }
    }
}

impl Seat {
    fn from_command(command: &str) -> Result<Self, String> {
        Self { command: command.to_owned(), ..Self::default() }.checked()
    }

    pub fn from_table(json: &str) -> Result<Self, String> {
        let table = serde_json::from_str(json).map_err(|error| error.to_string())?;
        serde_json::from_value::<Self>(table).map_err(|error| error.to_string())?.checked()
    }

    fn checked(self) -> Result<Self, String> {
        self.command.parse::<Launch>().map_err(|error| error.to_string())?;
        let numbers = [
            ("weight", self.weight, 0.0),
            ("scale", self.scale.unwrap_or(1.0), 0.001),
            ("patience", self.patience, 0.001),
        ];
        match numbers.into_iter().find(|(_, number, least)| !(*least..=1e6).contains(number)) {
            Some((name, _, least)) => Err(format!("a seat's {name} must be from {least} to 1000000")),
            None => Ok(self),
        }
    }

    pub fn launch(&self) -> Launch {
        let launch: Launch = self.command.parse().expect("the command was checked");
        let launch = self.folder.iter().fold(launch, Launch::folder);
        self.environment.iter().fold(launch, |launch, (name, value)| launch.env(name, value))
    }

    pub fn patience(&self) -> Duration {
        Duration::from_secs_f64(self.patience)
    }
}
