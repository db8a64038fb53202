//! How well weights predict the moves of games, and how much the members differ.

use rayon::prelude::*;
use sodan_knowledge::{Features, MemberWeights, Pattern};

use crate::example::Example;
use crate::{Corpus, Error};

/// How many games one task judges: fixed, so that rounding does not depend on the threads.
const GAMES_PER_TASK: usize = 32;
/// Bounds the sums that wait to be added.
const TASKS_PER_WAVE: usize = 64;
/// So many moves of a game are judged together.
pub(crate) const STRETCH: usize = 10;

/// How well one model predicts the played moves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Accuracy {
    /// How often the played move is the likeliest, from 0 to 1. A tie among n moves counts 1/n.
    pub top1: f64,
    /// The mean natural logarithm of the played move's probability.
    pub log_likelihood: f64,
}

/// The mixture's top-1 in one stretch of the games.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stretch {
    pub positions: usize,
    pub hits: f64,
}

/// The figures of a set of weights on a corpus.
#[derive(Clone, Debug, PartialEq)]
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
    pub(crate) by_move: Vec<Stretch>,
    /// Each game's positions, and the mixture's sums over them.
    pub(crate) by_game: Vec<(usize, Accuracy)>,
    /// For each member and each one before it, the positions in which their first choices differ.
    splits: Vec<Vec<usize>>,
}

impl Evaluation {
    /// Judges the members' [`priors`](MemberWeights::priors) on every position of `corpus`.
    ///
    /// # Errors
    /// If the corpus's workspace fails.
    ///
    /// # Panics
    /// With no member.
    pub fn new(members: &[MemberWeights], corpus: &Corpus) -> Result<Self, Error> {
        let mut sums = Self::zero(members.len());
        for wave in corpus.games.chunks(TASKS_PER_WAVE * GAMES_PER_TASK) {
            let parts =
                wave.par_chunks(GAMES_PER_TASK).map(|games| Ok(Self::sums(members, &corpus.load(games)?)));
            parts.collect::<Result<Vec<_>, Error>>()?.iter().for_each(|part| sums.add(part));
        }
        let (positions, pairs) = (sums.positions.max(1) as f64, members.len() * (members.len() - 1) / 2);
        for sum in sums.members.iter_mut().chain([&mut sums.mixture]) {
            *sum = Accuracy { top1: sum.top1 / positions, log_likelihood: sum.log_likelihood / positions };
        }
        sums.disagreement =
            sums.splits.iter().flatten().sum::<usize>() as f64 / positions / pairs.max(1) as f64;
        Ok(sums)
    }

    /// How often these two members' first choices differ, from 0 to 1.
    pub(crate) fn disagreement_of(&self, a: usize, b: usize) -> f64 {
        self.splits[a.max(b)]
            .get(a.min(b))
            .map_or(0.0, |&splits| splits as f64 / self.positions.max(1) as f64)
    }

    fn zero(members: usize) -> Self {
        Self {
            positions: 0,
            mixture: Accuracy::default(),
            members: vec![Accuracy::default(); members],
            disagreement: 0.0,
            by_move: Vec::new(),
            by_game: Vec::new(),
            splits: (0..members).map(|earlier| vec![0; earlier]).collect(),
        }
    }

    fn add(&mut self, part: &Self) {
        self.positions += part.positions;
        self.mixture.add(part.mixture);
        self.by_game.extend(&part.by_game);
        self.members.iter_mut().zip(&part.members).for_each(|(sum, &term)| sum.add(term));
        self.splits
            .iter_mut()
            .flatten()
            .zip(part.splits.iter().flatten())
            .for_each(|(sum, term)| *sum += term);
        part.by_move.iter().enumerate().for_each(|(index, &term)| self.add_to_stretch(index, term));
    }

    fn add_to_stretch(&mut self, index: usize, term: Stretch) {
        self.by_move.resize(self.by_move.len().max(index + 1), Stretch::default());
        self.by_move[index].positions += term.positions;
        self.by_move[index].hits += term.hits;
    }

    /// The figures as sums over the positions and pairs.
    fn sums(members: &[MemberWeights], games: &[Example]) -> Self {
        let mut sums = Self::zero(members.len());
        let (mut moves, mut own, mut mixture, mut choices) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for game in games {
            let mut of_game = (0, Accuracy::default());
            game.for_each_numbered(|before, board, color, played| {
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
                for ((sum, splits), member) in sums.members.iter_mut().zip(&mut sums.splits).zip(members) {
                    own.clear();
                    own.extend(moves.iter().map(|&(_, rated)| f64::from(rated.prior(member))));
                    let verdict = Verdict::new(&own, played);
                    sum.add(verdict.accuracy);
                    mixture.iter_mut().zip(&own).for_each(|(mixed, own)| *mixed += own / verdict.total);
                    for (splits, &other) in splits.iter_mut().zip(&choices) {
                        *splits += usize::from(other != verdict.choice);
                    }
                    choices.push(verdict.choice);
                }
                let accuracy = Verdict::new(&mixture, played).accuracy;
                sums.mixture.add(accuracy);
                sums.add_to_stretch(before / STRETCH, Stretch { positions: 1, hits: accuracy.top1 });
                sums.positions += 1;
                of_game.0 += 1;
                of_game.1.add(accuracy);
            });
            sums.by_game.push(of_game);
        }
        sums
    }
}

impl Accuracy {
    fn add(&mut self, other: Self) {
        self.top1 += other.top1;
        self.log_likelihood += other.log_likelihood;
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
