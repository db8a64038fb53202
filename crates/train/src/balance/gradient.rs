//! What one game says about the playout weights.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use sodan_go::Color;
use sodan_go::fast::{Board, FULL, Point};
use sodan_search::Rehearsal;

use super::corrections::{Factors, Gradient};
use crate::example::Example;

/// Each is about the squared gradients that a feature gathers before its steps reach their full size.
pub(super) const IMITATION_DAMPING: f32 = 30.0;
pub(super) const FORESIGHT_DAMPING: f32 = 1000.0;

/// The moves between two positions that are played out, and the playouts of each.
const STRIDE: usize = 24;
const PLAYOUTS: usize = 6;
/// The part of a position's target that comes from beyond the next such position, as in TD(lambda).
const LAMBDA: f32 = 0.7;
/// At 1 only the playouts' mean is to be right; at 0 each playout is, which also lessens their noise.
const MEAN_SHARE: f32 = 0.8;
/// A move answers for the points up to so many lines away.
const REACH: usize = 3;

/// A number for each point, by row and column.
type Map = [[f32; FULL]; FULL];

/// The gradient of the log-likelihood of the game's moves, from one draw in each position.
pub(super) fn imitation(policy: &Rehearsal, game: &Example) -> Gradient {
    let (mut gradient, mut seeds) = (Gradient::new(), Pcg64::seed_from_u64(game.fingerprint));
    game.for_each_position(|board, color, played| {
        if let Some(drawn) = policy.draw(board, seeds.next_u64()).filter(|_| board.to_move() == color) {
            let [played, drawn] = Factors::of(board, [played, drawn]);
            gradient.add(played, 1.0);
            gradient.add(drawn, -1.0);
        }
    });
    gradient
}

/// The gradient that brings the ownership in each position's playouts nearer to that in later
/// positions' playouts, which have the players' own moves behind them.
pub(super) fn foresight(policy: &Rehearsal, game: &Example) -> Gradient {
    let (mut gradient, mut seeds) = (Gradient::new(), Pcg64::seed_from_u64(game.fingerprint));
    let (mut boards, mut target) = (Vec::new(), None::<Map>);
    game.for_each_numbered(|before, board, _, _| {
        if (game.length() - 1 - before).is_multiple_of(STRIDE) {
            boards.push(board.clone());
        }
    });
    for board in boards.iter().rev() {
        let playouts: [_; PLAYOUTS] = std::array::from_fn(|_| Playout::new(policy, board, seeds.next_u64()));
        let sum = map(|row, column| playouts.iter().map(|playout| playout.owners[row][column]).sum());
        if let Some(target) = &target {
            for playout in &playouts {
                let merit = map(|row, column| {
                    let own = playout.owners[row][column];
                    // A baseline that had this playout in it would bias the gradient.
                    let others = (sum[row][column] - own) / (PLAYOUTS - 1) as f32;
                    (target[row][column] - MEAN_SHARE * others) * (own - others)
                });
                playout.credit(&within_reach(&merit), &mut gradient);
            }
        }
        target = Some(map(|row, column| {
            let mean = sum[row][column] / PLAYOUTS as f32;
            target.as_ref().map_or(mean, |later| mean + LAMBDA * (later[row][column] - mean))
        }));
    }
    gradient
}

struct Playout {
    /// Each move that was played, and a rival that might have been.
    choices: Vec<[(Point<FULL>, Factors); 2]>,
    /// 1 for Black and -1 for White.
    owners: Map,
}

impl Playout {
    fn new(policy: &Rehearsal, start: &Board<FULL>, seed: u64) -> Self {
        let (mut board, mut choices) = (start.clone(), Vec::with_capacity(2 * start.size().area()));
        policy.play_out(&mut board, seed, |board, played, rival| {
            if played != rival {
                let factors = Factors::of(board, [played, rival]);
                choices.push([(played, factors[0]), (rival, factors[1])]);
            }
        });
        let mut owners = Map::default();
        for point in board.points() {
            let has = |color| f32::from(board.code(point).belongs_to(color));
            owners[point.vertex().row()][point.vertex().column()] = has(Color::Black) - has(Color::White);
        }
        Self { choices, owners }
    }

    /// The policy gradient, with each point's `merit` as the reward of the moves on it.
    fn credit(&self, merit: &Map, gradient: &mut Gradient) {
        for choice in &self.choices {
            for (&(point, factors), sign) in choice.iter().zip([1.0, -1.0]) {
                gradient.add(factors, sign * merit[point.vertex().row()][point.vertex().column()]);
            }
        }
    }
}

fn map(value: impl Fn(usize, usize) -> f32) -> Map {
    std::array::from_fn(|row| std::array::from_fn(|column| value(row, column)))
}

/// The sum over the square around each point.
fn within_reach(values: &Map) -> Map {
    let span = |line: usize| line.saturating_sub(REACH)..FULL.min(line + REACH + 1);
    let across = map(|row, column| values[row][span(column)].iter().sum());
    map(|row, column| across[span(row)].iter().map(|sums| sums[column]).sum())
}
