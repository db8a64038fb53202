//! How well weights predict the moves of games, and how much the members differ.

use rayon::prelude::*;
use sodan_knowledge::{Features, MemberWeights, Pattern, Weights};

use crate::Corpus;
use crate::corpus::Example;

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
    /// How often two members' first choices differ, from 0 to 1, over all
    /// positions and pairs. With one member it is 0.
    pub disagreement: f64,
}

impl Evaluation {
    /// Judges the members' [`priors`](MemberWeights::priors) on every position of `corpus`.
    pub fn new(weights: &Weights, corpus: &Corpus) -> Self {
        let members = weights.members();
        let tasks = corpus.games.par_chunks(GAMES_PER_TASK);
        let parts: Vec<_> = tasks.map(|games| Self::sums(members, games)).collect();

        let mut means = Self::zero(members.len());
        means.positions = parts.iter().map(|part| part.positions).sum();
        let share = 1.0 / means.positions.max(1) as f64;
        let pairs = members.len() * (members.len() - 1) / 2;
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
    fn sums(members: &[MemberWeights], games: &[Example]) -> Self {
        let mut sums = Self::zero(members.len());
        let (mut moves, mut own, mut mixture, mut choices) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for game in games {
            game.for_each_position(|board, color, played| {
                moves.clear();
                match members[0].move_model() {
                    Some(model) => model.rate(board, color, |candidate, shared| {
                        moves.push((candidate.point(), Rated::Shared(candidate.pattern(), shared)));
                    }),
                    None => {
                        moves.extend(board.points().filter_map(|point| {
                            Some((point, Rated::Paper(Features::of(board, color, point)?)))
                        }))
                    }
                }
                let played = moves.iter().position(|&(point, _)| point == played).expect("the move is legal");
                mixture.clear();
                mixture.resize(moves.len(), 0.0);
                choices.clear();
                for (sum, member) in sums.members.iter_mut().zip(members) {
                    own.clear();
                    own.extend(moves.iter().map(|&(_, rated)| f64::from(rated.prior(member))));
                    let verdict = Verdict::new(&own, played);
                    sum.add(verdict.accuracy, 1.0);
                    mixture.iter_mut().zip(&own).for_each(|(mixed, own)| *mixed += own / verdict.total);
                    sums.disagreement +=
                        choices.iter().filter(|&&other| other != verdict.choice).count() as f64;
                    choices.push(verdict.choice);
                }
                sums.mixture.add(Verdict::new(&mixture, played).accuracy, 1.0);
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

/// What all members' priors of a move have in common, so that it is found only once.
#[derive(Clone, Copy)]
enum Rated {
    Paper(Features),
    /// The move's pattern, and its strength in the move model.
    Shared(Pattern, f32),
}

impl Rated {
    /// As [`MemberWeights::priors`] gives it.
    fn prior(self, member: &MemberWeights) -> f32 {
        match self {
            Self::Paper(features) => member.strength(features),
            Self::Shared(pattern, strength) => strength * member.accent(pattern).weight(),
        }
    }
}

/// One model's view of one position.
struct Verdict {
    accuracy: Accuracy,
    /// The place of the first of the strongest moves.
    choice: usize,
    /// The strength of all moves.
    total: f64,
}

impl Verdict {
    /// `played` is the played move's place among the `strengths` of all legal moves.
    fn new(strengths: &[f64], played: usize) -> Self {
        let (mut total, mut best, mut choice) = (0.0, 0.0, 0);
        for (place, &strength) in strengths.iter().enumerate() {
            total += strength;
            if strength > best {
                (best, choice) = (strength, place);
            }
        }
        let tied = || strengths.iter().filter(|&&strength| strength == best).count();
        let top1 = if strengths[played] == best { 1.0 / tied() as f64 } else { 0.0 };
        Self { accuracy: Accuracy { top1, log_likelihood: (strengths[played] / total).ln() }, choice, total }
    }
}
