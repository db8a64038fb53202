//! One pass over the contests: the sums that an MM step needs.

use rayon::prelude::*;

use crate::contests::{Contest, Series};
use crate::team::Entrant;

/// How many series one task sums. It is fixed, and tasks are added in order, so that rounding does
/// not depend on the number of threads.
const SERIES_PER_TASK: usize = 128;
/// Bounds the memory of the tallies that wait to be added.
const TASKS_PER_THREAD: usize = 16;

/// One member's sums over all contests j, by team. Contest j counts with a share `s_j`.
#[derive(Clone, Debug)]
pub(crate) struct Tally {
    /// The sum of `s_j` over the contests that the team won.
    pub wins: Vec<f64>,
    /// The sum of `s_j * n_j / E_j`: the team has `n_j` moves, and all moves have the strength `E_j`.
    pub exposure: Vec<f64>,
}

impl Tally {
    fn zero(teams: usize) -> Self {
        Self { wins: vec![0.0; teams], exposure: vec![0.0; teams] }
    }

    fn add(&mut self, other: &Self) {
        for (sums, terms) in [(&mut self.wins, &other.wins), (&mut self.exposure, &other.exposure)] {
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        }
    }

    /// Each member's tally, given its teams' strengths. Member m of M counts contest j with the
    /// share `1 - lambda + lambda * M * p_mj / sum_k p_kj`, where p is the winner's probability.
    pub fn of(series: &[Series], strengths: &[Vec<f64>], lambda: f64) -> Vec<Self> {
        let mut totals = vec![Self::zero(strengths[0].len()); strengths.len()];
        let tasks = rayon::current_num_threads() * TASKS_PER_THREAD.div_ceil(strengths.len()).max(4);
        for wave in series.chunks(SERIES_PER_TASK * tasks) {
            let parts: Vec<_> =
                wave.par_chunks(SERIES_PER_TASK).map(|task| Self::of_task(task, strengths, lambda)).collect();
            for part in &parts {
                totals.iter_mut().zip(part).for_each(|(total, part)| total.add(part));
            }
        }
        totals
    }

    fn of_task(series: &[Series], strengths: &[Vec<f64>], lambda: f64) -> Vec<Self> {
        let mut tallies = vec![Self::zero(strengths[0].len()); strengths.len()];
        let mut odds = vec![Vec::new(); strengths.len()];
        let (mut contests, mut mixture) = (Vec::new(), Vec::new());
        for series in series {
            contests.clear();
            contests.extend(series.contests());
            mixture.clear();
            mixture.resize(contests.len(), 0.0);
            for (odds, strengths) in odds.iter_mut().zip(strengths) {
                odds.clear();
                odds.extend(Odds::of(&contests, strengths));
                mixture.iter_mut().zip(odds).for_each(|(sum, odds)| *sum += odds.winner);
            }
            for (tally, odds) in tallies.iter_mut().zip(&odds) {
                // A team that enters is exposed in all later contests, less those after it leaves.
                let mut from_here = 0.0;
                for ((contest, odds), mixture) in contests.iter().zip(odds).zip(&mixture).rev() {
                    let share = 1.0 - lambda + lambda * strengths.len() as f64 * odds.winner / mixture;
                    from_here += share * odds.per_strength;
                    tally.wins[contest.winner.index()] += share;
                    contest.entered.iter().for_each(|team| tally.exposure[team.index()] += from_here);
                    contest.left.iter().for_each(|team| tally.exposure[team.index()] -= from_here);
                }
            }
        }
        tallies
    }
}

/// One member's view of one contest.
#[derive(Clone, Copy)]
struct Odds {
    /// `1 / E_j`.
    per_strength: f64,
    /// The played move's probability.
    winner: f64,
}

impl Odds {
    fn of(contests: &[Contest<'_>], strengths: &[f64]) -> impl Iterator<Item = Self> {
        let sum = |teams: &[Entrant]| teams.iter().map(|team| strengths[team.index()]).sum::<f64>();
        let mut total = 0.0;
        contests.iter().map(move |contest| {
            let winner = strengths[contest.winner.index()];
            // Rounding must not take a running total below one of its terms.
            total = winner.max(total + (sum(contest.entered) - sum(contest.left)));
            Self { per_strength: 1.0 / total, winner: winner / total }
        })
    }
}
