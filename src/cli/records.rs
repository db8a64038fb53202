//! `sodan records`: shows what is read from game records.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use serde::Serialize;
use sodan_go::Color;
use sodan_records::{Census, Exclusion, Record, Skipped, Source, Warning};

use crate::cli::{JSON_VERSION, filter, split};

/// The arguments of `sodan records`.
#[derive(clap::Args)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    disable_help_subcommand = true
)]
pub struct Args {
    #[command(subcommand)]
    command: Option<Command>,
    /// SGF files, folders or archives (.zip, .tar, .tar.gz, .tar.zst, .gz); - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print one line of JSON for each game instead
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    filter: filter::Args,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Divide a collection into training, validation and test games, by a hash of each game's first moves
    Split(split::Args),
}

/// Prints the counts, or a line for each game.
pub fn run(args: Args) -> anyhow::Result<()> {
    if let Some(Command::Split(args)) = args.command {
        return split::run(args);
    }
    let mut out = BufWriter::new(io::stdout().lock());
    let (filter, mut census) = (args.filter.filter()?, Census::default());
    let mut written = Ok(());
    sodan_records::salvage(&args.paths, |entry| {
        let outcome = entry.parse();
        let exclusion = outcome.as_ref().ok().and_then(|record| filter.exclusion(record));
        if args.json {
            written = Content::new(&outcome, exclusion).write(entry.name(), &mut out);
        } else if let Some(exclusion) = exclusion {
            census.exclude(entry.name(), exclusion);
        } else {
            census.add(entry.name(), &outcome);
        }
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    written?;
    if !args.json {
        write!(out, "{census}")?;
    }
    Ok(out.flush()?)
}

#[derive(Serialize)]
struct Line<'a> {
    version: u32,
    file: &'a str,
    #[serde(flatten)]
    content: Content,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Content {
    Game {
        size: usize,
        komi: Option<f32>,
        conditions: Conditions,
        black: Vec<String>,
        white: Vec<String>,
        moves: Vec<String>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        edits: Vec<Edit>,
        warnings: Vec<Remark>,
    },
    Skipped {
        skipped: Remark,
    },
    LeftOut {
        left_out: &'static str,
    },
}

/// The rules and komi that the game is played by, and which of the two are guesses.
#[derive(Serialize)]
struct Conditions {
    rules: String,
    komi: f32,
    inferred: Vec<&'static str>,
}

impl Conditions {
    fn new(of: sodan_records::Conditions) -> Self {
        let sources = [("rules", of.rules_source), ("komi", of.komi_source)].into_iter();
        let inferred = sources.filter(|(_, source)| matches!(source, Source::Inferred(_))).map(|it| it.0);
        Self { rules: of.rules.to_string(), komi: of.komi.points(), inferred: inferred.collect() }
    }
}

/// What is set up after so many moves.
#[derive(Serialize)]
struct Edit {
    after: usize,
    black: Vec<String>,
    white: Vec<String>,
    empty: Vec<String>,
    to_move: String,
}

impl Edit {
    fn new(&sodan_go::Edit { after, ref changes, to_move }: &sodan_go::Edit) -> Self {
        let [black, white, empty] = [Some(Color::Black), Some(Color::White), None]
            .map(|stone| changes.iter().filter(|it| *it.1 == stone).map(|it| it.0.to_string()).collect());
        Self { after, black, white, empty, to_move: to_move.to_string() }
    }
}

/// A warning, or the reason for skipping.
#[derive(Serialize)]
struct Remark {
    kind: &'static str,
    move_number: Option<usize>,
    text: String,
}

impl Content {
    fn new(outcome: &Result<Record, Skipped>, exclusion: Option<Exclusion>) -> Self {
        let record = match (outcome, exclusion) {
            (Ok(record), None) => record,
            (Ok(_), Some(exclusion)) => return Self::LeftOut { left_out: exclusion.filter() },
            (Err(why), _) => {
                return Self::Skipped {
                    skipped: Remark { kind: why.kind(), move_number: None, text: why.to_string() },
                };
            }
        };
        let game = record.game();
        let stones = |color: Color| game.setup().stones[color].iter().map(ToString::to_string).collect();
        let remark =
            |it: &Warning| Remark { kind: it.kind(), move_number: it.move_number(), text: it.to_string() };
        Self::Game {
            size: game.size().lines(),
            komi: record.recorded().komi.map(|komi| komi.points()),
            conditions: Conditions::new(record.conditions()),
            black: stones(Color::Black),
            white: stones(Color::White),
            moves: game.moves().iter().map(|(color, played)| format!("{color} {played}")).collect(),
            edits: game.edits().iter().map(Edit::new).collect(),
            warnings: record.warnings().iter().map(remark).collect(),
        }
    }

    fn write(self, file: &str, mut out: impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut out, &Line { version: JSON_VERSION, file, content: self })?;
        writeln!(out)
    }
}
