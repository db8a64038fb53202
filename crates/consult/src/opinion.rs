//! What one member thinks of a position.

use serde::{Deserialize, Serialize};

/// The chance, from 0 to 1, that the side to move wins.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(try_from = "f32")]
pub struct WinProbability(f32);

impl WinProbability {
    /// Clamps `value` to the range 0 to 1. NaN says nothing about the game, so it becomes 0.5.
    pub fn clamped(value: f32) -> Self {
        Self(if value.is_nan() { 0.5 } else { value.clamp(0.0, 1.0) })
    }

    /// The probability as a number.
    pub fn get(self) -> f32 {
        self.0
    }
}

impl TryFrom<f32> for WinProbability {
    type Error = &'static str;

    fn try_from(value: f32) -> Result<Self, Self::Error> {
        if (0.0..=1.0).contains(&value) {
            Ok(Self(value))
        } else {
            Err("a win probability must be between 0 and 1")
        }
    }
}

impl std::str::FromStr for WinProbability {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse::<f32>().ok().and_then(|it| it.try_into().ok()).ok_or("not a number from 0 to 1")
    }
}

/// A move that a member has considered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound(deserialize = "M: Deserialize<'de>"))]
pub struct Candidate<M> {
    #[serde(rename = "move")]
    mv: M,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    value: Option<WinProbability>,
    #[serde(default)]
    visits: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    depth: Option<u16>,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    variation: Vec<M>,
}

impl<M> Candidate<M> {
    /// A bare move, which is all that some outside engines tell.
    pub fn new(mv: M) -> Self {
        Self { mv, value: None, visits: 0, depth: None, variation: Vec::new() }
    }

    /// Adds the chance of winning after this move.
    #[must_use]
    pub fn with_value(mut self, value: WinProbability) -> Self {
        self.value = Some(value);
        self
    }

    /// Adds the playouts or nodes spent on this move.
    #[must_use]
    pub fn with_visits(mut self, visits: u64) -> Self {
        self.visits = visits;
        self
    }

    /// Adds the principal variation, which starts with this move.
    #[must_use]
    pub fn with_variation(mut self, variation: Vec<M>) -> Self {
        self.variation = variation;
        self
    }

    /// The move.
    pub fn mv(&self) -> &M {
        &self.mv
    }

    /// The chance of winning after this move, if the member gave one.
    pub fn value(&self) -> Option<WinProbability> {
        self.value
    }

    /// The playouts or nodes spent on this move; 0 if unknown.
    pub fn visits(&self) -> u64 {
        self.visits
    }

    /// The principal variation, starting with this move; empty if unknown.
    pub fn variation(&self) -> &[M] {
        &self.variation
    }

    /// The same, with the plies to which it was searched, if the member tells.
    #[must_use]
    pub fn with_depth(mut self, depth: Option<u16>) -> Self {
        self.depth = depth;
        self
    }

    /// The plies to which it was searched.
    pub fn depth(&self) -> Option<u16> {
        self.depth
    }

    fn map<N>(&self, convert: &impl Fn(&M) -> N) -> Candidate<N> {
        Candidate {
            mv: convert(&self.mv),
            value: self.value,
            visits: self.visits,
            depth: self.depth,
            variation: self.variation.iter().map(convert).collect(),
        }
    }
}

/// A member's choice of move, and its runners-up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opinion<M> {
    choice: Candidate<M>,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    runners_up: Vec<Candidate<M>>,
}

impl<M> Opinion<M> {
    /// An opinion with no runners-up.
    pub fn new(choice: Candidate<M>) -> Self {
        Self { choice, runners_up: Vec::new() }
    }

    /// The opinion that chooses the first of `candidates`, with the rest as its runners-up.
    pub fn ranked(candidates: impl IntoIterator<Item = Candidate<M>>) -> Option<Self> {
        let mut candidates = candidates.into_iter();
        Some(Self { choice: candidates.next()?, runners_up: candidates.collect() })
    }

    /// Adds the other moves considered, best first.
    #[must_use]
    pub fn with_runners_up(mut self, runners_up: Vec<Candidate<M>>) -> Self {
        self.runners_up = runners_up;
        self
    }

    /// The move that the member would play.
    pub fn choice(&self) -> &Candidate<M> {
        &self.choice
    }

    /// The other moves considered, best first.
    pub fn runners_up(&self) -> &[Candidate<M>] {
        &self.runners_up
    }

    /// The choice, then the runners-up.
    pub fn candidates(&self) -> impl Iterator<Item = &Candidate<M>> {
        std::iter::once(&self.choice).chain(&self.runners_up)
    }

    pub(crate) fn map<N>(&self, convert: &impl Fn(&M) -> N) -> Opinion<N> {
        Opinion {
            choice: self.choice.map(convert),
            runners_up: self.runners_up.iter().map(|it| it.map(convert)).collect(),
        }
    }
}
