//! The built-in rules, by the names that users give them.

use std::fmt;
use std::str::FromStr;

/// A built-in rule. It is parsed from its name, and displayed as it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleName {
    /// `majority`: ties go to a fixed leader.
    Majority,
    /// `majority-random`: ties go to a random leader.
    MajorityRandom,
    /// `majority-pooled`: ties go to the move that `pooled` prefers.
    MajorityPooled,
    /// `optimistic`: the move of the member that reports the highest value.
    Optimistic,
    /// `pooled`: the move with the largest shares of the members' visits, runners-up included.
    Pooled,
    /// `pooled-values`: the move whose values, summed over all members, are highest.
    PooledValues,
    /// `adoption`: majority, in which a ballot grows as its member's moves are adopted.
    Adoption,
    /// `evaluation`: majority, in which a ballot grows with the values of its member's adopted moves.
    Evaluation,
    /// `two-hirn`: the last seat's move, if the others find it about as good as their own.
    TwoHirn,
}

impl RuleName {
    /// Every built-in rule.
    pub const ALL: &[Self] = &[
        Self::Majority,
        Self::MajorityRandom,
        Self::MajorityPooled,
        Self::Optimistic,
        Self::Pooled,
        Self::PooledValues,
        Self::Adoption,
        Self::Evaluation,
        Self::TwoHirn,
    ];

    /// The name.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Majority => "majority",
            Self::MajorityRandom => "majority-random",
            Self::MajorityPooled => "majority-pooled",
            Self::Optimistic => "optimistic",
            Self::Pooled => "pooled",
            Self::PooledValues => "pooled-values",
            Self::Adoption => "adoption",
            Self::Evaluation => "evaluation",
            Self::TwoHirn => "two-hirn",
        }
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
