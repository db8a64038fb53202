//! The MM steps that fit a member's playout model, plain and with either kind of NCL.
//!
//! Only arithmetic and square roots are used, which IEEE 754 rounds alike on every machine.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};
use sodan_knowledge::{MemberWeights, Pattern, Proximity, SELF_ATARIS, Tactic};

use crate::anchor::{Anchor, Prior};
use crate::contests::Tournament;
use crate::tally::{self, Tally};
use crate::team::{Group, Team};
use crate::{Error, FeatureSet};

/// One member's playout weights while they are learned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Model {
    weights: [Vec<f64>; Group::ALL.len()],
    anchor: Option<Anchor>,
}

impl Index<Group> for Model {
    type Output = [f64];

    fn index(&self, group: Group) -> &[f64] {
        &self.weights[group as usize]
    }
}

impl IndexMut<Group> for Model {
    fn index_mut(&mut self, group: Group) -> &mut [f64] {
        &mut self.weights[group as usize]
    }
}

/// NCL on weights: a reward for pattern weights that are far from the earlier members'.
#[derive(Debug)]
pub(crate) struct Repulsion {
    /// Alpha times the number of contests, since the log-likelihood here is a sum and no mean.
    force: f64,
    /// The earlier members' mean weights.
    means: Vec<f64>,
    /// The updates in which the objective had no maximum, so that the plain step was taken.
    pub fallbacks: usize,
}

impl Repulsion {
    pub fn new(alpha: f64, tournament: &Tournament, earlier: &[Model]) -> Self {
        let sum = |pattern| earlier.iter().map(|model| model[Group::Patterns][pattern]).sum::<f64>();
        let means = (0..Pattern::COUNT).map(|pattern| sum(pattern) / earlier.len() as f64).collect();
        Self { force: alpha * tournament.contests as f64, means, fallbacks: 0 }
    }

    /// The smaller root of `wins / x - exposure + force * (x - mean) = 0`, without cancellation.
    fn step(&mut self, pattern: usize, evidence: Evidence) -> f64 {
        let b = evidence.exposure + self.force * self.means[pattern];
        let discriminant = b * b - 4.0 * self.force * evidence.wins;
        if discriminant >= 0.0 {
            return 2.0 * evidence.wins / (b + discriminant.sqrt());
        }
        self.fallbacks += 1;
        evidence.plain_step()
    }
}

/// One feature's `W` and `sum_j C_j / E_j`.
#[derive(Clone, Copy, Debug, Default)]
struct Evidence {
    wins: f64,
    exposure: f64,
}

impl Evidence {
    fn with_prior(self, prior: Prior, weight: f64) -> Self {
        let exposure = self.exposure.max(0.0) + 2.0 * prior.wins / (prior.weight + weight);
        Self { wins: self.wins + prior.wins, exposure }
    }

    fn plain_step(self) -> f64 {
        self.wins / self.exposure
    }
}

/// One round for members that learn from the same contests. Plain MM has one member and a `lambda`
/// of 0; NCL on outputs has all members.
pub(crate) fn round(
    models: &mut [Model],
    tournament: &Tournament,
    lambda: f64,
    mut repulsion: Option<&mut Repulsion>,
) -> Result<(), Error> {
    let teams = tournament.roster.teams();
    for &group in Group::of(tournament.features) {
        let strengths: Vec<_> = models.iter().map(|model| model.strengths(teams)).collect();
        for (model, tally) in models.iter_mut().zip(Tally::of(tournament, &strengths, lambda)?) {
            let evidence = model.evidence(group, teams, &tally);
            model.step(group, evidence, repulsion.as_deref_mut().filter(|_| group == Group::Patterns));
        }
    }
    Ok(())
}

impl Model {
    pub fn flat() -> Self {
        Self { weights: Group::SIZES.map(|size| vec![1.0; size]), anchor: None }
    }

    /// Goes on from `earlier`, with a bag of so many games.
    pub fn after(earlier: &MemberWeights, games: usize) -> Self {
        let after_none =
            |weights: &[Option<f32>]| [None].iter().chain(weights).map(|it| it.unwrap_or(1.0)).collect();
        let weights = Group::ALL.map(|group| -> Vec<f32> {
            match group {
                Group::Proximities => Proximity::ALL.map(|it| earlier.proximity(it)).into(),
                Group::Patterns => Pattern::all().map(|it| earlier.pattern(it)).collect(),
                Group::Tactics => after_none(&Tactic::ALL.map(|it| earlier.tactic(it))),
                Group::SelfAtaris => after_none(&SELF_ATARIS.map(|it| earlier.self_atari(it))),
            }
        });
        let weights = weights.map(|group| group.into_iter().map(f64::from).collect());
        Self { weights, anchor: Some(Anchor::new(games)) }
    }

    /// The mean logarithm of the played moves' probabilities.
    pub fn log_likelihood(&self, tournament: &Tournament) -> Result<f64, Error> {
        tally::log_likelihood(tournament, &self.strengths(tournament.roster.teams()))
    }

    fn strengths(&self, teams: &[Team]) -> Vec<f64> {
        teams.iter().map(|&team| self.strength(team, None)).collect()
    }

    /// The product of a team's weights, but for that of the group `without`.
    fn strength(&self, team: Team, without: Option<Group>) -> f64 {
        let features = Group::ALL.into_iter().zip(team.features());
        features.filter(|&(group, _)| Some(group) != without).map(|(group, at)| self[group][at]).product()
    }

    /// The weights to store, where a far move, no tactic and no self-atari weigh 1.
    pub fn finish(&self, features: FeatureSet) -> MemberWeights {
        let relative =
            |group: Group, at: usize, unit: usize| within_range(self[group][at] / self[group][unit]) as f32;
        let plain = MemberWeights::from_fn(
            |pattern| within_range(self[Group::Patterns][pattern.index()]) as f32,
            |proximity| relative(Group::Proximities, proximity as usize, Proximity::Far as usize),
        );
        let member = plain.and_then(|plain| match features {
            FeatureSet::Paper => Some(plain),
            FeatureSet::Full => plain.with_tactics(
                |tactic| relative(Group::Tactics, tactic as usize + 1, 0),
                |kind| relative(Group::SelfAtaris, kind as usize + 1, 0),
            ),
        });
        member.expect("the weights are within range")
    }

    fn step(&mut self, group: Group, evidence: Vec<Evidence>, mut repulsion: Option<&mut Repulsion>) {
        let weights = &mut self.weights[group as usize];
        let seen = weights
            .iter()
            .zip(&evidence)
            .map(|(&weight, it)| [weight, it.wins, weight * it.exposure.max(0.0)]);
        let priors = self.anchor.as_mut().map(|anchor| anchor.priors(group, seen));
        for (feature, (weight, evidence)) in weights.iter_mut().zip(evidence).enumerate() {
            let evidence = evidence.with_prior(priors.map_or(Prior::FLAT, |priors| priors[feature]), *weight);
            *weight = within_range(match &mut repulsion {
                Some(repulsion) => repulsion.step(feature, evidence),
                None => evidence.plain_step(),
            });
        }
        // Earlier weights fix the scale themselves.
        if priors.is_none() {
            centre(weights);
        }
    }

    fn evidence(&self, group: Group, teams: &[Team], tally: &Tally) -> Vec<Evidence> {
        let mut evidence = vec![Evidence::default(); self[group].len()];
        for (place, &team) in teams.iter().enumerate() {
            let evidence = &mut evidence[team.features()[group as usize]];
            evidence.wins += tally.wins[place];
            evidence.exposure += tally.exposure[place] * self.strength(team, Some(group));
        }
        evidence
    }
}

fn within_range(weight: f64) -> f64 {
    weight.clamp(f64::from(*MemberWeights::RANGE.start()), f64::from(*MemberWeights::RANGE.end()))
}

/// Scales a group's weights to where the prior is greatest: `x / (1 + x)` averages one half.
///
/// The likelihood does not depend on the scale, so this can only raise the objective. MM alone
/// would take thousands of rounds to get there, and until then the prior would pull rare features
/// towards an arbitrary strength.
fn centre(weights: &mut [f64]) {
    let (mut low, mut high) = (1e-9_f64, 1e9_f64);
    for _ in 0..48 {
        let scale = (low * high).sqrt();
        let excess: f64 = weights.iter().map(|weight| (scale * weight - 1.0) / (scale * weight + 1.0)).sum();
        *(if excess > 0.0 { &mut high } else { &mut low }) = scale;
    }
    weights.iter_mut().for_each(|weight| *weight *= low);
}
