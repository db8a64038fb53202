//! A finished review: the votes, the verdict on each move, and their sums.

use sodan_go::{Color, Move};

use crate::Engine;
use crate::review::examine::{Case, Findings};
use crate::review::loss::{self, Mark};
use crate::review::plan::Plan;
use crate::review::vote::Vote;

/// The length of the list of the biggest mistakes.
const BIGGEST: usize = 10;
/// A side that misses one point again within so many moves is still making the same mistake.
const EPISODE: usize = 12;

/// What the council made of a game. It displays as a short summary.
#[derive(Debug)]
pub struct Review {
    pub(crate) plan: Plan,
    pub(crate) members: usize,
    pub(crate) seed: u64,
    /// By the number of moves that lead to the position.
    pub(crate) votes: Vec<Option<Vote>>,
    /// By the move's number.
    cases: Vec<Option<Case>>,
    /// By how many points two looks at one move typically differed.
    pub(crate) noise: Option<f32>,
}

/// The judgement of one move.
#[derive(Clone, Copy)]
pub(crate) struct Verdict<'a> {
    pub number: usize,
    pub played: Move,
    /// The vote on what to play here.
    pub vote: &'a Vote,
    pub case: &'a Case,
    pub mark: Option<Mark>,
}

/// The sum of one side's verdicts.
pub(crate) struct Account {
    pub moves: usize,
    pub agreed: usize,
    pub mean_points: f32,
    /// In the order of [`Mark::ALL`].
    pub marks: [usize; 3],
}

impl Review {
    pub(crate) fn new(plan: Plan, engine: &Engine, Findings { votes, cases }: Findings) -> Self {
        let noise = loss::noise(cases.iter().flatten().map(|case| &case.looks));
        Self { plan, members: engine.seats().len(), seed: engine.options().council.seed, votes, cases, noise }
    }

    /// The verdict on a move, counted from 1, if it was judged.
    pub(crate) fn verdict(&self, number: usize) -> Option<Verdict<'_>> {
        let case = self.cases[number].as_ref()?;
        let (vote, (_, played)) = (case.vote.as_ref()?, self.plan.game().moves()[number - 1]);
        Some(Verdict { number, played, vote, case, mark: case.looks.mark(self.noise.unwrap_or_default()) })
    }

    pub(crate) fn verdicts(&self) -> impl Iterator<Item = Verdict<'_>> {
        (0..self.cases.len()).filter_map(|number| self.verdict(number))
    }

    /// The worst of the marked moves, the worst first, with only the worst of each episode.
    pub(crate) fn biggest_mistakes(&self) -> Vec<Verdict<'_>> {
        let mut marked: Vec<_> = self.verdicts().filter(|verdict| verdict.mark.is_some()).collect();
        let severity = |verdict: &Verdict<'_>| verdict.case.looks.loss().cost();
        marked.sort_by(|a, b| b.mark.cmp(&a.mark).then(severity(b).total_cmp(&severity(a))));
        let mut biggest: Vec<Verdict<'_>> = Vec::new();
        for verdict in marked {
            let is_same = |listed: &Verdict<'_>| {
                (listed.vote.color, listed.case.rival) == (verdict.vote.color, verdict.case.rival)
                    && listed.number.abs_diff(verdict.number) <= EPISODE
            };
            if biggest.len() < BIGGEST && !biggest.iter().any(is_same) {
                biggest.push(verdict);
            }
        }
        biggest
    }

    /// `None` if no move of this side was judged.
    pub(crate) fn account(&self, color: Color) -> Option<Account> {
        let own: Vec<_> = self.verdicts().filter(|verdict| verdict.vote.color == color).collect();
        let points: f32 = own.iter().map(|verdict| verdict.case.looks.mean().points).sum();
        (!own.is_empty()).then(|| Account {
            moves: own.len(),
            agreed: own.iter().filter(|verdict| verdict.case.looks.is_agreed()).count(),
            mean_points: (points / own.len() as f32).max(0.0),
            marks: Mark::ALL.map(|mark| own.iter().filter(|verdict| verdict.mark == Some(mark)).count()),
        })
    }

    /// The vote on how to go on, if the game is unfinished and was reviewed to its end.
    pub(crate) fn next(&self) -> Option<&Vote> {
        let (game, record) = (self.plan.game(), &self.plan.record);
        let is_open = game.moves().is_empty() || game.passes() < 2 && record.result().is_none();
        self.votes.last()?.as_ref().filter(|_| is_open)
    }
}
