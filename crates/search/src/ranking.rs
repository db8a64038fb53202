//! How a member ranks the root's moves.

use sodan_go::Move;

use crate::grove::Grove;
use crate::params::Params;
use crate::root::Root;
use crate::tree::{Node, Step, Tally, Tree};

const MAX_VARIATION: usize = 16;
/// By how much a pass must beat the best move to rank above it. Once a game is decided every move
/// wins, a pass too; but only in a seki or on a full board is a pass really the better move.
const PASS_MARGIN: f32 = 0.1;

/// A move at the root, as one member sees it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// The move.
    pub first: Move,
    /// The playouts through it, from this member's tree.
    pub visits: u64,
    /// The mover's chance of winning after it.
    pub value: f32,
    /// Its probability before any search.
    pub prior: f32,
    /// The move, and the most visited replies.
    pub variation: Vec<Move>,
}

struct Entry<'a> {
    node: &'a Node,
    visits: u64,
    value: f32,
}

/// The best `count` moves of the member at `desk`, best first.
///
/// Alone on its tree, a member goes by visits. On a shared tree the visits are everybody's, so it
/// chooses among the most visited moves by its own playouts' results, shrunk toward everybody's.
pub(crate) fn rank(grove: &Grove, desk: usize, root: &dyn Root, params: &Params, count: usize) -> Vec<Line> {
    let is_shared = grove.rota.members.len() > 1;
    let children = grove.tree.children(grove.tree.root());
    let mut entries: Vec<_> = (children.iter().enumerate())
        .map(|(index, node)| {
            let common = node.tally().mean_or(0.5);
            if !is_shared {
                return Entry { node, visits: node.visits().into(), value: common };
            }
            let counts = || grove.workers.iter().map(|worker| worker.desks[desk].counts[index]);
            let visits: u64 = counts().map(|count| count.visits).sum();
            let own =
                Tally { count: visits as f32, wins: counts().map(|count| count.wins).sum::<f64>() as f32 };
            Entry { node, visits, value: common + params.ballot_trust * (own.mean_or(common) - common) }
        })
        .collect();
    entries.sort_by(|a, b| {
        let by_value = || b.node.tally().wins.total_cmp(&a.node.tally().wins);
        b.node.visits().cmp(&a.node.visits()).then_with(by_value)
    });

    let pass = entries.iter().position(|entry| entry.node.step() == Step::PASS);
    let pass = pass.map(|place| (place, entries.remove(place)));
    if is_shared && let Some(most) = entries.first().map(|entry| entry.node.visits() as f32) {
        let contenders =
            entries.partition_point(|entry| entry.node.visits() as f32 >= params.ballot_share * most);
        entries[..contenders].sort_by(|a, b| b.value.total_cmp(&a.value));
    }
    if let Some((place, pass)) = pass {
        let is_doubtful = entries.first().is_some_and(|best| pass.value < best.value + PASS_MARGIN);
        entries.insert(place.max(usize::from(is_doubtful)), pass);
    }

    let line = |entry: &Entry<'_>| Line {
        first: root.name(entry.node.step()),
        visits: entry.visits,
        value: entry.value,
        prior: entry.node.root_prior().powi(2),
        variation: variation(&grove.tree, entry.node).map(|step| root.name(step)).collect(),
    };
    entries.iter().take(count).map(line).collect()
}

fn variation<'a>(tree: &'a Tree, first: &'a Node) -> impl Iterator<Item = Step> {
    let reply = |node: &&'a Node| {
        tree.children(node).iter().filter(|child| child.visits() > 1).max_by_key(|child| child.visits())
    };
    std::iter::successors(Some(first), reply).take(MAX_VARIATION).map(Node::step)
}
