//! The page's plots. Each line is an SVG of its own, in percentages, so that text never scales.

use maud::{Markup, html};
use sodan_output::{Axis, Chart};

use super::figure::{self, Estimate};
use super::members::{SeatWeights, Weights};
use super::row::{Player, Row};
use crate::outcome::Side;
use crate::standing;

/// One line of a plot: a name, marks on the grid, and a figure.
struct Line {
    name: String,
    marks: Markup,
    figure: String,
}

/// Each entry of the `legend` is a class and its meaning. The engines are equal at `even`.
fn plot(title: &str, legend: &[(&str, &str)], axis: Axis, even: Option<f64>, lines: &[Line]) -> Markup {
    let percent = |place: f64| format!("{place:.1}%");
    html! { figure {
        figcaption { h3 { (title) } @for (class, meaning) in legend { i class=(class) {} (meaning) " " } }
        div.plot {
            @for Line { name, marks, figure } in lines {
                span { (name) }
                svg aria-hidden="true" {
                    @for (place, _) in axis.ticks() { line.grid x1=(percent(place)) x2=(percent(place)) y2="100%" {} }
                    @if let Some(even) = even { line.even x1=(at(axis, even)) x2=(at(axis, even)) y2="100%" {} }
                    (marks)
                }
                b { (figure) }
            }
            span {}
            svg aria-hidden="true" { @for (place, label) in axis.ticks() { text x=(percent(place)) y="16" { (label) } } }
            b {}
        }
    } }
}

fn at(axis: Axis, value: f64) -> String {
    format!("{:.2}%", axis.place(value).clamp(0.0, 100.0))
}

fn percent_axis() -> Axis {
    Axis::around([0.0, 100.0].into_iter())
}

fn whisker(axis: Axis, class: &str, Estimate { value, low, high }: Estimate, y: &str) -> Markup {
    html! { g class=(class) {
        line x1=(at(axis, low)) x2=(at(axis, high)) y1=(y) y2=(y) {}
        @if value.is_finite() { circle cx=(at(axis, value)) cy=(y) r="4" {} }
    } }
}

fn bar(axis: Axis, class: &str, value: f64, y: &str) -> Markup {
    html! { rect class=(class) y=(y) height="28%" width=(at(axis, value)) {} }
}

/// Win rate and Elo, with the paper's figures under ours.
pub(super) fn strength(rows: &[Row]) -> Markup {
    let papers = || rows.iter().filter_map(|row| row.paper);
    let legend: &[_] =
        if papers().next().is_some() { &[("ours", "here"), ("paper", "the paper")] } else { &[] };
    let forest = |title, axis, convert: fn(f64) -> f64, figure: fn(&Row) -> Option<String>| {
        let line = |row: &Row| {
            let y = if row.paper.is_some() { "34%" } else { "50%" };
            let marks = html! {
                @if let Some(paper) = row.paper { (whisker(axis, "paper", paper.score.map(convert), "66%")) }
                @if let Some(score) = row.score { (whisker(axis, "ours", score.map(convert), y)) }
            };
            Line { name: row.name.clone(), marks, figure: figure(row).unwrap_or_default() }
        };
        plot(title, legend, axis, Some(convert(0.5)), &rows.iter().map(line).collect::<Vec<_>>())
    };
    let scores = rows.iter().filter_map(|row| row.score).chain(papers().map(|paper| paper.score));
    let ends = scores.flat_map(|score| [score.low, score.high]).map(|end| standing::elo(end).abs());
    let reach = 1.1 * ends.filter(|elo| elo.is_finite()).fold(10.0, f64::max);
    let elo_axis = Axis::around([-reach, reach].into_iter());
    html! {
        (forest("Win rate of the first engine, in %", percent_axis(), |it| 100.0 * it, |row| row.score.map(figure::score)))
        (forest("Elo difference", elo_axis, standing::elo, |row| row.elo.map(figure::elo)))
    }
}

pub(super) fn cost(rows: &[Row]) -> Markup {
    let costs = |row: &Row| Side::ALL.map(|side| row.players[side].cpu_seconds_per_move);
    let Some(most) = rows.iter().flat_map(costs).flatten().reduce(f64::max) else { return html! {} };
    let axis = Axis::around([0.0, most.max(0.001)].into_iter());
    let line = |row: &Row| {
        let [first, second] = costs(row).map(|cost| cost.unwrap_or(0.0));
        let marks = html! { (bar(axis, "ours", first, "20%")) (bar(axis, "other", second, "52%")) };
        let figures = costs(row).map(|cost| cost.map_or_else(|| "-".into(), figure::seconds));
        Line { name: row.name.clone(), marks, figure: figures.join(" / ") }
    };
    let lines: Vec<_> = rows.iter().map(line).collect();
    plot("CPU seconds a move", &[("ours", "first"), ("other", "second")], axis, None, &lines)
}

/// Each council's votes, from the most divided to the unanimous.
pub(super) fn votes(rows: &[Row]) -> Markup {
    let (axis, voted) = (percent_axis(), |player: &Player| player.council.votes > 0);
    let mut lines = Vec::new();
    for row in rows {
        for side in Side::ALL.into_iter().filter(|&side| voted(&row.players[side])) {
            let council = &row.players[side].council;
            let share = |votes| council.share(votes).unwrap_or(0.0);
            let (torn, split) = (share(council.without_majority), share(council.split));
            let bars = [("united", 1.0), ("split", split), ("torn", torn)];
            let suffix =
                if voted(&row.players.second) { format!(" ({})", side.name()) } else { String::new() };
            lines.push(Line {
                name: format!("{}{suffix}", row.name),
                marks: html! { @for (class, share) in bars { (bar(axis, class, 100.0 * share, "36%")) } },
                figure: format!("{} of {} split", figure::percent(split), council.votes),
            });
        }
    }
    let legend = [("torn", "no majority"), ("split", "a majority"), ("united", "unanimous")];
    html! { @if !lines.is_empty() { (plot("How the council voted, in %", &legend, axis, None, &lines)) } }
}

/// Each member's ballot weight over one game, or its chance of winning where no weight ever changes.
/// A line is broken where its member gave none.
pub(super) fn members(Weights { game, moves, seats }: &Weights) -> Option<Chart> {
    let chart = |what: &str, series: fn(&SeatWeights) -> &[Option<f64>]| {
        let mut chart = Chart::new(format!("{what} by move, in game {game}")).showing_zero();
        for seat in seats {
            chart.draw(
                &seat.name,
                moves.iter().map(|number| number.0.into()).zip(series(seat).iter().copied()),
            );
        }
        let varies = |seat| !series(seat).iter().flatten().is_sorted_by(|one, other| one == other);
        seats.iter().any(varies).then_some(chart)
    };
    chart("Ballot weights", |seat| &seat.weights).or_else(|| chart("Chances of winning", |seat| &seat.values))
}
