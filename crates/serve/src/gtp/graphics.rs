//! Pictures on the board, in GoGui's drawing commands.

use std::io::{self, Write};

use sodan_consult::{Analysis, Decision};
use sodan_go::{Color, Move, Size, Vertex};

use super::arguments::joined;

/// The likeliest moves, which a heat map labels with their probabilities.
const LABELLED: usize = 10;

/// Draws a vote in progress.
pub(crate) fn show_live(color: Color, analysis: &Analysis<Move>) {
    let picture = format!("gogui-gfx:\nCLEAR\n{}\n\n", vote(color, analysis));
    // A picture that cannot be shown is no reason to lose a game.
    let _ = io::stderr().write_all(picture.as_bytes());
}

/// The ballots, with the position's value in the status line.
pub(super) fn vote(color: Color, analysis: &Analysis<Move>) -> String {
    format!("{}; {}", ballots(&analysis.decision()), summary(color, analysis))
}

/// Each move's votes on its point, in a deeper colour for more, and last the status line.
pub(super) fn ballots(decision: &Decision<Move>) -> String {
    let tally = decision.tally();
    let all: f64 = tally.iter().map(|(_, weight)| weight).sum();
    let mut picture = String::new();
    for &(played, weight) in tally.iter().filter(|(played, _)| **played != Move::Pass) {
        let hue = if played == decision.mv() { [0x20, 0xc0, 0x50] } else { [0x40, 0x90, 0xff] };
        let color = tint(hue, 0.3 + 0.7 * (weight / all) as f32);
        picture += &format!("COLOR {color} {played}\nLABEL {played} {}\n", votes(weight));
    }
    let counts = tally.iter().map(|&(played, weight)| format!("{played} {}", votes(weight)));
    format!("{picture}TEXT {}", joined(counts, ", "))
}

pub(super) fn summary(color: Color, analysis: &Analysis<Move>) -> String {
    let Analysis { value, lead, visits, .. } = analysis;
    format!("{color} wins {:.1}%, lead {lead:+.1}, {visits} playouts", value * 100.0)
}

/// Moves of both sides in turn, `color`'s first.
pub(super) fn variation(color: Color, moves: &[Move]) -> String {
    let turns = [color, !color].into_iter().cycle().zip(moves);
    format!("VAR {}", joined(turns.map(|(color, played)| format!("{color} {played}")), " "))
}

/// Probabilities, the greatest first, from white to red, and the greatest few as percentages.
pub(super) fn heat_map(priors: &[(Vertex, f32)]) -> String {
    let top = priors.first().map_or(1.0, |&(_, prior)| prior);
    let colors = (priors.iter())
        .map(|(vertex, prior)| format!("COLOR {} {vertex}", tint([0xff, 0x30, 0x10], (prior / top).sqrt())));
    let labels = priors
        .iter()
        .take(LABELLED)
        .filter(|(_, prior)| *prior >= 0.01)
        .map(|(vertex, prior)| format!("LABEL {vertex} {:.0}", prior * 100.0));
    joined(colors.chain(labels), "\n")
}

/// The board's rows from the top, with each point's ownership times `sign`.
pub(super) fn ownership_rows(size: Size, ownership: &[f32], sign: f32) -> Vec<String> {
    let values: Vec<_> = ownership.iter().map(|it| format!("{:.2}", sign * it)).collect();
    values.chunks(size.lines()).rev().map(|row| row.join(" ")).collect()
}

/// A weight of ballots, with no decimals if it is whole.
pub(super) fn votes(weight: f64) -> f64 {
    (weight * 100.0).round() / 100.0
}

/// The colour so far along the way from white to `full`.
fn tint(full: [u8; 3], depth: f32) -> String {
    let [red, green, blue] = full.map(|part| (255.0 - f32::from(255 - part) * depth) as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}
