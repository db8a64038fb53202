//! The command line: arguments in, calls out. It is public only so that the binaries can share it.

mod analysis;
mod bench;
mod completions;
mod config;
mod council;
mod engine;
mod experiment;
mod filter;
mod judges;
mod kifu;
mod label;
mod logging;
mod matches;
mod oracle;
mod patterns;
mod play;
mod provenance;
mod reading;
mod records;
mod report;
mod review;
mod seat;
mod solve;
mod split;
mod study_shogi;
mod terms;
mod tournament;
mod train;
mod train_judges;
mod train_shogi;
mod training_files;
mod usi;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// The version of the JSON that the commands print.
const JSON_VERSION: u32 = 1;
/// In place of a file: what is embedded.
const SHIPPED: &str = "shipped";
/// In place of a file: nothing.
const NONE: &str = "none";

/// A Go engine in which ten Monte Carlo players vote on every move.
///
/// With no command it is the engine, and speaks GTP on standard input and output.
#[derive(Parser)]
#[command(name = "sodan", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    engine: engine::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Play and study on a board in the browser
    Play(play::Args),
    /// Play Go over GTP on standard input and output (the default)
    Gtp(engine::Args),
    /// Play shogi over USI, as a council of built-in members, other engines or both
    Usi(usi::Args),
    /// Have the council review a game, as a page or a commented record
    Review(review::Args),
    /// Tell whether a group lives, and by which move
    Solve(solve::Args),
    /// Answer KataGo's JSON analysis queries, as KaTrain and Ogatak send them
    Analysis(analysis::Args),
    /// Learn the members' weights from game records
    TrainPatterns(train::Args),
    /// Learn the built-in shogi member's evaluation and probabilities
    TrainShogi(train_shogi::Args),
    /// Look inside the built-in shogi member's probabilities and 2-Hirn
    StudyShogi(study_shogi::Args),
    /// Have a teacher engine label positions, for judges to learn from
    Label(label::Args),
    /// Learn the members' judges from labels, or from game records
    TrainJudges(train_judges::Args),
    /// Look at a judges file, or measure it on labels or game records
    Judges(judges::Args),
    /// Look at a weights file, or judge it on game records
    Patterns(patterns::Args),
    /// Play games between two engines
    Match(matches::Args),
    /// Play a round robin or a gauntlet, and rate the engines
    Tournament(tournament::Args),
    /// Run a table of matches, with the trainings that it needs
    Experiment(experiment::Args),
    /// Sum up matches in a table, and on a page with plots
    Report(report::Args),
    /// Measure playouts or nodes a second on one thread
    Bench(bench::Args),
    /// Show what is read from game records, and what is wrong with them
    Records(records::Args),
    /// Convert shogi records between KIF, CSA and USI
    Kifu(kifu::Args),
    /// Write a shell's completion script
    Completions(completions::Args),
}

/// The `sodan` binary.
pub fn sodan() -> ExitCode {
    let cli = Cli::parse_from(analysis::respelt(std::env::args_os()));
    run(|| match cli.command.unwrap_or(Command::Gtp(cli.engine)) {
        Command::Play(args) => play::run(args),
        Command::Gtp(args) => engine::run(args),
        Command::Usi(args) => usi::run(args),
        Command::Review(args) => review::run(args),
        Command::Solve(args) => solve::run(args),
        Command::Analysis(args) => analysis::run(args),
        Command::TrainPatterns(args) => train::run(args),
        Command::TrainShogi(args) => train_shogi::run(args),
        Command::StudyShogi(args) => study_shogi::run(args),
        Command::Label(args) => label::run(args),
        Command::TrainJudges(args) => train_judges::run(args),
        Command::Judges(args) => judges::run(args),
        Command::Patterns(args) => patterns::run(args),
        Command::Match(args) => matches::run(args),
        Command::Tournament(args) => tournament::run(args),
        Command::Experiment(args) => experiment::run(args),
        Command::Report(args) => report::run(args),
        Command::Bench(args) => bench::run(args),
        Command::Records(args) => records::run(args),
        Command::Kifu(args) => kifu::run(args),
        Command::Completions(args) => completions::run(args),
    })
}

/// Learn the weights of a Sodan council from game records.
#[derive(Parser)]
#[command(name = "train-patterns", version)]
struct TrainPatternsCli {
    #[command(flatten)]
    args: train::Args,
}

/// The `train-patterns` binary.
pub fn train_patterns() -> ExitCode {
    run(|| train::run(TrainPatternsCli::parse().args))
}

/// A shogi council, as one USI engine.
#[derive(Parser)]
#[command(name = "sodan-usi", version)]
struct UsiCli {
    #[command(flatten)]
    args: usi::Args,
}

/// The `sodan-usi` binary.
pub fn usi() -> ExitCode {
    seat::IS_USI.store(true, std::sync::atomic::Ordering::Relaxed);
    run(|| usi::run(UsiCli::parse().args))
}

/// Exits with 0 when done, 1 on failure and 2 on wrong usage.
fn run(command: impl FnOnce() -> anyhow::Result<()>) -> ExitCode {
    logging::install();
    let Err(error) = command() else { return ExitCode::SUCCESS };
    if let Some(usage) = error.downcast_ref::<clap::Error>() {
        usage.exit();
    }
    // The reader has all that it wanted, as with `| head`.
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    let lines: Vec<_> = format!("{error:#}").lines().map(sodan_output::one_line).collect();
    let _ = writeln!(io::stderr(), "error: {}", lines.join("\n"));
    ExitCode::FAILURE
}

/// An object as a line of output, with the version.
fn json_line(mut object: serde_json::Value) -> String {
    object["version"] = JSON_VERSION.into();
    format!("{object}\n")
}

/// An error in the arguments that only shows once they are put together.
fn wrong_usage(message: impl std::fmt::Display) -> anyhow::Error {
    clap::Error::raw(clap::error::ErrorKind::ValueValidation, format!("{message}\n")).into()
}
