//! Every figure of one match.

use std::collections::BTreeMap;

use serde::Serialize;

use super::council::Council;
use super::figure::Estimate;
use super::gather::Merged;
use super::members::Inquiry;
use super::source::{Scope, Source};
use super::twogtp::Twogtp;
use crate::header::Identities;
use crate::outcome::{BySide, Cost, Ending, Outcome, Seen, Side};
use crate::settings::Sweep;
use crate::sprt::Trial;
use crate::standing::{Standing, elo, wilson};
use crate::{GameSettings, Match};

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
    /// Its forfeits that are no results.
    pub void_games: BTreeMap<Ending, usize>,
    pub cpu_seconds_per_move: Option<f64>,
    pub wall_seconds_per_move: Option<f64>,
    pub startup_cpu_seconds: Option<f64>,
    pub council: Council,
}

/// What is known of how a match was set up.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
enum Known {
    All(Box<Match>),
    Twogtp { size: String, komi: String, swap: bool, twogtp: Twogtp },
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
    /// Games with the colours, moves and winner of an earlier one. They are in no other figure.
    pub repeated_games: usize,
    pub conflicting_games: usize,
    #[serde(flatten)]
    pub players: BySide<Player>,
    #[serde(skip)]
    pub settings: Match,
    #[serde(rename = "settings")]
    known: Known,
    #[serde(skip)]
    pub digests: Identities,
    pub sweep: Option<Sweep>,
    #[serde(skip)]
    pub is_of_tournament: bool,
    /// The games that count, each with its match's seed.
    #[serde(skip)]
    pub outcomes: Vec<(u64, Outcome)>,
}

/// A game that counts, with its match's seed and the index of its folder.
struct Counted<'a> {
    game: &'a Outcome,
    seed: u64,
    folder: usize,
}

impl Row {
    pub fn new(merged: &Merged, inquiry: &Inquiry) -> Self {
        let (label, settings) = (&merged.header.label, &merged.header.settings);
        let (mut standing, mut seen, mut counted) = (Standing::default(), Seen::default(), Vec::new());
        for (&seed, series) in &merged.by_seed {
            let distinct: Vec<_> = series.outcomes.values().filter(|game| seen.is_new(game)).collect();
            standing.add(distinct.iter().copied());
            counted.extend(distinct.into_iter().map(|game| Counted {
                game,
                seed,
                folder: series.sources[&game.game],
            }));
        }
        let played: usize = merged.by_seed.values().map(|series| series.outcomes.len()).sum();
        let games = || counted.iter().map(|it| it.game);
        let score = standing.score().zip(standing.interval()).map(|(it, range)| Estimate::new(it, range));
        Self {
            experiment: label.experiment.clone(),
            name: label.name.clone().unwrap_or_else(|| merged.folders[0].1.name()),
            folders: merged.folders.iter().map(|(path, _)| path.display().to_string()).collect(),
            seeds: merged.by_seed.keys().copied().filter(|_| merged.twogtp.is_none()).collect(),
            games: standing.games(),
            planned_games: merged.by_seed.values().map(|series| u64::from(series.planned)).sum(),
            standing,
            score,
            elo: score.map(|score| score.map(elo)),
            p: standing.p(),
            pairs_p: standing.pairs_p(),
            sprt: merged.trial.clone(),
            paper: label.paper.map(|paper| {
                let share = paper.percent / 100.0;
                Paper { score: Estimate::new(share, wilson(share, paper.games.into())), games: paper.games }
            }),
            endings: endings(games()),
            reached_move_limit: games().filter(|game| game.reached_move_limit).count(),
            repeated_games: played - counted.len(),
            conflicting_games: merged.conflicts,
            players: BySide::from_fn(|side| Player::new(merged, &counted, side, inquiry)),
            settings: settings.clone(),
            known: match (merged.twogtp, &settings.game) {
                (Some(twogtp), GameSettings::Go(go)) => Known::Twogtp {
                    size: go.size.to_string(),
                    komi: go.komi.to_string(),
                    swap: settings.swap,
                    twogtp,
                },
                _ => Known::All(Box::new(settings.clone())),
            },
            digests: merged.header.digests.clone(),
            sweep: label.sweep.clone(),
            is_of_tournament: label.is_of_tournament,
            outcomes: counted.iter().map(|it| (it.seed, it.game.clone())).collect(),
        }
    }

    pub fn disputed(&self) -> usize {
        self.endings.get(&Ending::Disputed).copied().unwrap_or(0)
    }

    pub fn conditions(&self) -> String {
        let game = match (&self.known, &self.settings.game) {
            (Known::Twogtp { size, komi, .. }, _) => {
                format!("{size}x{size}, komi {komi}, played by gogui-twogtp")
            }
            (_, GameSettings::Go(go)) => go.to_string(),
            (_, GameSettings::Shogi(shogi)) => shogi.to_string(),
        };
        format!("{game}{}", if self.settings.swap { "" } else { ", colours not swapped" })
    }

    /// What a reader must know before trusting the score.
    pub fn notes(&self) -> Vec<String> {
        let mut notes: Vec<_> = self.sprt.iter().map(Trial::to_string).collect();
        for side in Side::ALL {
            let damage = self.players[side].council.damage();
            notes.extend(damage.map(|it| format!("damaged lines in the minutes of {}: {it}", side.role())));
        }
        let mut note =
            |what: &str, count: usize| notes.extend((count > 0).then(|| format!("{what}: {count}")));
        let played = self.games as usize + self.repeated_games;
        note("games not played yet", (self.planned_games as usize).saturating_sub(played));
        for side in Side::ALL {
            let (player, role) = (&self.players[side], side.role());
            for (ending, &count) in &player.forfeits {
                note(&format!("games forfeited by {role} ({ending})"), count);
            }
            for (ending, &count) in &player.void_games {
                note(&format!("games in which {role} broke down ({ending}), not counted"), count);
            }
        }
        note("disputed games, counted as draws until their .json is deleted", self.disputed());
        if let Known::Twogtp { twogtp, .. } = self.known {
            note("games with an error or no agreed winner, not counted", twogtp.undecided);
        }
        note("games cut at the move limit", self.reached_move_limit);
        note("games that repeat another, not counted", self.repeated_games);
        note("games that differ between folders (the first folder's count)", self.conflicting_games);
        notes
    }
}

impl Player {
    fn new(merged: &Merged, counted: &[Counted<'_>], side: Side, inquiry: &Inquiry) -> Self {
        let (header, games) = (&merged.header, || counted.iter().map(|it| it.game));
        let void = merged.by_seed.values().flat_map(|series| series.void.values());
        let won_by = |winner| games().filter(move |game| game.winner == Some(winner));
        // Over the games in which it was measured.
        let mean = |measure: fn(&Cost) -> Option<(f64, u32)>| {
            let measured = games().filter_map(|game| measure(&game.cost[side]));
            let (sum, count) = measured.fold((0.0, 0.0), |sum, it| (sum.0 + it.0, sum.1 + f64::from(it.1)));
            (count > 0.0).then(|| sum / count)
        };
        let mut council = Council::default();
        for &Counted { game, seed, folder } in counted {
            let path = merged.folders[folder].1.minutes(game.game, side);
            if path.is_file() {
                let scope = Scope::Game { seed, number: game.game.0.into(), moves: game.moves.clone() };
                council.read(Source { path, scope }, inquiry);
            }
        }
        Self {
            name: header.label.players.as_ref().unwrap_or(&header.versions.players)[side].clone(),
            version: header.versions.players[side].clone(),
            wins_as_black: won_by(side).filter(|game| game.black == side).count(),
            wins_as_white: won_by(side).filter(|game| game.black != side).count(),
            forfeits: endings(won_by(!side).filter(|game| game.ending.is_forfeit())),
            void_games: endings(void.filter(|game| game.forfeiter() == Some(side))),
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
