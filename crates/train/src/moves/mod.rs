//! Trains the tree's move model in two passes over the games, with tables of bounded size.
//!
//! The first pass harvests the shapes, and the second learns the weights. Each takes the games in
//! small batches and in order, and keeps nothing of them. They run through the deck backwards, so that
//! the bags come last, when the model is nearly finished. An earlier model keeps its shapes, and takes the
//! second pass alone.

mod harvest;
mod learner;
mod sample;
mod study;

use serde::{Deserialize, Serialize};
use sodan_knowledge::MemberWeights;
use sodan_knowledge::moves::Vocabulary;

use self::harvest::Harvest;
use self::learner::Learner;
pub(crate) use self::study::Stretch;
use self::study::Study;
use crate::{Error, Plan};

/// About how many rounds of MM would take as long as both passes, and the first pass's part in that.
pub(crate) const WORK: f64 = 200.0;
const HARVEST_SHARE: f64 = 0.1;
const HARVEST_BATCH: usize = 64;
/// Smaller collections get smaller tables.
const MOVES_PER_BUCKET: usize = 60;
/// With three bytes for each of their slots, they leave a file under 8 MB.
const MAX_BUCKETS: usize = 200_000;
const MAX_TABLE_BITS: u32 = 18;

/// The move model's training, as far as it has come.
#[derive(Serialize, Deserialize)]
pub(crate) struct ModelTraining {
    pass: Pass,
    /// The games that the pass has taken.
    done: usize,
}

#[derive(Serialize, Deserialize)]
enum Pass {
    First(Harvest),
    Second(Box<Study>),
}

impl ModelTraining {
    pub fn new(plan: &Plan<'_>) -> Self {
        if let Some(model) = plan.earlier(0).and_then(MemberWeights::move_model) {
            return Self::study(plan, Learner::after(model));
        }
        let buckets = (plan.corpus.moves / MOVES_PER_BUCKET).clamp(64, MAX_BUCKETS);
        Self { pass: Pass::First(Harvest::new(buckets)), done: 0 }
    }

    fn study(plan: &Plan<'_>, learner: Learner) -> Self {
        let earlier = (0..plan.options.members).map(|member| plan.earlier(member));
        Self { pass: Pass::Second(Box::new(Study::new(learner, earlier))), done: 0 }
    }

    /// From 0 to 1.
    pub fn progress(&self, plan: &Plan<'_>) -> f64 {
        let done = self.done as f64 / plan.deck.len() as f64;
        match self.pass {
            Pass::First(_) => HARVEST_SHARE * done,
            Pass::Second(_) => 1.0 - (1.0 - HARVEST_SHARE) * (1.0 - done),
        }
    }

    /// Takes the next batch. False if none was left.
    pub fn advance(&mut self, plan: &Plan<'_>) -> Result<bool, Error> {
        let (done, all) = (self.done, plan.deck.len());
        let next = |games| plan.corpus.load(plan.deck[..all - done].iter().rev().take(games).copied());
        match &mut self.pass {
            Pass::First(harvest) if done < all => {
                let batch = next(HARVEST_BATCH)?;
                harvest.count(&batch);
                self.done += batch.len();
            }
            Pass::First(harvest) => {
                let table_bits = (plan.corpus.moves / 8).max(1).ilog2().clamp(10, MAX_TABLE_BITS);
                let vocabulary = Vocabulary::new(table_bits, std::mem::take(harvest).finish());
                *self = Self::study(plan, Learner::new(vocabulary.expect("the sizes are in range")));
            }
            Pass::Second(study) if done < all => {
                let batch = next(Study::batch_after(done))?;
                study.learn(&batch, done, all, |member, game| plan.bags.contains(member, all - 1 - game));
                self.done += batch.len();
            }
            Pass::Second(_) => return Ok(false),
        }
        Ok(true)
    }

    /// Gives the members the model, once no batch is left, and tells how it got on.
    pub fn finish(self, members: &mut [MemberWeights]) -> Vec<Stretch> {
        match self.pass {
            Pass::First(_) => unreachable!("the second pass has ended"),
            Pass::Second(study) => study.finish(members),
        }
    }
}
