//! `sodan report`: folders of games in, a table and a page out.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use sodan_arena::{Inquiry, Report};
use sodan_consult::{Procedure, RuleName, WinProbability};
use sodan_output::Output;

use crate::cli::matches::failure;
use crate::cli::wrong_usage;

#[derive(clap::Args)]
pub struct Args {
    /// Folders of matches or experiments, minutes files, or gogui-twogtp's .dat files; folders of the same match are merged
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Print JSON instead of the table
    #[arg(long)]
    json: bool,
    /// Print CSV instead of the table
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Where to write the page [default: report.html in the first folder, or FILE.html]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also print how often each member was followed or overruled; the page always has it
    #[arg(long, conflicts_with = "csv")]
    members: bool,
    /// The game for which the page plots each member [default: the first]
    #[arg(long, value_name = "N")]
    plot_game: Option<u64>,
    /// List the decisions that this voting rule would change
    #[arg(long, value_name = "RULE", conflicts_with = "csv")]
    replay: Option<RuleName>,
    /// For a replay of adoption or evaluation: how many of the last votes count [default: all]
    #[arg(long, value_name = "N", requires = "replay")]
    vote_memory: Option<NonZeroUsize>,
    /// For a replay of two-hirn: by how much the sub's move may fall short [default: 0.02]
    #[arg(long, value_name = "X", requires = "replay")]
    tolerance: Option<WinProbability>,
}

impl Args {
    fn inquiry(&self) -> Inquiry {
        let mut inquiry = Inquiry { replay: self.replay.map(Procedure::new), game: self.plot_game };
        if let Some(procedure) = &mut inquiry.replay {
            procedure.memory = self.vote_memory;
            procedure.tolerance = self.tolerance.map_or(procedure.tolerance, WinProbability::get);
        }
        inquiry
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    if args.vote_memory.is_some() && !matches!(args.replay, Some(RuleName::Adoption | RuleName::Evaluation)) {
        return Err(wrong_usage("--vote-memory is for a replay of adoption or evaluation"));
    }
    if args.tolerance.is_some() && args.replay != Some(RuleName::TwoHirn) {
        return Err(wrong_usage("--tolerance is for a replay of two-hirn"));
    }
    let report = Report::inquire(&args.folders, &args.inquiry()).map_err(failure)?;
    let has_members = args.members || args.replay.is_some() || args.folders.iter().any(|path| path.is_file());
    let text = match (args.json, args.csv) {
        (true, _) => report.json(),
        (_, true) => report.csv(),
        _ if has_members => format!("{report}{}", report.members()),
        _ => report.to_string(),
    };
    // Neither a closed pipe nor a read-only folder keeps the other result from the user.
    let printed = io::stdout().write_all(text.as_bytes());
    let first = &args.folders[0];
    let beside = if first.is_file() { first.with_added_extension("html") } else { first.join("report.html") };
    let page = Output::claim(&args.output.unwrap_or(beside), Report::PAGE, &args.folders)?;
    let written = page.write(report.page().as_bytes())?;
    let _ = writeln!(io::stderr(), "{written}");
    Ok(printed?)
}

/// Prints the table of a run that has ended.
pub fn print(folders: &[PathBuf]) -> anyhow::Result<()> {
    Ok(write!(io::stdout(), "{}", Report::read(folders)?)?)
}
