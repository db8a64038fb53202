//! Tuples: a dozen fixed points to one side of a move, read in each of the four directions.
//!
//! They see part of the surroundings, and so still know something where no nested shape matches.

use wide::{bytemuck, u8x16};

use super::plane::{Offset, PLACES, Place};
use super::scene::{Layer, Quad, Scene, quad_under};
use super::vocabulary::Table;

/// Points that a mirror maps onto each other. For each direction: those on the mirror's line, those
/// on one side of it, and their images.
pub(super) struct Tuple(pub Table, [[Quad; 3]; 4]);

/// The symmetries that are mirrors.
const IN_AXIS: usize = 4;
const IN_DIAGONAL: usize = 5;

pub(super) static TUPLES: [Tuple; 4] = [
    Tuple::new(
        Table::Ahead,
        IN_AXIS,
        [stone(1, 0), stone(2, 0), stone(3, 0), liberties(1, 0)],
        [stone(0, 1), stone(1, 1), stone(2, 1), stone(3, 1)],
    ),
    Tuple::new(
        Table::Abreast,
        IN_AXIS,
        [stone(1, 0), stone(2, 0), stone(-1, 0), liberties(1, 0)],
        [stone(0, 1), stone(1, 1), stone(0, 2), stone(1, 2)],
    ),
    Tuple::new(
        Table::Quadrant,
        IN_DIAGONAL,
        [stone(1, 1), stone(2, 2), liberties(1, 1), liberties(1, 1)],
        [stone(1, 0), stone(2, 0), stone(2, 1), liberties(1, 0)],
    ),
    Tuple::new(
        Table::Wedge,
        IN_DIAGONAL,
        [stone(1, 1), stone(2, 2), stone(3, 3), stone(3, 3)],
        [stone(2, 0), stone(2, 1), stone(3, 1), stone(3, 2)],
    ),
];

const fn stone(x: i8, y: i8) -> (Layer, Offset) {
    (Layer::Stones, Offset(x, y))
}

const fn liberties(x: i8, y: i8) -> (Layer, Offset) {
    (Layer::Liberties, Offset(x, y))
}

impl Tuple {
    const fn new(table: Table, mirror: usize, spine: Quad, wing: Quad) -> Self {
        let (mut quads, mut turns) = ([[spine, wing, quad_under(wing, mirror)]; 4], 1);
        while turns < quads.len() {
            let [spine, left, right] = quads[0];
            quads[turns] = [quad_under(spine, turns), quad_under(left, turns), quad_under(right, turns)];
            turns += 1;
        }
        Self(table, quads)
    }
}

/// One tuple's keys at every place, in each direction.
pub(super) struct TupleKeys([[u32; PLACES]; 4]);

impl TupleKeys {
    #[inline(always)]
    pub fn blank() -> Self {
        Self([[0; PLACES]; 4])
    }

    #[inline(never)]
    pub fn observe<const S: usize>(&mut self, scene: &Scene<S>, tuple: &Tuple) {
        for (keys, [spine, left, right]) in self.0.iter_mut().zip(&tuple.1) {
            let (spine, left, right) = (scene.packer(spine), scene.packer(left), scene.packer(right));
            for vector in 0..scene.frame.vectors() {
                let (spine, left, right) = (spine(vector), left(vector), right(vector));
                let (least, most) = (left.min(right), left.max(right));
                let ([a, b], [c, d]) = (interleave(most, spine), interleave(least, u8x16::ZERO));
                keys.as_chunks_mut::<16>().0[vector] = bytemuck::cast([interleave(a, c), interleave(b, d)]);
            }
        }
    }

    #[inline(always)]
    pub fn at(&self, at: Place) -> [u32; 4] {
        let key = |direction: usize| u32::from_le(self.0[direction][at.index()]);
        [key(0), key(1), key(2), key(3)]
    }
}

#[inline(always)]
fn interleave(a: u8x16, b: u8x16) -> [u8x16; 2] {
    [a.interleave_low(b), a.interleave_high(b)]
}
