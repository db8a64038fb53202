//! The table of results that gogui-twogtp writes, as a match.
//!
//! Its `-black` program is the first engine. The table turns each result round where the colours were swapped, so
//! that `B+` is always that program's win.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;

use super::gather::{Merged, Series};
use crate::folder::Folder;
use crate::header::Header;
use crate::outcome::{BySide, Cost, Ending, GameNumber, Outcome, Side};
use crate::settings::{Label, Versions};
use crate::{Engine, Error, GameSettings, GoSettings, Match, files};

const COLUMNS: &str = "#GAME";

pub(super) fn is_table(path: &Path) -> bool {
    path.is_file() && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("dat"))
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
struct Line {
    #[serde(rename = "#GAME")]
    game: u32,
    res_b: String,
    res_w: String,
    res_r: String,
    alt: u8,
    /// The game that it repeats; with a `?` if only nearly.
    dup: String,
    len: u32,
    time_b: f64,
    time_w: f64,
    cpu_b: f64,
    cpu_w: f64,
    err: u8,
    /// An editor may have cut the tab before an empty one.
    #[serde(default, rename = "ERR_MSG")]
    _message: String,
}

pub(super) fn read(path: &Path) -> Result<Merged, Error> {
    let wrong = |reason: String| Error::content(path, format!("it is no table of gogui-twogtp: {reason}"));
    let bytes = files::read(path)?;
    let text = sodan_output::decode(&bytes);
    let (head, table) =
        text.split_at(text.find(COLUMNS).ok_or_else(|| wrong(format!("no line has {COLUMNS}")))?);
    let facts: BTreeMap<_, _> =
        head.lines().filter_map(|it| it.trim_start_matches(['#', ' ']).split_once(':')).collect();
    let fact = |key: &str| facts.get(key).map_or("", |it| it.trim());
    let of_each =
        |key: &str| BySide { first: fact(&format!("Black{key}")), second: fact(&format!("White{key}")) };

    let mut go = GoSettings::new(fact("Size").parse().map_err(|error| wrong(format!("its Size: {error}")))?);
    go.komi = fact("Komi").parse().map_err(|error| wrong(format!("its Komi: {error}")))?;
    let (mut series, mut undecided, mut swap) = (Series::default(), 0, false);
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.delimiter(b'\t').quoting(false).flexible(true).trim(csv::Trim::All);
    for line in reader.from_reader(table.trim_end_matches(['\r', '\n', ' ']).as_bytes()).deserialize() {
        let line: Line = line.map_err(|error| wrong(error.to_string()))?;
        swap |= line.alt != 0;
        match line.outcome() {
            Some(outcome) => {
                series.sources.insert(outcome.game, 0);
                series.outcomes.insert(outcome.game, outcome);
            }
            None => undecided += 1,
        }
    }
    series.planned = series.outcomes.len() as u32;
    let [first, second] = Side::ALL.map(|side| Engine::new(of_each("Command")[side], None));
    let settings = Match { swap, ..Match::new(first, second, GameSettings::Go(go)) }.public();
    let players = BySide::from_fn(|side| format!("{} {}", of_each("")[side], of_each("Version")[side]));
    let (versions, digests) = (Versions { players, referee: None }, BTreeMap::new());
    Ok(Merged {
        header: Header { games: series.planned, settings, versions, digests, label: Label::default() },
        folders: vec![(path.to_owned(), Folder::new(path)?)],
        by_seed: [(0, series)].into(),
        conflicts: 0,
        trial: None,
        twogtp: Some(Twogtp { undecided }),
    })
}

/// What only such a table has.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(super) struct Twogtp {
    /// Games with an error, or with no winner that the referee or both engines name.
    pub undecided: usize,
}

impl Line {
    fn outcome(&self) -> Option<Outcome> {
        let verdict = |result: &str| match result.to_uppercase().as_str() {
            "0" | "DRAW" | "B+0" | "W+0" => Some(None),
            result if result.starts_with("B+") => Some(Some(Side::First)),
            result => result.starts_with("W+").then_some(Some(Side::Second)),
        };
        let (result, winner, ending) = match [&self.res_r, &self.res_b, &self.res_w].map(|it| verdict(it)) {
            _ if self.err != 0 => return None,
            [Some(winner), ..] if self.res_r.ends_with("+R") => (&self.res_r, winner, Ending::Resignation),
            [Some(winner), ..] => (&self.res_r, winner, Ending::Referee),
            [None, Some(one), Some(other)] if one == other => (&self.res_b, one, Ending::Agreement),
            [None, ..] => return None,
        };
        let black = if self.alt == 0 { Side::First } else { Side::Second };
        let cost = |side, wall_seconds, cpu: f64| Cost {
            moves: self.len / 2 + u32::from(side == black) * (self.len % 2),
            wall_seconds,
            // A program without `cputime` gets 0.
            cpu_seconds: (cpu > 0.0).then_some(cpu),
            startup_cpu_seconds: None,
        };
        Some(Outcome {
            game: GameNumber(self.game.checked_add(1)?),
            black,
            winner,
            result: result.clone(),
            ending,
            note: None,
            reached_move_limit: false,
            // The table has no moves, but tells which games have the same.
            moves: self.dup.parse().unwrap_or(self.game).to_string(),
            cost: BySide {
                first: cost(Side::First, self.time_b, self.cpu_b),
                second: cost(Side::Second, self.time_w, self.cpu_w),
            },
        })
    }
}
