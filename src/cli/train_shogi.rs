//! `sodan train-shogi`: the built-in shogi member learns from its own games.

use std::io::{self, Write};
use std::num::{NonZeroU8, NonZeroU32};
use std::path::{Path, PathBuf};

use sodan_output::{Output, Written, aligned};
use sodan_shogi::Knowledge;
use sodan_shogi::train::{EvaluationTrainer, learn_probabilities, read_records};

use crate::cli::reading::{log, progress};
use crate::shipped;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    subject: Subject,
}

#[derive(clap::Subcommand)]
enum Subject {
    /// Fit the evaluation to its own games. The output is renewed after each generation
    Evaluation {
        /// Start from material alone, with no probability models
        #[arg(long, conflicts_with = "from")]
        afresh: bool,
        /// How often to play games and then learn
        #[arg(long, value_name = "N", default_value = "10")]
        generations: NonZeroU32,
        /// The games of each generation
        #[arg(long, value_name = "N", default_value = "300")]
        games: NonZeroU32,
        /// Nodes a move
        #[arg(long, value_name = "N", default_value = "2000")]
        nodes: NonZeroU32,
        #[command(flatten)]
        common: Common,
    },
    /// Fit the probability models to its own searches, and one to game records
    Probabilities {
        /// CSA, KIF or USI files, or folders of them
        #[arg(value_name = "RECORDS")]
        records: Vec<PathBuf>,
        /// The games of its own whose positions it searches
        #[arg(long, value_name = "N", default_value = "100")]
        games: NonZeroU32,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(clap::Args)]
struct Common {
    /// The knowledge file to write; an earlier one is kept beside it
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The knowledge file to go on from [default: the embedded one]
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Decides the games
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many threads to use; the result does not depend on it [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU8>,
}

impl Common {
    /// Claims the output and readies the threads, and gives the knowledge to start from.
    fn begin(&self, records: &[PathBuf]) -> anyhow::Result<(Output, Knowledge)> {
        // `--from` may name the output: the earlier file is kept.
        let output = Output::claim(&self.output, Knowledge::FILE.kept(), records)?;
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, |it| it.get().into()))
            .build_global()?;
        Ok((output, shipped::shogi(self.from.as_deref())?))
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut out = io::stdout();
    let (written, checksum) = match args.subject {
        Subject::Evaluation { afresh, generations, games, nodes, common } => {
            let (mut output, start) = common.begin(&[])?;
            let start = if afresh { Knowledge::default() } else { start };
            let mut trainer = EvaluationTrainer::new(start, nodes.get().into(), common.seed);
            let mut earlier = None;
            for number in 1..=generations.get() {
                let done = trainer.generation(games.get().into());
                if number < generations.get() && !sodan_output::is_stream(&common.output) {
                    let written = output.write(&trainer.knowledge().to_bytes())?;
                    // What is there now is this training's own, and need not be kept.
                    output = Output::claim(&common.output, Knowledge::FILE, None::<&Path>)?;
                    if written.earlier.is_some() {
                        // An interrupted run must have named it too.
                        log(written.to_string());
                        earlier = written.earlier;
                    }
                }
                log(format!("generation {number}: {} positions, error {:.4}", done.positions, done.error));
            }
            let written = output.write(&trainer.knowledge().to_bytes())?;
            (Written { earlier: written.earlier.or(earlier), ..written }, trainer.knowledge().checksum())
        }
        Subject::Probabilities { records, games, common } => {
            let (output, mut knowledge) = common.begin(&records)?;
            let records =
                records.iter().map(|path| read_records(path)).collect::<Result<Vec<_>, _>>()?.concat();
            let bar = progress("searching {wide_bar} {percent}%, {eta} left", games.get().into());
            let fits =
                learn_probabilities(&mut knowledge, games.get().into(), &records, common.seed, || bar.inc(1));
            drop(bar);
            let written = output.write(&knowledge.to_bytes())?;
            let mut lines = vec![["model", "positions", "bits a best move"].map(String::from).into()];
            lines.extend(
                fits.into_iter().map(|it| vec![it.name, it.positions.to_string(), format!("{:.2}", it.bits)]),
            );
            write!(out, "{}", aligned(&lines, 1))?;
            (written, knowledge.checksum())
        }
    };
    Ok(writeln!(out, "checksum: {checksum}\n{written}")?)
}
