//! `sodan train-shogi`: the built-in shogi member learns from its own games.

use std::io::{self, Write};
use std::num::{NonZeroU8, NonZeroU32};
use std::path::PathBuf;

use sodan_shogi_search::Knowledge;
use sodan_shogi_search::train::{EvaluationTrainer, learn_probabilities, read_records};

use crate::reading::{log, progress};
use crate::{destination, embedded};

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
    /// The knowledge file to write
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
    /// Readies the threads, and gives the knowledge to start from.
    fn begin(&self) -> anyhow::Result<Knowledge> {
        destination::SHOGI_KNOWLEDGE.check(&self.output)?;
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, |it| it.get().into()))
            .build_global()?;
        Ok(embedded::shogi(self.from.as_deref())?)
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut out = io::stdout();
    let common = match args.subject {
        Subject::Evaluation { afresh, generations, games, nodes, common } => {
            let start = Some(common.begin()?).filter(|_| !afresh).unwrap_or_default();
            let mut trainer = EvaluationTrainer::new(start, nodes.get().into(), common.seed);
            for number in 1..=generations.get() {
                let done = trainer.generation(games.get().into());
                trainer.knowledge().save(&common.output)?;
                log(format!("generation {number}: {} positions, error {:.4}", done.positions, done.error));
            }
            common
        }
        Subject::Probabilities { records, games, common } => {
            let mut knowledge = common.begin()?;
            let records =
                records.iter().map(|path| read_records(path)).collect::<Result<Vec<_>, _>>()?.concat();
            let bar = progress("searching {wide_bar} {percent}%, {eta} left", games.get().into());
            let fits =
                learn_probabilities(&mut knowledge, games.get().into(), &records, common.seed, || bar.inc(1));
            drop(bar);
            knowledge.save(&common.output)?;
            writeln!(out, "{:36} positions  bits a best move", "model")?;
            fits.iter()
                .try_for_each(|fit| writeln!(out, "{:36} {:9}  {:.2}", fit.name, fit.positions, fit.bits))?;
            common
        }
    };
    Ok(writeln!(out, "wrote {}", common.output.display())?)
}
