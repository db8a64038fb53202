//! Reads whether a run of ataris captures stones that were taken to be alive.

use sodan_go::fast::{Chain, FULL};
use sodan_go::{Color, Vertex};

use super::{Board, Point};

/// The most ataris in a run.
const DEPTH: usize = 4;
/// How many lines from the last atari the next may be.
const REACH: usize = 3;

/// The stones that one side means to keep.
pub(super) struct Garrison<'a> {
    pub color: Color,
    /// Whether a stone on this point is among them.
    pub holds: &'a dyn Fn(Vertex) -> bool,
}

impl Garrison<'_> {
    /// The moves with which the opponent, if it were its turn, would win some of the stones.
    pub fn weaknesses(&self, board: &Board) -> Vec<Point> {
        let mut points: Vec<_> = self.liberties::<1>(board).collect();
        points.retain(|&point| board.is_legal(!self.color, point));
        let ataris = self.ataris(board, None);
        points.extend(ataris.into_iter().filter(|&atari| self.falls_to(board, atari, DEPTH)));
        points
    }

    /// The moves that might mend a weakness.
    pub fn repairs(&self, board: &Board) -> Vec<Point> {
        let short = self.chains(board).filter(|&chain| board.liberties::<3>(chain).len() < 3);
        let mut points = Vec::new();
        for chain in short {
            points.extend(board.rescuing_captures(chain, self.color));
            points.extend(board.liberties::<2>(chain));
        }
        distinct(points)
    }

    fn falls_to(&self, board: &Board, atari: Point, depth: usize) -> bool {
        let mut board = board.clone();
        board.play(!self.color, atari);
        let threatened = || board.chains_beside(atari, self.color).filter(|&it| board.in_atari(it));
        let mut answers: Vec<_> = threatened().filter_map(|chain| board.last_liberty(chain)).collect();
        answers.extend(threatened().flat_map(|chain| board.rescuing_captures(chain, self.color)));
        let is_near = |point: Point| point.vertex().distance(atari.vertex()) <= REACH;
        let holds = |answer: Point| {
            let mut board = board.clone();
            board.play(self.color, answer);
            let is_captured = threatened().any(|chain| self.is_in_atari(&board, chain));
            let goes_on = || {
                let ataris = self.ataris(&board, Some(&is_near));
                ataris.into_iter().any(|next| self.falls_to(&board, next, depth - 1))
            };
            !is_captured && (depth == 1 || !goes_on())
        };
        !distinct(answers).into_iter().filter(|&answer| board.is_legal(self.color, answer)).any(holds)
    }

    /// Whether the stones of a chain from before the last move are now in atari.
    fn is_in_atari(&self, board: &Board, earlier: Chain<FULL>) -> bool {
        board.stones(earlier).next().is_some_and(|stone| {
            let last = board.last_liberty(board.chain(stone));
            last.is_some_and(|point| board.is_legal(!self.color, point))
        })
    }

    fn ataris(&self, board: &Board, filter: Option<&dyn Fn(Point) -> bool>) -> Vec<Point> {
        let points = self.liberties::<2>(board).filter(|&point| filter.is_none_or(|filter| filter(point)));
        distinct(points.filter(|&point| board.is_legal(!self.color, point)).collect())
    }

    /// The liberties of the chains that have exactly `N`.
    fn liberties<const N: usize>(&self, board: &Board) -> impl Iterator<Item = Point> {
        self.chains(board).map(|chain| board.liberties::<3>(chain)).filter(|all| all.len() == N).flatten()
    }

    fn chains(&self, board: &Board) -> impl Iterator<Item = Chain<FULL>> {
        let own = board.points().filter(|&point| board.stone(point) == Some(self.color));
        let heads = own.filter(|&point| board.stones(board.chain(point)).next() == Some(point));
        (heads.map(|head| board.chain(head)))
            .filter(|&chain| board.stones(chain).any(|stone| (self.holds)(stone.vertex())))
    }
}

fn distinct(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_unstable_by_key(|point| point.index());
    points.dedup();
    points
}
