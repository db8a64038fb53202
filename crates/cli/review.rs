//! `sodan review`: the council goes through a game.

use std::io::{self, Write};
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use sodan_go::{Color, Komi};
use sodan_review::{Error, MoveRange, Output, Plan, Scope};

use crate::{engine, wrong_usage};

/// Options of the engine that a review has no use for.
const IDLE: [&str; 8] = ["level", "resign", "lag", "ponder", "courtesy", "live_graphics", "minutes", "seat"];

#[derive(clap::Args)]
#[command(mut_args = reword)]
pub struct Args {
    /// The record; of a collection or archive, the first game is reviewed
    #[arg(value_name = "GAME.sgf")]
    record: PathBuf,
    /// The page (.html) or commented record (.sgf) to write; repeatable
    #[arg(short, long, required = true, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Judge only this side's moves
    #[arg(long, alias = "colour", value_name = "black|white")]
    color: Option<Color>,
    /// Review only these moves: 50-120, 50-, -120 or 50
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    moves: Option<MoveRange>,
    /// The komi [default: the record's]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    komi: Option<Komi>,
    #[command(flatten, next_help_heading = "The council")]
    engine: engine::Args,
}

/// The help of an engine's option, as it holds in a review.
fn reword(arg: clap::Arg) -> clap::Arg {
    match arg.get_id().as_str() {
        "playouts" => arg.help("Playouts for each member in each search; a move takes one to four searches"),
        "move_time" => arg.help("Wall-clock time for each search [default: 0.4]"),
        "rules" => arg.help("chinese, japanese, aga or tromp-taylor, if the record names none"),
        id if IDLE.contains(&id) => arg.hide(true),
        _ => arg,
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let outputs = args.output.iter().map(|path| Output::new(path, &args.record).map_err(refusal));
    let outputs = outputs.collect::<anyhow::Result<Vec<_>>>()?;
    let mut options = args.engine.options()?;
    if !options.seats.is_empty() {
        return Err(wrong_usage(
            "a review seats no outside engines: it measures moves by the built-in members' playouts",
        ));
    }
    let quiet = crate::logging::is_quiet();
    let warn = |warning: &str| {
        if !quiet {
            let _ = writeln!(io::stderr(), "warning: {warning}");
        }
    };
    if options.minutes.take().is_some() {
        warn("a review writes no minutes");
    }
    let mut scope = Scope::default();
    (scope.color, scope.moves, scope.komi) = (args.color, args.moves, args.komi);
    let plan = Plan::new(sodan_records::read_file(&args.record)?, scope, options).map_err(refusal)?;
    plan.warnings().iter().for_each(|warning| warn(warning));

    let style = ProgressStyle::with_template("position {pos} of {len} {wide_bar} {eta} left")?;
    let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::new(plan.positions() as u64) };
    let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
    let review = plan.run(move || bar.inc(1))?;
    // One output that fails is no reason to lose the others.
    let written: Vec<_> = outputs.iter().map(|output| output.write(&review)).collect();
    written.into_iter().collect::<Result<(), _>>()?;
    Ok(write!(io::stdout(), "{review}")?)
}

fn refusal(error: Error) -> anyhow::Error {
    match error {
        Error::UnknownFormat(_) | Error::WouldOverwrite(_) | Error::PastTheEnd { .. } => wrong_usage(error),
        _ => error.into(),
    }
}
