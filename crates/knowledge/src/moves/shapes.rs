//! Nested shapes: ever larger rings of points around a centre, as keys that no symmetry changes.
//!
//! A shape is read in all eight symmetries at once, one in each vector lane. Each ring gives its
//! least reading among the symmetries that gave the least for all rings before it. So a key costs
//! the same whatever the shape's size, and follows from the key of the next smaller shape.

use std::ops::RangeInclusive;

use arrayvec::ArrayVec;
use wide::i16x8;

use super::plane::{Offset, PLACES, Place, coordinates};
use super::scene::Layer::{self, Liberties, Stones};
use super::scene::{Candidate, Quad, Scene, Sieve};

/// A point and its three rotations. Either both of a ring's orbits lie on axes or diagonals, or they
/// are each other's mirror images.
type Orbit = (Layer, Offset);

const fn mirrored(x: i8, y: i8) -> [Orbit; 2] {
    [(Stones, Offset(x, y)), (Stones, Offset(x, -y))]
}

const RINGS: [[Orbit; 2]; 13] = [
    [(Stones, Offset(1, 0)), (Stones, Offset(1, 1))],
    [(Stones, Offset(2, 0)), (Liberties, Offset(1, 0))],
    mirrored(2, 1),
    [(Stones, Offset(3, 0)), (Stones, Offset(2, 2))],
    mirrored(3, 1),
    mirrored(3, 2),
    [(Stones, Offset(4, 0)), (Stones, Offset(3, 3))],
    mirrored(4, 1),
    mirrored(4, 2),
    [(Stones, Offset(5, 0)), (Stones, Offset(4, 4))],
    mirrored(4, 3),
    mirrored(5, 1),
    mirrored(5, 2),
];

/// What a shape is centred on, and which recent moves it shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    /// The move.
    Plain,
    /// The move, with the last move marked.
    Reply,
    /// The last move, with the move marked.
    Prompt,
    /// The move, with the one before the last marked, and the last if that is near.
    Sequel,
}

impl Family {
    pub const ALL: [Self; 4] = [Self::Plain, Self::Reply, Self::Prompt, Self::Sequel];
    /// The most sizes in a family.
    pub const SIZES: usize = 7;
    /// The farthest that a marked move is.
    const NEAR: u8 = 9;

    /// The rings that each size adds.
    fn sizes(self) -> &'static [RangeInclusive<usize>] {
        match self {
            Self::Plain => &[0..=1, 2..=2, 3..=3, 4..=4, 5..=6, 7..=8, 9..=12],
            Self::Reply | Self::Prompt => &[0..=0, 1..=1, 2..=2, 3..=4, 5..=8],
            Self::Sequel => &[0..=0, 1..=1, 2..=2, 3..=4],
        }
    }
}

/// The hash of a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShapeKey(u64);

impl ShapeKey {
    /// Which of so many buckets holds the shape.
    #[inline]
    pub fn bucket(self, buckets: usize) -> usize {
        (((self.0 >> 32) * buckets as u64) >> 32) as usize
    }

    /// What tells the shape from the others in its bucket; never 0.
    #[inline]
    pub fn tag(self) -> u16 {
        ((self.0 >> 16) as u16).max(1)
    }
}

/// A shape that has been read up to some ring.
#[derive(Clone, Copy)]
struct Reading {
    /// The least number in the lanes of the symmetries still in question, and the greatest in the others.
    floor: i16x8,
    key: u64,
    centre: Place,
    /// The index of its move.
    owner: u16,
    known: bool,
}

type Readings = ArrayVec<Reading, { 19 * 19 }>;

impl Reading {
    #[inline(always)]
    fn add(&mut self, images: i16x8) {
        let images = images.max(self.floor);
        let least = images.reduce_min();
        self.floor = self.floor.max(images.simd_eq(i16x8::splat(least)) ^ i16x8::splat(i16::MAX));
        self.key = (self.key.rotate_left(32) ^ u64::from(least as u16)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    #[inline]
    fn mark(&mut self, Offset(x, y): Offset) {
        let [right, up] = const { [unit_images(Offset(1, 0)), unit_images(Offset(0, 1))] };
        self.add(
            i16x8::from_array(right) * i16x8::splat(x.into())
                + i16x8::from_array(up) * i16x8::splat(y.into()),
        );
    }
}

/// For each symmetry, `64 x + y` of the offset that it takes to `unit`.
const fn unit_images(unit: Offset) -> [i16; 8] {
    let (mut images, mut symmetry) = ([0; 8], 0);
    while symmetry < 8 {
        let (a, b) = (Offset(1, 0).under(symmetry), Offset(0, 1).under(symmetry));
        images[symmetry] = 64 * (a.0 * unit.0 + a.1 * unit.1) as i16 + (b.0 * unit.0 + b.1 * unit.1) as i16;
        symmetry += 1;
    }
    images
}

/// Each byte of an orbit as each symmetry reads it.
type Images = [i16x8; 256];

/// In a mirror, an orbit's points run backwards from `start`, and may go to the ring's other byte.
const fn images(start: usize, shifts: [u32; 2]) -> Images {
    let (mut images, mut byte) = ([i16x8::ZERO; 256], 0);
    while byte < 256 {
        let (mut lanes, mut both) = ([0; 8], 0);
        while both < 32 {
            let (symmetry, point) = (both / 4, both % 4);
            let source = if symmetry < 4 { symmetry + point } else { symmetry + start - point } % 4;
            lanes[symmetry] |= ((byte >> (2 * source) & 3) << (2 * point) << shifts[symmetry / 4]) as i16;
            both += 1;
        }
        images[byte] = i16x8::from_array(lanes);
        byte += 1;
    }
    images
}

static AXIS: [Images; 2] = [images(0, [0, 0]), images(0, [8, 8])];
static DIAGONAL: Images = images(3, [8, 8]);
static MIRRORED: [Images; 2] = [images(0, [0, 8]), images(0, [8, 0])];

fn images_of(ring: usize) -> [&'static Images; 2] {
    match RINGS[ring][1].1 {
        Offset(_, 0) => [&AXIS[0], &AXIS[1]],
        Offset(x, y) if x == y => [&AXIS[0], &DIAGONAL],
        _ => [&MIRRORED[0], &MIRRORED[1]],
    }
}

/// The two bytes of each ring around every place.
pub(super) struct Rings([[[u8; PLACES]; 2]; RINGS.len()]);

impl Rings {
    #[inline(always)]
    pub fn blank() -> Self {
        Self([[[0; PLACES]; 2]; RINGS.len()])
    }

    #[inline(never)]
    pub fn observe<const S: usize>(&mut self, scene: &Scene<S>) {
        static QUADS: [Quad; 2 * RINGS.len()] = {
            let (mut quads, mut both) = ([[(Stones, Offset(0, 0)); 4]; 2 * RINGS.len()], 0);
            while both < 4 * quads.len() {
                let (layer, first) = RINGS.as_flattened()[both / 4];
                quads[both / 4][both % 4] = (layer, first.under(both % 4));
                both += 1;
            }
            quads
        };
        for (out, quad) in self.0.as_flattened_mut().iter_mut().zip(&QUADS) {
            scene.frame.fill(out, scene.packer(quad));
        }
    }

    /// Whether there is a stone beside a place, and whether there is one diagonal to it.
    #[inline]
    pub fn stones_around(&self, at: Place) -> [bool; 2] {
        // Only a stone's two bits differ.
        let has_stone = |cells: u8| (cells ^ cells >> 1) & 0x55 != 0;
        [has_stone(self.0[0][0][at.index()]), has_stone(self.0[0][1][at.index()])]
    }

    /// Shows `known` the family's shapes for each of `points`, with the point's index, size by size.
    /// A point's larger shapes are left out once `known` has denied one.
    #[inline(always)]
    pub fn walk<const S: usize>(
        &self,
        scene: &Scene<S>,
        family: Family,
        moves: &[Candidate<S>],
        mut known: impl FnMut(usize, ShapeKey) -> bool,
    ) {
        let mut readings = Readings::new();
        self.start(scene, family, moves, &mut readings);
        let mut readings = &mut readings[..];
        for size in family.sizes() {
            for ring in size.clone() {
                let ([low, high], [low_images, high_images]) = (&self.0[ring], images_of(ring));
                for reading in readings.iter_mut() {
                    let at = reading.centre.index();
                    reading.add(low_images[usize::from(low[at])] | high_images[usize::from(high[at])]);
                }
            }
            // In a loop of their own no address depends on a look-up, so cache misses overlap.
            for reading in readings.iter_mut() {
                reading.known = known(reading.owner.into(), ShapeKey(reading.key));
            }
            let mut kept = 0;
            for next in 0..readings.len() {
                let reading = readings[next];
                readings[kept] = reading;
                kept += usize::from(reading.known);
            }
            readings = &mut readings[..kept];
        }
    }

    /// Lists the moves that have shapes of the family, read up to the first size's rings.
    #[inline(never)]
    fn start<const S: usize>(
        &self,
        scene: &Scene<S>,
        family: Family,
        moves: &[Candidate<S>],
        readings: &mut Readings,
    ) {
        let key = (family as u64 + 1).wrapping_mul(0xd6e8_feb8_6659_fd93);
        let blank = |owner: u16| Reading {
            floor: i16x8::splat(i16::MIN),
            key,
            centre: moves[usize::from(owner)].at,
            owner,
            known: true,
        };
        if family == Family::Plain {
            return readings.extend((0..moves.len() as u16).map(blank));
        }
        let (mut owners, marked) = (Sieve::new(0), usize::from(family == Family::Sequel));
        for (owner, candidate) in (0..).zip(moves) {
            owners.offer(owner, candidate.distances[marked] <= Family::NEAR);
        }
        // No move is near one that there was not, so the stand-in is never marked.
        let [last, earlier] = scene.recent.map(|recent| recent.unwrap_or(Candidate::<S>::filler().point()));
        for &owner in owners.kept() {
            let (mut reading, Candidate { corner, distances, .. }) =
                (blank(owner), moves[usize::from(owner)]);
            let to_last = corner.to(coordinates(last));
            if family == Family::Sequel {
                reading.mark(corner.to(coordinates(earlier)));
            }
            if family == Family::Prompt {
                reading.centre = scene.frame.place(last);
            }
            reading.mark(if distances[0] <= Family::NEAR { to_last } else { Offset(0, 0) });
            readings.push(reading);
        }
    }
}
