//! The verdicts that a tree has had in this game. A position comes again by another order of moves, in a line
//! that an earlier move's search dropped, and in a review, which searches each position several times.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, Mutex};

use sodan_go::fast::Board;
use sodan_go::{Rules, Symmetry};
use sodan_knowledge::judge::Kept;

use crate::stream::Stream;
use crate::team::lock;

/// All that a judge is shown of a position, but for where the last moves were played.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key(u64);

pub(crate) struct Recall {
    bytes: usize,
    /// The symmetry of the empty board.
    first: usize,
    /// When the newer half is full, the older is forgotten.
    halves: Mutex<[HashMap<Key, Arc<Kept>>; 2]>,
}

impl Key {
    pub fn of<const S: usize>(board: &Board<S>, rules: Rules, symmetry: Symmetry) -> Self {
        let mover = board.to_move();
        let history = (mover, board.ko(mover), board.last_move().is_some());
        Self(BuildHasherDefault::<DefaultHasher>::default().hash_one((
            board.codes().as_slice(),
            history,
            rules,
            symmetry,
        )))
    }
}

impl Recall {
    pub fn new(bytes: usize, mut stream: Stream) -> Self {
        Self { bytes, first: stream.below(Symmetry::ALL.len() as u32) as usize, halves: Mutex::default() }
    }

    pub fn forget(&self) {
        *lock(&self.halves) = Default::default();
    }

    /// The one under which a position is judged. It goes by the number of stones, so that the moves from one
    /// position share its error, and the positions of a line do not.
    pub(super) fn symmetry<const S: usize>(&self, board: &Board<S>, is_steady: bool) -> Symmetry {
        Symmetry::ALL
            [(if is_steady { 0 } else { self.first } + 3 * board.stone_total()) % Symmetry::ALL.len()]
    }

    pub(super) fn get(&self, key: Key) -> Option<Arc<Kept>> {
        lock(&self.halves).iter().find_map(|half| half.get(&key).cloned())
    }

    pub(super) fn put(&self, key: Key, verdict: Kept) {
        let mut halves = lock(&self.halves);
        let [newer, older] = &mut *halves;
        // A third is left for the tables and the allocator.
        let is_full = 3 * newer.len() * verdict.bytes() >= self.bytes;
        let forgotten = is_full.then(|| std::mem::replace(older, std::mem::take(newer)));
        newer.insert(key, Arc::new(verdict));
        // Other threads need not wait while they are freed.
        drop(halves);
        drop(forgotten);
    }
}
