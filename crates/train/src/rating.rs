//! The patterns in order of their strength, and of the members' disagreement about them.

use sodan_knowledge::{Pattern, Weights};

/// What the members think of a pattern. A weight w is `400 log10 w` Elo, so a typical pattern has 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rating {
    /// The pattern.
    pub pattern: Pattern,
    /// The members' mean Elo.
    pub elo: f32,
    /// The standard deviation of their Elo.
    pub deviation: f32,
}

impl Rating {
    /// The `count` strongest, weakest and, if the members differ, most disputed patterns, each list
    /// after that word for it.
    pub fn extremes(weights: &Weights, count: usize) -> Vec<(&'static str, Vec<Self>)> {
        let all: Vec<_> = Pattern::all().map(|pattern| Self::of(pattern, weights)).collect();
        let top = |key: fn(&Self) -> f32| {
            let mut ranked = all.clone();
            ranked.sort_by(|a, b| key(b).total_cmp(&key(a)));
            ranked.truncate(count);
            ranked
        };
        let mut lists = vec![("strongest", top(|it| it.elo)), ("weakest", top(|it| -it.elo))];
        if all.iter().any(|rating| rating.deviation >= 0.5) {
            lists.push(("most disputed", top(|it| it.deviation)));
        }
        lists
    }

    /// That of one pattern.
    pub fn of(pattern: Pattern, weights: &Weights) -> Self {
        let each = || weights.members().iter().map(|member| 400.0 * member.pattern(pattern).log10());
        let members = weights.members().len() as f32;
        let elo = each().sum::<f32>() / members;
        Self {
            pattern,
            elo,
            deviation: (each().map(|own| (own - elo).powi(2)).sum::<f32>() / members).sqrt(),
        }
    }
}
