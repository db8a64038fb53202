//! A tournament's ratings, by the model of Bradley and Terry, and its crosstable.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::LN_10;
use std::str::FromStr;

use serde::Serialize;

use super::figure::{self, Estimate};
use super::row::Row;
use crate::outcome::Side;
use crate::standing::Z;

const ELO: f64 = 400.0 / LN_10;
/// Newton's method takes under ten, unless somebody has won every game.
const ITERATIONS: usize = 50;

/// The player whose rating is fixed, as `NAME` or `NAME=ELO`.
#[derive(Clone, Debug)]
pub struct Anchor {
    pub(super) name: String,
    elo: f64,
}

impl Anchor {
    /// The player's name.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl FromStr for Anchor {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, elo) = text.split_once('=').unwrap_or((text, "0"));
        let elo = elo.trim().parse().ok().filter(|it: &f64| it.abs() <= 1e5).ok_or("not NAME or NAME=ELO")?;
        Ok(Self { name: name.trim().into(), elo })
    }
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Rating {
    pub name: String,
    /// Its interval is that of the difference from the anchor.
    pub elo: Estimate,
    pub games: u32,
    pub points: f64,
}

/// The games of two players.
#[derive(Clone, Copy)]
pub(super) struct Meeting<'a> {
    names: [&'a str; 2],
    games: u32,
    /// The first's.
    points: f64,
}

/// Why the tournaments among the rows are not rated as one, if they are not.
pub(super) fn obstacle(rows: &[Row]) -> Option<String> {
    let (rows, mut engines) = (rows.iter().filter(|row| row.is_of_tournament), BTreeMap::new());
    if rows.clone().zip(rows.clone().skip(1)).any(|(one, next)| one.settings.game != next.settings.game) {
        return Some("no ratings: these tournaments differ in their terms".into());
    }
    rows.flat_map(|row| Side::ALL.map(|side| (row, side))).find_map(|(row, side)| {
        let (player, identity) = (&row.players[side], row.digests.get(&side.role())?);
        let (version, first) = *engines.entry(&player.name).or_insert((&player.version, identity));
        (*version != player.version || !first.agrees_with(identity))
            .then(|| format!("no ratings: the name {} stands for more than one engine", player.name))
    })
}

pub(super) fn meetings(rows: &[Row]) -> Vec<Meeting<'_>> {
    let is_one = obstacle(rows).is_none();
    let played = rows.iter().filter(|row| is_one && row.is_of_tournament && row.games > 0);
    played
        .map(|row| Meeting {
            names: [&row.players.first.name, &row.players.second.name],
            games: row.games,
            points: f64::from(row.standing.wins) + f64::from(row.standing.draws) / 2.0,
        })
        .collect()
}

/// The best first, of those whom games connect with the anchor. By default that is the first by name, at 0.
pub(super) fn rate(meetings: &[Meeting<'_>], anchor: Option<&Anchor>) -> Vec<Rating> {
    let all: BTreeSet<_> = meetings.iter().flat_map(|it| it.names).collect();
    let mut names: Vec<&str> =
        all.into_iter().filter(|name| anchor.is_none_or(|it| it.name == *name)).take(1).collect();
    while let Some(met) =
        meetings.iter().find(|it| names.contains(&it.names[0]) != names.contains(&it.names[1]))
    {
        names.push(met.names[usize::from(names.contains(&met.names[0]))]);
    }
    let place = |name| names.iter().position(|&it| it == name);
    let edges: Vec<_> =
        meetings.iter().filter_map(|it| Some((place(it.names[0])?, place(it.names[1])?, it))).collect();
    let (mut strengths, mut covariance) = (vec![0.0_f64; names.len()], Vec::new());
    for _ in 0..ITERATIONS {
        let (mut slopes, mut information) =
            (vec![0.0; names.len()], vec![vec![0.0; names.len()]; names.len()]);
        for &(first, second, meeting) in &edges {
            // One more game, a draw, keeps a clean sweep finite.
            let (games, points) = (f64::from(meeting.games) + 1.0, meeting.points + 0.5);
            let chance = 1.0 / (1.0 + (strengths[second] - strengths[first]).exp());
            for (own, other, sign) in [(first, second, 1.0), (second, first, -1.0)] {
                slopes[own] += sign * (points - games * chance);
                information[own][own] += games * chance * (1.0 - chance);
                information[own][other] -= games * chance * (1.0 - chance);
            }
        }
        covariance = inverse_but_for_the_first(information);
        for (strength, row) in strengths.iter_mut().zip(&covariance) {
            *strength += row.iter().zip(&slopes).map(|(a, b)| a * b).sum::<f64>().clamp(-1.0, 1.0);
        }
    }
    let rating = |(place, &name): (usize, &&str)| {
        let (elo, reach) = (
            anchor.map_or(0.0, |it| it.elo) + ELO * strengths[place],
            Z * ELO * covariance[place][place].sqrt(),
        );
        let own = || meetings.iter().filter_map(|it| it.of(name, None));
        let (points, games) = (own().map(|it| it.0).sum(), own().map(|it| it.1).sum());
        Rating { name: name.into(), elo: Estimate::new(elo, [elo - reach, elo + reach]), games, points }
    };
    let mut ratings: Vec<_> = names.iter().enumerate().map(rating).collect();
    ratings.sort_by(|a, b| b.elo.value.total_cmp(&a.elo.value));
    ratings
}

impl Meeting<'_> {
    /// A player's points and games, if it is one of the two and the other is any that is asked for.
    fn of(&self, name: &str, opponent: Option<&str>) -> Option<(f64, u32)> {
        let side = (0..2)
            .find(|&it| self.names[it] == name && opponent.is_none_or(|other| self.names[1 - it] == other))?;
        Some(([self.points, f64::from(self.games) - self.points][side], self.games))
    }
}

/// By Gauss and Jordan. The first row and column, which are the anchor's, are left out and become 0.
fn inverse_but_for_the_first(mut matrix: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    matrix
        .iter_mut()
        .enumerate()
        .for_each(|(place, row)| if place == 0 { row.fill(0.0) } else { row[0] = 0.0 });
    for pivot in 1..matrix.len() {
        let divisor = std::mem::replace(&mut matrix[pivot][pivot], 1.0);
        matrix[pivot].iter_mut().for_each(|it| *it /= divisor);
        let line = matrix[pivot].clone();
        for (_, row) in matrix.iter_mut().enumerate().filter(|it| it.0 != pivot) {
            let factor = std::mem::take(&mut row[pivot]);
            row.iter_mut().zip(&line).for_each(|(own, pivots)| *own -= factor * pivots);
        }
    }
    matrix
}

/// The headings, then a line for each player, with its points against each other.
pub(super) fn cells(ratings: &[Rating], meetings: &[Meeting<'_>]) -> Vec<Vec<String>> {
    let line = |(rank, it): (usize, &Rating)| {
        let against = |other: &Rating| {
            let all = meetings.iter().filter_map(|meeting| meeting.of(&it.name, Some(&other.name)));
            all.reduce(|a, b| (a.0 + b.0, a.1 + b.1))
                .map_or("-".into(), |(points, games)| format!("{points}/{games}"))
        };
        let own =
            [format!("{rank}. {}", it.name), figure::elo(it.elo), format!("{}/{}", it.points, it.games)];
        own.into_iter().chain(ratings.iter().map(against)).collect()
    };
    let headings = ["player", "Elo (95%)", "points"].map(String::from).into_iter();
    let headings = headings.chain((1..=ratings.len()).map(|it| it.to_string())).collect();
    [headings].into_iter().chain((1..).zip(ratings).map(line)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seed::Seed;

    #[test]
    fn planted_ratings_are_recovered_within_their_intervals() {
        let planted = [("a", 1000.0), ("b", 1150.0), ("c", 1200.0), ("d", 1500.0), ("e", 800.0)];
        let (mut covered, mut bias) = (0, 0.0);
        for run in 0..200 {
            let pairings =
                [(0, 1), (1, 2), (0, 2), (2, 3), (4, 0), (3, 1)].map(|(one, other): (usize, usize)| {
                    let chance = 1.0 / (1.0 + 10_f64.powf((planted[other].1 - planted[one].1) / 400.0));
                    let seed = Seed(run).child((5 * one + other) as u64);
                    let wins = (0..100)
                        .filter(|&game| (seed.child(game).below(10_000) as f64) < 1e4 * chance)
                        .count();
                    Meeting { names: [planted[one].0, planted[other].0], games: 100, points: wins as f64 }
                });
            let ratings = rate(&pairings, Some(&"a=1000".parse().unwrap()));
            for (name, elo) in &planted[1..] {
                let found = ratings.iter().find(|it| it.name == *name).unwrap().elo;
                covered += u32::from((found.low..found.high).contains(elo));
                bias += (found.value - elo).abs() / 800.0;
            }
        }
        assert!((740..785).contains(&covered) && bias < 35.0, "{covered} of 800, off by {bias}");
    }

    #[test]
    fn a_clean_sweep_is_finite_and_strangers_are_left_out() {
        let meetings = [["b", "a"], ["c", "d"]].map(|names| Meeting { names, games: 4, points: 4.0 });
        let ratings = rate(&meetings, None);
        assert_eq!(
            ratings.iter().map(|it| (&*it.name, it.elo.value.round())).collect::<Vec<_>>(),
            [("b", 382.0), ("a", 0.0)]
        );
    }
}
