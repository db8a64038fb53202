//! One pass over the contests: the sums that an MM step needs.

use rayon::prelude::*;

use crate::Error;
use crate::contests::{Contest, Tournament};
use crate::spool::Slot;
use crate::team::Entrant;

/// The most memory for the blocks being summed and the tallies that wait to be added.
const WAVE_BYTES: usize = 64 << 20;
/// About what a block takes.
const BLOCK_BYTES: usize = 2 << 20;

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
    pub fn of(tournament: &Tournament, strengths: &[Vec<f64>], lambda: f64) -> Result<Vec<Self>, Error> {
        let mut totals = vec![Self::zero(strengths[0].len()); strengths.len()];
        let bytes = BLOCK_BYTES + strengths.len() * strengths[0].len() * size_of::<[f64; 2]>();
        for wave in tournament.blocks.chunks((WAVE_BYTES / bytes).max(1)) {
            let parts = wave.par_iter().map(|&block| Self::of_block(tournament, block, strengths, lambda));
            for part in parts.collect::<Result<Vec<_>, _>>()? {
                totals.iter_mut().zip(&part).for_each(|(total, part)| total.add(part));
            }
        }
        Ok(totals)
    }

    fn of_block(
        tournament: &Tournament,
        block: Slot,
        strengths: &[Vec<f64>],
        lambda: f64,
    ) -> Result<Vec<Self>, Error> {
        let mut tallies = vec![Self::zero(strengths[0].len()); strengths.len()];
        let (mut odds, mut mixture) = (vec![Vec::new(); strengths.len()], Vec::new());
        tournament.for_each_series(block, |contests| {
            mixture.clear();
            mixture.resize(contests.len(), 0.0);
            for (odds, strengths) in odds.iter_mut().zip(strengths) {
                odds.clear();
                odds.extend(Odds::of(contests, strengths));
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
        })?;
        Ok(tallies)
    }
}

/// The mean logarithm of the winners' probabilities, given the teams' strengths.
pub(crate) fn log_likelihood(tournament: &Tournament, strengths: &[f64]) -> Result<f64, Error> {
    let mut sum = 0.0;
    for &block in &tournament.blocks {
        tournament.for_each_series(block, |contests| {
            sum += Odds::of(contests, strengths).map(|odds| odds.winner.ln()).sum::<f64>();
        })?;
    }
    Ok(sum / tournament.contests.max(1) as f64)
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
