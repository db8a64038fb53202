//! What goes into a net, and what comes out.

use crate::buffer::{Buffer, LANES};
use crate::winograd::TILE;

/// Fewer tiles leave a core waiting for the weights to come from memory.
const FULL_TILES: usize = 36;

/// One cell of a grid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// A bit for each input plane.
    pub planes: u32,
    /// Cells with the same number are pooled. It is under the number of the grid's cells.
    pub region: u16,
}

/// Square grids of one size.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub(crate) side: usize,
    pub(crate) cells: Vec<Cell>,
}

impl Batch {
    /// The number of grids past which a larger batch gains little speed.
    pub fn efficient_length(side: usize) -> usize {
        (FULL_TILES / side.div_ceil(TILE).pow(2)).max(1)
    }

    /// Empties it, for grids of so many cells a side.
    pub fn reset(&mut self, side: usize) {
        self.side = side;
        self.cells.clear();
    }

    /// Adds a blank grid, and gives its cells to be filled, row by row.
    pub fn push(&mut self) -> &mut [Cell] {
        let start = self.cells.len();
        self.cells.resize(start + self.area(), Cell::default());
        &mut self.cells[start..]
    }

    pub(crate) fn area(&self) -> usize {
        self.side * self.side
    }

    pub(crate) fn grids(&self) -> usize {
        self.cells.len() / self.area()
    }
}

/// Sixteen numbers for each cell and for each grid of a batch: a net's answers, or their gradients.
#[derive(Clone, Debug, Default)]
pub struct Outputs {
    pub(crate) cells: Buffer,
    pub(crate) grids: Buffer,
}

/// The outputs for one cell, or for a whole grid.
type Row = [f32; LANES];

impl Outputs {
    /// Makes it zeros for each cell and grid of `batch`.
    pub fn reset(&mut self, batch: &Batch) {
        self.fit(batch);
        self.cells.fill(0.0);
        self.grids.fill(0.0);
    }

    /// Gives it the batch's length, with any numbers.
    pub(crate) fn fit(&mut self, batch: &Batch) {
        self.cells.resize(batch.cells.len() * LANES);
        self.grids.resize(batch.grids() * LANES);
    }

    /// Those of one grid's cells, and those of the whole grid.
    pub fn of(&self, grid: usize) -> (&[Row], &Row) {
        let area = self.cells.len() / self.grids.len();
        (&self.cells.as_chunks().0[grid * area..][..area], &self.grids.as_chunks().0[grid])
    }

    /// The same, to be written.
    pub fn of_mut(&mut self, grid: usize) -> (&mut [Row], &mut Row) {
        let area = self.cells.len() / self.grids.len();
        (&mut self.cells.as_chunks_mut().0[grid * area..][..area], &mut self.grids.as_chunks_mut().0[grid])
    }
}
