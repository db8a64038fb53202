//! Every figure of one match.

use std::collections::{BTreeMap, HashSet};
use std::fs::File;

use serde::Serialize;

use super::Inquiry;
use super::council::Council;
use super::gather::Merged;
use crate::outcome::{BySide, Cost, Ending, Outcome, Side};
use crate::sprt::Trial;
use crate::standing::{Standing, elo, wilson};
use crate::{GameSettings, Match};

/// A value with its 95% interval.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    fn new(value: f64, [low, high]: [f64; 2]) -> Self {
        Self { value, low, high }
    }

    pub fn map(self, convert: impl Fn(f64) -> f64) -> Self {
        Self::new(convert(self.value), [self.low, self.high].map(&convert))
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Paper {
    pub score: Estimate,
    pub games: u32,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Player {
    pub name: String,
    pub version: String,
    pub wins_as_black: usize,
    pub wins_as_white: usize,
    pub forfeits: BTreeMap<Ending, usize>,
    pub cpu_seconds_per_move: Option<f64>,
    pub wall_seconds_per_move: Option<f64>,
    pub startup_cpu_seconds: Option<f64>,
    pub council: Council,
}

/// Scores are the first engine's.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Row {
    pub experiment: Option<String>,
    pub name: String,
    pub folders: Vec<String>,
    pub seeds: Vec<u64>,
    pub games: u32,
    pub planned_games: u64,
    #[serde(flatten)]
    pub standing: Standing,
    pub score: Option<Estimate>,
    pub elo: Option<Estimate>,
    pub p: f64,
    pub pairs_p: f64,
    pub sprt: Option<Trial>,
    pub paper: Option<Paper>,
    pub endings: BTreeMap<Ending, usize>,
    pub reached_move_limit: usize,
    /// Games with the same moves and colours as an earlier one.
    pub repeated_games: usize,
    pub conflicting_games: usize,
    #[serde(flatten)]
    pub players: BySide<Player>,
    pub settings: Match,
}

impl Row {
    pub fn new(merged: &Merged, inquiry: &Inquiry) -> Self {
        let label = &merged.header.label;
        let mut standing = Standing::default();
        merged.by_seed.values().for_each(|series| standing.add(series.outcomes.values()));
        let games: Vec<_> = merged.by_seed.values().flat_map(|series| series.outcomes.values()).collect();
        let score = standing.score().zip(standing.interval()).map(|(it, range)| Estimate::new(it, range));
        let distinct: HashSet<_> = games.iter().map(|game| (game.black.name(), &game.moves)).collect();
        Self {
            experiment: label.experiment.clone(),
            name: label.name.clone().unwrap_or_else(|| merged.folders[0].1.name()),
            folders: merged.folders.iter().map(|(path, _)| path.display().to_string()).collect(),
            seeds: merged.by_seed.keys().copied().collect(),
            games: standing.games(),
            planned_games: merged.by_seed.values().map(|series| u64::from(series.planned)).sum(),
            standing,
            score,
            elo: score.map(|score| score.map(elo)),
            p: standing.p(),
            pairs_p: standing.pairs_p(),
            sprt: merged.trial,
            paper: label.paper.map(|paper| {
                let share = paper.percent / 100.0;
                Paper { score: Estimate::new(share, wilson(share, paper.games.into())), games: paper.games }
            }),
            endings: endings(games.iter().copied()),
            reached_move_limit: games.iter().filter(|game| game.reached_move_limit).count(),
            repeated_games: games.len() - distinct.len(),
            conflicting_games: merged.conflicts,
            players: BySide::from_fn(|side| Player::new(merged, &games, side, inquiry)),
            settings: merged.header.settings.clone(),
        }
    }

    pub fn disputed(&self) -> usize {
        self.endings.get(&Ending::Disputed).copied().unwrap_or(0)
    }

    pub fn conditions(&self) -> String {
        let game = match &self.settings.game {
            GameSettings::Go(go) => go.to_string(),
            GameSettings::Shogi(shogi) => shogi.to_string(),
        };
        format!("{game}{}", if self.settings.swap { "" } else { ", colours not swapped" })
    }

    /// What a reader must know before trusting the score.
    pub fn notes(&self) -> Vec<String> {
        let mut notes: Vec<_> = self.sprt.iter().map(Trial::to_string).collect();
        let mut note =
            |what: &str, count: usize| notes.extend((count > 0).then(|| format!("{what}: {count}")));
        note("games not played yet", self.planned_games.saturating_sub(self.games.into()) as usize);
        for side in Side::ALL {
            let (player, side) = (&self.players[side], side.name());
            for (ending, &count) in &player.forfeits {
                note(&format!("games forfeited by the {side} engine ({ending})"), count);
            }
            note(
                &format!("damaged lines in the {side} engine's minutes"),
                player.council.damaged_lines as usize,
            );
        }
        let hint = if self.settings.referee.is_none() { " (give --referee)" } else { "" };
        note(&format!("disputed games, counted as draws{hint}"), self.disputed());
        note("games cut at the move limit", self.reached_move_limit);
        note("games that repeat another, which makes the figures look too sure", self.repeated_games);
        note("games that differ between folders (the first folder's count)", self.conflicting_games);
        notes
    }
}

impl Player {
    fn new(merged: &Merged, games: &[&Outcome], side: Side, inquiry: &Inquiry) -> Self {
        let header = &merged.header;
        let won_by = |winner| games.iter().copied().filter(move |game| game.winner == Some(winner));
        // Over the games in which it was measured.
        let mean = |measure: fn(&Cost) -> Option<(f64, u32)>| {
            let measured = games.iter().filter_map(|game| measure(&game.cost[side]));
            let (sum, count) = measured.fold((0.0, 0.0), |sum, it| (sum.0 + it.0, sum.1 + f64::from(it.1)));
            (count > 0.0).then(|| sum / count)
        };
        let mut council = Council::default();
        for series in merged.by_seed.values() {
            for game in series.outcomes.keys() {
                // A side that keeps no minutes has no such file.
                if let Ok(file) = File::open(merged.folders[series.sources[game]].1.minutes(*game, side)) {
                    council.read(file, Some(game.0.into()), inquiry);
                }
            }
        }
        Self {
            name: header.label.players.as_ref().unwrap_or(&header.versions.players)[side].clone(),
            version: header.versions.players[side].clone(),
            wins_as_black: won_by(side).filter(|game| game.black == side).count(),
            wins_as_white: won_by(side).filter(|game| game.black != side).count(),
            forfeits: endings(won_by(!side).filter(|game| game.ending.is_forfeit())),
            cpu_seconds_per_move: mean(|cost| Some((cost.cpu_seconds?, cost.moves))),
            wall_seconds_per_move: mean(|cost| Some((cost.wall_seconds, cost.moves))),
            startup_cpu_seconds: mean(|cost| Some((cost.startup_cpu_seconds?, 1))),
            council,
        }
    }
}

fn endings<'a>(games: impl Iterator<Item = &'a Outcome>) -> BTreeMap<Ending, usize> {
    let mut counts = BTreeMap::new();
    games.for_each(|game| *counts.entry(game.ending).or_default() += 1);
    counts
}
