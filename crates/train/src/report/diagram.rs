//! A pattern drawn as a small board.

use std::fmt::{Display, Formatter, Result};

use sodan_knowledge::Pattern;

pub(super) struct Diagram(pub Pattern);

impl Display for Diagram {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let rows = self.0.rows();
        let symbol = |x: usize, y: usize| rows[y].as_bytes()[x];
        // The lines stop at the middle where the board does, and else run to the rim.
        let reach = |x, y, rim| if symbol(x, y) == b'#' { 15 } else { rim };
        let (left, right, top, bottom) = (reach(0, 1, 0), reach(2, 1, 30), reach(1, 0, 0), reach(1, 2, 30));
        write!(f, r#"<svg viewBox="0 0 30 30" role="img" aria-label="{}"><path d=""#, self.0)?;
        for at in [5, 15, 25] {
            if (top..=bottom).contains(&at) {
                write!(f, "M{left} {at}H{right}")?;
            }
            if (left..=right).contains(&at) {
                write!(f, "M{at} {top}V{bottom}")?;
            }
        }
        f.write_str(r#""/>"#)?;
        for (column, row) in (0..3).flat_map(|row| (0..3).map(move |column| (column, row))) {
            let (x, y, symbol) = (10 * column + 5, 10 * row + 5, symbol(column, row));
            let (class, radius) = match symbol.to_ascii_uppercase() {
                b'X' => ("black", 4.6),
                b'O' => ("white", 4.6),
                b'*' => ("move", 2.6),
                _ => continue,
            };
            write!(f, r#"<circle class="{class}" cx="{x}" cy="{y}" r="{radius}"/>"#)?;
            if symbol.is_ascii_lowercase() {
                write!(f, r#"<path class="atari" d="M{x} {y}m0-2.6 2.3 4h-4.6z"/>"#)?;
            }
        }
        f.write_str("</svg>")
    }
}
