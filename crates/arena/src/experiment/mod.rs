//! A table of matches, with the trainings that its players need.

mod budget;
mod file;
mod scale;
mod sweep;
mod tournament;
mod training;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{self, Path, PathBuf};
use std::time::Duration;

use self::budget::Budget;
use self::file::{File, Row};
pub use self::scale::Scale;
use self::tournament::Entrants;
use self::training::{Inputs, Training};
use crate::error::require;
use crate::folder::Folder;
use crate::outcome::{BySide, Cost, Role};
use crate::run::Run;
use crate::seed::Seed;
use crate::settings::{Label, Sweep};
use crate::{Error, Event, Match, Runner, template};

/// The folder of trained weights, beside those of the matches.
const WEIGHTS: &str = "weights";

/// A checked experiment, at the size at which it is to be run.
#[derive(Clone, Debug)]
pub struct Experiment {
    cells: Vec<Cell>,
    /// The arguments of every training in the file, by its name.
    trainings: BTreeMap<String, String>,
}

#[derive(Clone, Debug)]
struct Cell {
    name: String,
    settings: Match,
    games: u32,
    label: Label,
    /// The names of those that it needs.
    trainings: Vec<String>,
}

impl Experiment {
    /// Reads a TOML file.
    ///
    /// # Errors
    /// If the file is not a sound experiment, or `scale` does not fit it.
    pub fn read(path: &Path, scale: &Scale) -> Result<Self, Error> {
        require(scale.factor > 0.0 && scale.factor <= 1000.0, "the scale must be above 0 and at most 1000")?;
        let file = File::read(path)?;
        let mut cells = cells(&file, path.parent().unwrap_or(path), scale).map_err(|error| match error {
            Error::Settings(reason) => Error::content(path, reason),
            other => other,
        })?;
        let names = cells.iter().map(|cell| cell.name.as_str()).collect::<Vec<_>>().join(", ");
        let is_meant = |cell: &Cell, name: &String| {
            cell.name == *name || cell.label.sweep.iter().any(|it| it.name == *name)
        };
        for name in &scale.only {
            require(
                cells.iter().any(|cell| is_meant(cell, name)),
                format!("no match is named {name:?}; there are {names}"),
            )?;
        }
        cells.retain(|cell| scale.only.is_empty() || scale.only.iter().any(|name| is_meant(cell, name)));
        Ok(Self { cells, trainings: file.trainings })
    }

    /// Runs the trainings and games that `out` lacks, and returns the matches' folders. `records`
    /// is what `{records}` stands for in a training.
    ///
    /// # Errors
    /// As [`Runner::play`], and if a training fails. Settings are compared and programs looked for before any work is
    /// done. An engine that fails in one match keeps no other from being played.
    pub fn run<'a>(
        &'a self,
        runner: &Runner,
        records: Option<&Path>,
        out: &Path,
        observer: &(dyn Fn(Event<'_>) + Sync),
    ) -> Result<Vec<PathBuf>, Error> {
        let weights = &path::absolute(out.join(WEIGHTS)).map_err(Error::io(out))?;
        let run = |cell: &'a Cell| {
            let (Cell { settings, label, .. }, folder) = (cell, Folder::new(&out.join(&cell.name))?);
            Ok::<_, Error>(Run {
                runner,
                settings,
                games: cell.games,
                label,
                folder,
                weights: Some(weights),
                observer,
            })
        };
        let training =
            |name: &'a String| Training { name, arguments: &self.trainings[name], folder: weights };
        let mut inputs = Inputs::new(records, out);
        // One folder is one table, so the trainings of matches that are not chosen count too.
        self.trainings.keys().try_for_each(|name| training(name).check_inputs(&mut inputs))?;
        for cell in &self.cells {
            run(cell)?.check()?;
            for training in cell.trainings.iter().map(training) {
                let can_run = records.is_some() || !training.arguments.contains("{records}");
                let reason = format!("the training {} needs --records, the folder of games", training.name);
                require(training.is_done()? || can_run, reason)?;
            }
        }
        let (entrants, mut tried) = (Entrants::of(out)?, Vec::new());
        for cell in &self.cells {
            let name = |role: Role| Some(&cell.label.players.as_ref()?[role.side()?]);
            let engines = cell.settings.engines().map(|(role, engine)| (name(role), engine));
            let new: Vec<_> = engines.filter(|it| !tried.contains(it)).collect();
            let in_match = |error: Error| error.in_match(&cell.name);
            match new[..] {
                [] => {}
                _ if cell.label.is_of_tournament => {
                    entrants.check(&run(cell)?.try_engines().map_err(in_match)?)?
                }
                _ => run(cell)?.start_those_without_weights().map_err(in_match)?,
            }
            tried.extend(new);
        }
        let mut failures = Vec::new();
        for cell in &self.cells {
            cell.trainings
                .iter()
                .try_for_each(|name| training(name).complete(runner, &mut inputs, observer))?;
            match run(cell)?.complete().map_err(|it| it.in_match(&cell.name)) {
                Err(failure @ Error::Program(..)) => {
                    observer(Event::Note(&failures.push_mut(failure).to_string()))
                }
                other => other?,
            }
        }
        let folders = self.cells.iter().map(|cell| out.join(&cell.name));
        failures.into_iter().next().map_or_else(|| Ok(folders.collect()), Err)
    }

    /// The same experiment, cut to the first pair of each match.
    #[must_use]
    pub fn sample(&self) -> Self {
        let cells = self.cells.iter().map(|cell| Cell { games: cell.games.min(2), ..cell.clone() });
        Self { cells: cells.collect(), trainings: self.trainings.clone() }
    }

    /// For each match, the games that `out` lacks, and the engines' CPU time for them at the rate of those that it has.
    /// Where the system does not tell CPU time, the time that they thought stands for it.
    ///
    /// # Errors
    /// If a folder cannot be read.
    pub fn forecast(&self, out: &Path) -> Result<Vec<(&str, u32, Duration)>, Error> {
        let seconds =
            |it: &Cost| it.cpu_seconds.unwrap_or(it.wall_seconds) + it.startup_cpu_seconds.unwrap_or(0.0);
        let mut forecasts = Vec::new();
        for cell in &self.cells {
            let results = Folder::new(&out.join(&cell.name))?.games()?.results;
            let spent: f64 =
                results.values().map(|it| seconds(&it.cost.first) + seconds(&it.cost.second)).sum();
            let left = cell.games.saturating_sub(results.len() as u32);
            let time = Duration::try_from_secs_f64(spent * f64::from(left) / results.len().max(1) as f64);
            forecasts.push((cell.name.as_str(), left, time.unwrap_or_default()));
        }
        Ok(forecasts)
    }
}

fn cells(file: &File, folder: &Path, scale: &Scale) -> Result<Vec<Cell>, Error> {
    require(!file.matches.is_empty(), "it has no matches")?;
    check_names(file.trainings.keys().map(String::as_str))?;
    let mut rows = Vec::new();
    for row in &file.matches {
        rows.extend(sweep::expand(file, row)?.into_iter().map(|(name, sweep)| (row, name, sweep)));
    }
    check_names(rows.iter().map(|it| it.1.as_str()).chain([WEIGHTS]))?;
    for (name, arguments) in &file.trainings {
        template::check(arguments, &format!("the training {name}"), &["records"])?;
    }
    let game = file.game(folder)?;
    let budget = Budget::new(file, scale)?;

    let cell = |(index, (row, name, sweep)): (usize, (&Row, String, Option<Sweep>))| {
        let player = |name: &String| {
            let engine = file
                .players
                .get(name)
                .ok_or_else(|| Error::settings(format!("no player is named {name:?}")))?;
            budget.fill(&sweep::fill(engine, sweep.as_ref()))
        };
        let mut settings = Match::new(player(&row.first)?, player(&row.second)?, game.clone());
        settings.referee = file.referee.as_ref().map(|engine| budget.fill(engine)).transpose()?;
        // Each match has a seed of its own, so that their errors are independent.
        settings.seed = Seed(file.seed.unwrap_or(1)).named(&name).for_engine();
        let games = scale.games(row.games.unwrap_or(file.games));
        settings.check(games, true)?;
        let is_sound =
            row.paper.is_none_or(|paper| (0.0..=100.0).contains(&paper.percent) && paper.games > 0);
        require(is_sound, format!("the paper's figure for {} is not a percentage of some games", row.name))?;
        let label = Label {
            experiment: Some(file.title.clone()),
            row: index + 1,
            name: Some(name.clone()),
            players: Some(BySide { first: row.first.clone(), second: row.second.clone() }),
            paper: row.paper,
            sweep,
            is_of_tournament: false,
        };
        Ok(Cell { name, trainings: trainings(file, &settings)?, settings, games, label })
    };
    rows.into_iter().enumerate().map(cell).collect()
}

/// Names become file names, on systems that may ignore letter case.
fn check_names<'a>(names: impl Iterator<Item = &'a str>) -> Result<(), Error> {
    let mut seen = BTreeSet::new();
    for name in names {
        let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
        let reason = format!("the name {name:?} is not 1 to 100 letters, digits, - and _");
        require(is_plain && (1..=100).contains(&name.len()), reason)?;
        require(seen.insert(name.to_ascii_lowercase()), format!("the name {name:?} is taken"))?;
    }
    Ok(())
}

/// The trainings that the commands name as `{weights}/NAME.weights`.
fn trainings(file: &File, settings: &Match) -> Result<Vec<String>, Error> {
    let engines = [&settings.first, &settings.second].into_iter().chain(&settings.referee);
    let uses = engines.flat_map(|engine| engine.command.split("{weights}").skip(1));
    uses.map(|rest| {
        let name = rest.strip_prefix('/').and_then(|rest| rest.split_once(".weights"));
        let (name, _) = name.ok_or_else(|| Error::settings("{weights} must be followed by /NAME.weights"))?;
        require(file.trainings.contains_key(name), format!("no training is named {name:?}"))?;
        Ok(name.to_owned())
    })
    .collect()
}
