//! How wrong a verdict is, and which way it should move.
//!
//! The win, the moves and the ownership are scored by cross-entropy, and the lead by Huber's loss.

use sodan_go::Symmetry;
use sodan_knowledge::judge::{Slopes, Verdict, is_playable};

use crate::judges::example::Example;

// The weights of the losses, where that of the moves is 1.
const WIN: f32 = 2.0;
const LEAD: f32 = 0.2;
const OWNERSHIP: f32 = 4.0;

/// A verdict in the terms of a label, with its points where the example has them.
#[derive(Clone, Debug, Default)]
pub(super) struct Answer {
    pub win: f32,
    /// After komi.
    pub lead: f32,
    pub policy: Vec<f32>,
    pub ownership: Vec<f32>,
}

impl Answer {
    pub fn new(verdict: &Verdict<'_>, example: &Example, symmetry: Symmetry) -> Self {
        let logit = |(place, &cell)| {
            if is_playable(cell) { verdict.move_logit(Some(place)) } else { f32::NEG_INFINITY }
        };
        let mut policy: Vec<_> = example
            .places(symmetry)
            .zip(&example.cells)
            .map(logit)
            .chain([verdict.move_logit(None)])
            .collect();
        let most = policy.iter().copied().fold(f32::MIN, f32::max);
        // Any less would end as subnormal numbers in the gradient, which are slow.
        policy.iter_mut().for_each(|it| *it = if *it > most - 20.0 { libm::expf(*it - most) } else { 0.0 });
        let total: f32 = policy.iter().sum();
        policy.iter_mut().for_each(|it| *it /= total);
        let ownership = example.places(symmetry).map(|place| verdict.ownership(place)).collect();
        Self {
            win: verdict.win(example.threshold),
            lead: verdict.lead() - example.threshold.lead(),
            policy,
            ownership,
        }
    }

    /// Negative correlation learning. The loss of a member's value is less `lambda` times its distance
    /// from the mean, so its slope is that of a value so much nearer to the mean.
    pub fn pool_values(answers: &mut [Self], lambda: f32) {
        let mean = |figure: fn(&Self) -> f32| answers.iter().map(figure).sum::<f32>() / answers.len() as f32;
        let (win, lead) = (mean(|it| it.win), mean(|it| it.lead));
        for answer in answers {
            answer.win += lambda * (win - answer.win);
            answer.lead += lambda * (lead - answer.lead);
        }
    }

    pub fn slopes(&self, example: &Example, symmetry: Symmetry) -> Slopes {
        let (label, area) = (&example.label, example.size().area());
        // A larger board costs more and teaches more.
        let weight = example.size().lines() as f32 / 9.0;
        let points = example.size().lines() as f32 / 2.0;
        let mut slopes = Slopes {
            win: weight * WIN * (self.win - label.win),
            lead: weight * LEAD * ((self.lead - label.lead) / points).clamp(-1.0, 1.0) / points,
            moves: vec![0.0; area + 1],
            owners: vec![0.0; area],
        };
        for (point, place) in example.places(symmetry).enumerate() {
            slopes.moves[place] = weight * (self.policy[point] - label.policy[point]);
            slopes.owners[place] =
                weight * OWNERSHIP * (self.ownership[point] - label.ownership[point]) / area as f32;
        }
        slopes.moves[area] = weight * (self.policy[area] - label.policy[area]);
        slopes
    }
}
