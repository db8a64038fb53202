//! `sodan label`: a teacher engine labels positions, for judges to learn from.

use std::num::{NonZeroU32, NonZeroUsize};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::thread;

use anyhow::ensure;
use sodan_arena::Shard;
use sodan_go::Size;
use sodan_output::shown;
use sodan_process::Launch;
use sodan_train::labels::{Batch, Collection, Folder, KataGo, Progress, Source, Teacher};

use crate::cli::reading::progress;

const DEFAULT_GAMES: u32 = 10_000;
const DEFAULT_POSITIONS: usize = 32;

#[derive(clap::Args)]
pub struct Args {
    /// Records to label: SGF files, folders or archives. With none, the teacher plays its own games
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// An engine with KataGo's kata-raw-nn, such as "katago gtp -model NET -config FILE"
    #[arg(long, value_name = "COMMAND")]
    teacher: Launch,
    /// The folder for the labels. The same command goes on where it stopped
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// How many games, rounded up to batches of 20 [default: all records, or 10000]
    #[arg(long, value_name = "N")]
    games: Option<NonZeroU32>,
    /// The boards, such as 9,9,19; the teacher's games take them in turn [default: any record, or 9,13,19]
    #[arg(long, value_name = "N", value_delimiter = ',')]
    size: Vec<Size>,
    /// How many positions of each record, drawn at random [default: 32]
    #[arg(long, value_name = "N", requires = "paths")]
    positions: Option<NonZeroUsize>,
    /// Break the teacher's games off after so many moves [default: play them out]
    #[arg(long, value_name = "N", conflicts_with = "paths")]
    moves: Option<NonZeroUsize>,
    /// The seed of every draw
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Only part K of N
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// How many teachers work at once
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: u16,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let teachers = (0..args.jobs).map(|_| KataGo::start(&args.teacher)).collect::<Result<Vec<_>, _>>()?;
    let source = args.source()?;
    let available = source.games().map(|games| u32::try_from(games).unwrap_or(u32::MAX));
    let games = args.games.map(NonZeroU32::get).into_iter().chain(available).min().unwrap_or(DEFAULT_GAMES);
    let (batches, shard) = (games.div_ceil(Batch::GAMES), args.shard.unwrap_or_default());
    let folder = Folder::open(&args.out, teachers[0].identity(), source, args.seed)?;
    log::info!("teacher: {}", teachers[0].identity());

    let bar = progress("labelling {wide_bar} batch {pos} of {len}, {eta} left", batches.into());
    let (next, positions, has_failed) = (AtomicU32::new(0), AtomicUsize::new(0), AtomicBool::new(false));
    let work = |mut teacher: KataGo| {
        let queue = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        for batch in queue.take_while(|&batch| batch < batches && !has_failed.load(Relaxed)) {
            if shard.holds_part(batch) {
                let done =
                    folder.label(&mut teacher, Batch(batch)).inspect_err(|_| has_failed.store(true, Relaxed));
                if let Progress::Labelled { positions: new } = done? {
                    positions.fetch_add(new, Relaxed);
                }
            }
            bar.inc(1);
        }
        anyhow::Ok(teacher.missed())
    };
    let missed: usize = thread::scope(|scope| {
        let workers: Vec<_> = teachers.into_iter().map(|teacher| scope.spawn(|| work(teacher))).collect();
        workers
            .into_iter()
            .map(|worker| worker.join().expect("a worker does not panic"))
            .sum::<anyhow::Result<_>>()
    })?;
    drop(bar);
    if missed > 0 {
        log::warn!(
            "positions left out, since the teacher does not take their stones, turn, komi or moves: {missed}"
        );
    }
    let done = (0..batches).filter(|&batch| folder.file(Batch(batch)).exists()).count();
    let (positions, out) = (positions.into_inner(), shown(&args.out));
    log::info!("labelled {positions} positions; {out} has {done} of {batches} batches");
    Ok(())
}

impl Args {
    fn source(&self) -> anyhow::Result<Source> {
        if self.paths.is_empty() {
            let usual = [9, 13, 19].map(Size::new).into_iter().collect::<Result<_, _>>()?;
            let sizes = if self.size.is_empty() { usual } else { self.size.clone() };
            return Ok(Source::SelfPlay { sizes, moves: self.moves });
        }
        let mut collection = Collection::default();
        sodan_records::scan(&self.paths, |entry| {
            match entry.parse() {
                Ok(record) if self.size.is_empty() || self.size.contains(&record.game().size()) => {
                    collection.add(&record.game().before_edits());
                }
                Ok(_) => {}
                Err(reason) => log::info!("skipped {}: {reason}", entry.name()),
            }
            ControlFlow::Continue(())
        })?;
        ensure!(!collection.is_empty(), "the records hold no game to label");
        Ok(collection.into_source(self.positions.map_or(DEFAULT_POSITIONS, NonZeroUsize::get)))
    }
}
