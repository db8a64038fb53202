//! The formula that chooses a child on a judged tree.

use crate::formula::{first_best, width};
use crate::params::Params;
use crate::tree::{Node, Worth};

/// The share of a loss that a visit counts as while it is under way.
const VIRTUAL_LOSS: f32 = 0.5;
/// The visits by which exploration has grown by about a third.
const GROWTH: f32 = 500.0;

/// The usual deviation of rewards under a node of an even game, and the visits that this guess counts for.
const DEVIATION: (f32, f32) = (0.16, 2.0);

/// The index of the child with the highest q + c p sqrt(N) / (n + 1), among the likeliest.
///
/// The nearer the game is to decided, the less rewards differ, so c shrinks with their spread. It grows
/// where they have scattered more than is usual. A move that has not been tried is taken to be worse than its parent, and more so the more has been tried.
pub(super) fn select(parent: &Node, children: &[Node], params: &Params) -> usize {
    let children = &children[..children.len().min(width(parent.visits(), params))];
    let ((ended, _), visits, Worth { mean, deviation, .. }) =
        (parent.settled(), parent.visits() as f32, parent.worth());
    let mean = if ended > 0.0 { 1.0 - mean } else { 0.5 };
    let spread = 2.0 * (mean * (1.0 - mean)).max(0.01).sqrt();
    let growth = 1.0 + 0.45 * libm::logf(1.0 + visits / GROWTH);
    let unusual = deviation / (DEVIATION.0 * spread);
    let scatter = 1.0
        + params.scatter * (((ended * unusual * unusual + DEVIATION.1) / (ended + DEVIATION.1)).sqrt() - 1.0);
    let exploration = params.puct_exploration * spread * scatter * growth * visits.sqrt();
    let prior = |child: &Node| child.sqrt_prior() * child.sqrt_prior();
    let tried: f32 = children.iter().filter(|child| child.visits() > 0).map(prior).sum();
    let untried = mean - params.first_play * spread * tried.sqrt();
    first_best(children.iter().map(|child| {
        let (ended, booked) = child.settled();
        let (count, mean) = if ended > 0.0 { (ended, child.worth().mean) } else { (1.0, untried) };
        mean * count / (count + VIRTUAL_LOSS * booked) + exploration * prior(child) / (1.0 + ended + booked)
    }))
}
