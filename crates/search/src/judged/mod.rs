//! The search of members that have a judge: down the tree by PUCT to a few leaves, which the judge sees
//! at once. Each gets its children and one playout, and a mix of both results goes back up.

mod margin;
mod priors;
mod puct;
mod recall;
mod worth;

use std::cell::RefCell;

use sodan_go::fast::{Board, Point};
use sodan_go::{Color, Symmetry};
use sodan_knowledge::judge::{MemberJudges, Threshold, Verdict, Workspace};

pub(crate) use self::margin::margin;
pub(crate) use self::priors::root_children;
use self::recall::Key;
pub(crate) use self::recall::Recall;
use crate::expand::{list_moves, list_unrated, sharpen};
use crate::finals::Finals;
use crate::iteration::{Context, MAX_DEPTH};
use crate::scoring::win_by;
use crate::start::{Start, follow};
use crate::stream::Stream;
use crate::tree::{Child, Node, Reward, Step};
use crate::worker::Batch;

/// The children of a node below the root. A judge gives the rest too little to be tried.
const CHILDREN: usize = 32;

thread_local! {
    /// It takes a megabyte or two, and there may be many more trees than threads.
    static WORKSPACE: RefCell<Workspace> = RefCell::default();
}

/// A position that is waiting for its verdict.
struct Leaf<'a, const S: usize> {
    board: Board<S>,
    /// From the root to itself.
    path: Vec<&'a Node>,
    /// Which of the root's children it lies under.
    child: usize,
    /// White's passes on the way, less Black's.
    passes: f32,
    symmetry: Symmetry,
}

/// Runs one member's turn.
pub(crate) fn run<const S: usize>(
    root: &Start<S>,
    judges: &MemberJudges,
    batch: &Batch<'_>,
    stream: &mut Stream,
    finals: &mut Finals,
    scratch: &mut Vec<Child>,
) {
    let (context, mut left) = (&batch.context, batch.playouts);
    while left > 0 && !(batch.is_stopped)() {
        let count = left.min(context.params.leaves.into());
        let leaves: Vec<_> = (0..count).map(|_| Leaf::find(root, batch)).collect();
        let mut settle = |leaf: Leaf<'_, S>, verdict: &Verdict<'_>| {
            leaf.expand(verdict, root, context, scratch);
            leaf.back_up(verdict, root, batch, stream, finals);
        };
        let mut unknown = Vec::with_capacity(leaves.len());
        for leaf in leaves {
            let key = Key::of(&leaf.board, context.scoring.rules, leaf.symmetry);
            match batch.recall.get(key) {
                Some(kept) => kept.read(root.board.size(), |it| settle(leaf, it)),
                None => unknown.push((key, leaf)),
            }
        }
        while let Some((_, first)) = unknown.first() {
            let judge = judges.on(&first.board);
            let asked: Vec<_> = unknown.extract_if(.., |(_, leaf)| judges.on(&leaf.board) == judge).collect();
            WORKSPACE.with_borrow_mut(|workspace| {
                let boards = asked.iter().map(|(_, leaf)| (&leaf.board, leaf.symmetry));
                let verdicts = judge.consider(boards, context.scoring.rules, workspace);
                for ((key, leaf), verdict) in asked.into_iter().zip(verdicts) {
                    batch.recall.put(key, verdict.keep());
                    settle(leaf, &verdict);
                }
            });
        }
        left -= count;
    }
}

impl<'a, const S: usize> Leaf<'a, S> {
    /// Two may be the same node.
    fn find(root: &Start<S>, batch: &Batch<'a>) -> Self {
        let (&Context { tree, params, only, .. }, path) = (&batch.context, Vec::with_capacity(32));
        let mut leaf =
            Self { board: root.board.clone(), path, child: 0, passes: 0.0, symmetry: Symmetry::default() };
        let mut node = tree.root();
        loop {
            node.book();
            leaf.path.push(node);
            let (children, is_root) = (tree.children(node), leaf.path.len() == 1);
            if children.is_empty() || leaf.path.len() > MAX_DEPTH {
                return Self { symmetry: batch.recall.symmetry(&leaf.board, root.is_steady), ..leaf };
            }
            let least_visited =
                only.iter().copied().filter(|_| is_root).min_by_key(|&child| children[child].visits());
            let index = least_visited.unwrap_or_else(|| puct::select(node, children, params));
            if is_root {
                leaf.child = index;
            }
            node = &children[index];
            let mover = leaf.board.to_move();
            match node.step().point() {
                Some(point) => leaf.board.play(mover, point),
                None => {
                    leaf.board.pass(mover);
                    leaf.passes -= mover.sign();
                }
            }
        }
    }

    /// After two passes it stays a leaf.
    fn expand(
        &self,
        verdict: &Verdict<'_>,
        root: &Start<S>,
        &Context { tree, member, params, .. }: &Context<'_>,
        scratch: &mut Vec<Child>,
    ) {
        let (node, below_root) = (self.path[self.path.len() - 1], &self.path[1..]);
        if below_root
            .last_chunk()
            .is_some_and(|both: &[&Node; 2]| both.iter().all(|it| it.step() == Step::PASS))
        {
            return;
        }
        tree.expand(node, || {
            let allowed = |point| root.allows(self.board.to_move(), point, below_root.len());
            match params.pattern_share > 0.0 {
                true => list_moves(&self.board, allowed, &member.weights, scratch),
                false => list_unrated(&self.board, allowed, scratch),
            }
            priors::mix(&[priors::of(&self.board, verdict, self.symmetry, scratch)], params, scratch);
            scratch.truncate(CHILDREN);
            sharpen(scratch, params.judge_power);
            scratch
        });
    }

    fn back_up(
        self,
        verdict: &Verdict<'_>,
        root: &Start<S>,
        batch: &Batch<'_>,
        stream: &mut Stream,
        finals: &mut Finals,
    ) {
        let Self { mut board, path, child, passes, symmetry } = self;
        let Context { tree, member, params, scoring, .. } = batch.context;
        let (size, side, weight) = (board.size(), board.to_move().sign(), params.playout_weight);
        let mover = root.board.to_move();
        let guess = |point: Point<S>| side * verdict.ownership(symmetry.place(point.vertex(), size));
        let known = |point| Some(root.settled.as_ref()?.0.owner(point)?.sign());
        // What the judge fails to give Black of the points that are decided.
        let mut missed = 0.0;
        if let Some((_, sealed)) = &root.settled {
            missed = board.points().filter_map(|point| Some(known(point)? - guess(point))).sum();
            board.clone_from(sealed);
            path[1..].iter().for_each(|node| follow(&mut board, node.step()));
        }
        if weight > 0.0 {
            member.policy(size).play_out(&mut board, stream, |_, _| {});
        }
        let mix = |judged: f32, played: f32| judged + weight * (played - judged);
        // Under territory scoring a pass saves the point that a stone would have cost.
        let saved = if scoring.rules.counts_territory() { passes } else { 0.0 };
        let played = board.playout_lead() as f32 - saved;
        let lead = mix(side * verdict.lead() + missed - saved, played);
        let win = |komi: f32| {
            let threshold = Threshold::new(side * komi, size, scoring.rules).less(side * (missed - saved));
            let judged = 0.5 + side * (verdict.win(threshold) - 0.5);
            let black = mix(judged, win_by(played - komi));
            0.5 + mover.sign() * (black - 0.5)
        };
        let chance = win(scoring.pretended_komi);
        let by_margin = scoring.by_margin(mover.sign() * (lead - scoring.pretended_komi - scoring.centre));
        let (reward, chance) =
            (Reward::new(chance + params.lead_weight * (by_margin - chance)), Reward::new(chance));
        for (ply, node) in path.iter().enumerate().rev() {
            let [reward, chance] =
                [reward, chance].map(|it| if ply % 2 == 1 { it } else { it.for_opponent() });
            let own = (ply + 1 == path.len()).then_some(reward.value());
            node.settle(worth::of(node, tree.children(node), own, params), chance);
        }
        batch.counters[child].add(reward, scoring.truthful().map(|it| Reward::new(win(it.komi))), lead);
        let owner = |point: Point<S>| {
            let [black, white] = Color::ALL.map(|color| f32::from(board.code(point).belongs_to(color)));
            (point.index(), known(point).unwrap_or_else(|| mix(guess(point), black - white)))
        };
        finals.add_estimate(lead, board.points().map(owner));
        finals
            .branch(path[1].step())
            .into_iter()
            .for_each(|it| it.add_estimate(lead, board.points().map(owner)));
    }
}
