//! `sodan train-patterns`: game records in, a weights file out.

use std::io::{self, Write};
use std::num::NonZeroU8;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use sodan_knowledge::{Layers, Weights};
use sodan_output::shown;
use sodan_search::Preset;
use sodan_train::{
    Corpus, Evaluation, FeatureSet, Intake, Ncl, Options, Plan, Report, Trained, Training, Workspace,
};

use crate::cli::patterns::{write_evaluation, write_provenance};
use crate::cli::reading::{log, progress, read};
use crate::cli::training_files::Outputs;
use crate::cli::{SHIPPED, filter, wrong_usage};
use crate::shipped;

/// The steps of the progress bar.
const BAR: u64 = 10_000;
/// A move model from fewer games than this cannot be near the shipped one, which had twice as many.
const MANY_GAMES: usize = 30_000;

#[derive(clap::Args)]
pub struct Args {
    /// SGF files, folders and archives
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The weights file to write; an earlier one is kept beside it
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The weights to go on from [default: none]
    #[arg(long, value_name = "shipped|FILE")]
    from: Option<PathBuf>,
    /// How many members to train [default: as many as `--from` has, or 10]
    #[arg(long, value_name = "N")]
    members: Option<usize>,
    /// The games in each member's bag [default: all games are dealt out]
    #[arg(long, value_name = "N")]
    games_per_member: Option<usize>,
    /// How many of a bag's games are in every bag
    #[arg(long, value_name = "N", default_value_t = Options::default().shared_games)]
    shared_games: usize,
    /// What the model knows about a move [default: what `--from` has, or paper]
    #[arg(long, value_enum)]
    features: Option<FeatureKind>,
    /// Negative correlation learning, which makes the members differ more
    #[arg(long, value_enum, default_value_t = NclKind::Off)]
    ncl: NclKind,
    /// The strength of `--ncl weights`, from 0 to 1; the paper's is 1e-14 [default: 1e-6]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    alpha: Option<f64>,
    /// The strength of `--ncl outputs`, from 0 to 1 [default: 0.98]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    lambda: Option<f64>,
    /// Rounds of MM for each member's playout weights
    #[arg(long, value_name = "N", default_value_t = Options::default().rounds)]
    rounds: usize,
    /// With the full features, the most games on which to balance the playouts; 0 for none [default: 20000]
    #[arg(long, value_name = "N")]
    balancing_games: Option<usize>,
    /// Shuffles the games, which decides the bags
    #[arg(long, value_name = "N", default_value_t = Options::default().seed)]
    seed: u64,
    /// Games to judge the members on, less any that are inputs too; repeatable [default: unused games, or else training games]
    #[arg(long, value_name = "PATH")]
    validate: Vec<PathBuf>,
    /// How many threads to use; the weights do not depend on it [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU8>,
    /// The most memory to use; the rest goes to disk beside the output
    #[arg(long, value_name = "MB", default_value_t = Workspace::DEFAULT_MEGABYTES)]
    memory: usize,
    /// How often to save the progress in FILE.resume, from which the same command goes on
    #[arg(long, value_name = "SECONDS", default_value = "30")]
    save_every: sodan_consult::Seconds,
    /// Write a page with learning curves, accuracy, disagreement and patterns
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Learn a game as often as it occurs
    #[arg(long)]
    keep_duplicates: bool,
    #[command(flatten)]
    filter: filter::Args,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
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
    /// The weights that `--from` names.
    fn earlier(&self) -> anyhow::Result<Option<Layers>> {
        let Some(from) = &self.from else { return Ok(None) };
        let preset = if self.features == Some(FeatureKind::Paper) { Preset::Paper } else { Preset::Strong };
        let earlier = match self.features {
            _ if from == Path::new(SHIPPED) => shipped::layers(preset, None)?,
            Some(_) => shipped::layers(preset, Some(from))?,
            None => Layers::of(from.display(), &Weights::load(from)?),
        };
        if preset == Preset::Paper && earlier.is_full() {
            let from = shown(from);
            return Err(wrong_usage(format!("{from} has the full features; leave out --features paper")));
        }
        Ok(Some(earlier))
    }

    fn options(&self, earlier: Option<&Layers>) -> Result<Options, String> {
        let mut options = Options::default();
        options.members = self.members.or(earlier.map(|it| it.members().len())).unwrap_or(options.members);
        options.games_per_member = self.games_per_member;
        options.shared_games = self.shared_games;
        let is_full = self.features == Some(FeatureKind::Full) || earlier.is_some_and(Layers::is_full);
        options.features = if is_full { FeatureSet::Full } else { FeatureSet::Paper };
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
    let earlier = args.earlier()?;
    let options = args.options(earlier.as_ref()).map_err(wrong_usage)?;
    let mut intake = Intake::default();
    (intake.filter, intake.keeps_duplicates) = (args.filter.filter()?, args.keep_duplicates);
    // The system's temporary folder is often in memory itself.
    let beside = std::path::absolute(&args.output)?.with_file_name("");
    let folder = if sodan_output::is_stream(&args.output) { std::env::temp_dir() } else { beside };
    let workspace = Workspace::new(args.memory, &folder).map_err(wrong_usage)?;
    let outputs =
        Outputs::claim(&args.output, Weights::FILE, args.report.as_deref(), [&args.paths, &args.validate])?;
    let threads = args.threads.map_or(0, |threads| threads.get().into());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    pool.install(|| {
        let (corpus, validation) = read_games(&args, &intake, &workspace)?;
        if earlier.is_none() && options.features == FeatureSet::Full && corpus.games() < MANY_GAMES {
            log("note: in play this move model replaces the shipped one, which knows far more games; \
                 `--from shipped` builds on that one"
                .into());
        }
        let plan = Plan::new(&corpus, options)?;
        let plan = if let Some(earlier) = &earlier { plan.going_on_from(earlier)? } else { plan };
        train(&plan, earlier.as_ref(), validation, outputs, args.save_every.0)
    })
}

/// The training games, and the validation games that are not among them.
fn read_games(
    args: &Args,
    intake: &Intake,
    workspace: &Workspace,
) -> anyhow::Result<(Corpus, Option<Corpus>)> {
    let mut whole = intake.clone();
    whole.keeps_duplicates = true;
    let validation =
        (!args.validate.is_empty()).then(|| read(&args.validate, &whole, workspace, "validation"));
    let validation = validation.transpose()?;
    let corpus = read(&args.paths, intake, workspace, "training")?;
    let Some(validation) = validation else { return Ok((corpus, None)) };
    let (all, fresh) = (validation.games(), validation.without(&corpus)?);
    let shared = all - fresh.as_ref().map_or(0, Corpus::games);
    if shared > 0 {
        log(format!("validation games left out, since they are training games too: {shared} of {all}"));
    }
    if fresh.is_none() {
        log("warning: no validation game is left, so there will be no figure for validation".into());
    }
    Ok((corpus, fresh))
}

fn train(
    plan: &Plan<'_>,
    earlier: Option<&Layers>,
    validation: Option<Corpus>,
    outputs: Outputs,
    save_every: Duration,
) -> anyhow::Result<()> {
    if let Some(earlier) = earlier {
        log(format!("going on with {}", earlier.origins()));
    }
    if let Some(shortage) = plan.shortage() {
        log(format!("note: {shortage}"));
    }
    let trained = learn(plan, outputs.checkpoint.as_deref(), save_every)?;
    let mut out = io::stdout();
    // Said at once, since it may name an earlier file. A closed pipe is no reason to drop the report.
    let _ = writeln!(out, "{}", outputs.result.write(&trained.weights.to_bytes())?);

    let (games, kind) = if let Some(games) = validation {
        (games, "validation games")
    } else if let Some(games) = plan.spare_games()? {
        (games, "games in no bag")
    } else {
        (plan.training_sample()?, "training games (use --validate with other games for a fair figure)")
    };
    let evaluation = Evaluation::new(trained.weights.members(), &games)?;
    if let Some(output) = outputs.report {
        let page = Report::new(plan, &trained, &evaluation, &games, kind)?.page();
        let _ = writeln!(out, "{}", output.write(page.as_bytes())?);
    }
    // A short training has written none.
    let _ = outputs.checkpoint.map(std::fs::remove_file);

    write_provenance(&mut out, &trained.weights)?;
    if let Some(moved) = trained.displacement {
        let (mean, most) = (100.0 * (moved.mean_factor() - 1.0), 100.0 * (moved.largest_factor() - 1.0));
        writeln!(
            out,
            "NCL moved the pattern weights from plain MM's by {mean:.3}% on average, and up to {most:.3}%"
        )?;
        writeln!(out, "NCL updates that had no maximum and took the plain step: {}", trained.fallbacks)?;
    }
    writeln!(out, "\naccuracy on {kind}")?;
    write_evaluation(&mut out, &evaluation, &games)?;
    if let Some(earlier) = earlier {
        let before = Evaluation::new(earlier.members(), &games)?.mixture;
        let (top1, likelihood) = (100.0 * before.top1, before.log_likelihood);
        writeln!(out, "before this training: top-1 {top1:.2}%, log-likelihood {likelihood:.4}")?;
    }
    Ok(())
}

/// Trains from the checkpoint if there is one, and renews it at each `interval`.
fn learn(plan: &Plan<'_>, checkpoint: Option<&Path>, interval: Duration) -> anyhow::Result<Trained> {
    let resumed = checkpoint.map_or(Ok(None), |path| Training::resume(plan, path))?;
    if let Some((training, path)) = resumed.as_ref().zip(checkpoint) {
        log(format!("resuming from {}, at {:.0}%", shown(path), 100.0 * training.progress()));
    }
    let mut training = resumed.unwrap_or_else(|| Training::new(plan));
    let position = |training: &Training<'_>| (training.progress() * BAR as f64) as u64;
    let bar = progress("training {wide_bar} {percent}%, {eta} left", BAR).with_position(position(&training));
    bar.reset_eta();
    let mut saved = Instant::now();
    while training.advance()? {
        bar.set_position(position(&training));
        if let Some(path) = checkpoint.filter(|_| saved.elapsed() >= interval) {
            training.save(path)?;
            saved = Instant::now();
        }
    }
    Ok(training.finish()?)
}
