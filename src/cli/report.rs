//! `sodan report`: folders of games in, a table and a page out.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Context;
use sodan_arena::{Anchor, Inquiry, Report};
use sodan_consult::{CommandRule, OutsideSeat, Procedure, RuleName, WinProbability};
use sodan_output::Output;
use sodan_process::Launch;

use crate::cli::matches::failure;
use crate::cli::oracle::Oracle;
use crate::cli::{logging, seat, wrong_usage};

#[derive(clap::Args)]
pub struct Args {
    /// Folders of matches or experiments, minutes files, or gogui-twogtp's .dat files; folders of the same match are merged
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    form: Form,
    /// Where to write the page [default: report.html in the first folder, or FILE.html]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also print how often each member was followed or overruled, and how often two disagree; the page always has it
    #[arg(long, conflicts_with_all = CSV)]
    members: bool,
    /// The game for which the page plots each member [default: the first]
    #[arg(long, value_name = "N")]
    plot_game: Option<u64>,
    /// List the decisions that this voting rule would change
    #[arg(long, value_name = "RULE", conflicts_with_all = CSV)]
    replay: Option<RuleName>,
    /// The same for a program, as in play
    #[arg(long, value_name = "COMMAND", conflicts_with = "replay", conflicts_with_all = CSV)]
    vote_command: Option<Launch>,
    /// An engine that values every member's proposal, to tell what the vote gained
    #[arg(long, value_name = "COMMAND", conflicts_with_all = CSV)]
    oracle: Option<Launch>,
    /// Test the scores of two rows against each other
    #[arg(long, num_args = 2, value_names = ["ROW", "OTHER"], action = clap::ArgAction::Set, conflicts_with_all = CSV)]
    compare: Option<Vec<String>>,
    /// The engine of a tournament whose rating is fixed [default: the first by name, at 0]
    #[arg(long, value_name = "NAME[=ELO]", conflicts_with_all = CSV)]
    anchor: Option<Anchor>,
    /// For a replay of adoption or evaluation: how many of the last votes count [default: all]
    #[arg(long, value_name = "N", requires = "replay")]
    vote_memory: Option<NonZeroUsize>,
    /// For a replay of two-hirn: by how much the sub's move may fall short [default: 0.02]
    #[arg(long, value_name = "X", requires = "replay")]
    tolerance: Option<WinProbability>,
}

/// What is printed instead of the table.
#[derive(clap::Args)]
#[group(multiple = false)]
struct Form {
    /// Print JSON instead of the table
    #[arg(long)]
    json: bool,
    /// Print CSV, with a line for each match
    #[arg(long)]
    csv: bool,
    /// Print CSV, with a line for each game
    #[arg(long)]
    games_csv: bool,
    /// Print CSV, with a line for each ballot
    #[arg(long)]
    ballots_csv: bool,
    /// Print the tables as Markdown
    #[arg(long)]
    markdown: bool,
    /// Print the tables as LaTeX
    #[arg(long)]
    latex: bool,
}

const CSV: [&str; 3] = ["csv", "games_csv", "ballots_csv"];

impl Args {
    fn inquiry(&self) -> anyhow::Result<Inquiry> {
        let start = |launch| CommandRule::start(launch, Procedure::new(RuleName::Majority)).map(Arc::new);
        let mut inquiry = Inquiry {
            replay: self.replay.map(Procedure::new),
            command: self.vote_command.clone().map(start).transpose().context("the vote command")?,
            game: self.plot_game,
            anchor: self.anchor.clone(),
            compare: self.compare.clone().and_then(|names| names.try_into().ok()),
        };
        if let Some(procedure) = &mut inquiry.replay {
            procedure.memory = self.vote_memory;
            procedure.tolerance = self.tolerance.map_or(procedure.tolerance, WinProbability::get);
        }
        Ok(inquiry)
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    if args.vote_memory.is_some() && !matches!(args.replay, Some(RuleName::Adoption | RuleName::Evaluation)) {
        return Err(wrong_usage("--vote-memory is for a replay of adoption or evaluation"));
    }
    if args.tolerance.is_some() && args.replay != Some(RuleName::TwoHirn) {
        return Err(wrong_usage("--tolerance is for a replay of two-hirn"));
    }
    let mut report = Report::inquire(&args.folders, &args.inquiry()?).map_err(failure)?;
    if let Some(launch) = &args.oracle {
        logging::direct(true, None, [])?;
        let mut oracle = Oracle::new(OutsideSeat::new(seat::own(launch.clone())));
        report
            .appraise(&mut |position| oracle.value(position).map_err(|error| format!("{error:#}")))
            .map_err(failure)?;
    }
    let is_asked =
        args.members || args.replay.is_some() || args.vote_command.is_some() || args.oracle.is_some();
    if is_asked && !report.has_minutes() {
        return Err(wrong_usage(
            "--members and a replay need minutes; give a council `--minutes {minutes}` in its match",
        ));
    }
    let has_members = is_asked || args.folders.iter().any(|path| path.is_file());
    let text = match args.form {
        Form { json: true, .. } => report.json(),
        Form { csv: true, .. } => report.csv(),
        Form { games_csv: true, .. } => report.games_csv(),
        Form { ballots_csv: true, .. } => report.ballots_csv(),
        Form { markdown: true, .. } => report.markdown(has_members),
        Form { latex: true, .. } => report.latex(has_members),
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
