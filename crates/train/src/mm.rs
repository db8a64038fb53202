//! The MM steps that fit a Bradley-Terry model, plain and with either kind of NCL.
//!
//! Only arithmetic and square roots are used, which IEEE 754 rounds alike on every machine.

use sodan_knowledge::{MemberWeights, Pattern, Proximity};

use crate::contests::Series;
use crate::tally::Tally;
use crate::team::Team;

/// Features that exclude each other, and so can be updated in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Group {
    Patterns,
    Proximities,
}

/// One member's weights while they are learned.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Model {
    pub patterns: Vec<f64>,
    pub proximities: [f64; 3],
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
    pub fn new(alpha: f64, series: &[Series], earlier: &[Model]) -> Self {
        let contests = series.iter().flat_map(Series::contests).count();
        let sum = |pattern| earlier.iter().map(|model| model.patterns[pattern]).sum::<f64>();
        let means = (0..Pattern::COUNT).map(|pattern| sum(pattern) / earlier.len() as f64).collect();
        Self { force: alpha * contests as f64, means, fallbacks: 0 }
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
    /// Adds one win and one loss against weight 1.
    fn with_prior(self, weight: f64) -> Self {
        Self { wins: self.wins + 1.0, exposure: self.exposure.max(0.0) + 2.0 / (1.0 + weight) }
    }

    fn plain_step(self) -> f64 {
        self.wins / self.exposure
    }
}

/// One round for members that learn from the same contests. Plain MM has one member and a `lambda`
/// of 0; NCL on outputs has all members.
pub(crate) fn round(
    models: &mut [Model],
    series: &[Series],
    lambda: f64,
    mut repulsion: Option<&mut Repulsion>,
) {
    for group in [Group::Patterns, Group::Proximities] {
        let strengths: Vec<_> = models.iter().map(Model::strengths).collect();
        for (model, tally) in models.iter_mut().zip(Tally::of(series, &strengths, lambda)) {
            model.step(group, &tally, repulsion.as_deref_mut().filter(|_| group == Group::Patterns));
        }
    }
}

impl Model {
    pub fn flat() -> Self {
        Self { patterns: vec![1.0; Pattern::COUNT], proximities: [1.0; 3] }
    }

    /// Each team's strength.
    pub fn strengths(&self) -> Vec<f64> {
        Team::all()
            .map(|(pattern, near)| self.patterns[pattern.index()] * self.proximities[near as usize])
            .collect()
    }

    /// The weights to store, with a far move's at 1.
    pub fn finish(&self) -> MemberWeights {
        let far = self.proximities[Proximity::Far as usize];
        MemberWeights::from_fn(
            |pattern| within_range(self.patterns[pattern.index()]) as f32,
            |proximity| within_range(self.proximities[proximity as usize] / far) as f32,
        )
        .expect("the weights are within range")
    }

    fn step(&mut self, group: Group, tally: &Tally, mut repulsion: Option<&mut Repulsion>) {
        let evidence = self.evidence(group, tally);
        let weights = match group {
            Group::Patterns => &mut self.patterns[..],
            Group::Proximities => &mut self.proximities[..],
        };
        for (feature, (weight, evidence)) in weights.iter_mut().zip(evidence).enumerate() {
            let evidence = evidence.with_prior(*weight);
            *weight = within_range(match &mut repulsion {
                Some(repulsion) => repulsion.step(feature, evidence),
                None => evidence.plain_step(),
            });
        }
        centre(weights);
    }

    fn evidence(&self, group: Group, tally: &Tally) -> Vec<Evidence> {
        let mut evidence = vec![Evidence::default(); Pattern::COUNT];
        for (team, (pattern, proximity)) in Team::all().enumerate() {
            let (feature, partner) = match group {
                Group::Patterns => (pattern.index(), self.proximities[proximity as usize]),
                Group::Proximities => (proximity as usize, self.patterns[pattern.index()]),
            };
            evidence[feature].wins += tally.wins[team];
            evidence[feature].exposure += tally.exposure[team] * partner;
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
