//! `sodan train-patterns`: game records in, a weights file out.

use std::io::{self, Write};
use std::num::NonZeroU8;
use std::path::PathBuf;

use anyhow::ensure;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use sodan_knowledge::Weights;
use sodan_train::{Corpus, Evaluation, FeatureSet, Ncl, Options, Plan, Reading};

use crate::patterns::{printable, write_evaluation, write_provenance};

/// How many skipped records are named; the rest are only counted.
const NAMED_SKIPS: usize = 10;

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
    /// Decides which games go into which bag
    #[arg(long, value_name = "N", default_value_t = Options::default().seed)]
    seed: u64,
    /// Games to judge the members on; repeatable [default: unused games, or else training games]
    #[arg(long, value_name = "PATH")]
    validate: Vec<PathBuf>,
    /// How many threads to use; the weights do not depend on it [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU8>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FeatureKind {
    /// The 3x3 pattern with ataris, and proximity to the last move
    Paper,
    /// Also tactics for the playouts, and a rich move model for the tree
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
    let options = args.options().map_err(crate::wrong_usage)?;
    if let Ok(output) = args.output.canonicalize() {
        let is_output = |path: &PathBuf| path.canonicalize().is_ok_and(|path| path == output);
        let is_input = args.paths.iter().chain(&args.validate).any(is_output);
        ensure!(!is_input, "the output {} is also an input", args.output.display());
    }
    Weights::check_destination(&args.output)?;
    let threads = args.threads.map_or(0, |threads| threads.get().into());
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| train(&args, options))
}

fn train(args: &Args, options: Options) -> anyhow::Result<()> {
    let validation = (!args.validate.is_empty()).then(|| read(&args.validate, "validation")).transpose()?;
    let corpus = read(&args.paths, "training")?.without_duplicates();
    if corpus.duplicates() > 0 {
        log(format!("duplicate games dropped: {}", corpus.duplicates()));
    }
    if let Some(count @ 1..) = validation.as_ref().map(|games| games.games_also_in(&corpus)) {
        log(format!("warning: validation games that are training games too: {count}"));
    }
    let plan = Plan::new(&corpus, options)?;
    if let Some(shortage) = plan.shortage() {
        log(format!("note: {shortage}"));
    }

    let bar = progress("training {wide_bar} {percent}%, {eta} left", plan.steps());
    let trained = plan.train(|| bar.inc(1));
    drop(bar);
    trained.weights.save(&args.output)?;

    let (games, kind) = match validation.or_else(|| plan.spare_games()) {
        Some(games) if args.validate.is_empty() => (games, "validation on games in no bag"),
        Some(games) => (games, "validation"),
        None => (plan.training_sample(), "accuracy on training games (use --validate for a fair figure)"),
    };
    let mut out = io::stdout().lock();
    writeln!(out, "wrote {}", args.output.display())?;
    write_provenance(&mut out, &trained.weights)?;
    if let Ncl::Weights { .. } = options.ncl {
        writeln!(out, "NCL updates that had no maximum and took the plain step: {}", trained.fallbacks)?;
    }
    writeln!(out, "\n{kind}")?;
    Ok(write_evaluation(&mut out, &Evaluation::new(&trained.weights, &games), &games)?)
}

/// Reads games, and tells the user how that went.
pub(crate) fn read(paths: &[PathBuf], purpose: &str) -> anyhow::Result<Corpus> {
    let bar = progress("reading {spinner} {human_pos} games", 0);
    let mut named = 0;
    let corpus = Corpus::read(paths, |event| match event {
        Reading::Game => bar.inc(1),
        Reading::Skipped { name, reason } if named < NAMED_SKIPS => {
            named += 1;
            bar.suspend(|| log(printable(&format!("skipped {name}: {reason}"))));
        }
        _ => {}
    })?;
    drop(bar);
    log(format!("{purpose} games: {} read, {} skipped", corpus.games(), corpus.skipped()));
    Ok(corpus)
}

/// A bar on standard error, if that is a terminal.
fn progress(template: &str, steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    ProgressBar::new(steps as u64).with_style(style).with_finish(ProgressFinish::AndClear)
}

fn log(line: String) {
    // A closed log is no reason to give up a training.
    let _ = writeln!(io::stderr(), "{line}");
}
