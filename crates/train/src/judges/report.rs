//! A training of judges as one self-contained HTML page.

use maud::html;
use sodan_knowledge::judge::Judges;
use sodan_output::{Chart, page, table};

use crate::judges::{Curve, Errors, Evaluation};
use crate::report::{STYLE, TITLE};

/// The board sizes that get curves.
const DRAWN: usize = 2;

/// The page for the `judges`, whose `curve` was measured on positions of this `kind`.
pub fn report(judges: &Judges, curve: &Curve, kind: &str) -> String {
    let last = curve.last().map_or(&[][..], |(_, all)| all);
    let notes = judges.provenance().notes().map(|(name, value)| vec![name.to_owned(), value.to_owned()]);
    let notes: Vec<_> =
        [vec!["checksum".to_owned(), judges.checksum().to_string()]].into_iter().chain(notes).collect();
    let content = html! {
        main {
            header {
                h1 { "Training report" }
                p { "Judges, measured on " (kind) ". Lower is better, except for top-1." }
            }
            section { h2 { "Errors" } (table(&Evaluation::table(last))) }
            @for Evaluation { lines, .. } in last.iter().take(DRAWN) {
                section {
                    h2 { (lines) "x" (lines) ", by step" }
                    div.halves {
                        (chart("Squared error of the chance of winning", curve, *lines, |it| it.win))
                        (chart("Error of the lead, in points", curve, *lines, |it| it.lead))
                        (chart("Squared error of ownership", curve, *lines, |it| it.ownership))
                        (chart("Divergence of the moves, in nats", curve, *lines, |it| it.moves))
                    }
                }
            }
            section { h2 { "How they were made" } (table(&notes)) }
        }
    };
    page(TITLE, STYLE, content)
}

fn chart(title: &str, curve: &Curve, lines: usize, figure: fn(&Errors) -> f32) -> Chart {
    let points = |errors: fn(&Evaluation) -> Errors| {
        curve.iter().map(move |(step, all)| {
            (f64::from(*step), all.iter().find(|it| it.lines == lines).map(|it| figure(&errors(it)).into()))
        })
    };
    let mut chart = Chart::new(title);
    chart.draw("each alone", points(|it| it.alone));
    chart.draw("their mean", points(|it| it.mean));
    chart
}
