//! Free placement of handicap stones.

use sodan_go::{Size, Vertex};

/// Places for so many stones, which must be fewer than the board's points: the fixed places first,
/// then each as far from the others as it can be while keeping off the first two lines.
pub fn place_freely(size: Size, stones: usize) -> Vec<Vertex> {
    let mut placed = size.fixed_handicap(stones.min(size.max_fixed_handicap())).unwrap_or_default();
    while placed.len() < stones {
        let merit = |vertex: &Vertex| {
            let (column, row, last) = (vertex.column(), vertex.row(), size.lines() - 1);
            let line = column.min(row).min(last - column).min(last - row);
            let distance =
                |other: &Vertex| other.column().abs_diff(column).pow(2) + other.row().abs_diff(row).pow(2);
            placed.iter().map(distance).min().unwrap_or(1) * [1, 3, 10][line.min(2)]
        };
        let Some(best) = size.vertices().max_by_key(merit) else { break };
        placed.push(best);
    }
    placed
}
