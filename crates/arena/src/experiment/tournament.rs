//! A tournament, as an experiment with a match for each two engines that meet.

use std::collections::BTreeMap;
use std::path::Path;

use super::{Cell, Experiment, check_names};
use crate::error::require;
use crate::folder::Folder;
use crate::header::Header;
use crate::identity::Identity;
use crate::outcome::{BySide, Side};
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

/// The matches that a tournament's folder has already.
pub(super) struct Entrants(Vec<(Folder, Header)>);

impl Entrants {
    pub fn of(out: &Path) -> Result<Self, Error> {
        let mut matches = Vec::new();
        for path in
            out.read_dir().into_iter().flatten().flatten().map(|it| it.path()).filter(|it| it.is_dir())
        {
            let folder = Folder::new(&path)?;
            matches.extend(
                folder.header()?.filter(|it| it.label.is_of_tournament).map(|header| (folder, header)),
            );
        }
        Ok(Self(matches))
    }

    /// Refuses a match in which a name stands for another engine than in a game that has been played.
    pub fn check(&self, new: &Header) -> Result<(), Error> {
        fn engines(header: &Header) -> impl Iterator<Item = (&String, &String, &Identity)> {
            Side::ALL.into_iter().filter_map(|side| {
                let name = &header.label.players.as_ref()?[side];
                Some((name, &header.versions.players[side], header.digests.get(&side.role())?))
            })
        }
        for (name, version, identity) in engines(new) {
            for (folder, old) in &self.0 {
                let is_other =
                    engines(old).any(|it| it.0 == name && (it.1 != version || !it.2.agrees_with(identity)));
                if is_other && !folder.games()?.results.is_empty() {
                    let reason = format!(
                        "{name} had another program, or other arguments or files; give it a new name"
                    );
                    return Err(Error::Mismatch(folder.path().to_owned(), vec![reason]));
                }
            }
        }
        Ok(())
    }
}
