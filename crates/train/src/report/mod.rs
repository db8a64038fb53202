//! A training as one self-contained HTML page.

mod curves;
mod diagram;

use std::fmt::{self, Display, Formatter};

use sodan_output::{Chart, Escaped, Head, Table};

use self::diagram::Diagram;
use crate::evaluation::STRETCH;
use crate::{Accuracy, Corpus, Error, Evaluation, Plan, Rating, Trained};

/// How many patterns of each kind are drawn.
const DRAWN: usize = 12;
/// The matrix shows so many members.
const COMPARED: usize = 24;
/// A stretch of moves with fewer positions is too uncertain to draw, unless all are that rare.
const LEAST_POSITIONS: usize = 200;

/// Learning curves, accuracy, disagreement and patterns. It displays as the page.
#[derive(Debug)]
pub struct Report<'a> {
    trained: &'a Trained,
    evaluation: &'a Evaluation,
    judges: String,
    curves: Vec<Chart>,
}

impl<'a> Report<'a> {
    /// `evaluation` is that of the trained weights on `games`, and `kind` says which games those are.
    ///
    /// # Errors
    /// If the workspace fails.
    pub fn new(
        plan: &Plan<'_>,
        trained: &'a Trained,
        evaluation: &'a Evaluation,
        games: &Corpus,
        kind: &str,
    ) -> Result<Self, Error> {
        let judges = format!("{kind}: {} games, {} positions", games.games(), evaluation.positions);
        Ok(Self { trained, evaluation, judges, curves: curves::draw(plan, trained, games)? })
    }

    fn accuracy(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Evaluation { members, mixture, by_move, .. } = self.evaluation;
        writeln!(f, "<section><h2>Accuracy</h2><div class=\"halves\">")?;
        let least =
            if by_move.iter().any(|it| it.positions >= LEAST_POSITIONS) { LEAST_POSITIONS } else { 1 };
        let mut chart = Chart::new("The mixture's top-1 by move number, in percent").showing_zero();
        let middles = (0..).map(|stretch| (stretch as f64 + 0.5) * STRETCH as f64);
        let percents =
            by_move.iter().map(|it| (it.positions >= least).then(|| 100.0 * it.hits / it.positions as f64));
        chart.draw("", middles.zip(percents));
        let line = |name: String, it: &Accuracy| {
            vec![name, format!("{:.2}%", 100.0 * it.top1), format!("{:.4}", it.log_likelihood)]
        };
        let mut lines = vec![["member", "top-1", "log-likelihood"].map(String::from).into()];
        lines.push(line("mixture".into(), mixture));
        lines.extend((1..).zip(members).map(|(number, it): (usize, _)| line(number.to_string(), it)));
        writeln!(f, "{chart}{}</div></section>", Table(&lines))
    }

    fn disagreement(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Evaluation { members, disagreement, .. } = self.evaluation;
        let shown = members.len().min(COMPARED);
        let share = |a, b| self.evaluation.disagreement_of(a, b);
        let most = (0..shown).flat_map(|a| (0..a).map(move |b| share(a, b))).fold(1e-9, f64::max);
        writeln!(
            f,
            "<section><h2>Disagreement</h2><p>How often two members' first choices differ, in percent."
        )?;
        writeln!(f, "The mean of all pairs is {:.2}.</p>", 100.0 * disagreement)?;
        write!(f, "<div class=\"scroll\"><table class=\"matrix\"><tr><th></th>")?;
        (1..=shown).try_for_each(|number| write!(f, "<th>{number}</th>"))?;
        for a in 0..shown {
            write!(f, "</tr>\n<tr><th>{}</th>", a + 1)?;
            for (b, share) in (0..shown).map(|b| (b, share(a, b))) {
                let figure = if a == b { String::new() } else { format!("{:.1}", 100.0 * share) };
                write!(f, r#"<td style="--heat: {:.0}%">{figure}</td>"#, 55.0 * (share / most).powi(2))?;
            }
        }
        writeln!(f, "</tr></table></div></section>")
    }

    fn patterns(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "<section><h2>Patterns</h2><p>Black plays on the ring. A triangle marks a chain in atari."
        )?;
        writeln!(
            f,
            "Under each are the members' mean Elo, where a typical pattern has 0, and its deviation.</p>"
        )?;
        for (kind, ratings) in Rating::extremes(&self.trained.weights, DRAWN) {
            writeln!(f, "<h3>The {kind}</h3><div class=\"patterns\">")?;
            for Rating { pattern, elo, deviation } in ratings {
                writeln!(f, "<div>{}<b>{elo:+.0}</b> ±{deviation:.0}</div>", Diagram(pattern))?;
            }
            writeln!(f, "</div>")?;
        }
        writeln!(f, "</section>")
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (weights, top1) = (&self.trained.weights, 100.0 * self.evaluation.mixture.top1);
        writeln!(f, "{}\n<main>", Head::new("Sodan training report", include_str!("page.css")))?;
        writeln!(
            f,
            "<header><h1>Training report</h1><p>The members' mixture predicts {top1:.1}% of the moves."
        )?;
        writeln!(f, "Judged on {}.</p></header>", Escaped(&self.judges))?;
        writeln!(
            f,
            "<section><h2>Learning curves</h2><p>The mean log-likelihood of the played move; higher is"
        )?;
        writeln!(f, "better. A curve that still rises at its end asks for more rounds or games.</p>")?;
        writeln!(f, "<div class=\"halves\">")?;
        self.curves.iter().try_for_each(|chart| chart.fmt(f))?;
        writeln!(f, "</div></section>")?;
        self.accuracy(f)?;
        if weights.members().len() > 1 {
            self.disagreement(f)?;
        }
        self.patterns(f)?;
        writeln!(f, "<section><h2>How the weights were made</h2><dl>")?;
        writeln!(f, "<dt>checksum</dt><dd>{}</dd>", weights.checksum())?;
        for (name, value) in weights.provenance().notes() {
            writeln!(f, "<dt>{}</dt><dd>{}</dd>", Escaped(name), Escaped(value))?;
        }
        writeln!(
            f,
            "</dl></section><footer><p>Sodan {}</p></footer></main></html>",
            env!("CARGO_PKG_VERSION")
        )
    }
}
