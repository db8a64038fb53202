//! The one table of the search's parameters: names, ranges, and each preset's values.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use sodan_go::Size;

/// The most lines of a board that takes the strong preset's values for small ones.
pub(crate) const SMALL_LINES: usize = 11;

/// A named set of values for every parameter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// The best that we have measured.
    #[default]
    Strong,
    /// Nonaka and Nakamura's player: a plain UCT tree for each member.
    Paper,
}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Strong => "strong",
            Self::Paper => "paper",
        })
    }
}

impl FromStr for Preset {
    type Err = SettingsError;

    fn from_str(name: &str) -> Result<Self, SettingsError> {
        let known = [Self::Strong, Self::Paper].into_iter().find(|preset| preset.to_string() == name);
        known.ok_or_else(|| SettingsError::UnknownPreset(name.to_owned()))
    }
}

/// One row of the table.
#[derive(Clone, Debug)]
pub struct Parameter {
    name: &'static str,
    help: &'static str,
    range: RangeInclusive<f32>,
    paper: f32,
    small: f32,
    large: f32,
}

impl Parameter {
    /// Every parameter.
    pub fn all() -> &'static [Self] {
        TABLE
    }

    /// The name that [`Settings::set`] takes.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it does.
    pub fn help(&self) -> &'static str {
        self.help.trim()
    }

    /// The values that it takes. A switch is on from 0.5.
    pub fn range(&self) -> RangeInclusive<f32> {
        self.range.clone()
    }
}

macro_rules! parameters {
    ($(#[doc = $help:literal] $name:ident: $range:expr, $paper:expr, $small:expr, $large:expr;)*) => {
        const TABLE: &[Parameter] = &[$(Parameter {
            name: stringify!($name), help: $help, range: $range, paper: $paper, small: $small, large: $large,
        }),*];

        /// The values in force on one board size.
        #[derive(Clone, Debug, PartialEq)]
        pub(crate) struct Params {
            $(#[doc = $help] pub $name: f32,)*
        }

        impl Params {
            pub fn new(settings: &Settings, size: Size) -> Self {
                let mut values = TABLE.iter().map(|parameter| settings.value(parameter, size));
                Self { $($name: values.next().expect("the table has a row for each field"),)* }
            }
        }
    };
}

// name: range, paper, strong up to 11x11, strong on larger boards
parameters! {
    /// Switch: all members feed one tree, rather than one each.
    shared_tree: 0.0..=1.0, 0.0, 1.0, 1.0;
    /// Switch: choose moves in the tree by RAVE and priors, rather than by plain UCT.
    rave: 0.0..=1.0, 0.0, 1.0, 1.0;
    /// The visits after which a leaf gets children.
    expand_visits: 1.0..=1000.0, 8.0, 3.0, 3.0;
    /// Plain UCT's c, in mean + c sqrt(ln N / n).
    uct_exploration: 0.0..=10.0, 0.45, 0.45, 0.45;
    /// The visits at which a move's own mean and its RAVE mean count about equally.
    rave_equivalence: 1.0..=1e6, 800.0, 400.0, 1200.0;
    /// How much more than the last move of a playout its first counts for RAVE.
    rave_recency: 0.0..=100.0, 2.0, 2.0, 2.0;
    /// The even games with which a move's RAVE mean starts.
    rave_start: 0.1..=1000.0, 20.0, 20.0, 14.0;
    /// The power to which the tree raises the priors: the inverse of a temperature.
    prior_power: 0.0..=4.0, 1.0, 1.3, 1.6;
    /// The share of the square root of its prior that a move loses where playouts always end alike.
    ownership: 0.0..=1.0, 0.0, 0.0, 0.5;
    /// The weight c of a move's prior p, in c sqrt(p) / sqrt(n + 1).
    prior_bias: 0.0..=100.0, 0.8, 1.0, 0.9;
    /// The weight c of a move's prior p, in c p sqrt(N) / (n + 1).
    prior_exploration: 0.0..=100.0, 0.0, 0.5, 0.5;
    /// How many of its likeliest moves a node chooses among at first.
    width: 1.0..=362.0, 362.0, 7.0, 7.0;
    /// How many more each time its visits double.
    widening: 0.0..=362.0, 0.0, 2.0, 2.0;
    /// The share of a playout's reward that goes by its margin.
    margin_weight: 0.0..=1.0, 0.0, 0.04, 0.04;
    /// The points that Black is asked to keep for each handicap stone at the start.
    handicap_komi: 0.0..=30.0, 0.0, 7.0, 7.0;
    /// Stop a search once this share of its remaining playouts could not change the choice; 0 never stops.
    early_stop: 0.0..=1.0, 0.0, 0.6, 0.6;
    /// Switch: playouts answer the last move's threats and shun self-atari.
    tactics: 0.0..=1.0, 0.0, 1.0, 1.0;
    /// The power to which playouts raise the patterns' weights: the inverse of a temperature.
    pattern_power: 0.0..=4.0, 1.0, 1.0, 1.0;
    /// The same for nearness to the last move.
    proximity_power: 0.0..=4.0, 1.0, 1.0, 1.0;
    /// The same for tactics.
    tactic_power: 0.0..=4.0, 1.0, 1.1, 1.0;
    /// The factor on a playout's self-atari of one stone.
    throw_in: 0.0..=1.0, 0.2, 0.35, 0.2;
    /// The factor on a playout's self-atari of several stones in a dead shape.
    dead_shape: 0.0..=1.0, 0.1, 0.1, 0.1;
    /// On a shared tree, a member votes among moves with this share of the most visits.
    ballot_share: 0.0..=1.0, 0.5, 0.4, 0.4;
    /// On a shared tree, how much a member's own tally counts against the common one.
    ballot_trust: 0.0..=1.0, 0.3, 0.3, 0.3;
    /// On a shared tree, the c by which a member doubts a move with n visits, in mean - c / sqrt(n).
    ballot_caution: 0.0..=100.0, 0.0, 5.0, 5.0;
}

/// Reads a parameter that is a switch.
pub(crate) fn is_on(switch: f32) -> bool {
    switch >= 0.5
}

/// A preset, and the values that override it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    preset: Preset,
    overrides: Vec<(&'static str, f32)>,
}

impl Settings {
    /// The preset's own values.
    pub fn new(preset: Preset) -> Self {
        Self { preset, overrides: Vec::new() }
    }

    /// Overrides one parameter, on every board size.
    ///
    /// # Errors
    /// If there is no such parameter, or the value is not a number in its range.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), SettingsError> {
        let parameter = TABLE.iter().find(|parameter| parameter.name == name);
        let Parameter { name, range, .. } =
            parameter.ok_or_else(|| SettingsError::UnknownParameter(name.to_owned()))?;
        let number = value.parse().ok().filter(|number| range.contains(number));
        let number = number.ok_or_else(|| SettingsError::OutOfRange {
            name,
            range: range.clone(),
            value: value.to_owned(),
        })?;
        self.overrides.retain(|(other, _)| other != name);
        self.overrides.push((name, number));
        Ok(())
    }

    /// The value in force on a board of `size`.
    pub fn value(&self, parameter: &Parameter, size: Size) -> f32 {
        match (self.overrides.iter().find(|(name, _)| *name == parameter.name), self.preset) {
            (Some(&(_, value)), _) => value,
            (None, Preset::Paper) => parameter.paper,
            (None, Preset::Strong) if size.lines() <= SMALL_LINES => parameter.small,
            (None, Preset::Strong) => parameter.large,
        }
    }
}

/// A name or value that the table does not have.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SettingsError {
    /// No preset has this name.
    #[error("unknown preset {0:?}; the presets are strong and paper")]
    UnknownPreset(String),
    /// No parameter has this name.
    #[error("unknown parameter {0:?}; the parameters are {names}", names = names())]
    UnknownParameter(String),
    /// The value does not suit the parameter.
    #[error("{name} takes a number from {} to {}, not {value:?}", range.start(), range.end())]
    OutOfRange {
        /// The parameter.
        name: &'static str,
        /// What it takes.
        range: RangeInclusive<f32>,
        /// What it was given.
        value: String,
    },
}

fn names() -> String {
    TABLE.iter().map(Parameter::name).collect::<Vec<_>>().join(", ")
}
