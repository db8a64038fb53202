//! The positions that a judge specialises in.

use std::fmt;
use std::str::FromStr;

use sodan_go::Size;
use sodan_go::fast::Board;

const ANY: &str = "any";
const FULL: u8 = 100;

/// What tells the fields apart: a board's size, and how far it is filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Phase {
    /// The board's.
    pub size: Size,
    /// The percentage of its points that have a stone, rounded down.
    filled: u8,
}

impl Phase {
    /// That of a position.
    pub fn of<const S: usize>(board: &Board<S>) -> Self {
        Self {
            size: board.size(),
            filled: (board.stone_total() * usize::from(FULL) / board.size().area()) as u8,
        }
    }
}

/// A range of board sizes, and one of how far they are filled. `7-11/20-40` is the boards of 7 to 11 lines, with
/// stones on at least 20% of their points and on under 40%. `19` is all of 19x19, and `any` is everything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// The least and the most.
    lines: [u8; 2],
    /// The least, and the first that is too much.
    filled: [u8; 2],
}

/// Why a text is no [`Field`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not `any`, or LINES or LINES/FILLED such as 7-11/20-40, with 2 to 19 lines and 0 to 100 percent")]
pub struct FieldError;

impl Field {
    /// Every position.
    pub const ANY: Self = Self { lines: [2, Size::MAX.lines() as u8], filled: [0, FULL] };

    /// Whether such positions lie in it.
    pub fn holds(self, Phase { size, filled }: Phase) -> bool {
        (self.lines[0]..=self.lines[1]).contains(&(size.lines() as u8))
            && (self.filled[0]..self.filled[1]).contains(&filled)
    }

    /// Of judges with these `fields`, the places of those who know such positions best: the narrowest that
    /// hold them, or failing that the broadest.
    pub fn best(fields: impl Iterator<Item = Self> + Clone, phase: Phase) -> impl Iterator<Item = usize> {
        Self::narrowest(fields, move |it| it.holds(phase))
    }

    /// The same for all that lies in `self`.
    pub fn covered_by(self, fields: impl Iterator<Item = Self> + Clone) -> impl Iterator<Item = usize> {
        let is_within = |inner: [u8; 2], outer: [u8; 2]| outer[0] <= inner[0] && inner[1] <= outer[1];
        Self::narrowest(fields, move |it| {
            is_within(self.lines, it.lines) && is_within(self.filled, it.filled)
        })
    }

    fn narrowest(
        fields: impl Iterator<Item = Self> + Clone,
        suits: impl Fn(Self) -> bool,
    ) -> impl Iterator<Item = usize> {
        let rank = move |it: Self| {
            let breadth = i32::from(it.lines[1] - it.lines[0] + 1) * i32::from(it.filled[1] - it.filled[0]);
            if suits(it) { (false, breadth) } else { (true, -breadth) }
        };
        let least = fields.clone().map(&rank).min();
        fields.enumerate().filter(move |&(_, it)| Some(rank(it)) == least).map(|(place, _)| place)
    }
}

impl FromStr for Field {
    type Err = FieldError;

    fn from_str(text: &str) -> Result<Self, FieldError> {
        if text.trim().eq_ignore_ascii_case(ANY) {
            return Ok(Self::ANY);
        }
        let range = |text: &str| {
            let (low, high) = text.split_once('-').unwrap_or((text, text));
            Some([low.trim().parse().ok()?, high.trim().parse().ok()?])
        };
        let (lines, filled) = match text.split_once('/') {
            Some((lines, filled)) => (range(lines), range(filled)),
            None => (range(text), Some(Self::ANY.filled)),
        };
        let lines = lines
            .filter(|&[low, high]| Self::ANY.lines[0] <= low && low <= high && high <= Self::ANY.lines[1]);
        let filled = filled.filter(|&[low, high]| low < high && high <= FULL);
        lines.zip(filled).map(|(lines, filled)| Self { lines, filled }).ok_or(FieldError)
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { lines: [least, most], filled: [from, to] } = *self;
        let lines = if least == most { least.to_string() } else { format!("{least}-{most}") };
        match *self {
            Self::ANY => f.pad(ANY),
            _ if self.filled == Self::ANY.filled => f.pad(&lines),
            _ => f.pad(&format!("{lines}/{from}-{to}")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fields(text: &str) -> Vec<Field> {
        text.split(' ').map(|it| it.parse().unwrap()).collect()
    }

    #[test]
    fn it_reads_as_it_is_shown_and_refuses_what_holds_nothing() {
        for text in ["any", "19", "7-11", "9/0-15", "2-19/99-100"] {
            assert_eq!(text.parse::<Field>().unwrap().to_string(), text);
        }
        assert_eq!(" ANY".parse(), "2 - 19 / 0-100".parse::<Field>());
        for text in ["", "1", "20", "11-7", "9/", "9/30", "9/40-20", "9/0-101", "9x9", "9/0-10/3"] {
            assert_eq!(text.parse::<Field>(), Err(FieldError), "{text}");
        }
    }

    #[test]
    fn the_narrowest_that_hold_a_position_know_it_best_or_else_the_broadest() {
        let all = fields("any 7-11 9/0-20 9/20-40 9/20-40");
        let best = |from: usize, lines, filled| {
            Field::best(all[from..].iter().copied(), Phase { size: Size::new(lines).unwrap(), filled })
                .map(|it| from + it)
                .collect::<Vec<_>>()
        };
        assert_eq!([best(0, 9, 19), best(0, 9, 20), best(0, 9, 40)], [vec![2], vec![3, 4], vec![1]]);
        assert_eq!([best(0, 11, 0), best(0, 12, 0), best(1, 12, 0)], [[1], [0], [1]]);
        let covers = |text| fields(text)[0].covered_by(all.iter().copied()).collect::<Vec<_>>();
        assert_eq!([covers("9/5-20"), covers("9/5-21"), covers("6-9")], [[2], [1], [0]]);
    }
}
