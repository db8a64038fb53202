//! Reads a corpus, and tells the user how that goes.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use sodan_output::one_line;
use sodan_train::{Corpus, Counts, Intake, Reading, Workspace};

/// How many skipped records of each kind are named, and how many warnings; the rest are only counted.
pub const NAMED: usize = 10;

pub fn read(
    paths: &[PathBuf],
    intake: &Intake,
    workspace: &Workspace,
    purpose: &str,
) -> anyhow::Result<Corpus> {
    let bar = progress("reading {spinner} {human_pos} games", 0);
    let (mut skips, mut warnings) = (HashMap::new(), 0..NAMED);
    let tell = |line: String| bar.suspend(|| log(one_line(line)));
    let corpus = Corpus::read(paths, intake, workspace, |event| match event {
        Reading::Record => bar.inc(1),
        Reading::Skipped { name, kind, reason, .. }
            if skips.entry(kind).or_insert(0..NAMED).next().is_some() =>
        {
            tell(format!("skipped {name}: {reason}"))
        }
        Reading::Warning { name, warning, .. } if warnings.next().is_some() => {
            tell(format!("warning: {name}: {warning}"));
        }
        _ => {}
    })?;
    drop(bar);
    let Counts { skipped, excluded, duplicates, warned, .. } = corpus.counts();
    log(format!("{purpose} games: {} read, {skipped} skipped", corpus.games() + duplicates));
    if *warned > NAMED {
        log(format!("games with warnings: {warned}; `sodan records --json` lists them all"));
    }
    excluded.iter().for_each(|(reason, games)| log(format!("games left out for {reason}: {games}")));
    if *duplicates > 0 {
        log(format!("duplicate games dropped: {duplicates}"));
    }
    Ok(corpus)
}

/// A bar on standard error, if that is a terminal.
pub fn progress(template: &str, steps: u64) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    ProgressBar::new(steps).with_style(style).with_finish(ProgressFinish::AndClear)
}

pub fn log(line: String) {
    // A closed log is no reason to give up a training.
    let _ = writeln!(io::stderr(), "{line}");
}
