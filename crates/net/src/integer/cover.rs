//! The tiles of a batch, and Winograd's maps to and from their places.
//!
//! On a side such as 13 or 19, the last tiles are *thin*: they hold one line of cells, whose outputs do not depend on
//! the patch's last two lines. With a copy of that line in the fourth, the fourth line of places is 0, and the fifth is
//! not needed. So a thin tile takes 15 products.

use std::cell::Cell;
use std::ops::Range;

use pulp::Simd;

use crate::winograd::{LINE, PLACES, TILE, by_a, by_a_transposed, by_b, unrolled};

#[derive(Debug, Default)]
pub(super) struct Cover {
    /// First those that are only narrow, then the whole ones, those that are only low, and the corners. So the tiles
    /// that need a place follow one another.
    tiles: Vec<Tile>,
    /// The side, and the number of grids.
    of: (usize, usize),
}

#[derive(Debug)]
struct Tile {
    grid: usize,
    /// The cell at each place. The one after the batch's last stands for all that is outside.
    patch: [[u32; LINE]; LINE],
    /// Those that get its outputs.
    own: [[u32; TILE]; TILE],
    /// The same, with the nearest in place of each that is outside.
    nearest: [[u32; TILE]; TILE],
}

/// The tiles of so many `grids` that need a place.
pub(crate) fn needing(place: usize, side: usize, grids: usize) -> Range<usize> {
    let thin = usize::from(side % TILE == 1);
    let whole = side.div_ceil(TILE) - thin;
    let (edge, middle) = (grids * thin * whole, grids * whole * whole);
    match [place / LINE, place % LINE].map(|line| line < TILE) {
        [true, true] => 0..2 * edge + middle + grids * thin,
        [false, true] => 0..edge + middle,
        [true, false] => edge..2 * edge + middle,
        [false, false] => edge..edge + middle,
    }
}

impl Cover {
    pub fn lay(&mut self, side: usize, grids: usize) {
        if std::mem::replace(&mut self.of, (side, grids)) == (side, grids) {
            return;
        }
        let (starts, is_thin) = (|| (0..side).step_by(TILE), |start| start + 1 == side);
        let mut all: Vec<_> = (0..grids)
            .flat_map(|grid| starts().flat_map(move |y| starts().map(move |x| (grid, y, x))))
            .collect();
        all.sort_by_key(|&(_, y, x)| (is_thin(y), is_thin(y) == is_thin(x)));
        let tile = |(grid, y, x): (usize, usize, usize)| {
            let cell = |y: usize, x: usize| match y < side && x < side {
                true => ((grid * side + y) * side + x) as u32,
                false => (grids * side * side) as u32,
            };
            let line = |start: usize, index: usize| {
                if is_thin(start) && index == TILE { start } else { (start + index).wrapping_sub(1) }
            };
            Tile {
                grid,
                patch: std::array::from_fn(|row| {
                    std::array::from_fn(|column| cell(line(y, row), line(x, column)))
                }),
                own: std::array::from_fn(|row| std::array::from_fn(|column| cell(y + row, x + column))),
                nearest: std::array::from_fn(|row| {
                    std::array::from_fn(|column| cell((y + row).min(side - 1), (x + column).min(side - 1)))
                }),
            }
        };
        self.tiles = all.into_iter().map(tile).collect();
    }

    pub fn needing(&self, place: usize) -> Range<usize> {
        needing(place, self.of.0, self.of.1)
    }

    /// The cells of all grids, and the one that stands for the outside.
    pub fn rows(&self) -> usize {
        self.of.1 * self.of.0.pow(2) + 1
    }

    /// The numbers that so many channels take in all places of all tiles.
    pub fn length(&self, channels: usize) -> usize {
        PLACES * self.tiles.len() * channels
    }

    /// Gives the thin tiles zeros in the places that they do not need.
    #[inline(always)]
    pub fn clear_unneeded<T: Copy>(&self, places: &mut [[T; PLACES]], zero: T) {
        for place in 0..PLACES {
            let Range { start, end } = self.needing(place);
            let (before, after) = places.split_at_mut(end);
            before[..start].iter_mut().for_each(|tile| tile[place] = zero);
            after.iter_mut().for_each(|tile| tile[place] = zero);
        }
    }

    /// `places = B cells B'` in pairs of 16 bits, by vector and then by tile.
    #[inline(always)]
    pub fn enter<S: Simd>(&self, simd: S, cells: &[S::i16s], places: &mut [[S::i16s; PLACES]]) {
        for (cells, places) in cells.chunks_exact(self.rows()).zip(places.chunks_exact_mut(self.tiles.len()))
        {
            for (Tile { patch, .. }, places) in self.tiles.iter().zip(places) {
                let mut square = [[simd.splat_i16s(0); LINE]; LINE];
                unrolled!(y < LINE => {
                    let mut row = [simd.splat_i16s(0); LINE];
                    unrolled!(x < LINE => row[x] = cells[(cells.len() - 1).min(patch[y][x] as usize)]);
                    let row = by_b(simd, row);
                    unrolled!(x < LINE => square[x][y] = row[x]);
                });
                unrolled!(x < LINE => {
                    let column = by_b(simd, square[x]);
                    unrolled!(y < LINE => places[y * LINE + x] = column[y]);
                });
            }
        }
    }

    /// `A places A'`, for the first `W` of each cell's `width` vectors. `value` makes each anew from what it was, its
    /// index, which of the `W` it is, and a count of its grid's steps with the size of those.
    #[inline(always)]
    pub fn leave<S: Simd, const W: usize>(
        &self,
        simd: S,
        places: &[[[S::f32s; W]; PLACES]],
        steps: &[f32],
        (cells, width): (&mut [S::f32s], usize),
        value: impl Fn(S::f32s, usize, usize, [S::f32s; 2]) -> S::f32s,
    ) {
        let cells = Cell::from_mut(cells).as_slice_of_cells();
        for (Tile { grid, nearest, .. }, places) in self.tiles.iter().zip(places) {
            // All checks come first, so that no branch parts the arithmetic and spills its registers.
            let (step, mut targets) = (simd.splat_f32s(steps[*grid]), [[cells; TILE]; TILE]);
            let index = |y: usize, x: usize| nearest[y][x] as usize * width;
            unrolled!(y < TILE => unrolled!(x < TILE => targets[y][x] = &cells[index(y, x)..][..W]));
            unrolled!(vector < W => {
                let (mut half, mut tile) = ([[step; LINE]; TILE], [[step; TILE]; TILE]);
                unrolled!(y < LINE => {
                    let mut row = [step; LINE];
                    unrolled!(x < LINE => row[x] = places[y * LINE + x][vector]);
                    let row = by_a(simd, row);
                    unrolled!(x < TILE => half[x][y] = row[x]);
                });
                unrolled!(x < TILE => {
                    let column = by_a(simd, half[x]);
                    unrolled!(y < TILE => {
                        let old = targets[y][x][vector].get();
                        tile[y][x] = value(old, index(y, x) + vector, vector, [column[y], step]);
                    });
                });
                // Backwards, so that a cell's own output replaces those from outside the grid.
                unrolled!(y < TILE => unrolled!(x < TILE => {
                    let (y, x) = (TILE - 1 - y, TILE - 1 - x);
                    targets[y][x][vector].set(tile[y][x]);
                }; 0 1 2); 0 1 2);
            }; 0 1);
        }
    }

    /// `places = A' cells A`, which is the gradient of [`leave`](Self::leave), laid out as by [`enter`](Self::enter).
    #[inline(always)]
    pub fn leave_back<S: Simd>(&self, simd: S, cells: &[S::i16s], places: &mut [[S::i16s; PLACES]]) {
        for (cells, places) in cells.chunks_exact(self.rows()).zip(places.chunks_exact_mut(self.tiles.len()))
        {
            for (Tile { own, .. }, places) in self.tiles.iter().zip(places) {
                let mut half = [[simd.splat_i16s(0); TILE]; LINE];
                unrolled!(y < TILE => {
                    let [a, b, c] = own[y];
                    let row = by_a_transposed(simd, [cells[a as usize], cells[b as usize], cells[c as usize]]);
                    unrolled!(x < LINE => half[x][y] = row[x]);
                });
                unrolled!(x < LINE => {
                    let column = by_a_transposed(simd, half[x]);
                    unrolled!(y < LINE => places[y * LINE + x] = column[y]);
                });
            }
        }
    }
}
