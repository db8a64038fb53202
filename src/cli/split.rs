//! `sodan records split`: a collection's training, validation and test games.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use sodan_output::{one_line, shown};
use sodan_records::{Part, Partition};

use super::reading::log;

#[derive(clap::Args)]
pub struct Args {
    /// SGF files, folders or archives; - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The folder for the archives
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (mut partition, mut added) = (Partition::default(), Ok(()));
    sodan_records::scan(&args.paths, |entry| {
        match entry.parse().and_then(|record| Ok((record.game().size(), entry.tree()?))) {
            Ok((size, tree)) => added = partition.add(Part::of(&tree, size), &tree),
            Err(why) => log(one_line(format!("skipped {}: {why}", entry.name()))),
        }
        if added.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    added?;
    let parts = partition.finish()?;
    ensure!(!parts.is_empty(), "there is no game to split");
    for (part, _, bytes) in &parts {
        let path = args.out.join(part.file_name());
        let is_other = path.exists() && std::fs::read(&path).with_context(|| shown(&path))? != *bytes;
        ensure!(!is_other, "{} exists, and holds something else", shown(&path));
    }
    std::fs::create_dir_all(&args.out).with_context(|| shown(&args.out))?;
    for (part, _, bytes) in &parts {
        let path = args.out.join(part.file_name());
        sodan_output::replace(&path, bytes).with_context(|| shown(&path))?;
    }
    let line = |(part, games, _): &(Part, usize, _)| format!("{}: {games}\n", part.file_name());
    Ok(write!(io::stdout(), "{}", parts.iter().map(line).collect::<String>())?)
}
