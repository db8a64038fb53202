//! A pattern drawn as a small board.

use maud::{Markup, html};
use sodan_knowledge::Pattern;

pub(super) fn draw(pattern: Pattern) -> Markup {
    let rows = pattern.rows();
    let symbol = |column: usize, row: usize| rows[row].as_bytes()[column];
    // The lines stop at the middle where the board does, and else run to the rim.
    let reach = |column, row, rim| if symbol(column, row) == b'#' { 15 } else { rim };
    let (left, right, top, bottom) = (reach(0, 1, 0), reach(2, 1, 30), reach(1, 0, 0), reach(1, 2, 30));
    let lines = [5, 15, 25].into_iter().flat_map(|at| {
        let across = (top..=bottom).contains(&at).then(|| format!("M{left} {at}H{right}"));
        across.into_iter().chain((left..=right).contains(&at).then(|| format!("M{at} {top}V{bottom}")))
    });
    html! {
        svg viewBox="0 0 30 30" role="img" aria-label=(pattern) {
            path d=(lines.collect::<String>()) {}
            @for row in 0..3 {
                @for column in 0..3 { (point(10 * column + 5, 10 * row + 5, symbol(column, row))) }
            }
        }
    }
}

fn point(x: usize, y: usize, symbol: u8) -> Markup {
    let (class, radius) = match symbol.to_ascii_uppercase() {
        b'X' => ("black", 4.6),
        b'O' => ("white", 4.6),
        b'*' => ("move", 2.6),
        _ => return html! {},
    };
    html! {
        circle class=(class) cx=(x) cy=(y) r=(radius) {}
        @if symbol.is_ascii_lowercase() { path.atari d={ "M" (x) " " (y) "m0-2.6 2.3 4h-4.6z" } {} }
    }
}
