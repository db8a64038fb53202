//! `sodan usi`: a shogi council on standard input and output.

use std::hash::{BuildHasher, RandomState};
use std::io;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use sodan_consult::RuleName;
use sodan_player::Options as Parse;
use sodan_shogi_search::{Members, Settings, Style};
use sodan_usi::{Options, Seat, Variant};

use crate::{config, council, embedded, wrong_usage};

/// Shogi programs cannot pass arguments, so this file beside the binary stands in for them.
const BESIDE: &str = "sodan-usi.toml";

#[derive(clap::Args, Clone)]
#[group(id = "usi")]
pub struct Args {
    /// A TOML file with any of these options; the command line overrides it [default without --seat:
    /// sodan-usi.toml beside the program]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Built-in members [default: one for each core, from 3 to 8; 0 with seats]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(0..=256))]
    members: Option<u16>,
    /// The deviation of the noise on their evaluation [default: 25, or 0 for one member and for two-hirn]
    #[arg(long, value_name = "CENTIPAWNS", value_parser = clap::value_parser!(u16).range(0..=5000))]
    noise: Option<u16>,
    /// How they deal out depth [default: probability]
    #[arg(long, value_name = "full-width|probability|narrow")]
    search: Option<Style>,
    /// Set a parameter of the probability search; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Their evaluation and models, from `sodan train-shogi` [default: the embedded ones]
    #[arg(long, value_name = "FILE")]
    knowledge: Option<PathBuf>,
    /// The memory for all their tables [default: 256]
    #[arg(long, value_name = "MB")]
    memory: Option<u32>,
    #[command(flatten)]
    council: council::Args,
    /// What `startpos` means; minishogi is 5x5 [default: shogi]
    #[arg(long, value_name = "shogi|minishogi")]
    variant: Option<Variant>,
    /// Nodes for each member on each move
    #[arg(long, value_name = "N")]
    nodes: Option<NonZeroU64>,
    /// Wall-clock time for each move; a game clock caps any budget [default without a clock: 3]
    #[arg(long, value_name = "SECONDS", value_parser = Parse::seconds)]
    move_time: Option<Duration>,
    /// Time that the connection may add to each move, under a game clock [default: 0.1]
    #[arg(long, value_name = "SECONDS", value_parser = Parse::seconds)]
    lag: Option<Duration>,
    /// Resign under this chance of winning, from 0 to 1 [default: 0, only when the members do]
    #[arg(long, value_name = "X", value_parser = Parse::chance)]
    resign: Option<f32>,
    /// Seed of the noise, and for rules that draw lots [default: a fresh one, which is logged]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Args {
    /// `named` is the file of the USI option, which replaces any other.
    fn options(mut self, named: Option<&Path>) -> anyhow::Result<Options> {
        let beside = std::env::current_exe().ok().map(|program| program.with_file_name(BESIDE));
        let beside = beside.filter(|path| self.council.seats().next().is_none() && path.exists());
        let config = named.map(Path::to_owned).or(self.config.take()).or(beside);
        if let Some(path) = &config {
            self = self.over(config::read(path)?, path.parent().unwrap_or(Path::new("")));
        }
        self.council.direct_log([config.as_deref(), self.knowledge.as_deref()])?;
        let mut options = Options::default();
        options.seats = self.council.seats().map(seat).collect();
        options.procedure = self.council.procedure(RuleName::Majority);
        options.built_in = Some(Arc::new(self.members()?));
        options.memory = self.memory.map_or(options.memory, |it| (it as usize).saturating_mul(1 << 20));
        options.variant = self.variant.unwrap_or_default();
        (options.nodes, options.move_time) = (self.nodes, self.move_time);
        options.lag = self.lag.unwrap_or(options.lag);
        options.resign = self.resign.unwrap_or(options.resign);
        options.seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()) >> 32);
        options.minutes = self.council.minutes;
        Ok(options)
    }

    fn members(&self) -> anyhow::Result<Members> {
        let mut settings = Settings::default();
        (settings.style, settings.noise) = (self.search.unwrap_or_default(), self.noise);
        for assignment in &self.set {
            let (name, value) = council::assignment(assignment)?;
            settings.set(name, value).map_err(wrong_usage)?;
        }
        Ok(Members::new(
            self.members.map(usize::from),
            embedded::shogi(self.knowledge.as_deref())?,
            settings,
        )?)
    }

    /// These options, and where they say nothing those of a file in `folder`.
    fn over(self, file: Self, folder: &Path) -> Self {
        Self {
            config: None,
            members: self.members.or(file.members),
            noise: self.noise.or(file.noise),
            search: self.search.or(file.search),
            set: [file.set, self.set].concat(),
            knowledge: self.knowledge.or(file.knowledge.map(|path| folder.join(path))),
            memory: self.memory.or(file.memory),
            council: self.council.over(file.council, folder),
            variant: self.variant.or(file.variant),
            nodes: self.nodes.or(file.nodes),
            move_time: self.move_time.or(file.move_time),
            lag: self.lag.or(file.lag),
            resign: self.resign.or(file.resign),
            seed: self.seed.or(file.seed),
        }
    }
}

fn seat(given: &council::Seat) -> Seat {
    let mut seat = Seat::new(given.launch());
    seat.name = given.name.clone().unwrap_or(seat.name);
    seat.scale = given.scale.unwrap_or(seat.scale);
    (seat.startup, seat.weight, seat.patience) = (given.startup.clone(), given.weight, given.patience());
    seat
}

pub fn run(args: Args) -> anyhow::Result<()> {
    // A fault in the file beside the binary waits for `isready`: a USI option may yet name another file,
    // and a shogi program shows it then.
    if args.config.is_some() || !args.set.is_empty() || args.knowledge.is_some() {
        args.clone().options(None)?;
    }
    let configure = |named: Option<&Path>| {
        let reason =
            |error: anyhow::Error| format!("{error:#}").trim().trim_start_matches("error: ").to_owned();
        args.clone().options(named).map_err(reason)
    };
    Ok(sodan_usi::serve(io::stdin(), io::stdout(), configure)?)
}
