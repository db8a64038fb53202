//! One value of a property, and SGF's escapes.

use std::fmt;

use sodan_go::{Move, Size, Vertex};

use crate::point;

/// What stands between a property's brackets. It keeps the escapes that it was read with, so that a
/// value which nobody understands is still written back with its meaning. It displays as SGF.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Value(String);

impl Value {
    /// Any text or number. Control characters other than line ends and tabs become spaces.
    pub fn new(text: impl fmt::Display) -> Self {
        let text = text.to_string().replace("\r\n", "\n").replace('\r', "\n").replace('\\', "\\\\");
        Self::written(&text.chars().map(printable).collect::<String>())
    }

    /// A move or a point.
    ///
    /// # Panics
    /// If it is off the board.
    pub fn of_move(played: Move, size: Size) -> Self {
        assert!(played.vertex().is_none_or(|vertex| size.contains(vertex)), "{played} is off the board");
        Self(point::write(played, size))
    }

    /// From a record's text, with the escapes added that it lacks.
    pub(crate) fn written(text: &str) -> Self {
        // An unclosed `[` is legal, but with the value's own `]` it would look like a damaged record.
        let last_close = text.rfind(']');
        let (mut escaped, mut chars) = (String::with_capacity(text.len()), text.char_indices());
        while let Some((at, c)) = chars.next() {
            match c {
                '\\' => escaped.extend(['\\', chars.next().map_or('\\', |(_, next)| next)]),
                ']' => escaped.push_str("\\]"),
                '[' if last_close < Some(at) => escaped.push_str("\\["),
                _ => escaped.push(c),
            }
        }
        Self(escaped)
    }

    /// The text, without escapes and soft line breaks, and with `\n` at the end of each line.
    pub fn text(&self) -> String {
        unescape(&self.0)
    }

    /// The two parts of a composed value.
    pub fn parts(&self) -> Option<(Self, Self)> {
        let mut is_escaped = false;
        let (first, second) = self.0.split_once(|c| {
            let is_colon = c == ':' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            is_colon
        })?;
        Some((Self::written(first), Self::written(second)))
    }

    /// The move, if it is one on this board.
    pub fn to_move(&self, size: Size) -> Option<Move> {
        point::read_move(self.0.as_bytes(), size)
    }

    /// The point or the rectangle of points, if they are on this board.
    pub fn to_points(&self, size: Size) -> Option<Vec<Vertex>> {
        point::read_points(self.0.as_bytes(), size)
    }

    /// Adds text at the end.
    pub fn push(&mut self, text: &str) {
        *self = Self::written(&format!("{}{}", self.0, Self::new(text).0));
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}]", self.0)
    }
}

pub(crate) fn unescape(written: &str) -> String {
    let mut text = String::with_capacity(written.len());
    let mut chars = written.chars().peekable();
    while let Some(first) = chars.next() {
        let escaped = if first == '\\' { chars.next() } else { None };
        match escaped.unwrap_or(first) {
            end @ ('\n' | '\r') => {
                chars.next_if_eq(&if end == '\n' { '\r' } else { '\n' });
                if escaped.is_none() {
                    text.push('\n');
                }
            }
            other => text.push(printable(other)),
        }
    }
    text
}

fn printable(c: char) -> char {
    if c.is_control() && !matches!(c, '\n' | '\t') { ' ' } else { c }
}
