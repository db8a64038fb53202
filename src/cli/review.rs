//! `sodan review`: the council goes through games.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use indicatif::ProgressBar;
use sodan_engine::review::{Destination, Error, MoveRange, Outputs, Plan, Review, Scope};
use sodan_go::{Color, Komi};
use sodan_output::one_line;
use sodan_records::{Entry, Stated};

use crate::cli::{engine, reading, wrong_usage};

/// The most games of one run, whose reviews are all held in memory.
const MAX_GAMES: usize = 1000;
/// The most text that their records have together.
const MAX_MEBIBYTES: usize = 64;

/// Options of the engine that a review has no use for. A configuration file may still have them.
const IDLE: [&str; 7] = ["level", "resign", "lag", "ponder", "courtesy", "live_graphics", "minutes"];

#[derive(clap::Args)]
#[command(mut_args = reword)]
pub struct Args {
    /// SGF files, folders or archives, of which every game is reviewed; - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The page (.html), the commented record (.sgf), or a folder for both of each game; repeatable
    #[arg(short, long, required = true, value_name = "FILE|FOLDER")]
    output: Vec<PathBuf>,
    /// Judge only this side's moves
    #[arg(long, alias = "colour", value_name = "black|white")]
    color: Option<Color>,
    /// Review only these moves: 50-120, 50-, -120 or 50
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    moves: Option<MoveRange>,
    /// The komi [default: the record's, or inferred]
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
        "rules" => arg.help("chinese, japanese, aga or tromp-taylor [default: the record's, or inferred]"),
        "seat" => arg.hide(true),
        id if IDLE.contains(&id) => {
            arg.hide(true).value_parser(|_: &str| Err::<String, _>("a review has no use for this option"))
        }
        _ => arg,
    }
}

pub fn run(mut args: Args) -> anyhow::Result<()> {
    let destinations: Result<Vec<_>, _> = args.output.into_iter().map(Destination::new).collect();
    let destinations = destinations.map_err(wrong_usage)?;
    let mut options = args.engine.options()?;
    if !options.seats.is_empty() {
        return Err(wrong_usage(
            "a review seats no outside engines: it measures moves by the built-in members' playouts",
        ));
    }
    // They are those of the games that a configuration file is for.
    options.council.minutes = None;
    let scope = Scope {
        color: args.color,
        moves: args.moves,
        given: Stated { rules: args.engine.rules, komi: args.komi },
    };
    let entries = read(&args.paths, &destinations)?;
    let plans = plan(&entries, scope)?;

    let inputs: BTreeSet<_> = entries.iter().map(|it| it.file().unwrap_or(Path::new("/dev/stdin"))).collect();
    let inputs = inputs.into_iter().map(Path::to_owned).collect();
    let mut outputs = Outputs::claim(&destinations, plans.iter().flatten(), inputs)?;

    let mut engine = sodan_engine::Engine::new(options)?;
    let positions = plans.iter().flatten().map(Plan::positions).sum::<usize>() as u64;
    let template = "position {pos} of {len} {wide_bar} {eta} left";
    let bar = if crate::cli::logging::is_quiet() {
        ProgressBar::hidden()
    } else {
        reading::progress(template, positions)
    };
    let tell = |line: String| {
        if !crate::cli::logging::is_quiet() {
            bar.suspend(|| reading::log(one_line(line)));
        }
    };
    // A reader that has gone is no reason to lose the files.
    let mut printed = Ok(());
    for (number, (entry, plan)) in (1..).zip(entries.iter().zip(plans)) {
        let name = match entries.len() {
            1 => one_line(entry.name()),
            games => format!("game {number} of {games}, {}", one_line(entry.name())),
        };
        let plan = match plan {
            Ok(plan) => plan,
            Err(why) => {
                bar.suspend(|| reading::log(format!("skipped {name}: {why}")));
                entry.tree().into_iter().for_each(|tree| outputs.pass_on(tree));
                continue;
            }
        };
        tell(format!("{name}: {}", plan.conditions()));
        plan.warnings().iter().for_each(|warning| tell(format!("warning: {warning}")));
        let (review, written) = outputs.add(|| Review::of(plan, &mut engine, || bar.inc(1)))?;
        let heading = if entries.len() == 1 { String::new() } else { format!("{name}\n") };
        printed = printed.and_then(|()| bar.suspend(|| write!(io::stdout(), "{heading}{review}")));
        written.iter().for_each(|written| tell(written.to_string()));
    }
    for written in outputs.finish() {
        tell(written?.to_string());
    }
    Ok(printed?)
}

/// The games of `paths`, but not the earlier reviews in an output folder that lies below one of them.
fn read(paths: &[PathBuf], destinations: &[Destination]) -> anyhow::Result<Vec<Entry>> {
    let is_within = |path: &Path, folder: &Path| path.canonicalize().is_ok_and(|it| it.starts_with(folder));
    let folders = destinations.iter().filter_map(|destination| match destination {
        Destination::Folder(folder) => folder.canonicalize().ok(),
        _ => None,
    });
    let folders: Vec<_> =
        folders.filter(|folder| !paths.iter().any(|path| is_within(path, folder))).collect();
    let (mut entries, mut bytes) = (Vec::new(), 0);
    sodan_records::scan(paths, |entry| {
        if !entry.file().is_some_and(|file| folders.iter().any(|folder| is_within(file, folder))) {
            bytes += entry.bytes();
            entries.push(entry);
        }
        let is_past = entries.len() > MAX_GAMES || bytes > MAX_MEBIBYTES << 20;
        if is_past { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    ensure!(
        entries.len() <= MAX_GAMES && bytes <= MAX_MEBIBYTES << 20,
        "the limit of one review is {MAX_GAMES} games and {MAX_MEBIBYTES} MiB of records; name fewer"
    );
    Ok(entries)
}

/// Each entry's plan, or why it has none. At least one has.
fn plan(entries: &[Entry], scope: Scope) -> anyhow::Result<Vec<Result<Plan, Error>>> {
    let plans: Vec<_> = entries.iter().map(|entry| Plan::new(entry, scope)).collect();
    if plans.iter().any(Result::is_ok) {
        return Ok(plans);
    }
    match plans.into_iter().find_map(Result::err) {
        None => bail!("no game records found"),
        Some(error @ Error::PastTheEnd { .. }) => Err(wrong_usage(error)),
        Some(error) => Err(error).with_context(|| format!("cannot review {}", one_line(entries[0].name()))),
    }
}
