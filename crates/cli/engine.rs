//! `sodan gtp`, and the options of every command that seats a Go council.

use std::hash::{BuildHasher, RandomState};
use std::io;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sodan_consult::RuleName;
use sodan_go::Rules;
use sodan_knowledge::Weights;
use sodan_player::{Options, Player};
use sodan_search::Preset;

use crate::{embedded, wrong_usage};

#[derive(clap::Args)]
#[group(id = "engine")]
pub struct Args {
    /// strong: the best that we have measured. paper: ten separate plain UCT trees, 20000 playouts
    /// each, simple majority. Other options override it
    #[arg(long, value_name = "strong|paper", default_value_t)]
    preset: Preset,
    /// Built-in members; weights are reused in turn if the file has fewer [default: 10]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=Options::MAX_MEMBERS as i64))]
    members: Option<u16>,
    /// Playouts for each member on each move
    #[arg(long, value_name = "N")]
    playouts: Option<NonZeroU64>,
    /// Wall-clock time for each move; a game clock caps any budget [default: 3]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    move_time: Option<Duration>,
    /// Search threads [default: every core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Seed of the members' random streams [default: a fresh one, which is logged]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The most memory to use [default: 1024]
    #[arg(long, value_name = "MB")]
    memory: Option<u32>,
    /// Resign under this chance of winning, from 0 to 1; 0 never resigns [default: 0.05]
    #[arg(long, value_name = "X", value_parser = probability)]
    resign: Option<f32>,
    /// Time that the connection may add to each move, under a game clock [default: 0.1]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    lag: Option<Duration>,
    /// Set a parameter of the search; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// A weights file, or none for flat weights [default: the preset's embedded weights]
    #[arg(long, value_name = "FILE|none")]
    patterns: Option<PathBuf>,
    /// majority, majority-random or majority-pooled [default: the preset's]
    #[arg(long, value_name = "RULE")]
    vote: Option<RuleName>,
    /// chinese, japanese, aga or tromp-taylor
    #[arg(long, value_name = "RULES", default_value_t)]
    rules: Rules,
    /// Append each vote to this file, as a line of JSON
    #[arg(long, value_name = "FILE")]
    minutes: Option<PathBuf>,
    /// Append the log to this file
    #[arg(long, value_name = "FILE")]
    log_file: Option<PathBuf>,
    /// Write no log on standard error
    #[arg(long)]
    quiet: bool,
}

impl Args {
    pub fn options(self) -> anyhow::Result<Options> {
        let weights = match self.patterns {
            Some(path) if path == Path::new("none") => None,
            Some(path) => Some(Weights::load(&path)?),
            None if self.preset == Preset::Paper => Some(Weights::from_bytes(embedded::PAPER)?),
            None => Some(Weights::from_bytes(embedded::STRONG)?),
        };
        let mut options = Options::new(self.preset, weights);
        for assignment in &self.set {
            let (name, value) = (assignment.split_once('='))
                .ok_or_else(|| wrong_usage(format!("--set takes NAME=VALUE, not {assignment:?}")))?;
            options.settings.set(name, value).map_err(wrong_usage)?;
        }
        if self.playouts.is_some() || self.move_time.is_some() {
            (options.playouts, options.move_time) = (self.playouts, self.move_time);
        }
        options.members = self.members.map_or(options.members, usize::from);
        options.threads =
            self.threads.and_then(|threads| NonZeroUsize::new(threads.into())).unwrap_or(options.threads);
        // Short enough to type again, and exact in any reader of JSON.
        options.seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()) >> 32);
        options.memory =
            self.memory.map_or(options.memory, |megabytes| (megabytes as usize).saturating_mul(1 << 20));
        options.resign = self.resign.unwrap_or(options.resign);
        options.lag = self.lag.unwrap_or(options.lag);
        options.vote = self.vote.unwrap_or(options.vote);
        options.rules = self.rules;
        (options.minutes, options.log_file, options.quiet) = (self.minutes, self.log_file, self.quiet);
        Ok(options)
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut player = Player::new(args.options()?)?;
    Ok(sodan_gtp::serve(&mut player, io::stdin(), io::stdout())?)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e7).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("not a number of seconds from 0 to 10000000")
}

fn probability(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance)).ok_or("not a number from 0 to 1")
}
