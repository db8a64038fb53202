//! The one table of the search's parameters: names, types, ranges, and each preset's values.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use sodan_go::Size;

/// The most lines of a board that takes the strong preset's values for small ones.
pub(crate) const SMALL_LINES: usize = 11;
/// They bear on a whole search, so no member has its own.
const OF_THE_COUNCIL: [&str; 3] = ["early_stop", "handicap_komi", "safety"];
/// Only a member with a judge has a use for them.
const WITH_A_JUDGE: [&str; 10] = [
    "playout_weight",
    "puct_exploration",
    "scatter",
    "doubt",
    "first_play",
    "pattern_share",
    "judge_power",
    "lead_weight",
    "judge_caution",
    "leaves",
];
/// Only one without.
const WITHOUT_A_JUDGE: [&str; 12] = [
    "rave",
    "expand_visits",
    "uct_exploration",
    "rave_equivalence",
    "rave_recency",
    "rave_start",
    "prior_power",
    "ownership",
    "prior_bias",
    "prior_exploration",
    "margin_weight",
    "ballot_caution",
];

/// The first of two for a board of up to 11x11, and the second for a larger one.
#[inline]
pub fn by_size<T>(both: &[T; 2], size: Size) -> &T {
    &both[usize::from(size.lines() > SMALL_LINES)]
}

/// A named set of values for every parameter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Preset {
    /// The best that we have measured.
    #[default]
    Strong,
    /// The same without judges.
    Playouts,
    /// Nonaka and Nakamura's player: a plain UCT tree for each member.
    Paper,
}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Strong => "strong",
            Self::Playouts => "playouts",
            Self::Paper => "paper",
        })
    }
}

impl FromStr for Preset {
    type Err = SettingsError;

    fn from_str(name: &str) -> Result<Self, SettingsError> {
        let known =
            [Self::Strong, Self::Playouts, Self::Paper].into_iter().find(|preset| preset.to_string() == name);
        known.ok_or_else(|| SettingsError::UnknownPreset(name.to_owned()))
    }
}

/// A parameter's value. It displays as [`Settings::set`] takes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// 0 or 1.
    Switch(bool),
    /// A whole number.
    Count(u32),
    /// Any number.
    Number(f32),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Switch(is_on) => u8::from(is_on).fmt(f),
            Self::Count(count) => count.fmt(f),
            Self::Number(number) => number.fmt(f),
        }
    }
}

/// A type that a parameter can have.
trait Typed: Copy + PartialOrd {
    fn read(text: &str) -> Option<Self>;
    fn value(self) -> Value;

    fn within(name: &'static str, range: RangeInclusive<Self>, text: &str) -> Result<Self, SettingsError> {
        let (least, most) = (range.start().value(), range.end().value());
        let wrong = || SettingsError::OutOfRange { name, least, most, value: text.to_owned() };
        Self::read(text).filter(|it| range.contains(it)).ok_or_else(wrong)
    }
}

impl Typed for bool {
    fn read(text: &str) -> Option<Self> {
        text.parse().ok().or_else(|| f32::read(text).filter(|it| [0.0, 1.0].contains(it)).map(|it| it == 1.0))
    }

    fn value(self) -> Value {
        Value::Switch(self)
    }
}

impl Typed for u32 {
    /// A tuner draws fractions, which are rounded up.
    fn read(text: &str) -> Option<Self> {
        f32::read(text).filter(|it| *it >= 0.0).map(|it| it.ceil() as Self)
    }

    fn value(self) -> Value {
        Value::Count(self)
    }
}

impl Typed for f32 {
    fn read(text: &str) -> Option<Self> {
        text.parse().ok()
    }

    fn value(self) -> Value {
        Value::Number(self)
    }
}

macro_rules! parameters {
    ($(#[doc = $help:literal] $name:ident: $type:ty, $range:expr, $paper:expr, $small:expr, $large:expr;)*) => {
        const NAMES: &[&str] = &[$(stringify!($name)),*];

        /// The values in force on one board size.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) struct Params {
            $(#[doc = $help] pub $name: $type,)*
        }

        impl Params {
            const PAPER: Self = Self { $($name: $paper),* };
            const SMALL: Self = Self { $($name: $small),* };
            const LARGE: Self = Self { $($name: $large),* };

            fn set(&mut self, name: &str, text: &str) -> Result<(), SettingsError> {
                match name {
                    $(stringify!($name) => self.$name = Typed::within(stringify!($name), $range, text)?,)*
                    _ => return Err(SettingsError::UnknownParameter(name.to_owned())),
                }
                Ok(())
            }

            fn values(&self) -> Vec<(&'static str, Value)> {
                vec![$((stringify!($name), self.$name.value())),*]
            }
        }
    };
}

// name: type, range, paper, strong up to 11x11, strong on larger boards
parameters! {
    /// It feeds the tree that members share, rather than one of its own.
    shared_tree: bool, false..=true, false, true, true;
    /// Choose moves in the tree by RAVE and priors, rather than by plain UCT.
    rave: bool, false..=true, false, true, true;
    /// The visits after which a leaf gets children.
    expand_visits: u32, 1..=1000, 8, 3, 3;
    /// Plain UCT's c, in mean + c sqrt(ln N / n).
    uct_exploration: f32, 0.0..=10.0, 0.45, 0.45, 0.45;
    /// The visits at which a move's own mean and its RAVE mean count about equally.
    rave_equivalence: f32, 1.0..=1e6, 800.0, 400.0, 1200.0;
    /// How much more than the last move of a playout its first counts for RAVE.
    rave_recency: f32, 0.0..=100.0, 2.0, 2.0, 2.0;
    /// The even games with which a move's RAVE mean starts.
    rave_start: f32, 0.1..=1000.0, 20.0, 20.0, 14.0;
    /// The power to which the tree raises the priors: the inverse of a temperature.
    prior_power: f32, 0.0..=4.0, 1.0, 1.3, 1.6;
    /// The share of the square root of its prior that a move loses where playouts always end alike.
    ownership: f32, 0.0..=1.0, 0.0, 0.0, 0.5;
    /// The weight c of a move's prior p, in c sqrt(p) / sqrt(n + 1).
    prior_bias: f32, 0.0..=100.0, 0.8, 1.0, 0.9;
    /// The weight c of a move's prior p, in c p sqrt(N) / (n + 1).
    prior_exploration: f32, 0.0..=100.0, 0.0, 0.5, 0.5;
    /// How many of its likeliest moves a node chooses among at first.
    width: f32, 1.0..=362.0, 362.0, 7.0, 7.0;
    /// How many more each time its visits double.
    widening: f32, 0.0..=362.0, 0.0, 2.0, 2.0;
    /// The share of a playout's reward that goes by its margin.
    margin_weight: f32, 0.0..=1.0, 0.0, 0.04, 0.04;
    /// The points that Black is asked to keep for each handicap stone at the start.
    handicap_komi: f32, 0.0..=30.0, 0.0, 7.0, 7.0;
    /// Stop a search once this share of its remaining playouts could not change the choice; 0 never stops.
    early_stop: f32, 0.0..=1.0, 0.0, 0.6, 0.6;
    /// Chains that cannot be captured, and the territory inside them, are left alone and counted exactly.
    safety: bool, false..=true, false, true, true;
    /// Playouts answer the last move's threats and shun self-atari.
    tactics: bool, false..=true, false, true, true;
    /// The power to which playouts raise the patterns' weights: the inverse of a temperature.
    pattern_power: f32, 0.0..=4.0, 1.0, 1.0, 1.0;
    /// The same for nearness to the last move.
    proximity_power: f32, 0.0..=4.0, 1.0, 1.0, 1.0;
    /// The same for tactics.
    tactic_power: f32, 0.0..=4.0, 1.0, 1.1, 1.0;
    /// The factor on a playout's self-atari of one stone.
    throw_in: f32, 0.0..=1.0, 0.2, 0.35, 0.2;
    /// The factor on a playout's self-atari of several stones in a dead shape.
    dead_shape: f32, 0.0..=1.0, 0.1, 0.1, 0.1;
    /// On a shared tree, a member votes among moves with this share of the most visits.
    ballot_share: f32, 0.0..=1.0, 0.5, 0.4, 0.4;
    /// On a shared tree, how much a member's own tally counts against the common one.
    ballot_trust: f32, 0.0..=1.0, 0.3, 0.3, 0.3;
    /// On a shared tree, the c by which a member doubts a move with n visits, in mean - c / sqrt(n).
    ballot_caution: f32, 0.0..=100.0, 0.0, 5.0, 5.0;
    /// With a judge, the share of a leaf's value that its playout decides.
    playout_weight: f32, 0.0..=1.0, 0.05, 0.05, 0.05;
    /// With a judge, the c in q + c p sqrt(N) / (n + 1).
    puct_exploration: f32, 0.0..=10.0, 0.65, 0.65, 0.65;
    /// With a judge, the share of that c which goes by how widely a node's rewards scatter.
    scatter: f32, 0.0..=1.0, 0.6, 0.6, 0.6;
    /// With a judge, how much less a child that is worse than the rest counts in its parent's worth.
    doubt: f32, 0.0..=2.0, 0.6, 0.6, 0.6;
    /// With a judge, how much worse than its parent a move is taken to be until it is tried.
    first_play: f32, 0.0..=1.0, 0.2, 0.2, 0.2;
    /// With a judge, the move model's share in the priors.
    pattern_share: f32, 0.0..=1.0, 0.0, 0.0, 0.1;
    /// With a judge, the power to which the tree raises the priors.
    judge_power: f32, 0.0..=4.0, 1.0, 1.0, 1.0;
    /// With a judge, the share of a reward that goes by the lead.
    lead_weight: f32, 0.0..=1.0, 0.2, 0.2, 0.3;
    /// With a judge, what takes the place of `ballot_caution`.
    judge_caution: f32, 0.0..=100.0, 0.5, 0.5, 0.5;
    /// The leaves that a judge sees at once.
    leaves: u32, 1..=8, 2, 2, 1;
}

/// Every parameter's value, on small boards and on large ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings([Params; 2]);

impl Default for Settings {
    fn default() -> Self {
        Self::new(Preset::default())
    }
}

impl Settings {
    /// The preset's own values.
    pub fn new(preset: Preset) -> Self {
        Self(match preset {
            Preset::Strong | Preset::Playouts => [Params::SMALL, Params::LARGE],
            Preset::Paper => [Params::PAPER; 2],
        })
    }

    /// Sets one parameter, on every board size.
    ///
    /// # Errors
    /// If there is no such parameter, or the value does not suit it.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), SettingsError> {
        self.0.iter_mut().try_for_each(|params| params.set(name, value))
    }

    /// The same, in the settings of one member.
    ///
    /// # Errors
    /// Also if the parameter is the whole council's.
    pub fn set_for_member(&mut self, name: &str, value: &str) -> Result<(), SettingsError> {
        match OF_THE_COUNCIL.into_iter().find(|it| *it == name) {
            Some(name) => Err(SettingsError::OfTheCouncil(name)),
            None => self.set(name, value),
        }
    }

    /// Whether a parameter does nothing in a search with judges, or in one without.
    pub fn is_idle(name: &str, is_judged: bool) -> bool {
        if is_judged { WITHOUT_A_JUDGE.contains(&name) } else { WITH_A_JUDGE.contains(&name) }
    }

    /// These settings for 2-Hirn's sub, which reads deep: on a tree of its own, it tries only the
    /// likeliest few moves of each position.
    #[must_use]
    pub fn narrowed(self) -> Self {
        Self(self.0.map(|it| Params {
            shared_tree: false,
            rave: true,
            width: 2.0,
            widening: 0.3,
            expand_visits: 1,
            ..it
        }))
    }

    /// Each parameter's name, and its value on a board of `size`.
    pub fn values(&self, size: Size) -> Vec<(&'static str, Value)> {
        self.on(size).values()
    }

    /// Whether Black is asked to keep a head start in a handicap game on a board of `size`.
    pub fn asks_for_head_start(&self, size: Size) -> bool {
        self.on(size).handicap_komi > 0.0
    }

    /// The leaves that a judge sees at once on a board of `size`.
    pub fn leaves(&self, size: Size) -> usize {
        self.on(size).leaves as usize
    }

    #[inline]
    pub(crate) fn on(&self, size: Size) -> &Params {
        by_size(&self.0, size)
    }
}

/// A name or value that the table does not have.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SettingsError {
    /// No preset has this name.
    #[error("unknown preset {0:?}; the presets are strong, playouts and paper")]
    UnknownPreset(String),
    /// No parameter has this name.
    #[error("unknown parameter {0:?}; the parameters are {names}", names = NAMES.join(", "))]
    UnknownParameter(String),
    /// A member was given this parameter.
    #[error("{0} is a parameter of the whole council, and not of one member")]
    OfTheCouncil(&'static str),
    /// The value does not suit the parameter.
    #[error("{name} takes {}, not {value:?}", range(*least, *most))]
    OutOfRange {
        /// The parameter.
        name: &'static str,
        /// The least that it takes.
        least: Value,
        /// The most.
        most: Value,
        /// What it was given.
        value: String,
    },
}

fn range(least: Value, most: Value) -> String {
    if matches!(least, Value::Switch(_)) {
        "0 or 1".into()
    } else {
        format!("a number from {least} to {most}")
    }
}
