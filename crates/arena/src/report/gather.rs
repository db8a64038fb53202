//! Finds match folders, and merges those that hold the same match.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::twogtp::{self, Twogtp};
use crate::folder::Folder;
use crate::header::Header;
use crate::outcome::{GameNumber, Outcomes};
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
    pub twogtp: Option<Twogtp>,
}

/// The games of one seed.
#[derive(Default)]
pub(super) struct Series {
    pub planned: u32,
    pub outcomes: Outcomes,
    /// Attempts that are no results.
    pub void: Outcomes,
    /// Which of the folders each came from.
    pub sources: BTreeMap<GameNumber, usize>,
}

pub(super) fn gather(roots: &[PathBuf]) -> Result<Vec<Merged>, Error> {
    let mut matches: Vec<Merged> = Vec::new();
    let (tables, roots): (Vec<_>, Vec<_>) = roots.iter().partition(|it| twogtp::is_table(it));
    for root in roots {
        let found = find(root)?;
        if found.is_empty() {
            return Err(Error::content(root, "it holds no match; of gogui-twogtp's, name the .dat file"));
        }
        for (path, header) in found {
            let index = matches.iter().position(|known| known.admits(&header)).unwrap_or_else(|| {
                let (folders, by_seed) = Default::default();
                matches.push(Merged {
                    header: header.clone(),
                    folders,
                    by_seed,
                    conflicts: 0,
                    trial: None,
                    twogtp: None,
                });
                matches.len() - 1
            });
            matches[index].add(path, &header)?;
        }
    }
    matches.iter_mut().for_each(Merged::conclude);
    matches.into_iter().map(Ok).chain(tables.into_iter().map(|it| twogtp::read(it))).collect()
}

fn find(root: &Path) -> Result<Vec<(PathBuf, Header)>, Error> {
    let walk = WalkDir::new(root).max_depth(MAX_DEPTH).follow_links(true).sort_by_file_name().into_iter();
    let (mut folders, mut found) = (walk.filter_entry(|entry| entry.file_type().is_dir()), Vec::new());
    while let Some(entry) = folders.next() {
        let path = match entry {
            Ok(entry) => entry.into_path(),
            // A link that leads nowhere, or in a circle, hides no match.
            Err(error) if error.depth() > 0 && error.path().is_some_and(Path::is_symlink) => continue,
            Err(error) => {
                let path = error.path().unwrap_or(root).to_owned();
                return Err(Error::Io(path, error.into_io_error().unwrap_or(ErrorKind::Other.into())));
            }
        };
        if let Some(header) = Folder::new(&path)?.header()? {
            found.push((path, header));
            folders.skip_current_dir();
        }
    }
    Ok(found)
}

impl Merged {
    /// Runs with different seeds are pooled, unless each was stopped by a test of its own.
    fn admits(&self, other: &Header) -> bool {
        let known = &self.header;
        let seed = if known.settings.sprt.is_none() { known.settings.seed } else { other.settings.seed };
        known.settings == Match { seed, ..other.settings.clone() }
            && known.has_players_of(other)
            && (&known.label.experiment, &known.label.name) == (&other.label.experiment, &other.label.name)
    }

    fn add(&mut self, path: PathBuf, header: &Header) -> Result<(), Error> {
        let folder = Folder::new(&path)?;
        let series = self.by_seed.entry(header.settings.seed).or_default();
        series.planned = series.planned.max(header.games);
        let games = folder.games()?;
        series.void.extend(games.void);
        for (game, outcome) in games.results {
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
