//! What a search has found, read at any time and from any thread without stopping it.

use std::cell::OnceCell;

use sodan_go::{Color, Move};

use crate::count::{Count, Counter};
use crate::finals::Finals;
use crate::root::Root;
use crate::scoring::Scoring;
use crate::team::Team;
use crate::tree::{Node, Step, Tally, Tree};
use crate::{Outlook, Position};

const MAX_VARIATION: usize = 16;
/// By how much a pass must beat the best move to rank above it. Once a game is decided every move
/// wins, a pass too; but only in a seki or on a full board is a pass really the better move.
const PASS_MARGIN: f32 = 0.1;

/// A move at the root, as one member or all see it.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// The move.
    pub first: Move,
    /// The playouts through it.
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

/// One of the root's children at one moment. Sorting needs figures that stand still.
struct Entry<'a> {
    team: &'a Team,
    child: usize,
    node: &'a Node,
    visits: u32,
    tally: Tally,
    /// The same, but on a judged tree the plain chances of winning.
    chances: Tally,
    /// Of everybody's playouts in this search.
    count: Count,
    variation: OnceCell<Vec<Move>>,
}

fn entries(team: &Team) -> impl Iterator<Item = Entry<'_>> {
    team.tree.children(team.tree.root()).iter().enumerate().map(move |(child, node)| {
        let count = team.counters.iter().map(|counters| counters[child].read()).sum();
        let (tally, chances) = match team.is_judged.then(|| node.chances()) {
            Some(chances) => (Tally { wins: chances.count * node.worth().mean, ..chances }, chances),
            None => (node.tally(), node.tally()),
        };
        Entry { team, child, node, visits: node.visits(), tally, chances, count, variation: OnceCell::new() }
    })
}

/// A look at a search.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(crate) position: &'a Position,
    pub(crate) root: &'a dyn Root,
    pub(crate) teams: &'a [Team],
}

impl View<'_> {
    /// Each member's best `count` moves of those that `is_asked`, best first. A member whose tree has
    /// had no playout has none.
    pub fn rankings(&self, count: usize, is_asked: impl Fn(Move) -> bool) -> Vec<Vec<Line>> {
        let mut rankings = vec![Vec::new(); self.teams.iter().map(|team| team.members.len()).sum()];
        for team in self.teams.iter().filter(|team| team.tree.root().visits() > 0) {
            let mut entries: Vec<_> =
                entries(team).filter(|it| is_asked(self.root.name(it.node.step()))).collect();
            entries.sort_by(|a, b| b.visits.cmp(&a.visits).then(b.tally.wins.total_cmp(&a.tally.wins)));
            let pass = entries.iter().position(|entry| entry.node.step() == Step::PASS);
            let pass = pass.map(|place| (place, entries.remove(place)));
            for (place, &(seat, _)) in team.members.iter().enumerate() {
                rankings[seat] = self.ranking(team, place, &entries, pass.as_ref(), count);
            }
        }
        rankings
    }

    /// Alone on its tree, a member goes by visits. On a shared tree the visits are everybody's, so it
    /// chooses among the most visited moves by its own playouts' results, shrunk toward everybody's.
    /// With a judge it chooses so even when it is alone.
    fn ranking(
        &self,
        team: &Team,
        place: usize,
        entries: &[Entry<'_>],
        pass: Option<&(usize, Entry<'_>)>,
        count: usize,
    ) -> Vec<Line> {
        let (params, is_shared) =
            (team.members[place].1.params(self.position.game.size()), team.members.len() > 1);
        let judge = |entry: &Entry<'_>| {
            let (own, common) = (team.counters[place][entry.child].read(), entry.tally.mean_or(0.5));
            // A judged node's worth is no plain mean, as a member's own is.
            let usual = if team.is_judged { entry.count.tally().mean_or(common) } else { common };
            match is_shared {
                true => (own.visits, common + params.ballot_trust * (own.tally().mean_or(usual) - usual)),
                false => (entry.visits.into(), common),
            }
        };
        let least = entries.first().map_or(1.0, |most| (params.ballot_share * most.visits as f32).max(1.0));
        let contenders = if is_shared || team.is_judged {
            entries.partition_point(|it| it.visits as f32 >= least)
        } else {
            0
        };
        let mut ranked: Vec<_> =
            entries.iter().take(contenders.max(count)).map(|it| (it, judge(it))).collect();
        // Visits also carry what the priors and RAVE know, and a mean does not, so a less visited move
        // must be clearly better.
        let caution = if team.is_judged { params.judge_caution } else { params.ballot_caution };
        let merit =
            |(entry, (_, value)): &(&Entry<'_>, (u64, f32))| value - caution / (entry.visits as f32).sqrt();
        ranked[..contenders].sort_by(|a, b| merit(b).total_cmp(&merit(a)));
        if let Some((place, pass)) = pass.filter(|(place, _)| *place <= ranked.len()) {
            let own @ (_, value) = judge(pass);
            let is_doubtful = ranked.first().is_some_and(|(first, (_, best))| {
                // The value of a move that was never tried says nothing.
                (first.visits > 0 || pass.visits == 0) && value < best + PASS_MARGIN
            });
            ranked.insert((*place).max(usize::from(is_doubtful)), (pass, own));
        }
        let line = |&(entry, (visits, value)): &(&Entry<'_>, (u64, f32))| {
            let by_margin = entry.tally.mean_or(0.5) - entry.chances.mean_or(0.5);
            self.line(entry, visits, (value - by_margin).clamp(0.0, 1.0), entry.count)
        };
        ranked.iter().take(count).map(line).collect()
    }

    /// Every move by all members' playouts together, the most visited first and then the likeliest, each
    /// with the variation of the tree that has visited it most. The values are by the true komi.
    pub fn pooled(&self) -> Vec<Line> {
        let mut all: Vec<_> = self.teams.iter().flat_map(entries).collect();
        all.sort_by_key(|entry| (entry.node.step().index(), u32::MAX - entry.visits));
        let is_pretended = self.scoring().truthful().is_some();
        let pool = |same: &[Entry<'_>]| {
            let (visits, count): (u64, Count) =
                (same.iter().map(|it| u64::from(it.visits)).sum(), same.iter().map(|it| it.count).sum());
            let value = same.iter().map(|it| it.chances).sum::<Tally>().mean_or(0.5);
            self.line(
                &same[0],
                visits,
                if is_pretended { count.true_tally().mean_or(value) } else { value },
                count,
            )
        };
        let mut lines: Vec<_> = all.chunk_by(|a, b| a.node.step() == b.node.step()).map(pool).collect();
        lines.sort_by(|a, b| b.visits.cmp(&a.visits).then(b.prior.total_cmp(&a.prior)));
        lines
    }

    /// How settled it is: the further playouts, of all members together, after which a tree's most
    /// visited move might have changed. 0 with the parameter `early_stop` off.
    pub fn margin(&self) -> u64 {
        let margins = self.teams.iter().map(|team| team.margin(self.position.game.size()));
        margins.min().unwrap_or(0).saturating_mul(self.teams.len() as u64)
    }

    /// How the playouts on this position have ended.
    pub fn outlook(&self) -> Outlook {
        Outlook::new(&self.position.game, self.root, &self.finals())
    }

    /// The same for each first move that has had one, if the position [asks](Position::maps_each_move).
    pub fn outlooks(&self) -> Vec<(Move, Outlook)> {
        let (game, mut branches) = (&self.position.game, self.finals().branches.unwrap_or_default());
        let moves = game.size().vertices().map(Move::Play).chain([Move::Pass]);
        let branch = |first| Some((first, branches.remove(&self.root.step(first).index())?));
        moves
            .filter_map(branch)
            .map(|(first, finals)| (first, Outlook::new(game, self.root, &finals)))
            .collect()
    }

    fn finals(&self) -> Finals {
        let mut finals = Finals::new(self.root.cells());
        self.teams.iter().for_each(|team| team.add_finals_to(&mut finals));
        finals
    }

    fn scoring(&self) -> Scoring {
        Scoring::new(self.position, self.teams[0].params(self.position.game.size()))
    }

    fn line(&self, entry: &Entry<'_>, visits: u64, value: f32, count: Count) -> Line {
        // A move may have all its visits from an earlier search, whose leads are not kept.
        let of_all = || entry.team.counters.iter().flatten().map(Counter::read).sum::<Count>().mean_lead();
        let lead = count.mean_lead().or_else(|| (entry.visits > 0).then(of_all)?);
        let lead = lead.map_or(0.0, |lead| lead - self.scoring().komi);
        let moves = || variation(&entry.team.tree, entry.node).map(|step| self.root.name(step)).collect();
        Line {
            first: self.root.name(entry.node.step()),
            visits,
            value,
            lead: if self.position.color == Color::Black { lead } else { -lead },
            prior: entry.team.priors[entry.child],
            variation: entry.variation.get_or_init(moves).clone(),
        }
    }
}

fn variation<'a>(tree: &'a Tree, first: &'a Node) -> impl Iterator<Item = Step> {
    let reply = |node: &&'a Node| {
        tree.children(node).iter().filter(|child| child.visits() > 1).max_by_key(|child| child.visits())
    };
    std::iter::successors(Some(first), reply).take(MAX_VARIATION).map(Node::step)
}
