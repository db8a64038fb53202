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
        let sign = if color == Color::Black { 1.0 } else { -1.0 };
        let values = (0..size.area()).map(|point| analysis.ownership.get(point).map_or(0.0, |it| sign * it));
        Self { size, values: values.collect(), playouts: analysis.visits }
    }

    pub fn of(&self, vertex: Vertex, color: Color) -> f32 {
        let value = self.values[vertex.row() * self.size.lines() + vertex.column()];
        if color == Color::Black { value } else { -value }
    }
}
