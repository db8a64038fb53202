//! The options that mean the same in Go and in shogi.

use std::hash::{BuildHasher, RandomState};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use sodan_consult::{Options, OutsideSeat, RuleName, Seconds, WinProbability};
use sodan_process::Launch;

use super::config::{Assignment, Within, assignments, parsed};
use super::seat::Seat;
use super::{logging, wrong_usage};

#[derive(clap::Args, Clone, Debug, Default, Deserialize)]
#[group(id = "council")]
#[serde(default, rename_all = "kebab-case")]
pub struct Args {
    /// Built-in members [default: in Go the weights', which is 10; in shogi one for each thread, from 3 to 8;
    /// 0 with seats]
    #[arg(long, value_name = "N")]
    #[serde(deserialize_with = "parsed")]
    pub members: Option<Within<0, 256>>,
    /// The most wall-clock time for each move; a game clock caps any budget [default: 3]
    #[arg(long, value_name = "SECONDS")]
    #[serde(deserialize_with = "parsed")]
    move_time: Option<Seconds>,
    /// The built-in members' threads that search at once [default: every core]
    #[arg(long, value_name = "N")]
    #[serde(deserialize_with = "parsed")]
    threads: Option<Within<1, 1024>>,
    /// Seed of the members' random streams [default: a fresh one, which is logged]
    #[arg(long, value_name = "N")]
    #[serde(deserialize_with = "parsed")]
    pub seed: Option<u64>,
    /// The most memory to use [default: 1024 in Go; 256 in shogi, for the tables]
    #[arg(long, value_name = "MB")]
    #[serde(deserialize_with = "parsed")]
    memory: Option<u32>,
    /// Resign under this chance of winning, from 0 to 1 [default: 0.05 in Go; 0 in shogi]
    #[arg(long, value_name = "X")]
    #[serde(deserialize_with = "parsed")]
    resign: Option<WinProbability>,
    /// Time that the connection may add to each move, under a game clock [default: 0.1]
    #[arg(long, value_name = "SECONDS")]
    #[serde(deserialize_with = "parsed")]
    lag: Option<Seconds>,
    /// Set a parameter of the search; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    #[serde(deserialize_with = "assignments")]
    pub set: Vec<Assignment>,
    /// majority, majority-random, majority-pooled, optimistic, pooled, pooled-values, adoption,
    /// evaluation or two-hirn [default: majority-pooled; majority in the paper preset and in shogi]
    #[arg(long, value_name = "RULE")]
    #[serde(deserialize_with = "parsed")]
    vote: Option<RuleName>,
    /// A program that weighs the opinions, as lines of JSON; where it fails, --vote decides
    #[arg(long, value_name = "COMMAND")]
    #[serde(deserialize_with = "parsed")]
    vote_command: Option<Launch>,
    /// For adoption and evaluation: how many of the last votes count [default: all]
    #[arg(long, value_name = "N")]
    #[serde(deserialize_with = "parsed")]
    vote_memory: Option<NonZeroUsize>,
    /// For two-hirn: the chance of winning by which the sub's move may fall short [default: 0.02]
    #[arg(long, value_name = "X")]
    #[serde(deserialize_with = "parsed")]
    tolerance: Option<WinProbability>,
    /// Search again, up to three times, unless this share of the members agree [default: 0]
    #[arg(long, value_name = "X")]
    #[serde(deserialize_with = "parsed")]
    quorum: Option<WinProbability>,
    /// An outside engine as a member, started without a shell; repeatable
    #[arg(long, value_name = "COMMAND")]
    #[serde(deserialize_with = "Seat::list")]
    seat: Vec<Seat>,
    #[arg(skip)]
    #[serde(deserialize_with = "Seat::list")]
    seats: Vec<Seat>,
    /// Append each vote to this file, as a line of JSON
    #[arg(long, value_name = "FILE")]
    minutes: Option<PathBuf>,
    /// Append the log to this file, with times; it may be shared and rotated
    #[arg(long, value_name = "FILE")]
    pub log_file: Option<PathBuf>,
    /// Write no log on standard error
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[serde(deserialize_with = "parsed")]
    pub quiet: Option<bool>,
}

impl Args {
    pub fn seats(&self) -> Vec<OutsideSeat> {
        self.seats.iter().chain(&self.seat).map(Seat::outside).collect()
    }

    /// Sends the log where these options say, but into none of the engine's `inputs`.
    pub fn direct_log<'a>(&'a self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> anyhow::Result<()> {
        let others = inputs.into_iter().chain(&self.minutes).map(PathBuf::as_path);
        Ok(logging::direct(self.quiet.unwrap_or(false), self.log_file.as_deref(), others)?)
    }

    /// Puts what is given in place of a game's defaults.
    pub fn apply(&self, options: &mut Options) {
        options.budget.time = self.move_time.map(|it| it.0);
        options.threads =
            self.threads.and_then(|it| NonZeroUsize::new(it.0.into())).unwrap_or(options.threads);
        // Short enough to type again, and exact in any reader of JSON.
        options.seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()) >> 32);
        options.memory = self.memory.map_or(options.memory, |it| (it as usize).saturating_mul(1 << 20));
        options.resign = self.resign.map_or(options.resign, WinProbability::get);
        options.lag = self.lag.map_or(options.lag, |it| it.0);
        options.minutes.clone_from(&self.minutes);
        options.vote_command.clone_from(&self.vote_command);
        let vote = &mut options.vote;
        (vote.rule, vote.memory) = (self.vote.unwrap_or(vote.rule), self.vote_memory);
        vote.tolerance = self.tolerance.map_or(vote.tolerance, WinProbability::get);
        vote.quorum = self.quorum.map_or(vote.quorum, |it| it.get().into());
    }

    /// Refuses an option of a rule that is not in force.
    pub fn check_for(&self, rule: RuleName) -> anyhow::Result<()> {
        if self.vote_memory.is_some() && !matches!(rule, RuleName::Adoption | RuleName::Evaluation) {
            return Err(wrong_usage("--vote-memory is for --vote adoption or evaluation"));
        }
        if self.tolerance.is_some() && rule != RuleName::TwoHirn {
            return Err(wrong_usage("--tolerance is for --vote two-hirn"));
        }
        Ok(())
    }

    /// These options, and where they say nothing those of a file in `folder`, whose seats come first.
    pub fn over(self, file: Self, folder: &Path) -> Self {
        Self {
            members: self.members.or(file.members),
            move_time: self.move_time.or(file.move_time),
            threads: self.threads.or(file.threads),
            seed: self.seed.or(file.seed),
            memory: self.memory.or(file.memory),
            resign: self.resign.or(file.resign),
            lag: self.lag.or(file.lag),
            set: [file.set, self.set].concat(),
            vote: self.vote.or(file.vote),
            vote_command: self.vote_command.or(file.vote_command.map(|it| it.folder(folder.join(".")))),
            vote_memory: self.vote_memory.or(file.vote_memory),
            tolerance: self.tolerance.or(file.tolerance),
            quorum: self.quorum.or(file.quorum),
            seats: file.seat.into_iter().chain(file.seats).map(|seat| seat.within(folder)).collect(),
            seat: self.seat,
            minutes: self.minutes.or(file.minutes.map(|path| folder.join(path))),
            log_file: self.log_file.or(file.log_file.map(|path| folder.join(path))),
            quiet: self.quiet.or(file.quiet),
        }
    }
}
