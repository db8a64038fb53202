//! `sodan records`: shows what is read from game records.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use serde::Serialize;
use sodan_go::Color;
use sodan_records::{Census, Record, Skipped};

use crate::filter;

/// The arguments of `sodan records`.
#[derive(clap::Args)]
pub struct Args {
    /// SGF files, folders or archives (.zip, .tar, .tar.gz, .tar.zst, .gz); - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print one line of JSON for each game instead
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    filter: filter::Args,
}

/// Prints the counts, or a line for each game.
pub fn run(args: Args) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    let (filter, mut census) = (args.filter.filter()?, Census::default());
    let mut written = Ok(());
    sodan_records::scan(&args.paths, |entry| {
        let outcome = entry.parse();
        if let Some(exclusion) = outcome.as_ref().ok().and_then(|record| filter.exclusion(record)) {
            census.exclude(entry.name(), exclusion);
        } else if args.json {
            written = Line::new(entry.name(), &outcome).write(&mut out);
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
#[serde(untagged)]
enum Line<'a> {
    Game {
        file: &'a str,
        size: usize,
        komi: Option<f32>,
        black: Vec<String>,
        white: Vec<String>,
        moves: Vec<String>,
        warnings: Vec<String>,
    },
    Skipped {
        file: &'a str,
        skipped: String,
    },
}

impl<'a> Line<'a> {
    fn new(file: &'a str, outcome: &Result<Record, Skipped>) -> Self {
        let record = match outcome {
            Ok(record) => record,
            Err(reason) => return Self::Skipped { file, skipped: reason.to_string() },
        };
        let game = record.game();
        let stones = |color: Color| game.setup().stones[color].iter().map(ToString::to_string).collect();
        Self::Game {
            file,
            size: game.size().lines(),
            komi: record.komi().map(|komi| komi.points()),
            black: stones(Color::Black),
            white: stones(Color::White),
            moves: game.moves().iter().map(|(color, played)| format!("{color} {played}")).collect(),
            warnings: record.warnings().iter().map(ToString::to_string).collect(),
        }
    }

    fn write(&self, mut out: impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut out, self)?;
        writeln!(out)
    }
}
