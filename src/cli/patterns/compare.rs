//! Two weights files beside each other.

use std::io::Write;

use sodan_knowledge::{Pattern, Weights};
use sodan_output::aligned;
use sodan_train::{Corpus, Evaluation, Mean, Occurrences, Rating};

use super::line;

const LISTED: usize = 10;

/// With `games`, the patterns that differ most are of those that the games show often, and both are judged on them.
pub fn write(out: &mut impl Write, files: [&Weights; 2], games: Option<&Corpus>) -> anyhow::Result<()> {
    let counts = games.map(Occurrences::count).transpose()?;
    let played = |pattern: Pattern| counts.as_ref().map(|it| it[pattern.index()].played);
    let mut elos: Vec<_> =
        Pattern::all().map(|it| (it, files.map(|file| Rating::of(it, file).elo))).collect();
    // Only ratios matter, so each file's mean is its zero.
    let means = [0, 1].map(|file| elos.iter().map(|it| it.1[file]).sum::<f32>() / elos.len() as f32);
    elos.iter_mut().for_each(|it| it.1 = [it.1[0] - means[0], it.1[1] - means[1]]);
    let gap = |elos: [f32; 2]| (elos[1] - elos[0]).abs();
    let mean_gap = elos.iter().map(|it| gap(it.1)).sum::<f32>() / elos.len() as f32;
    writeln!(out, "the patterns differ by {mean_gap:.0} Elo on average, and these most:")?;
    let evidence = |pattern| played(pattern).map_or(1.0, |it| (it as f32).sqrt());
    elos.sort_by(|a, b| (gap(b.1) * evidence(b.0)).total_cmp(&(gap(a.1) * evidence(a.0))));
    let mut lines = vec![line("pattern", ["first", "second"].into_iter().chain(games.map(|_| "played")))];
    for &(pattern, elos) in &elos[..LISTED] {
        lines.push(line(
            pattern,
            elos.map(|it| format!("{it:+.0}")).into_iter().chain(played(pattern).map(|it| it.to_string())),
        ));
    }
    write!(out, "{}", aligned(&lines, 1))?;

    let Some(games) = games else { return Ok(()) };
    let (first, second) =
        (Evaluation::new(files[0].members(), games)?, Evaluation::new(files[1].members(), games)?);
    let Some(((own, others), gains)) = first.means().zip(second.means()).zip(second.gains(&first)) else {
        anyhow::bail!("a test needs two games or more");
    };
    let lines = [
        line(format!("{} games", games.games()), ["top-1 % (95%)", "log-likelihood (95%)"]),
        line("first", cells(own)),
        line("second", cells(others)),
        line("second less first", cells(gains)),
        line("p, paired by game", gains.map(|it| format!("{:.3}", it.p()))),
    ];
    Ok(write!(out, "\n{}", aligned(&lines, 1))?)
}

/// Top-1 in percent, and the log-likelihood, each with its interval.
pub fn cells([top1, likelihood]: [Mean; 2]) -> [String; 2] {
    [(top1, 100.0, 2), (likelihood, 1.0, 4)].map(|(mean, factor, places)| {
        let [value, low, high] = [mean.value, mean.interval()[0], mean.interval()[1]].map(|it| factor * it);
        format!("{value:.places$} ({low:.places$} to {high:.places$})")
    })
}
