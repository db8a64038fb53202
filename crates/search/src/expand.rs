//! The moves that a node gets as children, and their priors.

use sodan_go::fast::{Board, Point};
use sodan_knowledge::MemberWeights;

use crate::params::{Params, is_on};
use crate::stream::Stream;
use crate::tree::{Child, Step};

/// The strength of a pass, against 1 for an average move.
const PASS_STRENGTH: f32 = 0.01;

/// Lists a pass and the legal moves that are `allowed` and fill no own eye, in the order in which
/// to try them: by their priors, or at random for plain UCT, which uses none.
pub(crate) fn list_children<const S: usize>(
    board: &Board<S>,
    allowed: impl Fn(Point<S>) -> bool,
    weights: &MemberWeights,
    params: &Params,
    stream: &mut Stream,
    children: &mut Vec<Child>,
) {
    let color = board.to_move();
    children.clear();
    weights.priors(board, |point, strength| {
        if !board.code(point).is_eye(color) && allowed(point) {
            children.push((Step::to(point), strength));
        }
    });
    children.push((Step::PASS, PASS_STRENGTH));
    let total: f32 = children.iter().map(|(_, strength)| strength).sum();
    for (_, strength) in children.iter_mut() {
        *strength /= total;
    }
    stream.shuffle(children);
    if is_on(params.rave) {
        children.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
    }
}
