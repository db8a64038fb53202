//! A tournament, as an experiment with a match for each two engines that meet.

use std::collections::BTreeMap;

use super::{Cell, Experiment, check_names};
use crate::error::require;
use crate::outcome::BySide;
use crate::seed::Seed;
use crate::settings::Label;
use crate::{Engine, Error, Match};

const MAX_ENGINES: usize = 100;

impl Experiment {
    /// A round robin of named `engines`, or with a `gauntlet` only the matches of those who run it. Each has so many
    /// `games` on the `terms` of a match, whose engines are not used. A pairing's folder and seed go by the two names
    /// alone, so engines can be added later.
    ///
    /// # Errors
    /// If the names or the terms are unsound.
    pub fn tournament(
        engines: &[(String, Engine)],
        gauntlet: &[String],
        terms: &Match,
        games: u32,
    ) -> Result<Self, Error> {
        require(
            (2..=MAX_ENGINES).contains(&engines.len()),
            format!("a tournament has 2 to {MAX_ENGINES} engines"),
        )?;
        check_names(engines.iter().map(|it| it.0.as_str()))?;
        let engines: BTreeMap<_, _> = engines.iter().cloned().collect();
        for name in gauntlet {
            require(engines.contains_key(name), format!("no engine is named {name:?}"))?;
        }
        let pairs = engines
            .iter()
            .flat_map(|first| engines.iter().filter(move |it| it.0 > first.0).map(move |it| [first, it]));
        let cell = |[(first, one), (second, other)]: [(&String, &Engine); 2]| {
            let name = format!("{first}-vs-{second}");
            let seed = Seed(terms.seed).named(&name).for_engine();
            let settings = Match { first: one.clone(), second: other.clone(), seed, ..terms.clone() };
            settings.check(games, false)?;
            let players = Some(BySide { first: first.clone(), second: second.clone() });
            let label =
                Label { name: Some(name.clone()), players, is_of_tournament: true, ..Label::default() };
            Ok(Cell { name, settings, games, label, trainings: Vec::new() })
        };
        let meet = |pair: &[(&String, &Engine); 2]| {
            gauntlet.is_empty() || pair.iter().any(|it| gauntlet.contains(it.0))
        };
        let cells: Vec<_> = pairs.filter(meet).map(cell).collect::<Result<_, Error>>()?;
        check_names(cells.iter().map(|it| it.name.as_str()))?;
        Ok(Self { cells, trainings: BTreeMap::new() })
    }
}
