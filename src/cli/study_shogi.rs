//! `sodan study-shogi`: the papers' tables that are not matches.

use std::io::{self, Write};
use std::num::{NonZeroU8, NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::sync::Arc;

use sodan_output::aligned;
use sodan_shogi::study::{Model, Overlap, Study, Verdict};
use sodan_shogi::train::read_records;
use sodan_shogi::{Game, Knowledge};

use super::reading::progress;
use crate::shipped;

/// The moves that a table of probabilities lists.
const LIKELIEST: usize = 10;
/// The equal parts into which a game's moves fall.
const PHASES: [&str; 3] = ["opening", "middle game", "endgame"];

type Table = Vec<Vec<String>>;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    subject: Subject,
    /// The evaluation and models, from `sodan train-shogi` [default: the embedded ones]
    #[arg(long, value_name = "FILE", global = true)]
    knowledge: Option<PathBuf>,
    /// Nodes for each search
    #[arg(long, value_name = "N", default_value = "100000", global = true)]
    nodes: NonZeroU64,
}

#[derive(clap::Subcommand)]
enum Subject {
    /// A position's likeliest moves by each model, before a search and after it
    Probabilities {
        /// As USI's `position` takes it, in quotes
        #[arg(value_name = "POSITION")]
        game: Box<str>,
    },
    /// How often main takes sub's move in each phase of some games, and how far their searches overlap
    TwoHirn {
        /// CSA, KIF or USI files, or folders of them, such as a match's
        #[arg(required = true, value_name = "RECORDS")]
        records: Vec<PathBuf>,
        /// Study one position in so many
        #[arg(long, value_name = "N", default_value = "5")]
        every: NonZeroUsize,
        /// The plies to which both search, for the overlap
        #[arg(long, value_name = "N", default_value = "6", value_parser = clap::value_parser!(u8).range(1..=10))]
        depth: u8,
    },
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (knowledge, nodes) = (Arc::new(shipped::shogi(args.knowledge.as_deref())?), args.nodes.get());
    let table = match args.subject {
        Subject::Probabilities { game } => probabilities(Study::new(&knowledge, &game.parse()?)?, nodes)?,
        Subject::TwoHirn { records, every, depth } => {
            let games = records.iter().map(|path| read_records(path)).collect::<Result<Vec<_>, _>>()?;
            two_hirn(&knowledge, &games.concat(), nodes, every, depth.try_into()?)?
        }
    };
    Ok(write!(io::stdout(), "{}", aligned(&table, 1))?)
}

fn probabilities(mut study: Study, nodes: u64) -> anyhow::Result<Table> {
    let (shallow, deep) = (NonZeroU8::MIN, NonZeroU8::MAX);
    let mut table: Table = vec![vec!["order".into()]];
    for (name, model) in [
        ("depth 1", Model::Searched(shallow, 0)),
        ("depth 7", Model::Searched(deep, 0)),
        ("depth 7, searched", Model::Searched(deep, nodes)),
        ("records", Model::Records),
    ] {
        table[0].push(name.into());
        for (order, (mv, probability)) in (1..=LIKELIEST).zip(study.probabilities(model)?) {
            if order == table.len() {
                table.push(vec![order.to_string()]);
            }
            table[order].push(format!("{mv} {probability:.4}"));
        }
    }
    Ok(table)
}

fn two_hirn(
    knowledge: &Arc<Knowledge>,
    games: &[Game],
    nodes: u64,
    every: NonZeroUsize,
    depth: NonZeroU8,
) -> anyhow::Result<Table> {
    let tolerance = sodan_consult::Options::default().vote.tolerance;
    let mut phases = PHASES.map(|name| (name, Vec::new()));
    let bar = progress("searching {wide_bar} {percent}%, {eta} left", games.len() as u64);
    for whole in bar.wrap_iter(games.iter()) {
        let mut game: Game = format!("sfen {}", whole.start()).parse()?;
        for (ply, &mv) in whole.moves().iter().enumerate() {
            if ply % every == 0 {
                let mut study = Study::new(knowledge, &game)?;
                let found = (study.two_hirn(nodes, tolerance)?, study.overlap(depth)?);
                phases[ply * PHASES.len() / whole.moves().len()].1.push(found);
            }
            game.play(mv)?;
        }
    }
    let all: Vec<_> = phases.iter().flat_map(|it| it.1.clone()).collect();
    let head = ["phase", "positions", "agreed", "changed", "rejected", "both", "main alone", "sub alone"];
    let rows = phases.into_iter().chain([("all", all)]).filter(|it| !it.1.is_empty());
    Ok([head.map(String::from).into()].into_iter().chain(rows.map(|it| row(it.0, &it.1))).collect())
}

fn row(name: &str, found: &[(Verdict, Overlap)]) -> Vec<String> {
    let share = |verdict| {
        format!(
            "{:.1}%",
            100.0 * found.iter().filter(|it| it.0 == verdict).count() as f64 / found.len() as f64
        )
    };
    let mean = |part: fn(Overlap) -> usize| found.iter().map(|it| part(it.1)).sum::<usize>() / found.len();
    let mut row = vec![name.to_owned(), found.len().to_string()];
    row.extend([Verdict::Agreed, Verdict::Changed, Verdict::Rejected].map(share));
    row.extend([mean(|it| it.both), mean(|it| it.main), mean(|it| it.sub)].map(|it| it.to_string()));
    row
}
