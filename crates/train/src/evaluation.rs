//! How well weights predict the moves of games, and how much the members differ.

use rayon::prelude::*;
use sodan_knowledge::{Features, MemberWeights, Weights};

use crate::Corpus;
use crate::corpus::Example;
use crate::team::Team;

/// How many games one task judges: fixed, so that rounding does not depend on the threads.
const GAMES_PER_TASK: usize = 32;

/// How well one model predicts the played moves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// How often the played move is the likeliest, from 0 to 1. A tie among n moves counts 1/n.
    pub top1: f64,
    /// The mean natural logarithm of the played move's probability.
    pub log_likelihood: f64,
}

/// The figures of a set of weights on a corpus.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The number of positions, which leaves out passes.
    pub positions: usize,
    /// The accuracy of the mean of the members' probabilities.
    pub mixture: Accuracy,
    /// Each member's accuracy.
    pub members: Vec<Accuracy>,
    /// How often two members' first choices differ in their features, from 0 to 1, over all
    /// positions and pairs. With one member it is 0.
    pub disagreement: f64,
}

impl Evaluation {
    /// Judges `weights` on every position of `corpus`.
    pub fn new(weights: &Weights, corpus: &Corpus) -> Self {
        let strengths = |member: &MemberWeights| {
            let strength = |(pattern, near)| f64::from(member.pattern(pattern) * member.proximity(near));
            Team::all().map(strength).collect()
        };
        let strengths: Vec<Vec<f64>> = weights.members().iter().map(strengths).collect();
        let tasks = corpus.games.par_chunks(GAMES_PER_TASK);
        let parts: Vec<_> = tasks.map(|games| Self::sums(&strengths, games)).collect();

        let mut means = Self::zero(strengths.len());
        means.positions = parts.iter().map(|part| part.positions).sum();
        let share = 1.0 / means.positions.max(1) as f64;
        let pairs = strengths.len() * (strengths.len() - 1) / 2;
        for part in parts {
            means.mixture.add(part.mixture, share);
            means.members.iter_mut().zip(part.members).for_each(|(mean, sum)| mean.add(sum, share));
            means.disagreement += part.disagreement * share / pairs.max(1) as f64;
        }
        means
    }

    fn zero(members: usize) -> Self {
        let members = vec![Accuracy::default(); members];
        Self { positions: 0, mixture: Accuracy::default(), members, disagreement: 0.0 }
    }

    /// The figures as sums over the positions and pairs.
    fn sums(strengths: &[Vec<f64>], games: &[Example]) -> Self {
        let mut sums = Self::zero(strengths.len());
        let mut field = Field { teams: Vec::new(), moves: vec![0; Team::COUNT] };
        let (mut own, mut mixture, mut choices) = (Vec::new(), Vec::new(), Vec::new());
        for game in games {
            game.for_each_position(|board, color, winner| {
                field.fill(board.points().filter_map(|point| Features::of(board, color, point)));
                mixture.clear();
                mixture.resize(field.teams.len(), 0.0);
                choices.clear();
                for (sum, strengths) in sums.members.iter_mut().zip(strengths) {
                    own.clear();
                    own.extend(field.teams.iter().map(|team| strengths[team.index()]));
                    let verdict = field.judge(&own, winner);
                    sum.add(verdict.accuracy, 1.0);
                    mixture.iter_mut().zip(&own).for_each(|(mixed, own)| *mixed += own / verdict.total);
                    sums.disagreement +=
                        choices.iter().filter(|&&other| other != verdict.choice).count() as f64;
                    choices.push(verdict.choice);
                }
                sums.mixture.add(field.judge(&mixture, winner).accuracy, 1.0);
                sums.positions += 1;
            });
        }
        sums
    }
}

impl Accuracy {
    fn add(&mut self, other: Self, factor: f64) {
        self.top1 += factor * other.top1;
        self.log_likelihood += factor * other.log_likelihood;
    }
}

/// A position's legal moves, gathered by team.
struct Field {
    /// The teams that have a move, ascending.
    teams: Vec<Team>,
    /// Every team's number of moves.
    moves: Vec<u16>,
}

/// One model's view of one position.
struct Verdict {
    accuracy: Accuracy,
    /// The first of the strongest teams.
    choice: Team,
    /// The strength of all moves.
    total: f64,
}

impl Field {
    fn fill(&mut self, moves: impl Iterator<Item = Features>) {
        self.teams.drain(..).for_each(|team| self.moves[team.index()] = 0);
        for team in moves.map(Team::new) {
            if self.moves[team.index()] == 0 {
                self.teams.push(team);
            }
            self.moves[team.index()] += 1;
        }
        self.teams.sort_unstable();
    }

    /// `strengths` has one move's strength for each of `teams`.
    fn judge(&self, strengths: &[f64], winner: Team) -> Verdict {
        let (mut total, mut played) = (0.0, 0.0);
        let (mut best, mut choice, mut tied) = (0.0, winner, 0.0);
        for (&team, &strength) in self.teams.iter().zip(strengths) {
            let moves = f64::from(self.moves[team.index()]);
            total += moves * strength;
            if strength > best {
                (best, choice, tied) = (strength, team, moves);
            } else if strength == best {
                tied += moves;
            }
            if team == winner {
                played = strength;
            }
        }
        let top1 = if played == best { 1.0 / tied } else { 0.0 };
        Verdict { accuracy: Accuracy { top1, log_likelihood: (played / total).ln() }, choice, total }
    }
}
