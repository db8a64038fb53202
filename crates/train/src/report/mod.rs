//! A training as one self-contained HTML page.

mod curves;
mod diagram;

use maud::{Markup, html};
use sodan_output::{Chart, Kind, page, table};

use crate::evaluation::STRETCH;
use crate::{Accuracy, Corpus, Error, Evaluation, Plan, Rating, Trained};

pub(crate) const TITLE: &str = "Sodan training report";
pub(crate) const STYLE: &str = include_str!("page.css");
/// How many patterns of each kind are drawn.
const DRAWN: usize = 12;
/// The matrix shows so many members.
const COMPARED: usize = 24;
/// A stretch of moves with fewer positions is too uncertain to draw, unless all are that rare.
const LEAST_POSITIONS: usize = 200;

/// Learning curves, accuracy, disagreement and patterns.
#[derive(Debug)]
pub struct Report<'a> {
    trained: &'a Trained,
    evaluation: &'a Evaluation,
    judges: String,
    curves: Vec<Chart>,
}

impl<'a> Report<'a> {
    /// The page, as an output.
    pub const FILE: Kind = Kind::new("training report", |start| {
        let title = format!("<title>{TITLE}</title>");
        start.starts_with(b"<!DOCTYPE html>") && start.windows(title.len()).any(|it| it == title.as_bytes())
    });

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

    /// The whole page.
    pub fn page(&self) -> String {
        let (weights, top1) = (&self.trained.weights, 100.0 * self.evaluation.mixture.top1);
        let content = html! {
            main {
                header {
                    h1 { "Training report" }
                    p { (format!("The members' mixture predicts {top1:.1}% of the moves. Judged on {}.", self.judges)) }
                }
                section {
                    h2 { "Learning curves" }
                    p {
                        "The mean log-likelihood of the played move; higher is better. "
                        "A curve that still rises at its end asks for more rounds or games."
                    }
                    div.halves { @for chart in &self.curves { (chart) } }
                }
                (self.accuracy())
                @if weights.members().len() > 1 { (self.disagreement()) }
                (self.patterns())
                section {
                    h2 { "How the weights were made" }
                    dl {
                        dt { "checksum" } dd { (weights.checksum()) }
                        @for (name, value) in weights.provenance().notes() { dt { (name) } dd { (value) } }
                    }
                }
                footer { p { "Sodan " (env!("CARGO_PKG_VERSION")) } }
            }
        };
        page(TITLE, STYLE, content)
    }

    fn accuracy(&self) -> Markup {
        let Evaluation { members, mixture, by_move, .. } = self.evaluation;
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
        html! { section { h2 { "Accuracy" } div.halves { (chart) (table(&lines)) } } }
    }

    fn disagreement(&self) -> Markup {
        let Evaluation { members, disagreement, .. } = self.evaluation;
        let shown = members.len().min(COMPARED);
        let share = |a, b| self.evaluation.disagreement_of(a, b);
        let most = (0..shown).flat_map(|a| (0..a).map(move |b| share(a, b))).fold(1e-9, f64::max);
        let heat = |a, b| format!("--heat: {:.0}%", 55.0 * (share(a, b) / most).powi(2));
        html! {
            section {
                h2 { "Disagreement" }
                p {
                    "How often two members' first choices differ, in percent. "
                    (format!("The mean of all pairs is {:.2}.", 100.0 * disagreement))
                }
                div.scroll { table.matrix {
                    tr { th {} @for number in 1..=shown { th { (number) } } }
                    @for a in 0..shown {
                        tr {
                            th { (a + 1) }
                            @for b in 0..shown {
                                td style=(heat(a, b)) { @if a != b { (format!("{:.1}", 100.0 * share(a, b))) } }
                            }
                        }
                    }
                } }
            }
        }
    }

    fn patterns(&self) -> Markup {
        html! {
            section {
                h2 { "Patterns" }
                p {
                    "Black plays on the ring. A triangle marks a chain in atari. "
                    "Under each are the members' mean Elo, where a typical pattern has 0, and its deviation."
                }
                @for (kind, ratings) in Rating::extremes(&self.trained.weights, DRAWN) {
                    h3 { "The " (kind) }
                    div.patterns {
                        @for Rating { pattern, elo, deviation } in ratings {
                            div { (diagram::draw(pattern)) b { (format!("{elo:+.0}")) } (format!(" ±{deviation:.0}")) }
                        }
                    }
                }
            }
        }
    }
}
