//! `sodan match`: two engines in, a folder of games out.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use sodan_arena::{Engine, Error, Event, Match, Runner, Shard, Sprt};

use super::terms::Terms;

/// Where an SPRT gives up, unless `--games` says.
const SPRT_GAMES: u32 = 20_000;

#[derive(clap::Args)]
pub struct Args {
    /// The engine whose score is reported. {seed}, {game} and {minutes} are filled in for each game,
    /// and the program `sodan` is this one
    #[arg(long, value_name = "COMMAND")]
    first: String,
    /// Its opponent
    #[arg(long, value_name = "COMMAND")]
    second: String,
    /// How many games; raise it to extend a match [default with --sprt: at most 20000]
    #[arg(long, value_name = "N", required_unless_present = "sprt")]
    games: Option<u32>,
    /// The match's folder; the same command resumes it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Give the first engine Black in every game
    #[arg(long)]
    no_swap: bool,
    /// The folder in which the first engine runs
    #[arg(long, value_name = "DIR")]
    first_dir: Option<PathBuf>,
    /// The folder in which the second engine runs
    #[arg(long, value_name = "DIR")]
    second_dir: Option<PathBuf>,
    /// Stop once it is clear whether the first engine leads by ELO0 or by ELO1
    #[arg(long, num_args = 2, value_names = ["ELO0", "ELO1"], allow_negative_numbers = true, action = clap::ArgAction::Set)]
    sprt: Option<Vec<f64>>,
    #[command(flatten)]
    runner: RunnerArgs,
    #[command(flatten)]
    terms: Terms,
}

/// The options that may change when a match or an experiment is resumed.
#[derive(clap::Args)]
pub struct RunnerArgs {
    /// Games played at once
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: u16,
    /// Play only part K of N, with K from 1; shards may share a folder
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// An engine that takes longer over a reply has hung, and its game is played again; --time rules over moves
    #[arg(long, value_name = "SECONDS", default_value_t = 600, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
}

impl RunnerArgs {
    pub fn runner(&self) -> io::Result<Runner> {
        Ok(Runner {
            jobs: NonZeroUsize::new(self.jobs.into()).unwrap_or(NonZeroUsize::MIN),
            shard: self.shard.unwrap_or_default(),
            timeout: Duration::from_secs(self.timeout.into()),
            own_program: Some(std::env::current_exe()?),
        })
    }
}

impl Args {
    fn settings(&self) -> Result<Match, Error> {
        let first = Engine::new(&self.first, self.first_dir.clone());
        let second = Engine::new(&self.second, self.second_dir.clone());
        let mut settings = self.terms.between(first, second)?;
        settings.sprt = self.sprt.as_ref().map(|elo| Sprt::new(elo[0], elo[1])).transpose()?;
        settings.swap = !self.no_swap;
        Ok(settings)
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (settings, runner) = (args.settings().map_err(failure)?, args.runner.runner()?);
    let games = args.games.unwrap_or(SPRT_GAMES);
    runner.play(&settings, games, &args.out, &progress()).map_err(failure)?;
    crate::cli::report::print(&[args.out])
}

/// Unsound settings are wrong usage.
pub fn failure(error: Error) -> anyhow::Error {
    if matches!(error, Error::Settings(_)) { crate::cli::wrong_usage(error) } else { error.into() }
}

/// Shows a bar on a terminal, and a line for each game elsewhere.
pub fn progress() -> impl Fn(Event<'_>) + Sync {
    let style = ProgressStyle::with_template("{prefix}{wide_bar} {pos}/{len}, {eta} left\n{msg}");
    let bar = ProgressBar::new(0).with_style(style.expect("the template is valid"));
    let bar = bar.with_finish(ProgressFinish::AndClear);
    move |event| {
        // A closed log is no reason to give up a match.
        let log = |line: &str| drop(bar.suspend(|| writeln!(io::stderr(), "{line}")));
        match event {
            Event::Progress { name, done, total, summary, .. } => {
                let prefix = name.map(|name| format!("{name}: ")).unwrap_or_default();
                if bar.is_hidden() {
                    return log(&format!("{prefix}{done}/{total} games, {summary}"));
                }
                let is_new = bar.length() == Some(0) || bar.prefix() != prefix;
                bar.set_length(total as u64);
                bar.set_position(done as u64);
                bar.set_prefix(prefix);
                bar.set_message(summary.to_owned());
                if is_new {
                    bar.reset_eta();
                }
            }
            Event::Note(note) => log(note),
        }
    }
}
