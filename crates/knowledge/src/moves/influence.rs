//! How strongly each side's stones reach each empty point, by diffusion that stones and edges block.

use wide::u8x16;

use super::plane::{Frame, Offset, Plane};
use super::scene::{EMPTY, ENEMY, OWN};

/// The mover's reach and the opponent's, from 0 to 255. A side's own stones have 255.
#[derive(Clone)]
pub(super) struct Influence(pub [Plane; 2]);

impl Influence {
    #[inline]
    pub fn none() -> Self {
        Self([Plane::filled(0), Plane::filled(0)])
    }

    /// Starts from the stones themselves.
    pub fn kindle(&mut self, frame: Frame, cells: &Plane) {
        let cells = frame.shifted(cells, Offset(0, 0));
        for (plane, side) in self.0.iter_mut().zip([OWN, ENEMY]) {
            frame.fill(plane.places_mut(), |at| u8x16::from_array(cells[at]).simd_eq(u8x16::splat(side)));
        }
    }

    /// Twice in each round, every empty point takes the mean of its sides, rounded up.
    #[inline(never)]
    pub fn spread(&mut self, frame: Frame, cells: &Plane, rounds: usize) {
        let mut between = Self::none();
        for _ in 0..rounds {
            between.step_from(self, frame, cells);
            self.step_from(&between, frame, cells);
        }
    }

    #[inline(always)]
    fn step_from(&mut self, from: &Self, frame: Frame, cells: &Plane) {
        for (to, from) in self.0.iter_mut().zip(&from.0) {
            step(frame, to, from, cells);
        }
    }
}

/// A plain loop, which compilers turn into the vector instruction for a rounded mean.
#[inline(never)]
fn step(frame: Frame, to: &mut Plane, from: &Plane, cells: &Plane) {
    let at = |plane, x, y| frame.shifted(plane, Offset(x, y)).as_flattened();
    let (cells, here) = (at(cells, 0, 0), at(from, 0, 0));
    let (east, west, north, south) = (at(from, 1, 0), at(from, -1, 0), at(from, 0, 1), at(from, 0, -1));
    let mean = |a: u8, b: u8| ((u16::from(a) + u16::from(b) + 1) >> 1) as u8;
    let to = &mut to.places_mut()[..cells.len()];
    for at in 0..to.len() {
        let spread = mean(mean(east[at], west[at]), mean(north[at], south[at]));
        to[at] = std::hint::select_unpredictable(cells[at] == EMPTY, spread, here[at]);
    }
}
