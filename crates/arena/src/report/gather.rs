//! Finds match folders, and merges those that hold the same match.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs;
use std::path::{Path, PathBuf};

use crate::folder::{Folder, Header, Outcomes};
use crate::outcome::GameNumber;
use crate::sprt::Trial;
use crate::{Error, Match};

/// How far under a given folder a match may lie.
const MAX_DEPTH: usize = 4;

/// A match from one or more folders.
pub(super) struct Merged {
    pub header: Header,
    pub folders: Vec<(PathBuf, Folder)>,
    pub by_seed: BTreeMap<u64, Series>,
    /// Games of which two folders hold different moves.
    pub conflicts: usize,
    pub trial: Option<Trial>,
}

/// The games of one seed.
#[derive(Default)]
pub(super) struct Series {
    pub planned: u32,
    pub outcomes: Outcomes,
    /// Which of the folders each came from.
    pub sources: BTreeMap<GameNumber, usize>,
}

pub(super) fn gather(roots: &[PathBuf]) -> Result<Vec<Merged>, Error> {
    let mut matches: Vec<Merged> = Vec::new();
    for root in roots {
        let found = find(root, MAX_DEPTH)?;
        if found.is_empty() {
            return Err(Error::content(root, "it holds no match"));
        }
        for (path, header) in found {
            let index = matches.iter().position(|known| known.admits(&header)).unwrap_or_else(|| {
                let (folders, by_seed) = Default::default();
                matches.push(Merged { header: header.clone(), folders, by_seed, conflicts: 0, trial: None });
                matches.len() - 1
            });
            matches[index].add(path, &header)?;
        }
    }
    matches.iter_mut().for_each(Merged::conclude);
    Ok(matches)
}

fn find(path: &Path, depth: usize) -> Result<Vec<(PathBuf, Header)>, Error> {
    let entries = fs::read_dir(path).map_err(Error::io(path))?;
    if let Some(header) = Folder::new(path)?.header()? {
        return Ok(vec![(path.to_owned(), header)]);
    }
    let mut inner: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    inner.retain(|path| depth > 0 && path.is_dir());
    inner.sort();
    Ok(inner.iter().map(|path| find(path, depth - 1)).collect::<Result<Vec<_>, _>>()?.concat())
}

impl Merged {
    /// Runs with different seeds are pooled, unless each was stopped by a test of its own.
    fn admits(&self, other: &Header) -> bool {
        let known = &self.header;
        let seed = if known.settings.sprt.is_none() { known.settings.seed } else { other.settings.seed };
        known.settings == Match { seed, ..other.settings.clone() }
            && known.versions == other.versions
            && (&known.label.experiment, &known.label.name) == (&other.label.experiment, &other.label.name)
    }

    fn add(&mut self, path: PathBuf, header: &Header) -> Result<(), Error> {
        let folder = Folder::new(&path)?;
        let series = self.by_seed.entry(header.settings.seed).or_default();
        series.planned = series.planned.max(header.games);
        for (game, outcome) in folder.outcomes()? {
            match series.outcomes.entry(game) {
                Entry::Occupied(known) => self.conflicts += usize::from(known.get().moves != outcome.moves),
                Entry::Vacant(place) => {
                    place.insert(outcome);
                    series.sources.insert(game, self.folders.len());
                }
            }
        }
        self.folders.push((path, folder));
        Ok(())
    }

    /// Runs the test, and drops the games after its end.
    fn conclude(&mut self) {
        let Some((test, series)) = self.header.settings.sprt.zip(self.by_seed.values_mut().next()) else {
            return;
        };
        let mut trial = Trial::new(test);
        while trial.step(&series.outcomes) {}
        series.outcomes.retain(|&game, _| trial.counts(game));
        if trial.accepted.is_some() {
            series.planned = series.outcomes.len() as u32;
        }
        self.trial = Some(trial);
    }
}
