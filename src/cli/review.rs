//! `sodan review`: the council goes through games.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use indicatif::ProgressBar;
use sodan_engine::review::{Destination, Error, MoveRange, Outputs, Plan, Scope};
use sodan_go::{Color, Komi};
use sodan_output::one_line;
use sodan_records::{Entry, Stated};

use crate::cli::{engine, reading, wrong_usage};

/// The most games of one run, whose reviews are all held in memory.
const MAX_GAMES: usize = 1000;
/// The most text that their records have together.
const MAX_MEBIBYTES: usize = 64;

#[derive(clap::Args)]
#[command(mut_args = reword)]
pub struct Args {
    /// Records, folders or archives, of which every game is reviewed; - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The page (.html), the commented record (.sgf), or a folder for both of each game and a summary; repeatable
    #[arg(short, long, required_unless_present = "json", value_name = "FILE|FOLDER")]
    output: Vec<PathBuf>,
    /// Print each game's verdicts as a line of JSON
    #[arg(long)]
    json: bool,
    /// Whom the summary of several games is about [default: whoever played most of them]
    #[arg(long, value_name = "NAME")]
    player: Option<String>,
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
        "playouts" => arg.help(
            "Playouts for each member in a usual search; a move takes up to twelve [default: by the size]",
        ),
        "move_time" => arg.help("Wall-clock time for a usual search [default: none; 1.5 with seats]"),
        "rules" => {
            arg.help("chinese, japanese, aga, tromp-taylor or ing [default: the record's, or inferred]")
        }
        "seed" => arg.help("Seed of the members' random streams [default: 0]"),
        _ => engine::unless_idle(arg, &engine::OF_PLAY),
    }
}

pub fn run(mut args: Args) -> anyhow::Result<()> {
    let destinations: Result<Vec<_>, _> = args.output.into_iter().map(Destination::new).collect();
    let destinations = destinations.map_err(wrong_usage)?;
    let mut options = args.engine.options()?;
    options.council.seed = args.engine.council.seed.unwrap_or(0);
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
    let ready: Vec<_> = plans.iter().flatten().collect();
    let has_summary = ready.len() > 1 && destinations.iter().any(|it| !matches!(it, Destination::Record(_)));
    if args.player.is_some() && !has_summary {
        return Err(wrong_usage("--player is for the summary of several games, in a page or a folder"));
    }
    let mut outputs = Outputs::claim(&destinations, &ready, inputs, args.player)?;

    let mut engine = sodan_engine::Engine::new(options)?;
    outputs.resume(&ready, &engine)?;
    let (effort, template) = (ready.into_iter().map(Plan::effort).sum(), "{percent}% {wide_bar} {eta} left");
    let bar = if crate::cli::logging::is_quiet() {
        ProgressBar::hidden()
    } else {
        reading::progress(template, effort)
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
        let (review, written) = outputs.add(plan, &mut engine, &mut |effort| bar.inc(effort))?;
        let heading = if entries.len() == 1 { String::new() } else { format!("{name}\n") };
        let text = if args.json { super::json_line(review.json()) } else { format!("{heading}{review}") };
        printed = printed.and_then(|()| bar.suspend(|| io::stdout().write_all(text.as_bytes())));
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
