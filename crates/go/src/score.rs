//! Komi, and counting a finished game.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use crate::{ByColor, Color, Game, ParseError, Size, Vertex};

/// The result of counting, komi included.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Score(f32);

impl Score {
    /// The score of a game in which Black leads by so many `points`.
    pub fn of_blacks_lead(points: f32) -> Self {
        Self(points)
    }

    /// The points by which `color` leads; negative if it trails.
    pub fn lead(self, color: Color) -> f32 {
        match color {
            Color::Black => self.0,
            Color::White => -self.0,
        }
    }

    /// The side that leads, unless the game is drawn.
    pub fn winner(self) -> Option<Color> {
        Color::ALL.into_iter().find(|&color| self.lead(color) > 0.0)
    }
}

/// Writes `B+4.5`, `W+0.5` or `0`.
impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.winner() {
            Some(winner) => write!(f, "{winner}+{}", (self.0.abs() * 1000.0).round() / 1000.0),
            None => f.write_str("0"),
        }
    }
}

/// Reads `B+4.5`, `w+0.5` or `0`.
impl FromStr for Score {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let read = || {
            let Some((winner, points)) = text.split_once('+') else {
                return (text.parse() == Ok(0.0_f32)).then_some(0.0);
            };
            let points = points.parse().ok().filter(|p: &f32| p.is_finite() && *p >= 0.0)?;
            Some(Self(points).lead(winner.parse().ok()?))
        };
        read().map(Self).ok_or_else(|| ParseError::new(text, "a score such as B+4.5"))
    }
}

/// A counted position.
#[derive(Clone, Debug)]
pub struct Tally {
    territory: ByColor<Vec<Vertex>>,
    score: Score,
}

impl Tally {
    /// The score, with komi and the compensation for a handicap.
    pub fn score(&self) -> Score {
        self.score
    }

    /// The points that `color` surrounds, those under dead stones included.
    pub fn territory(&self, color: Color) -> &[Vertex] {
        &self.territory[color]
    }
}

impl Game {
    /// Black's lead in area at which the game is drawn. Territory differs from area by the stones that
    /// each side has put down, and whoever is to move gets the last of the remaining ones half of the time.
    pub fn area_komi(&self, to_move: Color) -> f32 {
        if !self.rules().counts_territory() {
            return self.komi_and_compensation();
        }
        let put_down = |color| (self.board().stone_count(color) + self.prisoners(!color)) as f32;
        let last_stone = if to_move == Color::Black { 0.5 } else { -0.5 };
        self.komi_and_compensation() + put_down(Color::Black) - put_down(Color::White) + last_stone
    }

    /// Counts the position under the game's rules, with the stones on `dead` taken off.
    ///
    /// Under territory scoring, what the stones on `seki` surround counts for nobody.
    pub fn count(&self, dead: &[Vertex], seki: &[Vertex]) -> Tally {
        let size = self.size();
        let by_territory = self.rules().counts_territory();
        let living = |vertex| self.stone(vertex).filter(|_| !dead.contains(&vertex));

        let mut points = ByColor::from_fn(|color| if by_territory { self.prisoners(color) } else { 0 });
        let mut territory = ByColor::<Vec<Vertex>>::default();
        let mut seen = BTreeSet::new();
        for vertex in size.vertices() {
            match (self.stone(vertex), living(vertex)) {
                (_, Some(color)) => points[color] += usize::from(!by_territory),
                (Some(color), None) => points[!color] += usize::from(by_territory),
                (None, None) => {}
            }
            if living(vertex).is_some() || seen.contains(&vertex) {
                continue;
            }
            let (region, border) = flood(size, vertex, |next| living(next).is_none());
            seen.extend(region.iter().copied());
            if by_territory && border.iter().any(|stone| seki.contains(stone)) {
                continue;
            }
            let owners: BTreeSet<_> = border.into_iter().filter_map(living).collect();
            if let (Some(&owner), 1) = (owners.first(), owners.len()) {
                points[owner] += region.len();
                territory[owner].extend(region);
            }
        }
        let lead = points[Color::Black] as f32 - points[Color::White] as f32;
        Tally { territory, score: Score(lead - self.komi_and_compensation()) }
    }
}

/// The connected points from `start` that are `inside`, and the points that border them.
fn flood(size: Size, start: Vertex, inside: impl Fn(Vertex) -> bool) -> (BTreeSet<Vertex>, BTreeSet<Vertex>) {
    let (mut region, mut border) = (BTreeSet::from([start]), BTreeSet::new());
    let mut open = vec![start];
    while let Some(vertex) = open.pop() {
        for next in size.neighbours(vertex) {
            if !inside(next) {
                border.insert(next);
            } else if region.insert(next) {
                open.push(next);
            }
        }
    }
    (region, border)
}
