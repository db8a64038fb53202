//! The board that a search starts from, with what is fenced off or decided on it.

use sodan_go::fast::{Board, Grid, Point, Safety};
use sodan_go::{ByColor, Color};

use crate::Position;
use crate::tree::Step;

pub(crate) struct Start<const S: usize> {
    pub board: Board<S>,
    /// What is unconditionally alive, if anything, and the board with that played out.
    pub settled: Option<(Safety<S>, Board<S>)>,
    pub is_steady: bool,
    /// The ply from which a side may play on a point.
    opens: ByColor<Grid<u16, S>>,
}

impl<const S: usize> Start<S> {
    /// `position`'s side is to move even if it is not its turn.
    pub fn new(Position { game, color, fences, is_steady, .. }: &Position, knows_safety: bool) -> Self {
        let mut board = game.board().restride::<S>();
        if board.to_move() != *color {
            board.pass(!*color);
        }
        let mut opens = ByColor::from_fn(|_| Grid::filled(0));
        for fence in fences {
            for point in fence.points.iter().filter_map(|&vertex| board.point(vertex)) {
                opens[fence.color][point] = fence.plies.max(opens[fence.color][point]);
            }
        }
        let safety = knows_safety.then(|| board.safety(game.rules())).filter(|it| !it.regions().is_empty());
        for (owner, region) in safety.iter().flat_map(Safety::regions) {
            // The rules, or the opponent, may want dead stones captured.
            let has_dead = region.iter().any(|&point| board.stone(point).is_some());
            for side in Color::ALL.into_iter().filter(|side| side != owner || !has_dead) {
                region.iter().for_each(|&point| opens[side][point] = u16::MAX);
            }
        }
        let sealed = safety.as_ref().map(|safety| board.sealed(safety));
        Self { settled: safety.zip(sealed), board, is_steady: *is_steady, opens }
    }

    /// Whether the tree may have a stone of `color` on `point`, after so many moves.
    #[inline]
    pub fn allows(&self, color: Color, point: Point<S>, ply: usize) -> bool {
        ply >= self.opens[color][point].into()
    }

    /// The board for playouts, in which nothing that is decided can change.
    #[inline]
    pub fn sealed(&self) -> &Board<S> {
        self.settled.as_ref().map_or(&self.board, |it| &it.1)
    }
}

/// Plays a move of the tree on a sealed board, where one that lies in a safe region is as good as a pass.
#[inline]
pub(crate) fn follow<const S: usize>(board: &mut Board<S>, step: Step) {
    let color = board.to_move();
    match step.point().filter(|&point| board.is_legal(color, point)) {
        Some(point) => board.play(color, point),
        None => board.pass(color),
    }
}
