//! The built-in rules, by the names that users give them.

use std::fmt;
use std::str::FromStr;

use crate::{Majority, Rule, TieBreak};

/// A built-in rule. It is parsed from its name, and displayed as it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RuleName {
    /// `majority`: ties go to a fixed leader.
    Majority,
    /// `majority-random`: ties go to a random leader.
    MajorityRandom,
    /// `majority-pooled`: ties go to the move with most visits.
    MajorityPooled,
}

impl RuleName {
    /// Every built-in rule.
    pub const ALL: &[Self] = &[Self::Majority, Self::MajorityRandom, Self::MajorityPooled];

    /// The name.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Majority => "majority",
            Self::MajorityRandom => "majority-random",
            Self::MajorityPooled => "majority-pooled",
        }
    }

    /// The rule itself.
    pub fn rule<M: Clone + PartialEq>(self) -> Box<dyn Rule<M>> {
        Box::new(Majority::new(match self {
            Self::Majority => TieBreak::FixedLeader,
            Self::MajorityRandom => TieBreak::RandomLeader,
            Self::MajorityPooled => TieBreak::PooledVisits,
        }))
    }
}

impl fmt::Display for RuleName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl FromStr for RuleName {
    type Err = UnknownRule;

    fn from_str(name: &str) -> Result<Self, UnknownRule> {
        let known = Self::ALL.iter().find(|rule| rule.as_str() == name);
        known.copied().ok_or_else(|| UnknownRule(name.to_owned()))
    }
}

/// No built-in rule has this name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown voting rule {0:?}; the rules are {names}", names = all_names())]
pub struct UnknownRule(String);

fn all_names() -> String {
    RuleName::ALL.iter().map(|rule| rule.as_str()).collect::<Vec<_>>().join(", ")
}
