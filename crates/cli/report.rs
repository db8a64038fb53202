//! `sodan report`: folders of games in, a table and a page out.

use std::io::{self, Write};
use std::path::PathBuf;

use sodan_arena::Report;

#[derive(clap::Args)]
pub struct Args {
    /// Folders of matches or experiments; those that hold the same match are merged
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Print JSON instead of the table
    #[arg(long)]
    json: bool,
    /// Print CSV instead of the table
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Where to write the page [default: report.html in the first folder]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let report = Report::read(&args.folders)?;
    let text = match (args.json, args.csv) {
        (true, _) => report.json(),
        (_, true) => report.csv(),
        _ => report.to_string(),
    };
    // Neither a closed pipe nor a read-only folder keeps the other result from the user.
    let printed = io::stdout().write_all(text.as_bytes());
    let page = args.output.unwrap_or_else(|| args.folders[0].join("report.html"));
    report.write_page(&page)?;
    let _ = writeln!(io::stderr(), "wrote {}", page.display());
    Ok(printed?)
}

/// Prints the table of a run that has ended.
pub fn print(folders: &[PathBuf]) -> anyhow::Result<()> {
    Ok(write!(io::stdout(), "{}", Report::read(folders)?)?)
}
