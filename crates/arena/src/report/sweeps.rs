//! Rows beside each other: a plot of each sweep, and the test of a difference.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;
use sodan_output::Chart;
use statrs::distribution::{ContinuousCDF, Normal};

use super::figure::{self, Estimate};
use super::row::Row;
use crate::Error;
use crate::error::require;
use crate::settings::Sweep;
use crate::standing::Z;

/// For each sweep, the score along whichever of its numbers has most values, with a line for each choice of the
/// others.
pub(super) fn charts(rows: &[Row]) -> Vec<Chart> {
    let mut sweeps = BTreeMap::<_, Vec<(&Sweep, &Row)>>::new();
    for (sweep, row) in rows.iter().filter_map(|row| Some((row.sweep.as_ref()?, row))) {
        sweeps.entry(&sweep.name).or_default().push((sweep, row));
    }
    let chart = |(name, rows): (&String, Vec<(&Sweep, &Row)>)| {
        let numbers = |key: &String| -> Option<Vec<f64>> {
            rows.iter().map(|it| it.0.values.get(key)?.parse().ok()).collect()
        };
        let variety =
            |all: &[f64]| all.iter().enumerate().filter(|(place, it)| !all[..*place].contains(it)).count();
        let (across, places) = rows[0]
            .0
            .values
            .keys()
            .filter_map(|key| Some((key, numbers(key)?)))
            .max_by_key(|it| variety(&it.1))?;
        let mut lines = BTreeMap::<_, Vec<_>>::new();
        for ((sweep, row), x) in rows.iter().zip(places) {
            let others =
                sweep.values.iter().filter(|it| it.0 != across).map(|(key, value)| format!("{key} {value}"));
            lines
                .entry(others.collect::<Vec<_>>().join(", "))
                .or_default()
                .push((x, row.score.map(|it| 100.0 * it.value)));
        }
        let mut chart = Chart::new(format!("{name}: the score in %, by {across}"));
        for (others, mut points) in lines {
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            chart.draw(if others.is_empty() { name.clone() } else { others }, points);
        }
        Some(chart)
    };
    sweeps.into_iter().filter_map(chart).collect()
}

/// By how much one row's score is above another's.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Comparison {
    rows: [String; 2],
    difference: Estimate,
    p: f64,
}

impl Comparison {
    /// By Newcombe's method, from the two intervals. The rows' games are taken to be independent.
    pub fn new(rows: &[Row], names: &[String; 2]) -> Result<Self, Error> {
        let score = |name: &String| {
            let is_meant =
                |row: &&Row| row.name == *name || row.folders.iter().any(|it| Path::new(it) == name);
            let meant: Vec<_> = rows.iter().filter(is_meant).collect();
            let folders = Vec::from_iter(meant.iter().map(|row| &*row.folders[0])).join(", ");
            require(
                meant.len() < 2,
                format!("several rows are named {name:?}; name one by its folder: {folders}"),
            )?;
            let reason = || format!("no row with games is named {name:?}");
            meant.first().and_then(|row| row.score).ok_or_else(|| Error::settings(reason()))
        };
        let (one, other) = (score(&names[0])?, score(&names[1])?);
        let gap = one.value - other.value;
        let below = (one.value - one.low).hypot(other.high - other.value);
        let above = (one.high - one.value).hypot(other.value - other.low);
        let deviations = if gap == 0.0 { 0.0 } else { Z * gap.abs() / if gap > 0.0 { below } else { above } };
        let difference = Estimate::new(gap, [gap - below, gap + above]);
        Ok(Self { rows: names.clone(), difference, p: 2.0 * Normal::standard().sf(deviations) })
    }

    pub fn summary(&self) -> String {
        let ([one, other], gap, p) = (&self.rows, figure::score(self.difference), figure::chance(self.p));
        format!("{one} less {other}: {gap} points of score, p = {p}")
    }
}
