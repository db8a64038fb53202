//! The examples that are in memory at one time, shuffled and dealt into batches of one size each.

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sodan_go::{Size, Symmetry};
use sodan_knowledge::judge::Field;
use sodan_net::Batch;

use crate::judges::Library;
use crate::judges::example::Example;
use crate::labels::Error;

/// A window ends once it has so many points, which take 16 bytes each.
const POINTS: usize = 12 << 20;
/// The parts that are read at once.
const READ_AT_ONCE: u64 = 8;

/// Examples of one size, each with the symmetry under which it is shown.
pub(super) type Group = Vec<(Example, Symmetry)>;

pub(super) fn group_length(size: Size) -> usize {
    2 * Batch::efficient_length(size.lines())
}

/// A place in the endless sequence of groups. It is all that a checkpoint needs.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Cursor {
    /// The parts that were read before this window, over all passes.
    start: u64,
    /// The groups that have been taken from it.
    taken: usize,
}

pub(super) struct Window {
    /// The only positions that it takes.
    field: Field,
    /// The next one last.
    groups: Vec<Group>,
    /// The start of the next window, once this one has been read.
    end: Option<u64>,
}

impl Window {
    pub fn new(field: Field) -> Self {
        Self { field, groups: Vec::new(), end: None }
    }

    /// The `library` must have a position in the field.
    pub fn next(&mut self, cursor: &mut Cursor, library: &Library, seed: u64) -> Result<Group, Error> {
        loop {
            if let Some(group) = self.groups.pop() {
                cursor.taken += 1;
                return Ok(group);
            }
            *cursor = self.end.map_or(*cursor, |start| Cursor { start, taken: 0 });
            *self = Self::read(self.field, cursor.start, library, seed)?;
            self.groups.truncate(self.groups.len().saturating_sub(cursor.taken));
        }
    }

    /// Each pass takes the parts in an order of its own, and is cut into windows.
    fn read(field: Field, start: u64, library: &Library, seed: u64) -> Result<Self, Error> {
        let (count, salted) = (library.len() as u64, |salt: u64| seed.rotate_left(32) ^ salt);
        let (mut order, pass_end) = ((0..library.len()).collect::<Vec<_>>(), (start / count + 1) * count);
        order.shuffle(&mut Pcg64::seed_from_u64(!salted(pass_end)));
        let (mut by_size, mut points, mut end) = (BTreeMap::<_, Vec<_>>::new(), 0, start);
        while points < POINTS && end < pass_end {
            let next = end..pass_end.min(end + READ_AT_ONCE);
            end = next.end;
            let read =
                next.into_par_iter().map(|it| library.read(order[(it % count) as usize], field, salted(it)));
            for example in read.collect::<Result<Vec<_>, _>>()?.into_iter().flatten() {
                // A small board's example is mostly overhead.
                points += example.size().area() + 16;
                by_size.entry(example.size()).or_default().push(example);
            }
        }
        let (random, mut groups) = (&mut Pcg64::seed_from_u64(salted(start)), Vec::new());
        for (size, mut examples) in by_size {
            examples.shuffle(random);
            while !examples.is_empty() {
                let first = examples.len().saturating_sub(group_length(size));
                let turned = |example| (example, Symmetry::ALL.choose(random).copied().unwrap_or_default());
                groups.push(examples.drain(first..).map(turned).collect());
            }
        }
        groups.shuffle(random);
        Ok(Self { field, groups, end: Some(end) })
    }
}
