//! The formulas that choose a child on the way down the tree.

use crate::focus::Focus;
use crate::params::Params;
use crate::tree::Node;

/// The index of the child to try next, under a parent with so many `visits`.
#[inline]
pub(crate) fn select(children: &[Node], visits: u32, focus: &Focus, params: &Params) -> usize {
    if params.rave {
        let exploration = params.prior_exploration * (visits as f32).sqrt();
        first_best(
            children.iter().take(width(visits, params)).map(|child| rave(child, exploration, focus, params)),
        )
    } else {
        // The system's logarithm may differ in the last bit, and seeded games must not.
        let exploration = params.uct_exploration * libm::logf(visits.max(1) as f32).sqrt();
        first_best(children.iter().map(|child| ucb1(child, exploration)))
    }
}

/// How many of its children, likeliest first, a node with so many `visits` chooses among.
#[inline]
pub(crate) fn width(visits: u32, params: &Params) -> usize {
    (params.width + params.widening * (visits / 4).max(1).ilog2() as f32) as usize
}

#[inline]
pub(crate) fn first_best(values: impl Iterator<Item = f32>) -> usize {
    let mut best = (0, f32::NEG_INFINITY);
    for (index, value) in values.enumerate() {
        if value > best.1 {
            best = (index, value);
        }
    }
    best.0
}

/// mean + c sqrt(ln N / n), after every move has been tried once.
#[inline]
fn ucb1(child: &Node, exploration: f32) -> f32 {
    let own = child.tally();
    if own.count == 0.0 { f32::INFINITY } else { (own.wins + exploration * own.count.sqrt()) / own.count }
}

/// (1 - beta) mean + beta RAVE + bias, with beta = r / (r + n + r n / k), as Gelly and Silver have it.
#[inline]
fn rave(child: &Node, exploration: f32, focus: &Focus, params: &Params) -> f32 {
    let (own, rave) = (child.tally(), child.rave());
    let (rave_count, rave_wins) = (rave.count + params.rave_start, rave.wins + 0.5 * params.rave_start);
    let own_weight = 1.0 + rave_count / params.rave_equivalence;
    let value = (rave_wins + own.wins * own_weight) / (rave_count + own.count * own_weight);
    let fading_prior = focus.on(child.step()) * child.sqrt_prior() / (own.count + 1.0).sqrt();
    value + fading_prior * (params.prior_bias + exploration * fading_prior)
}
