//! The page's plots. Each line is an SVG of its own, in percentages, so that text never scales.

use std::fmt::{Display, Formatter, Result};

use sodan_output::{Chart, Escaped};

use super::members::{SeatWeights, Weights};
use super::row::{Estimate, Player, Row};
use super::table;
use crate::outcome::Side;
use crate::standing;

/// Four equal steps from `low` to `high`.
#[derive(Clone, Copy)]
struct Axis {
    low: f64,
    high: f64,
    /// Where the two engines are equal.
    even: Option<f64>,
    label: fn(f64) -> String,
}

impl Axis {
    fn place(self, value: f64) -> f64 {
        100.0 * ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    fn ticks(self) -> impl Iterator<Item = f64> {
        (0..=4).map(move |step| self.low + (self.high - self.low) * f64::from(step) / 4.0)
    }

    /// One line of a plot: a name, the grid with its marks, and a figure.
    fn line(self, f: &mut Formatter<'_>, name: &str, figure: &str, marks: &str) -> Result {
        write!(f, "<span>{}</span><svg aria-hidden=\"true\">", Escaped(name))?;
        for tick in self.ticks() {
            let (class, x) = (if Some(tick) == self.even { "even" } else { "grid" }, self.place(tick));
            write!(f, r#"<line class="{class}" x1="{x:.0}%" x2="{x:.0}%" y2="100%"/>"#)?;
        }
        writeln!(f, "{marks}</svg><b>{figure}</b>")
    }

    fn close(self, f: &mut Formatter<'_>) -> Result {
        f.write_str("<span></span><svg aria-hidden=\"true\">")?;
        for tick in self.ticks() {
            write!(f, r#"<text x="{:.0}%" y="16">{}</text>"#, self.place(tick), (self.label)(tick))?;
        }
        writeln!(f, "</svg><b></b></div></figure>")
    }

    fn whisker(self, class: &str, estimate: Estimate, y: u32) -> String {
        let Estimate { value, low, high } = estimate.map(|value| self.place(value));
        let line = format!(r#"<line x1="{low:.2}%" x2="{high:.2}%" y1="{y}%" y2="{y}%"/>"#);
        let dot = format!(r#"<circle cx="{value:.2}%" cy="{y}%" r="4"/>"#);
        format!(r#"<g class="{class}">{line}{}</g>"#, if estimate.value.is_finite() { &dot } else { "" })
    }

    fn bar(self, class: &str, value: f64, y: u32) -> String {
        format!(r#"<rect class="{class}" y="{y}%" height="28%" width="{:.2}%"/>"#, self.place(value))
    }
}

/// The least of 1, 2, 4, 6 and 8 times a power of ten that reaches `value`.
fn round_up(value: f64) -> f64 {
    let power = 10_f64.powf(value.log10().floor());
    let steps = [1.0, 2.0, 4.0, 6.0, 8.0].map(|step| step * power);
    steps.into_iter().find(|&step| step >= value).unwrap_or(10.0 * power)
}

fn open(f: &mut Formatter<'_>, title: &str, legend: &str) -> Result {
    writeln!(f, "<figure><figcaption><h3>{title}</h3>{legend}</figcaption><div class=\"plot\">")
}

/// Win rate and Elo, with the paper's figures under ours.
pub(super) fn strength(f: &mut Formatter<'_>, rows: &[Row]) -> Result {
    let papers = || rows.iter().filter_map(|row| row.paper);
    let legend = match papers().next() {
        Some(_) => r#"<i class="ours"></i>here <i class="paper"></i>the paper"#,
        None => "",
    };
    let mut forest = |title, axis: Axis, convert: fn(f64) -> f64, figure: fn(Estimate) -> String| {
        open(f, title, legend)?;
        for row in rows {
            let (ours, y) =
                (row.score.map(|score| score.map(convert)), if row.paper.is_some() { 34 } else { 50 });
            let paper = row.paper.map(|paper| axis.whisker("paper", paper.score.map(convert), 66));
            let marks: String = paper.into_iter().chain(ours.map(|it| axis.whisker("ours", it, y))).collect();
            axis.line(f, &row.name, &ours.map(figure).unwrap_or_default(), &marks)?;
        }
        axis.close(f)
    };
    let axis = Axis { low: 0.0, high: 1.0, even: Some(0.5), label: table::percent };
    forest("Win rate of the first engine", axis, |score| score, table::score)?;

    let scores = rows.iter().filter_map(|row| row.score).chain(papers().map(|paper| paper.score));
    let ends = scores.flat_map(|score| [score.low, score.high]).map(|end| standing::elo(end).abs());
    let reach = round_up(1.1 * ends.filter(|elo| elo.is_finite()).fold(10.0, f64::max));
    let axis = Axis { low: -reach, high: reach, even: Some(0.0), label: |elo| format!("{elo:.0}") };
    forest("Elo difference", axis, standing::elo, table::elo)
}

pub(super) fn cost(f: &mut Formatter<'_>, rows: &[Row]) -> Result {
    let costs = |row: &Row| Side::ALL.map(|side| row.players[side].cpu_seconds_per_move);
    let Some(most) = rows.iter().flat_map(costs).flatten().reduce(f64::max) else { return Ok(()) };
    let label = |seconds: f64| ((seconds * 1e5).round() / 1e5).to_string();
    let axis = Axis { low: 0.0, high: round_up(most.max(0.001)), even: None, label };
    open(f, "CPU seconds a move", r#"<i class="ours"></i>first <i class="other"></i>second"#)?;
    for row in rows {
        let [first, second] = costs(row);
        let bars = [("ours", first, 20), ("other", second, 52)];
        let marks = bars.map(|(class, cost, y)| axis.bar(class, cost.unwrap_or(0.0), y)).concat();
        let figures = [first, second].map(|cost| cost.map_or_else(|| "-".into(), table::seconds));
        axis.line(f, &row.name, &figures.join(" / "), &marks)?;
    }
    axis.close(f)
}

/// Each council's votes, from the most divided to the unanimous.
pub(super) fn votes(f: &mut Formatter<'_>, rows: &[Row]) -> Result {
    let voted = |player: &Player| player.council.votes > 0;
    if !rows.iter().any(|row| voted(&row.players.first) || voted(&row.players.second)) {
        return Ok(());
    }
    let axis = Axis { low: 0.0, high: 1.0, even: None, label: table::percent };
    let legend =
        r#"<i class="torn"></i>no majority <i class="split"></i>a majority <i class="united"></i>unanimous"#;
    open(f, "How the council voted", legend)?;
    for row in rows {
        for side in Side::ALL.into_iter().filter(|&side| voted(&row.players[side])) {
            let council = &row.players[side].council;
            let share = |votes| council.share(votes).unwrap_or(0.0);
            let (torn, split) = (share(council.without_majority), share(council.split));
            let bars = [("united", 1.0), ("split", split), ("torn", torn)];
            let marks = bars.map(|(class, share)| axis.bar(class, share, 36)).concat();
            let suffix =
                if voted(&row.players.second) { format!(" ({})", side.name()) } else { String::new() };
            let figure = format!("{} of {} split", table::percent(split), council.votes);
            axis.line(f, &format!("{}{suffix}", row.name), &figure, &marks)?;
        }
    }
    axis.close(f)
}

/// Each member's ballot weight over one game. A line is broken where its member had no ballot.
pub(super) fn weights(f: &mut Formatter<'_>, Weights { game, moves, seats }: &Weights) -> Result {
    let mut chart = Chart::new(format!("Ballot weights by move, in game {game}")).showing_zero();
    for SeatWeights { name, weights } in seats {
        chart.draw(name, moves.iter().map(|number| number.0.into()).zip(weights.iter().copied()));
    }
    chart.fmt(f)
}
