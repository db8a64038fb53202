//! `sodan train-judges`: labels or game records in, a judges file out.

use std::io::{self, Write};
use std::num::{NonZeroU8, NonZeroU32};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::bail;
use sodan_knowledge::judge::{Field, Judge, Judges, Shape};
use sodan_output::{aligned, shown};
use sodan_train::judges::{Evaluation, Library, Options, Sample, Training, report};

use crate::cli::judges::{library, named, write_provenance};
use crate::cli::reading::{log, progress};
use crate::cli::training_files::Outputs;
use crate::cli::{SHIPPED, wrong_usage};

/// The positions on which the curves are measured.
const MEASURED: usize = 4000;

#[derive(clap::Args)]
pub struct Args {
    /// Folders of labels, and SGF files, folders and archives. Labels named twice count twice
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The judges file to write; an earlier one is kept beside it
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The judges to go on from; more members than it has are forked from them
    #[arg(long, value_name = "shipped|none|FILE", default_value = SHIPPED)]
    from: PathBuf,
    /// How many judges to train [default: as many as `--fields` or `--from` has, or 10]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=Judges::MAX_MEMBERS as i64))]
    members: Option<u8>,
    /// With `--from none`, the channels and blocks; the members take several in turn [default: 64x6]
    #[arg(long, value_name = "CxB", value_delimiter = ',')]
    shape: Vec<Shape>,
    /// What they specialise in, such as any,7-11/0-20,19; the members take several in turn [default: as in `--from`, or any]
    #[arg(long, value_name = "LINES/FILLED", value_delimiter = ',')]
    fields: Vec<Field>,
    /// Batches to learn from, of which a specialist takes its field's share [default: one for every 4 games, from 20 to 2000; 2000 with `--from none`]
    #[arg(long, value_name = "N")]
    steps: Option<NonZeroU32>,
    /// The highest rate of learning [default: 0.0001; 0.004 with `--from none`]
    #[arg(long, value_name = "X", value_parser = positive_share, allow_hyphen_values = true)]
    rate: Option<f32>,
    /// The chance that a game is in a member's bag [default: 0.8; 1 if no two have one field]
    #[arg(long, value_name = "X", value_parser = positive_share, allow_hyphen_values = true)]
    bag: Option<f32>,
    /// Negative correlation learning [default: outputs, among judges with one field]
    #[arg(long, value_enum)]
    ncl: Option<Ncl>,
    /// Its strength, from 0 to 1 [default: 0.5]
    #[arg(long, value_name = "X", value_parser = share, allow_hyphen_values = true)]
    lambda: Option<f32>,
    /// Of the first weights, the bags and the order
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Labels or records to measure on, which are not learned; repeatable [default: a 40th of the inputs]
    #[arg(long, value_name = "PATH")]
    validate: Vec<PathBuf>,
    /// How many threads to use; the judges do not depend on it [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU8>,
    /// How often to save the progress in FILE.resume, from which the same command goes on
    #[arg(long, value_name = "SECONDS", default_value = "30")]
    save_every: sodan_consult::Seconds,
    /// Write a page with learning curves
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Ncl {
    /// Bagging alone
    Off,
    /// Train the members together, towards a good mean
    Outputs,
}

fn share(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|it| (0.0..=1.0).contains(it)).ok_or("not a number from 0 to 1")
}

fn positive_share(text: &str) -> Result<f32, &'static str> {
    share(text).ok().filter(|it| *it > 0.0).ok_or("not a number above 0 and up to 1")
}

impl Args {
    /// With the steps of new judges, whatever the games.
    fn options(&self, earlier: Option<&Judges>) -> anyhow::Result<Options> {
        let usual = Options::default();
        let counted = Some(self.fields.len()).filter(|&it| it > 0).or(earlier.map(|it| it.members().len()));
        let members = self.members.map(usize::from).or(counted).unwrap_or(usual.members);
        let usual = Options { members, fields: self.fields.clone(), ..usual };
        let fields = usual.seated_fields(earlier);
        let are_alone = (0..members).all(|seat| !fields[..seat].contains(&fields[seat]));
        let refuse = |holds: bool, reason: &str| if holds { Err(wrong_usage(reason)) } else { Ok(()) };
        refuse(earlier.is_some() && !self.shape.is_empty(), "--shape goes with --from none")?;
        refuse(self.shape.len() > members, "there are more shapes than members")?;
        refuse(self.fields.len() > members.min(Judges::MAX_MEMBERS), "there are more fields than members")?;
        refuse(self.ncl == Some(Ncl::Off) && self.lambda.is_some(), "--lambda goes with --ncl outputs")?;
        refuse(
            are_alone && (self.ncl == Some(Ncl::Outputs) || self.lambda.is_some()),
            "NCL needs several members with one field",
        )?;
        let is_fork = |field: &Field| {
            let parents = earlier.map(|it| field.covered_by(it.members().iter().map(Judge::field)).count());
            parents.is_some_and(|parents| fields.iter().filter(|&it| it == field).count() > parents)
        };
        refuse(
            self.bag == Some(1.0) && fields.iter().any(is_fork),
            "forks of one judge would stay alike under --bag 1",
        )?;
        Ok(Options {
            members,
            fields: usual.fields,
            shapes: if self.shape.is_empty() { usual.shapes } else { self.shape.clone() },
            steps: usual.steps,
            rate: self.rate.unwrap_or(if earlier.is_some() { Options::LATER_RATE } else { usual.rate }),
            bag: self.bag.unwrap_or(if are_alone { 1.0 } else { usual.bag }),
            lambda: if are_alone || self.ncl == Some(Ncl::Off) {
                0.0
            } else {
                self.lambda.unwrap_or(usual.lambda)
            },
            seed: self.seed,
        })
    }

    /// The positions to measure on, which are barred from `learned`, and what they are.
    fn sample(&self, learned: &mut Library) -> anyhow::Result<(Sample, &'static str)> {
        let (games, kind) = match self.validate[..] {
            [] => (learned.hold_back(), "games held back"),
            _ => (Some(library(&self.validate)?), "validation games"),
        };
        let Some(games) = games else {
            return Ok((
                learned.sample(MEASURED)?,
                "training games (use --validate with other games for a fair figure)",
            ));
        };
        learned.bar(&games)?;
        Ok((games.sample(MEASURED)?, kind))
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let earlier = named(&args.from)?;
    let mut options = args.options(earlier.as_ref())?;
    let outputs =
        Outputs::claim(&args.output, Judges::FILE, args.report.as_deref(), [&args.paths, &args.validate])?;
    let threads = args.threads.map_or(0, |threads| threads.get().into());
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| {
        let mut games = library(&args.paths)?;
        let (sample, kind) = args.sample(&mut games)?;
        let usual = if earlier.is_some() { Options::later_steps(&games) } else { options.steps };
        options.steps = args.steps.map_or(usual, NonZeroU32::get);
        log(format!("learning from {}", games.description()));
        let mut training = Training::new(&games, &sample, options, earlier.as_ref())?;
        learn(&mut training, outputs.checkpoint.as_deref(), args.save_every.0)?;

        let (bytes, mut out) = (training.to_bytes(), io::stdout());
        let Ok(judges) = Judges::from_bytes(&bytes) else {
            bail!("the training has diverged; delete its checkpoint, and use a lower --rate");
        };
        // A closed pipe is no reason to drop the report.
        let _ = writeln!(out, "{}", outputs.result.write(&bytes)?);
        if let Some(output) = outputs.report {
            let _ = writeln!(out, "{}", output.write(report(&judges, training.curve(), kind).as_bytes())?);
        }
        // A short training has written none.
        let _ = outputs.checkpoint.map(std::fs::remove_file);
        write_provenance(&mut out, &judges)?;
        let last = training.curve().last().map_or(&[][..], |(_, all)| all);
        Ok(write!(out, "\nerrors on {kind}\n{}", aligned(&Evaluation::table(last), 2))?)
    })
}

/// Trains from the checkpoint if there is one, and renews it at each `interval`.
fn learn(training: &mut Training<'_>, checkpoint: Option<&Path>, interval: Duration) -> anyhow::Result<()> {
    if let Some(path) = checkpoint
        && training.resume(path)?
    {
        log(format!("resuming from {}, after step {}", shown(path), training.steps().0));
    }
    let (taken, all) = training.steps();
    let bar = progress("training {wide_bar} step {pos} of {len}, {eta} left", all.into())
        .with_position(taken.into());
    bar.reset_eta();
    let (mut saved, mut told) = (Instant::now(), training.curve().len());
    while training.advance()? {
        bar.inc(1);
        for (step, all) in &training.curve()[told..] {
            let figures = all
                .iter()
                .take(2)
                .map(|it| format!("{0}x{0} win {1:.4}, moves {2:.3}", it.lines, it.mean.win, it.mean.moves));
            bar.suspend(|| log(format!("step {step}: {}", figures.collect::<Vec<_>>().join("; "))));
            told += 1;
        }
        if let Some(path) = checkpoint.filter(|_| saved.elapsed() >= interval) {
            training.save(path)?;
            saved = Instant::now();
        }
    }
    Ok(())
}
