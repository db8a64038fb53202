//! `sodan experiment`: a TOML file in, a folder of weights and matches out.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use sodan_arena::{Experiment, Scale};

use crate::cli::matches::{RunnerArgs, failure, progress};

#[derive(clap::Args)]
pub struct Args {
    /// The trainings, the players and the table of matches, in TOML
    file: PathBuf,
    /// The folder for weights and matches; the same command resumes it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The folder of game records that {records} stands for in a training
    #[arg(long, value_name = "DIR")]
    records: Option<PathBuf>,
    /// Multiply the games, and the playouts, nodes or seconds, such as by 0.05
    #[arg(long, value_name = "X", default_value_t = 1.0)]
    scale: f64,
    /// The games of every match, whatever the scale; raise it to extend them
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    games: Option<u32>,
    /// What {playouts} stands for, whatever the scale
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    playouts: Option<u64>,
    /// The same for {nodes}
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    nodes: Option<u64>,
    /// The same for {seconds}
    #[arg(long, value_name = "SECONDS")]
    seconds: Option<f64>,
    /// Play only the matches or sweeps of these names; repeatable
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
    /// Play only each match's first pair, which is kept, and tell how much CPU time the rest would take
    #[arg(long, conflicts_with = "shard")]
    forecast: bool,
    #[command(flatten)]
    runner: RunnerArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let Args { scale: factor, games, playouts, nodes, seconds, only, .. } = args;
    let scale = Scale { factor, games, playouts, nodes, seconds, only };
    let experiment = Experiment::read(&args.file, &scale).map_err(failure)?;
    let (runner, records) = (args.runner.runner()?, args.records.as_deref());
    if args.forecast {
        experiment.sample().run(&runner, records, &args.out, &progress()).map_err(failure)?;
        let mut rows = experiment.forecast(&args.out)?;
        rows.push(("all", rows.iter().map(|it| it.1).sum(), rows.iter().map(|it| it.2).sum()));
        let line = |(name, games, time): (&str, u32, Duration)| {
            vec![name.to_owned(), games.to_string(), format!("{:.2}", time.as_secs_f64() / 3600.0)]
        };
        let headings = ["match", "games left", "CPU hours"].map(String::from).into();
        let lines: Vec<_> = [headings].into_iter().chain(rows.into_iter().map(line)).collect();
        return Ok(io::stdout().write_all(sodan_output::aligned(&lines, 1).as_bytes())?);
    }
    let folders = experiment.run(&runner, records, &args.out, &progress()).map_err(failure)?;
    crate::cli::report::print(&folders)
}
