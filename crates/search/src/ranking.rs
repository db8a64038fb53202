//! How a member ranks the root's moves.

use sodan_go::{Color, Move};

use crate::grove::Grove;
use crate::params::Params;
use crate::root::Root;
use crate::scoring::Scoring;
use crate::tree::{Node, Step, Tally, Tree};
use crate::worker::Count;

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
    /// The member's playouts through it.
    pub visits: u64,
    /// The mover's chance of winning after it.
    pub value: f32,
    /// The points by which the mover then leads on average; 0 before any playout.
    pub lead: f32,
    /// Its probability before any search.
    pub prior: f32,
    /// The move, and the most visited replies.
    pub variation: Vec<Move>,
}

struct Entry<'a> {
    tree: &'a Tree,
    node: &'a Node,
    visits: u64,
    value: f32,
    prior: f32,
    /// Of everybody's playouts in this search.
    count: Count,
}

impl Entry<'_> {
    /// What a member votes by. Visits also carry what the priors and RAVE know, and a mean does not,
    /// so a less visited move must be clearly better.
    fn merit(&self, params: &Params) -> f32 {
        self.value - params.ballot_caution / (self.node.visits() as f32).sqrt()
    }
}

/// Each of the root's moves, by the common tally.
fn entries(grove: &Grove) -> impl Iterator<Item = Entry<'_>> {
    let (tree, desks) = (&grove.tree, grove.workers.iter().flat_map(|worker| &worker.desks));
    tree.children(tree.root()).iter().enumerate().map(move |(index, node)| Entry {
        tree,
        node,
        visits: node.visits().into(),
        value: node.tally().mean_or(0.5),
        prior: grove.priors[index],
        count: desks.clone().map(|desk| desk.counts[index]).sum(),
    })
}

pub(crate) struct Ranker<'a> {
    pub root: &'a dyn Root,
    pub params: &'a Params,
    pub scoring: Scoring,
}

impl Ranker<'_> {
    /// The best `count` moves of the member at `desk`, best first.
    ///
    /// Alone on its tree, a member goes by visits. On a shared tree the visits are everybody's, so it
    /// chooses among the most visited moves by its own playouts' results, shrunk toward everybody's.
    pub fn member(&self, grove: &Grove, desk: usize, count: usize) -> Vec<Line> {
        let is_shared = grove.rota.members.len() > 1;
        let mut entries: Vec<_> = entries(grove).collect();
        for (index, entry) in entries.iter_mut().enumerate().filter(|_| is_shared) {
            let own: Count = grove.workers.iter().map(|worker| worker.desks[desk].counts[index]).sum();
            let mean = Tally { count: own.visits as f32, wins: own.wins as f32 }.mean_or(entry.value);
            entry.visits = own.visits;
            entry.value += self.params.ballot_trust * (mean - entry.value);
        }
        entries.sort_by(|a, b| {
            let by_value = || b.node.tally().wins.total_cmp(&a.node.tally().wins);
            b.node.visits().cmp(&a.node.visits()).then_with(by_value)
        });

        let pass = entries.iter().position(|entry| entry.node.step() == Step::PASS);
        let pass = pass.map(|place| (place, entries.remove(place)));
        if is_shared && let Some(most) = entries.first().map(|entry| entry.node.visits() as f32) {
            let least = (self.params.ballot_share * most).max(1.0);
            let contenders = entries.partition_point(|entry| entry.node.visits() as f32 >= least);
            entries[..contenders].sort_by(|a, b| b.merit(self.params).total_cmp(&a.merit(self.params)));
        }
        if let Some((place, pass)) = pass {
            let is_doubtful = entries.first().is_some_and(|best| pass.value < best.value + PASS_MARGIN);
            entries.insert(place.max(usize::from(is_doubtful)), pass);
        }
        entries.iter().take(count).map(|entry| self.line(entry)).collect()
    }

    /// The `count` moves most visited in all trees together, each with the variation of the tree
    /// that has visited it most. Their values are by the true komi, also in a handicap game.
    pub fn pooled(&self, groves: &[Grove], count: usize) -> Vec<Line> {
        let mut all: Vec<_> = groves.iter().flat_map(entries).collect();
        all.sort_by_key(|entry| (entry.node.step().index(), u64::MAX - entry.visits));
        let pool = |same: &[Entry<'_>]| -> (u64, f32, Count) {
            let visits = same.iter().map(|entry| entry.visits).sum();
            let wins = same.iter().map(|entry| entry.node.tally().wins).sum();
            (
                visits,
                Tally { count: visits as f32, wins }.mean_or(0.5),
                same.iter().map(|entry| entry.count).sum(),
            )
        };
        let mut pooled: Vec<_> = (all.chunk_by(|a, b| a.node.step() == b.node.step()))
            .map(|same| {
                let (visits, value, count) = pool(same);
                let truth = Tally { count: count.visits as f32, wins: count.true_wins as f32 };
                let value = self.scoring.truthful().map_or(value, |_| truth.mean_or(value));
                Entry { visits, value, count, ..same[0] }
            })
            .collect();
        pooled.sort_by(|a, b| b.visits.cmp(&a.visits).then(b.prior.total_cmp(&a.prior)));
        pooled.iter().take(count).map(|entry| self.line(entry)).collect()
    }

    fn line(&self, entry: &Entry<'_>) -> Line {
        let Count { visits, lead, .. } = entry.count;
        let lead = if visits == 0 { 0.0 } else { lead as f32 / visits as f32 - self.scoring.komi };
        Line {
            first: self.root.name(entry.node.step()),
            visits: entry.visits,
            value: entry.value,
            lead: if self.root.to_move() == Color::Black { lead } else { -lead },
            prior: entry.prior,
            variation: variation(entry.tree, entry.node).map(|step| self.root.name(step)).collect(),
        }
    }
}

fn variation<'a>(tree: &'a Tree, first: &'a Node) -> impl Iterator<Item = Step> {
    let reply = |node: &&'a Node| {
        tree.children(node).iter().filter(|child| child.visits() > 1).max_by_key(|child| child.visits())
    };
    std::iter::successors(Some(first), reply).take(MAX_VARIATION).map(Node::step)
}
