//! The moves that a node gets as children, and their priors.

use std::cmp::Reverse;

use sodan_go::fast::{Board, Point, SelfAtari};
use sodan_knowledge::MemberWeights;

use crate::focus::Focus;
use crate::params::Params;
use crate::stream::Stream;
use crate::tree::{Child, Step};

/// Records hold no passes to learn this from.
const PASS_PRIOR: f32 = 0.0005;
const FEW_MOVES: usize = 8;

/// Lists the legal moves that are `allowed` and fill no own eye, with their probabilities.
pub(crate) fn list_moves<const S: usize>(
    board: &Board<S>,
    allowed: impl Fn(Point<S>) -> bool,
    weights: &MemberWeights,
    children: &mut Vec<Child>,
) {
    children.clear();
    weights.priors(board, |point, strength| {
        if is_child(board, point, &allowed) {
            children.push((Step::to(point), strength));
        }
    });
    normalise(children);
}

/// The same moves, without the time that their probabilities take.
pub(crate) fn list_unrated<const S: usize>(
    board: &Board<S>,
    allowed: impl Fn(Point<S>) -> bool,
    children: &mut Vec<Child>,
) {
    let is_move = |&it: &Point<S>| board.is_legal(board.to_move(), it) && is_child(board, it, &allowed);
    children.clear();
    children.extend(board.points().filter(is_move).map(|point| (Step::to(point), 0.0)));
}

/// Of a legal move.
#[inline]
fn is_child<const S: usize>(board: &Board<S>, point: Point<S>, allowed: impl Fn(Point<S>) -> bool) -> bool {
    !board.code(point).is_eye(board.to_move()) && allowed(point)
}

/// Adds a pass, and puts all in the order in which to try them: by their priors under `focus`, or at
/// random for plain UCT, which uses none.
pub(crate) fn arrange<const S: usize>(
    board: &Board<S>,
    focus: &Focus,
    params: &Params,
    stream: &mut Stream,
    children: &mut Vec<Child>,
) {
    let color = board.to_move();
    let mut pass_prior = PASS_PRIOR;
    // Where little is left, a move that would ruin a seki is the reason to pass.
    if params.rave && children.len() <= FEW_MOVES {
        for (step, prior) in children.iter_mut() {
            if step.point().is_some_and(|point| board.self_atari(color, point) == Some(SelfAtari::LiveShape))
            {
                pass_prior += 0.99 * *prior;
                *prior *= 0.01;
            }
        }
    }
    children.push((Step::PASS, pass_prior));
    if params.rave {
        // A positive float's bits order as it does, and the step settles ties alike everywhere.
        children.sort_unstable_by_key(|&(step, prior)| {
            let weight = prior * focus.on(step) * focus.on(step);
            Reverse(u64::from(weight.to_bits()) << 16 | step.index() as u64)
        });
    } else {
        stream.shuffle(children);
    }
}

/// Raises the priors to a power, and makes probabilities of them again.
pub(crate) fn sharpen(children: &mut [Child], power: f32) {
    if power == 1.0 {
        return;
    }
    for (_, prior) in children.iter_mut() {
        *prior = libm::powf(*prior, power);
    }
    normalise(children);
}

fn normalise(children: &mut [Child]) {
    let total: f32 = children.iter().map(|(_, prior)| prior).sum();
    for (_, prior) in children {
        *prior /= total;
    }
}
