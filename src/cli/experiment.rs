//! `sodan experiment`: a TOML file in, a folder of weights and matches out.

use std::path::PathBuf;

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
    /// Play only the matches of these names; repeatable
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    runner: RunnerArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let Args { scale: factor, games, playouts, nodes, seconds, only, .. } = args;
    let scale = Scale { factor, games, playouts, nodes, seconds, only };
    let experiment = Experiment::read(&args.file, &scale).map_err(failure)?;
    let (runner, records) = (args.runner.runner()?, args.records.as_deref());
    let folders = experiment.run(&runner, records, &args.out, &progress()).map_err(failure)?;
    crate::cli::report::print(&folders)
}
