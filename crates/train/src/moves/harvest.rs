//! Finds the shapes of played moves that are frequent, in a table of fixed size.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sodan_knowledge::moves::{Bucket, ShapeKey, shapes_of};

use crate::example::Example;

/// The shapes that compete for the eight slots of one of the model's buckets.
const RIVALS: usize = 64;
/// A shape that was counted less often is not kept.
const LEAST_COUNT: u8 = 2;

/// Each bucket's rivals in turn. A newcomer takes the place of one with the lowest count.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Harvest {
    tags: Vec<u16>,
    counts: Vec<u8>,
}

impl Harvest {
    pub fn new(buckets: usize) -> Self {
        Self { tags: vec![0; buckets * RIVALS], counts: vec![0; buckets * RIVALS] }
    }

    /// Counts the shapes of the games' moves. A shape that is seen for the first time hides the
    /// larger ones around it, nearly all of which would never come again.
    pub fn count(&mut self, games: &[Example]) {
        let families = |game: &Example| {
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
        let bucket = key.bucket(self.tags.len() / RIVALS);
        let tags = &mut self.tags.as_chunks_mut::<RIVALS>().0[bucket];
        let counts = &mut self.counts.as_chunks_mut::<RIVALS>().0[bucket];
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
        let best = |(tags, counts): (&[u16], &[u8])| {
            let mut ranked: [_; RIVALS] = std::array::from_fn(|slot| (counts[slot], tags[slot]));
            ranked.sort_unstable_by(|a, b| b.cmp(a));
            std::array::from_fn(|slot| if ranked[slot].0 >= LEAST_COUNT { ranked[slot].1 } else { 0 })
        };
        self.tags.chunks(RIVALS).zip(self.counts.chunks(RIVALS)).map(best).collect()
    }
}
