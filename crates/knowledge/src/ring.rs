//! The eight places around a point as one number, and the symmetries that turn it.

use sodan_go::fast::{Neighbour, Neighbourhood};

/// A neighbourhood as eight hexadecimal digits, clockwise from north in the lowest. Their order
/// numbers the patterns, so the digits are part of the file format.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ring(u32);

impl Ring {
    pub fn new(Neighbourhood(places): Neighbourhood) -> Self {
        let digit = |neighbour| match neighbour {
            Neighbour::Empty => 0,
            Neighbour::Own => 1,
            Neighbour::Enemy => 2,
            Neighbour::Edge => 3,
            Neighbour::OwnInAtari => 4,
            Neighbour::EnemyInAtari => 5,
        };
        Self(places.into_iter().rev().fold(0, |ring, neighbour| ring << 4 | digit(neighbour)))
    }

    /// As in [`Pattern::rows`](crate::Pattern::rows).
    pub fn symbol(self, place: usize) -> char {
        ['.', 'X', 'O', '#', 'x', 'o'][(self.0 >> (4 * place) & 0xf) as usize]
    }

    pub fn image(self, Symmetry(symmetry): Symmetry) -> Self {
        let swapped = self.0.swap_bytes();
        let mirrored = ((swapped & 0x0f0f_0f0f) << 4 | swapped >> 4 & 0x0f0f_0f0f).rotate_left(4);
        Self([self.0, mirrored][symmetry % 2].rotate_left(8 * (symmetry / 2) as u32))
    }

    /// The least of its eight images, and a symmetry that gives it.
    pub fn canonical(self) -> (Self, Symmetry) {
        let images = Symmetry::all().map(|symmetry| (self.image(symmetry), symmetry));
        images.min_by_key(|&(image, _)| image).expect("there are eight")
    }
}

/// A mirroring if the number is odd, and then a quarter turn clockwise for every 2 in it.
#[derive(Clone, Copy)]
pub(crate) struct Symmetry(pub usize);

impl Symmetry {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..8).map(Self)
    }

    #[inline(always)]
    pub fn image(self, place: usize) -> usize {
        // Mirrored, the place is 7 - place, and the odd bit adds the missing 1.
        ((place ^ (7 * (self.0 & 1))) + self.0) % 8
    }
}
