//! Who will own each point, by one set of playouts or several.

use sodan_consult::Analysis;
use sodan_go::{Color, Move, Size, Vertex};
use sodan_search::Outlook;

/// Ownership from which a point is taken to be decided.
pub(super) const CLEAR: f32 = 0.6;

/// From 1, where a side always ends up with a point, to -1, where its opponent does.
#[derive(Clone, Debug)]
pub(crate) struct Ownership {
    size: Size,
    /// For Black, row by row.
    values: Vec<f32>,
    pub playouts: u64,
}

impl Ownership {
    /// The mean of the outlooks, each of which counts the same.
    pub fn new(size: Size, outlooks: &[&Outlook]) -> Self {
        let sum = |vertex| outlooks.iter().map(|it| it.ownership(vertex, Color::Black)).sum::<f32>();
        let values = size.vertices().map(|vertex| sum(vertex) / outlooks.len() as f32).collect();
        Self { size, values, playouts: outlooks.iter().map(|outlook| outlook.playouts()).sum() }
    }

    /// That of an analysis of `color`'s move. Without any, as after a fault, every point is open.
    pub fn of_analysis(size: Size, color: Color, analysis: &Analysis<Move>) -> Self {
        Self::of_shares(size, analysis.ownership.iter().map(|it| color.sign() * it), analysis.visits)
    }

    /// From Black's shares, row by row.
    pub fn of_shares(size: Size, shares: impl Iterator<Item = f32>, playouts: u64) -> Self {
        Self { size, values: shares.chain(std::iter::repeat(0.0)).take(size.area()).collect(), playouts }
    }

    pub fn of(&self, vertex: Vertex, color: Color) -> f32 {
        color.sign() * self.values[self.place(vertex)]
    }

    /// The mean over some points.
    pub fn of_all(&self, points: &[Vertex], color: Color) -> f32 {
        points.iter().map(|&it| self.of(it, color)).sum::<f32>() / points.len() as f32
    }

    /// Notes that a point is `owner`'s for sure.
    pub fn give(&mut self, vertex: Vertex, owner: Color) {
        let place = self.place(vertex);
        self.values[place] = owner.sign();
    }

    fn place(&self, vertex: Vertex) -> usize {
        vertex.row() * self.size.lines() + vertex.column()
    }
}
