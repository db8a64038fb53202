//! Points as SGF writes them: two letters, counted from the upper left.

use sodan_go::{Move, Size, Vertex};

/// The first bytes of a value and their count, without the line breaks that mail puts anywhere.
fn compact(value: &[u8]) -> ([u8; 6], usize) {
    let (mut bytes, mut length) = ([0; 6], 0);
    for (slot, byte) in bytes.iter_mut().zip(value.iter().filter(|byte| !byte.is_ascii_whitespace())) {
        *slot = *byte;
        length += 1;
    }
    (bytes, length)
}

fn vertex(column: u8, row: u8, size: Size) -> Option<Vertex> {
    let line = |letter: u8| Some(usize::from(letter.checked_sub(b'a')?)).filter(|&line| line < size.lines());
    Vertex::new(line(column)?, size.lines() - 1 - line(row)?)
}

pub(crate) fn read_move(value: &[u8], size: Size) -> Option<Move> {
    let (bytes, length) = compact(value);
    match bytes[..length] {
        [] | [b't', b't'] => Some(Move::Pass),
        [column, row] => vertex(column, row, size).map(Move::Play),
        ref word => word.eq_ignore_ascii_case(b"pass").then_some(Move::Pass),
    }
}

/// The points of `aa` or of the rectangle `aa:cc`; none for an empty value.
pub(crate) fn read_points(value: &[u8], size: Size) -> Option<Vec<Vertex>> {
    let (bytes, length) = compact(value);
    match bytes[..length] {
        [] => Some(Vec::new()),
        [column, row] => Some(vec![vertex(column, row, size)?]),
        [left, top, b':', right, bottom] => {
            let between = |a: u8, b: u8| a.min(b)..=a.max(b);
            let row = |row| between(left, right).map(move |column| vertex(column, row, size));
            between(top, bottom).flat_map(row).collect()
        }
        _ => None,
    }
}

/// The letters of a move that is on the board; none for a pass.
pub(crate) fn write(played: Move, size: Size) -> String {
    let lines = played.vertex().map(|vertex| [vertex.column(), size.lines() - 1 - vertex.row()]);
    lines.into_iter().flatten().map(|line| char::from(b'a' + line as u8)).collect()
}
