//! Numbers that start on a cache line, so that they can be read as vectors of any width.

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};

/// The numbers in the widest vector. Every row of every matrix is a multiple of it.
pub(crate) const LANES: usize = 16;

#[derive(
    Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable, Serialize, Deserialize,
)]
#[repr(C, align(64))]
struct Line([f32; LANES]);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Buffer(Vec<Line>);

impl Buffer {
    pub fn zeros(length: usize) -> Self {
        Self(vec![Line::default(); length / LANES])
    }

    /// Makes it so many zeros.
    pub fn reset(&mut self, length: usize) -> &mut [f32] {
        self.0.clear();
        self.scratch(length)
    }

    /// So many numbers, whatever they are.
    pub fn scratch(&mut self, length: usize) -> &mut [f32] {
        self.0.resize(self.0.len().max(length.div_ceil(LANES)), Line::default());
        &mut self[..length]
    }

    pub fn resize(&mut self, length: usize) {
        self.0.resize(length / LANES, Line::default());
    }

    pub fn assign(&mut self, numbers: &[f32]) {
        self.0.clear();
        self.0.extend_from_slice(bytemuck::cast_slice(numbers));
    }
}

impl Deref for Buffer {
    type Target = [f32];

    fn deref(&self) -> &[f32] {
        bytemuck::cast_slice(&self.0)
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [f32] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

/// Adds the second numbers to the first.
#[inline(always)]
pub(crate) fn add(sums: &mut [f32], terms: &[f32]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}
