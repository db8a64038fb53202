//! Games played from planted weights, and the model's formulas written out slowly.

mod bags;
mod evaluation;
mod full;
mod going_on;
mod learning;
mod scale;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use sodan_go::fast::{Board, FULL, Point};
use sodan_go::{Game, Move, Size};
use sodan_knowledge::{Features, MemberWeights, Pattern, Weights};

use crate::contests::Tournament;
use crate::example::Example;
use crate::{Corpus, Evaluation, FeatureSet, Options, Plan, Trained, Training, Workspace};

pub(crate) fn corpus(games: &[Example]) -> Corpus {
    Corpus::of(games, &Workspace::default()).unwrap()
}

fn tournament(games: &[Example], features: FeatureSet) -> Tournament {
    let corpus = corpus(games);
    Tournament::new(&corpus, &corpus.games.iter().collect::<Vec<_>>(), features).unwrap()
}

fn trained(games: &[Example], options: Options) -> Trained {
    Training::new(&Plan::new(&corpus(games), options).unwrap()).finish().unwrap()
}

fn evaluate(weights: &Weights, games: &[Example]) -> Evaluation {
    Evaluation::new(weights.members(), &corpus(games)).unwrap()
}

/// Every legal move's features, and which move was played.
struct Position {
    moves: Vec<Features>,
    played: usize,
    /// The number of moves before it.
    before: usize,
}

impl Position {
    fn probabilities(&self, strength: impl Fn(Features) -> f64) -> Vec<f64> {
        let total: f64 = self.moves.iter().map(|&features| strength(features)).sum();
        self.moves.iter().map(|&features| strength(features) / total).collect()
    }
}

/// Pattern weights from 1/4 to 4, and proximity weights of 6, 3 and 1.
pub(crate) fn planted(seed: u64) -> MemberWeights {
    let mut random = Pcg64::seed_from_u64(seed);
    let pattern = |_: Pattern| 4_f32.powf(random.random_range(-1.0..1.0));
    MemberWeights::from_fn(pattern, |proximity| [6.0, 3.0, 1.0][proximity as usize]).unwrap()
}

fn play(weights: &MemberWeights, games: usize) -> (Vec<Example>, Vec<Position>) {
    play_by(games, |board, point| weights.strength(Features::of(board, board.to_move(), point).unwrap()))
}

/// Games on 7x7 in which each move is drawn by its `strength`, but for a pass now and then.
fn play_by(
    games: usize,
    strength: impl Fn(&Board<FULL>, Point<FULL>) -> f32,
) -> (Vec<Example>, Vec<Position>) {
    let mut random = Pcg64::seed_from_u64(7);
    let (mut examples, mut positions) = (Vec::new(), Vec::new());
    for _ in 0..games {
        let mut game = Game::new(Size::new(7).unwrap());
        for before in 0..50 {
            let (board, color) = (game.board(), game.to_move());
            let legal = board.points().filter_map(|point| Some((point, Features::of(board, color, point)?)));
            let legal: Vec<_> = legal.enumerate().collect();
            let drawn = legal.choose_weighted(&mut random, |&(_, (point, _))| strength(board, point));
            let mut played = Move::Pass;
            if let Some(&(place, (point, _))) = drawn.ok().filter(|_| !random.random_ratio(1, 30)) {
                let moves = legal.iter().map(|&(_, (_, features))| features).collect();
                positions.push(Position { moves, played: place, before });
                played = Move::Play(point.vertex());
            }
            game.replay(color, played).unwrap();
        }
        examples.extend(Example::new(&game));
    }
    (examples, positions)
}
