//! The transposition table.

use bytemuck::{Pod, Zeroable};
use memmap2::MmapMut;
use rsshogi::board::Position;
use rsshogi::types::{Move, Move32};

use crate::units::{Depth, Value};

const AT_LEAST: u8 = 1;
const AT_MOST: u8 = 2;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Entry {
    check: u32,
    best: u16,
    /// A mate is counted from this position.
    value: i16,
    depth: i16,
    /// Both bits for an exact value, and none in an empty entry.
    bounds: u8,
    generation: u8,
}

impl Entry {
    /// Its move, which is checked since two positions can share an entry.
    pub fn best(self, position: &Position) -> Option<Move32> {
        let mv = Move::from_raw(self.best);
        (mv.is_normal() && position.is_legal_move(mv)).then(|| position.move32_from_move(mv))
    }

    /// Its value, if that makes a search to `depth` in this window needless.
    pub fn verdict(self, alpha: Value, beta: Value, depth: Depth, ply: usize) -> Option<Value> {
        let value = Value(self.value.into()).delayed(ply as i32);
        let is_outside =
            self.bounds & AT_LEAST != 0 && value >= beta || self.bounds & AT_MOST != 0 && value <= alpha;
        (is_outside && Depth(self.depth.into()) >= depth).then_some(value)
    }
}

/// What a node found in the window from `alpha` to `beta`.
pub(super) struct Outcome {
    pub alpha: Value,
    pub beta: Value,
    pub value: Value,
    pub best: Option<Move32>,
}

pub(super) struct Table {
    /// A whole number of entries.
    memory: MmapMut,
    generation: u8,
    /// It is part of every check, so that changing it empties the table at no cost.
    salt: u32,
}

impl Table {
    /// None if the system refuses the memory.
    pub fn new(bytes: usize) -> Option<Self> {
        let entries = (bytes / size_of::<Entry>()).clamp(1, u32::MAX as usize);
        let memory = MmapMut::map_anon(entries * size_of::<Entry>()).ok()?;
        // The pages are taken now, or a game's first search would spend its time on faults.
        #[cfg(target_os = "linux")]
        for advice in [memmap2::Advice::HugePage, memmap2::Advice::PopulateWrite] {
            let _ = memory.advise(advice);
        }
        Some(Self { memory, generation: 0, salt: 0 })
    }

    fn entries(&self) -> &[Entry] {
        bytemuck::cast_slice(&self.memory)
    }

    fn entries_mut(&mut self) -> &mut [Entry] {
        bytemuck::cast_slice_mut(&mut self.memory)
    }

    pub fn clear(&mut self) {
        self.salt = self.salt.wrapping_add(1);
        self.age();
    }

    /// Lets the entries so far give way to any new one.
    pub fn age(&mut self) {
        self.generation = self.generation.wrapping_add(1);
    }

    fn address(&self, position: &Position) -> (usize, u32) {
        let key = position.key().low_u64();
        ((((key >> 32) * self.entries().len() as u64) >> 32) as usize, key as u32 ^ self.salt)
    }

    pub fn probe(&self, position: &Position) -> Option<Entry> {
        let (index, check) = self.address(position);
        Some(self.entries()[index]).filter(|entry| entry.check == check && entry.bounds != 0)
    }

    pub fn store(&mut self, position: &Position, depth: Depth, ply: usize, outcome: Outcome) {
        let ((index, check), Outcome { alpha, beta, value, best }) = (self.address(position), outcome);
        let old = self.entries()[index];
        let bounds = (u8::from(value > alpha) * AT_LEAST) | (u8::from(value < beta) * AT_MOST);
        let is_deeper = old.generation == self.generation && Depth(old.depth.into()) > depth + Depth::PLY * 2;
        if !is_deeper || bounds == AT_LEAST | AT_MOST && depth >= Depth::PLY {
            let best = best.map_or(if old.check == check { old.best } else { 0 }, |mv| mv.to_move().raw());
            let (value, depth) = (value.delayed(-(ply as i32)).0 as i16, depth.0 as i16);
            self.entries_mut()[index] =
                Entry { check, best, value, depth, bounds, generation: self.generation };
        }
    }
}
