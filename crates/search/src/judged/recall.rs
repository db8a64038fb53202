//! The verdicts of a tree's earlier searches. A review searches each position, its children, and both again for
//! longer, so that many of its leaves have been judged before.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, Mutex};

use sodan_go::fast::Board;
use sodan_go::{Rules, Symmetry};
use sodan_knowledge::judge::Kept;

use crate::team::lock;

/// All that a judge is shown of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key(u64);

/// With the symmetry under which it was given.
type Entry = Arc<(Kept, Symmetry)>;

pub(crate) struct Recall {
    bytes: usize,
    /// When the newer half is full, the older is forgotten.
    halves: Mutex<[HashMap<Key, Entry>; 2]>,
}

impl Key {
    pub fn of<const S: usize>(board: &Board<S>, rules: Rules) -> Self {
        let mover = board.to_move();
        let history = (mover, board.ko(mover), board.last_move(), board.move_before_last());
        Self(BuildHasherDefault::<DefaultHasher>::default().hash_one((
            board.codes().as_slice(),
            history,
            rules,
        )))
    }
}

impl Recall {
    pub fn new(bytes: usize) -> Self {
        Self { bytes, halves: Mutex::default() }
    }

    pub fn forget(&self) {
        *lock(&self.halves) = Default::default();
    }

    pub(super) fn get(&self, key: Key) -> Option<Entry> {
        lock(&self.halves).iter().find_map(|half| half.get(&key).cloned())
    }

    pub(super) fn put(&self, key: Key, verdict: Kept, symmetry: Symmetry) {
        let [newer, older] = &mut *lock(&self.halves);
        // A third is left for the tables and the allocator.
        if 3 * newer.len() * verdict.bytes() >= self.bytes {
            *older = std::mem::take(newer);
        }
        newer.insert(key, Arc::new((verdict, symmetry)));
    }
}
