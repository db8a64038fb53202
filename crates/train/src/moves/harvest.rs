//! Finds the shapes of played moves that are frequent, in a table of fixed size.

use rayon::prelude::*;
use sodan_knowledge::moves::{Bucket, ShapeKey, shapes_of};

use crate::corpus::Example;

/// The shapes that compete for the eight slots of one of the model's buckets.
const RIVALS: usize = 64;
/// A shape that was counted less often is not kept.
const LEAST_COUNT: u8 = 2;

/// A bucket's shapes. A newcomer takes the place of one with the lowest count.
#[derive(Clone)]
#[repr(align(64))]
struct Counter {
    tags: [u16; RIVALS],
    counts: [u8; RIVALS],
}

pub(super) struct Harvest(Vec<Counter>);

impl Harvest {
    pub fn new(buckets: usize) -> Self {
        Self(vec![Counter { tags: [0; RIVALS], counts: [0; RIVALS] }; buckets])
    }

    /// Counts the shapes of the games' moves. A shape that is seen for the first time hides the
    /// larger ones around it, nearly all of which would never come again.
    pub fn count(&mut self, games: &[&Example]) {
        let families = |game: &&Example| {
            let mut keys = Vec::new();
            game.for_each_position(|board, color, played| {
                shapes_of(board, color, played, |family| {
                    keys.extend(family.iter().copied().map(Some).chain([None]))
                });
            });
            keys
        };
        for keys in games.par_iter().map(families).collect::<Vec<_>>() {
            for family in keys.split(Option::is_none) {
                _ = family.iter().flatten().all(|&key| self.note(key));
            }
        }
    }

    /// Counts a shape, and says whether it was there already.
    fn note(&mut self, key: ShapeKey) -> bool {
        let bucket = key.bucket(self.0.len());
        let Counter { tags, counts } = &mut self.0[bucket];
        if let Some(slot) = tags.iter().position(|&tag| tag == key.tag()) {
            counts[slot] = counts[slot].saturating_add(1);
            return true;
        }
        // The search starts at a slot that varies, or else newcomers would only replace each other.
        let (least, start) = (counts.iter().copied().fold(u8::MAX, u8::min), usize::from(key.tag()));
        let slot = (start..start + RIVALS).map(|slot| slot % RIVALS).find(|&slot| counts[slot] == least);
        let slot = slot.expect("some count is the least");
        (tags[slot], counts[slot]) = (key.tag(), 1);
        false
    }

    /// The most frequent shapes of each bucket.
    pub fn finish(self) -> Box<[Bucket]> {
        let best = |Counter { tags, counts }: &Counter| {
            let mut ranked: [_; RIVALS] = std::array::from_fn(|slot| (counts[slot], tags[slot]));
            ranked.sort_unstable_by(|a, b| b.cmp(a));
            std::array::from_fn(|slot| if ranked[slot].0 >= LEAST_COUNT { ranked[slot].1 } else { 0 })
        };
        self.0.iter().map(best).collect()
    }
}
