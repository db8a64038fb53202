//! Corrects the playout weights so that playouts foresee who will own each point.
//!
//! MM makes a playout's moves likely, which is not the same as making its outcome right. This stage
//! learns one factor for each feature, which all members share, in two passes over some of the games.

mod corrections;
mod gradient;
#[cfg(test)]
mod tests;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sodan_knowledge::MemberWeights;
use sodan_search::Rehearsal;

use self::corrections::Corrections;
use crate::{Error, Plan};

/// About how many rounds of MM would take as long as both passes, and the first pass's part in that.
pub(crate) const WORK: f64 = 200.0;
const IMITATION_SHARE: f64 = 0.1;
/// The games between two steps, and so the most threads that can work.
const BATCH: usize = 8;
/// The games that the balance of earlier weights stands for: as many as the shipped ones had.
const EARLIER_GAMES: f32 = 20_000.0;

/// The balancing, as far as it has come.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Balancing {
    corrections: Corrections,
    pass: Pass,
    /// The games that the pass has taken.
    done: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
enum Pass {
    /// Towards the records' moves, which gives the replies their first weights.
    #[default]
    Imitation,
    /// Towards the ownership that later positions of the game show.
    Foresight,
}

impl Balancing {
    /// Earlier weights have their replies, and imitation would only undo their balance.
    pub fn new(plan: &Plan<'_>) -> Self {
        Self {
            pass: if plan.earlier(0).is_some() { Pass::Foresight } else { Pass::Imitation },
            ..Self::default()
        }
    }

    /// From 0 to 1.
    pub fn progress(&self, plan: &Plan<'_>) -> f64 {
        let done = self.done as f64 / plan.balancing_games().len().max(1) as f64;
        match self.pass {
            Pass::Imitation => IMITATION_SHARE * done,
            Pass::Foresight => 1.0 - (1.0 - IMITATION_SHARE) * (1.0 - done),
        }
    }

    /// Takes the next batch, with the weights that `member` gives for a number under that of the
    /// members. False if none was left.
    pub fn advance(
        &mut self,
        plan: &Plan<'_>,
        member: impl Fn(usize) -> MemberWeights,
    ) -> Result<bool, Error> {
        let games = plan.balancing_games();
        if self.done == games.len() {
            if self.pass == Pass::Foresight || games.is_empty() {
                return Ok(false);
            }
            self.corrections.start_afresh();
            (self.pass, self.done) = (Pass::Foresight, 0);
        }
        let batch = plan.corpus.load(games[self.done..].iter().take(BATCH).copied())?;
        let member = member(self.done / BATCH % plan.options.members);
        let policy = Rehearsal::new(&self.corrections.applied(&[member])[0]);
        let (gradient, damping): (fn(_, _) -> _, _) = match self.pass {
            Pass::Imitation => (gradient::imitation, gradient::IMITATION_DAMPING),
            Pass::Foresight => (gradient::foresight, gradient::FORESIGHT_DAMPING),
        };
        let gradients: Vec<_> = batch.par_iter().map(|game| gradient(&policy, game)).collect();
        self.done += batch.len();
        // The steps shrink to nothing, which takes most of their noise out of the result.
        let pace = (2.0 * (games.len() + BATCH - self.done) as f32 / games.len() as f32).min(1.0);
        // They are about as small as AdaGrad's would be by now, had it seen the earlier games.
        let earlier = if plan.earlier(0).is_some() { EARLIER_GAMES } else { 0.0 };
        let share = games.len() as f32 / (games.len() as f32 + earlier);
        self.corrections.step(&gradients, damping, pace * share.sqrt());
        Ok(true)
    }

    /// The members with their corrections.
    pub fn finish(&self, members: &[MemberWeights]) -> Vec<MemberWeights> {
        self.corrections.applied(members)
    }
}
