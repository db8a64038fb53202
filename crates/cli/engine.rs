//! `sodan gtp`, and the options of every command that seats a Go council.

use std::hash::{BuildHasher, RandomState};
use std::io;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sodan_go::Rules;
use sodan_player::{Level, Options, OutsideSeat, Player};
use sodan_search::Preset;

use crate::{config, council, embedded, wrong_usage};

const NO_PATTERNS: &str = "none";

#[derive(clap::Args)]
#[group(id = "engine")]
pub struct Args {
    /// A TOML file with any of these options; the command line overrides it
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// strong: the best that we have measured. paper: ten separate plain UCT trees, 20000 playouts
    /// each, simple majority. Other options override it [default: strong]
    #[arg(long, value_name = "strong|paper")]
    preset: Option<Preset>,
    /// Built-in members; weights are reused in turn if the file has fewer [default: the file's, which
    /// is 10 for the shipped ones; 0 with seats]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(0..=Options::MAX_MEMBERS as i64))]
    members: Option<u16>,
    /// Strength, from 1 for beginners to 10; analysis and scoring are never weakened [default: 10]
    #[arg(long, value_name = "1..10")]
    level: Option<Level>,
    /// Playouts for each member on each move
    #[arg(long, value_name = "N")]
    playouts: Option<NonZeroU64>,
    /// Wall-clock time for each move; a game clock caps any budget [default: 3]
    #[arg(long, value_name = "SECONDS", value_parser = Options::seconds)]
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
    #[arg(long, value_name = "X", value_parser = Options::chance)]
    resign: Option<f32>,
    /// Time that the connection may add to each move, under a game clock [default: 0.1]
    #[arg(long, value_name = "SECONDS", value_parser = Options::seconds)]
    lag: Option<Duration>,
    /// Think on the opponent's time
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    ponder: Option<bool>,
    /// End games as people expect, with no idle moves [default: on, except for the paper preset]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    courtesy: Option<bool>,
    /// Show each vote on GoGui's board while it goes on
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    live_graphics: Option<bool>,
    /// Set a parameter of the search; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// A weights file, which replaces only what it holds of the preset's own; or none for flat weights
    #[arg(long, value_name = "FILE|none")]
    patterns: Option<PathBuf>,
    #[command(flatten)]
    council: council::Args,
    /// chinese, japanese, aga or tromp-taylor [default: chinese]
    #[arg(long, value_name = "RULES")]
    rules: Option<Rules>,
}

impl Args {
    pub fn options(mut self) -> anyhow::Result<Options> {
        let config = self.config.take();
        if let Some(path) = &config {
            self = self.over(config::read(path)?, path.parent().unwrap_or(Path::new("")));
        }
        self.council.direct_log([config.as_deref(), self.patterns.as_deref()])?;
        let preset = self.preset.unwrap_or_default();
        let weights = match self.patterns {
            Some(path) if path == Path::new(NO_PATTERNS) => None,
            file => Some(embedded::go(preset, file.as_deref())?),
        };
        let mut options = Options::new(preset, weights);
        for assignment in &self.set {
            let (name, value) = council::assignment(assignment)?;
            options.settings.set(name, value).map_err(wrong_usage)?;
        }
        if self.playouts.is_some() || self.move_time.is_some() {
            (options.playouts, options.move_time) = (self.playouts, self.move_time);
        }
        options.seats = self.council.seats().map(outside_seat).collect();
        if !options.seats.is_empty() {
            // Outside engines end games in their own way, and cannot be held to a list of moves.
            (options.members, options.courtesy) = (0, false);
        }
        options.members = self.members.map_or(options.members, usize::from);
        if options.members == 0 && options.seats.is_empty() {
            return Err(wrong_usage("--members 0 needs at least one --seat"));
        }
        options.level = self.level.unwrap_or(options.level);
        options.threads =
            self.threads.and_then(|threads| NonZeroUsize::new(threads.into())).unwrap_or(options.threads);
        // Short enough to type again, and exact in any reader of JSON.
        options.seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()) >> 32);
        options.memory =
            self.memory.map_or(options.memory, |megabytes| (megabytes as usize).saturating_mul(1 << 20));
        options.resign = self.resign.unwrap_or(options.resign);
        options.lag = self.lag.unwrap_or(options.lag);
        options.vote = self.council.procedure(options.vote.rule);
        options.rules = self.rules;
        options.ponder = self.ponder.unwrap_or(options.ponder);
        options.courtesy = self.courtesy.unwrap_or(options.courtesy);
        options.live_graphics = self.live_graphics.unwrap_or(options.live_graphics);
        options.minutes = self.council.minutes;
        Ok(options)
    }

    /// These options, and where they say nothing those of a file in `folder`.
    fn over(self, file: Self, folder: &Path) -> Self {
        // Clients start an engine in any working directory.
        let weights = |path: PathBuf| if path == Path::new(NO_PATTERNS) { path } else { folder.join(path) };
        Self {
            config: None,
            preset: self.preset.or(file.preset),
            members: self.members.or(file.members),
            playouts: self.playouts.or(file.playouts),
            move_time: self.move_time.or(file.move_time),
            threads: self.threads.or(file.threads),
            seed: self.seed.or(file.seed),
            memory: self.memory.or(file.memory),
            resign: self.resign.or(file.resign),
            lag: self.lag.or(file.lag),
            ponder: self.ponder.or(file.ponder),
            courtesy: self.courtesy.or(file.courtesy),
            live_graphics: self.live_graphics.or(file.live_graphics),
            set: [file.set, self.set].concat(),
            patterns: self.patterns.or(file.patterns.map(weights)),
            council: self.council.over(file.council, folder),
            level: self.level.or(file.level),
            rules: self.rules.or(file.rules),
        }
    }
}

fn outside_seat(given: &council::Seat) -> OutsideSeat {
    let mut seat = OutsideSeat::new(given.launch());
    (seat.name, seat.startup) = (given.name.clone(), given.startup.clone());
    (seat.weight, seat.patience) = (given.weight, given.patience());
    seat
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut player = Player::new(args.options()?)?;
    Ok(sodan_gtp::serve(&mut player, io::stdin(), io::stdout())?)
}
