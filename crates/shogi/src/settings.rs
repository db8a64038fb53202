//! How the members search.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// How depth is dealt out among moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    /// `full-width`: a ply for each move, with history pruning and extensions.
    FullWidth,
    /// `probability`: from 3/4 of a ply for a likely move to 3 plies for an unlikely one.
    #[default]
    Probability,
    /// `narrow`: the same, twice as steeply, from 1/2 to 6 plies. It is 2-Hirn's sub.
    Narrow,
}

impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::FullWidth => "full-width",
            Self::Probability => "probability",
            Self::Narrow => "narrow",
        })
    }
}

impl FromStr for Style {
    type Err = SettingsError;

    fn from_str(name: &str) -> Result<Self, SettingsError> {
        let known = [Self::FullWidth, Self::Probability, Self::Narrow];
        known.into_iter().find(|style| style.to_string() == name).ok_or(SettingsError::UnknownStyle)
    }
}

/// A style of search, noise, and its parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// How depth is dealt out.
    pub style: Style,
    /// The standard deviation of the noise on the evaluation, in centipawns. By default it is 25
    /// where noise is all that makes a council's members differ, and otherwise 0.
    pub noise: Option<u16>,
    pub(crate) quiescence: bool,
    pub(crate) positional: bool,
    pub(crate) fresh_table: bool,
    pub(crate) plies_per_bit: f32,
    pub(crate) free_bits: f32,
    pub(crate) overdraft: f32,
    pub(crate) heuristics: bool,
    pub(crate) per_depth: bool,
    pub(crate) records_depth: Option<usize>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            style: Style::default(),
            noise: None,
            quiescence: true,
            positional: true,
            fresh_table: false,
            plies_per_bit: 0.4,
            free_bits: 2.0,
            overdraft: 0.5,
            heuristics: true,
            per_depth: true,
            records_depth: None,
        }
    }
}

impl Settings {
    /// Sets one parameter of the search.
    ///
    /// # Errors
    /// If there is no such parameter, or the value is not a number in its range.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), SettingsError> {
        let number = |range: RangeInclusive<f32>| {
            let number = value.parse().ok().filter(|number| range.contains(number));
            number.ok_or_else(|| SettingsError::OutOfRange(name.to_owned(), range))
        };
        let whole = |most: u8| {
            let number = value.parse::<u8>().ok().filter(|&number| number <= most);
            number.ok_or_else(|| SettingsError::NotWhole(name.to_owned(), most))
        };
        match name {
            "quiescence" => self.quiescence = whole(1)? == 1,
            "positional" => self.positional = whole(1)? == 1,
            "fresh_table" => self.fresh_table = whole(1)? == 1,
            "plies_per_bit" => self.plies_per_bit = number(0.0..=4.0)?,
            "free_bits" => self.free_bits = number(0.0..=16.0)?,
            "overdraft" => self.overdraft = number(0.0..=8.0)?,
            "heuristics" => self.heuristics = whole(1)? == 1,
            "per_depth" => self.per_depth = whole(1)? == 1,
            "records_depth" => self.records_depth = Some(whole(64)?.into()).filter(|&it| it > 0),
            _ => return Err(SettingsError::UnknownParameter(name.to_owned())),
        }
        Ok(())
    }

    pub(crate) fn of(style: Style) -> Self {
        Self { style, ..Self::default() }
    }
}

/// Settings that no search can have.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SettingsError {
    /// No style has this name.
    #[error("the searches are full-width, probability and narrow")]
    UnknownStyle,
    /// No parameter has this name.
    #[error(
        "unknown parameter {0:?}; the parameters are quiescence, positional, fresh_table, plies_per_bit, free_bits, overdraft, heuristics, per_depth, records_depth"
    )]
    UnknownParameter(String),
    /// The parameter takes only this range.
    #[error("{} takes a number from {} to {}", .0, .1.start(), .1.end())]
    OutOfRange(String, RangeInclusive<f32>),
    /// The parameter takes only whole numbers up to this.
    #[error("{0} takes a whole number from 0 to {1}")]
    NotWhole(String, u8),
    /// The settings need this, and the knowledge file lacks it.
    #[error("the knowledge file has no {0}; see `sodan train-shogi probabilities`")]
    NoModel(&'static str),
}
