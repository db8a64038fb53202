//! `sodan train-patterns`: game records in, a weights file out.

use std::io::{self, Write};
use std::num::NonZeroU8;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use sodan_train::{Evaluation, FeatureSet, Intake, Ncl, Options, Plan, Report, Trained, Training, Workspace};

use crate::patterns::{write_evaluation, write_provenance};
use crate::reading::{log, progress, read};
use crate::{destination, filter, wrong_usage};

/// The steps of the progress bar.
const BAR: u64 = 10_000;

#[derive(clap::Args)]
pub struct Args {
    /// SGF files, folders and archives
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The weights file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// How many members to train
    #[arg(long, value_name = "N", default_value_t = Options::default().members)]
    members: usize,
    /// The games in each member's bag [default: all games are dealt out]
    #[arg(long, value_name = "N")]
    games_per_member: Option<usize>,
    /// How many of a bag's games are in every bag
    #[arg(long, value_name = "N", default_value_t = Options::default().shared_games)]
    shared_games: usize,
    /// What the model knows about a move
    #[arg(long, value_enum, default_value_t = FeatureKind::Paper)]
    features: FeatureKind,
    /// Negative correlation learning, which makes the members differ more
    #[arg(long, value_enum, default_value_t = NclKind::Off)]
    ncl: NclKind,
    /// The strength of `--ncl weights`, from 0 to 1 [default: 1e-14]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    alpha: Option<f64>,
    /// The strength of `--ncl outputs`, from 0 to 1 [default: 0.98]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    lambda: Option<f64>,
    /// Rounds of MM for each member's playout weights
    #[arg(long, value_name = "N", default_value_t = Options::default().rounds)]
    rounds: usize,
    /// With `--features full`, the most games on which to balance the playouts; 0 for none [default: 20000]
    #[arg(long, value_name = "N")]
    balancing_games: Option<usize>,
    /// Shuffles the games, which decides the bags
    #[arg(long, value_name = "N", default_value_t = Options::default().seed)]
    seed: u64,
    /// Games to judge the members on; repeatable [default: unused games, or else training games]
    #[arg(long, value_name = "PATH")]
    validate: Vec<PathBuf>,
    /// How many threads to use; the weights do not depend on it [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU8>,
    /// The most memory to use; the rest goes to disk beside the output
    #[arg(long, value_name = "MB", default_value_t = Workspace::DEFAULT_MEGABYTES)]
    memory: usize,
    /// How often to save the progress in FILE.resume, from which the same command goes on
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = sodan_player::Options::seconds)]
    save_every: Duration,
    /// Write a page with learning curves, accuracy, disagreement and patterns
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Learn a game as often as it occurs
    #[arg(long)]
    keep_duplicates: bool,
    #[command(flatten)]
    filter: filter::Args,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FeatureKind {
    /// The 3x3 pattern with ataris, and proximity to the last move
    Paper,
    /// Also tactics and balancing for the playouts, and a rich move model for the tree
    Full,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum NclKind {
    /// Bagging alone
    Off,
    /// Push each member's weights away from the earlier members'
    Weights,
    /// Train the members together, towards a good mixture
    Outputs,
}

impl Args {
    fn checkpoint(&self) -> PathBuf {
        self.output.with_added_extension("resume")
    }

    fn options(&self) -> Result<Options, String> {
        let mut options = Options::default();
        options.members = self.members;
        options.games_per_member = self.games_per_member;
        options.shared_games = self.shared_games;
        options.features = match self.features {
            FeatureKind::Paper => FeatureSet::Paper,
            FeatureKind::Full => FeatureSet::Full,
        };
        options.rounds = self.rounds;
        if self.balancing_games.is_some() && options.features != FeatureSet::Full {
            return Err("--balancing-games goes with --features full".into());
        }
        options.balancing_games = self.balancing_games.unwrap_or(options.balancing_games);
        options.seed = self.seed;
        options.ncl = match (self.ncl, self.alpha, self.lambda) {
            (NclKind::Off, None, None) => Ncl::Off,
            (NclKind::Weights, alpha, None) => Ncl::Weights { alpha: alpha.unwrap_or(Ncl::DEFAULT_ALPHA) },
            (NclKind::Outputs, None, lambda) => {
                Ncl::Outputs { lambda: lambda.unwrap_or(Ncl::DEFAULT_LAMBDA) }
            }
            _ => return Err("--alpha goes with --ncl weights, and --lambda with --ncl outputs".into()),
        };
        options.check().map_err(|error| error.to_string())?;
        Ok(options)
    }
}

/// Trains, saves and judges the weights.
pub fn run(args: Args) -> anyhow::Result<()> {
    let options = args.options().map_err(wrong_usage)?;
    let mut intake = Intake::default();
    (intake.filter, intake.keeps_duplicates) = (args.filter.filter()?, args.keep_duplicates);
    let output = std::path::absolute(&args.output)?;
    // The system's temporary folder is often in memory itself.
    let workspace = Workspace::new(args.memory, output.parent().unwrap_or(&output)).map_err(wrong_usage)?;
    check_outputs(&args)?;
    let threads = args.threads.map_or(0, |threads| threads.get().into());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    pool.install(|| train(&args, options, &intake, &workspace))
}

fn check_outputs(args: &Args) -> anyhow::Result<()> {
    let place = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        path.canonicalize().ok().or_else(|| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
    };
    let is_same = |a: &Path, b: &Path| place(a).is_some_and(|a| place(b) == Some(a));
    let report = args.report.iter().map(|report| (report, destination::PAGE));
    for (output, kind) in [(&args.output, destination::WEIGHTS)].into_iter().chain(report) {
        let is_input = args.paths.iter().chain(&args.validate).any(|input| is_same(output, input));
        ensure!(!is_input, "the output {} is also an input", output.display());
        kind.check(output)?;
    }
    let clashes = args.report.iter().any(|it| is_same(it, &args.output) || is_same(it, &args.checkpoint()));
    ensure!(!clashes, "the report, the weights and their checkpoint need a file each");
    Ok(())
}

fn train(args: &Args, options: Options, intake: &Intake, workspace: &Workspace) -> anyhow::Result<()> {
    let mut whole = intake.clone();
    whole.keeps_duplicates = true;
    let validation =
        (!args.validate.is_empty()).then(|| read(&args.validate, &whole, workspace, "validation"));
    let validation = validation.transpose()?;
    let corpus = read(&args.paths, intake, workspace, "training")?;
    if let Some(count @ 1..) = validation.as_ref().map(|games| games.games_also_in(&corpus)) {
        log(format!("warning: validation games that are training games too: {count}"));
    }
    let plan = Plan::new(&corpus, options)?;
    if let Some(shortage) = plan.shortage() {
        log(format!("note: {shortage}"));
    }
    let checkpoint = args.checkpoint();
    let trained = learn(&plan, &checkpoint, args.save_every)?;
    trained.weights.save(&args.output)?;

    let (games, kind) = if let Some(games) = validation {
        (games, "validation games")
    } else if let Some(games) = plan.spare_games()? {
        (games, "games in no bag")
    } else {
        (plan.training_sample()?, "training games (use --validate for a fair figure)")
    };
    let evaluation = Evaluation::new(&trained.weights, &games)?;
    if let Some(path) = &args.report {
        let page = Report::new(&plan, &trained, &evaluation, &games, kind)?.to_string();
        sodan_output::replace(path, page.as_bytes())
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    // A short training has written none.
    let _ = std::fs::remove_file(&checkpoint);

    let mut out = io::stdout().lock();
    [&args.output]
        .into_iter()
        .chain(&args.report)
        .try_for_each(|it| writeln!(out, "wrote {}", it.display()))?;
    write_provenance(&mut out, &trained.weights)?;
    if let Ncl::Weights { .. } = options.ncl {
        writeln!(out, "NCL updates that had no maximum and took the plain step: {}", trained.fallbacks)?;
    }
    writeln!(out, "\naccuracy on {kind}")?;
    Ok(write_evaluation(&mut out, &evaluation, &games)?)
}

/// Trains from the checkpoint if there is one, and renews it at each `interval`.
fn learn(plan: &Plan<'_>, checkpoint: &Path, interval: Duration) -> anyhow::Result<Trained> {
    let resumed = Training::resume(plan, checkpoint)?;
    if let Some(training) = &resumed {
        log(format!("resuming from {}, at {:.0}%", checkpoint.display(), 100.0 * training.progress()));
    }
    let mut training = resumed.unwrap_or_else(|| Training::new(plan));
    let position = |training: &Training<'_>| (training.progress() * BAR as f64) as u64;
    let bar = progress("training {wide_bar} {percent}%, {eta} left", BAR).with_position(position(&training));
    bar.reset_eta();
    let mut saved = Instant::now();
    while training.advance()? {
        bar.set_position(position(&training));
        if saved.elapsed() >= interval {
            training.save(checkpoint)?;
            saved = Instant::now();
        }
    }
    Ok(training.finish()?)
}
