//! Learning curves: the models of earlier rounds, judged on samples of games.

use sodan_output::Chart;

use crate::contests::Tournament;
use crate::corpus::spread;
use crate::moves::Stretch;
use crate::{Corpus, Error, Plan, Trained};

/// The games in a sample.
const GAMES: usize = 256;

pub(super) fn draw(plan: &Plan<'_>, trained: &Trained, judges: &Corpus) -> Result<Vec<Chart>, Error> {
    let features = plan.options.features;
    let judged = Tournament::new(judges, &spread(&judges.games, GAMES).collect::<Vec<_>>(), features)?;
    let titles = ["Playout weights by round, on the judging games", "The same, on each member's own bag"];
    let mut charts = Vec::from(titles.map(Chart::new));
    for member in 0..=trained.snapshots.iter().map(|snapshot| snapshot.member).max().unwrap_or(0) {
        let bag: Vec<_> = spread(&plan.bag(member), GAMES).copied().collect();
        let own = Tournament::new(plan.corpus, &bag, features)?;
        for (chart, games) in charts.iter_mut().zip([&judged, &own]) {
            let snapshots = trained.snapshots.iter().filter(|snapshot| snapshot.member == member);
            let points = snapshots.map(|it| Ok((it.round as f64, Some(it.model.log_likelihood(games)?))));
            chart.draw((member + 1).to_string(), points.collect::<Result<Vec<_>, Error>>()?);
        }
    }
    if !trained.stretches.is_empty() {
        let mut chart = Chart::new("Move model by games learned, on the next ones");
        let point = |it: &Stretch| (it.games as f64, Some(it.log_likelihood / it.positions as f64));
        chart.draw("", trained.stretches.iter().map(point));
        charts.push(chart);
    }
    Ok(charts)
}
