//! Realization probability: how likely a move is to be the best, and so how much depth it costs.

pub(crate) mod features;

use rsshogi::board::Position;
use rsshogi::types::Move32;
use serde::{Deserialize, Serialize};

use crate::evaluation::Evaluation;
use crate::history::Hints;
use crate::units::Depth;
use crate::{Settings, SettingsError, Style};

/// The remaining depths that have a model of their own.
pub(crate) const DEPTHS: usize = 7;
/// Costs are looked up by the log-odds, in so many steps to a unit, from the lowest that matter.
const STEPS: f32 = 8.0;
const LOWEST: f32 = -14.0;

/// A logistic regression: one weight for each of the [`features`].
pub(crate) type Model = Vec<f32>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Models {
    /// By remaining depth, with the killer and history features.
    pub informed: [Model; DEPTHS],
    /// The same without them.
    pub plain: [Model; DEPTHS],
    /// From game records, which have no search behind them.
    pub records: Option<Model>,
}

impl Models {
    pub fn all(&self) -> impl Iterator<Item = &Model> {
        self.informed.iter().chain(&self.plain).chain(&self.records)
    }
}

/// The models and the scale of costs that some settings choose.
#[derive(Clone, Debug)]
pub(crate) struct CostModel {
    /// By remaining depth, from 1; the last serves all greater ones.
    models: Vec<Model>,
    costs: Vec<Depth>,
    overdraft: Depth,
}

impl CostModel {
    /// None for a search of full width.
    pub fn new(models: Option<&Models>, settings: &Settings) -> Result<Option<Self>, SettingsError> {
        let (per_bit, least, most) = match settings.style {
            Style::FullWidth => return Ok(None),
            Style::Probability => (settings.plies_per_bit, 0.75, 3.0),
            Style::Narrow => (2.0 * settings.plies_per_bit, 0.5, 6.0),
        };
        let models = models.ok_or(SettingsError::NoModel("probability models"))?;
        let own = if settings.heuristics { &models.informed } else { &models.plain };
        let model = |depth: usize| match settings.records_depth {
            Some(first) if depth >= first => {
                models.records.clone().ok_or(SettingsError::NoModel("model from records"))
            }
            _ => Ok(own[if settings.per_depth { depth.min(DEPTHS) } else { DEPTHS } - 1].clone()),
        };
        let cost = |step: usize| {
            let bits = libm::log2f(1.0 + libm::expf(-(LOWEST + step as f32 / STEPS)));
            Depth::nearest((per_bit * (bits - settings.free_bits)).clamp(least, most))
        };
        let deepest = settings.records_depth.unwrap_or(0).max(DEPTHS);
        let models = (1..=deepest).map(model).collect::<Result<_, _>>()?;
        let costs = (0..(-LOWEST * STEPS) as usize + 16).map(cost).collect();
        Ok(Some(Self { models, costs, overdraft: Depth::nearest(settings.overdraft) }))
    }

    /// The cost of a move that is certain.
    pub fn least(&self) -> Depth {
        self.costs[self.costs.len() - 1]
    }

    /// Whether a move of this `cost` is too unlikely to be searched with the `depth` that remains.
    pub fn is_beyond_means(&self, cost: Depth, depth: Depth) -> bool {
        cost > depth + self.overdraft
    }

    /// The depth that a move takes from the `depth` that remains, which is at least a ply.
    pub fn cost(
        &self,
        position: &Position,
        mv: Move32,
        depth: Depth,
        evaluation: &Evaluation,
        hints: &Hints<'_>,
    ) -> Depth {
        let log_odds = self.log_odds(position, mv, depth, evaluation, hints);
        self.costs[(((log_odds - LOWEST) * STEPS + 0.5) as usize).min(self.costs.len() - 1)]
    }

    /// That the move is the best, by the model for the `depth` that remains.
    #[inline]
    pub fn log_odds(
        &self,
        position: &Position,
        mv: Move32,
        depth: Depth,
        evaluation: &Evaluation,
        hints: &Hints<'_>,
    ) -> f32 {
        let model = &self.models[(depth.whole_plies() as usize).min(self.models.len()) - 1];
        let mut log_odds = 0.0;
        features::describe(position, mv, evaluation, Some(hints), |feature| log_odds += model[feature]);
        log_odds
    }
}
