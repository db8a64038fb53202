//! One iteration of the search: down the tree, a playout, and its result back up.

use sodan_go::fast::{Board, Grid};

use crate::Member;
use crate::expand::{arrange, list_moves, sharpen};
use crate::focus::Focus;
use crate::formula::{select, width};
use crate::params::Params;
use crate::scoring::Scoring;
use crate::start::{Start, follow};
use crate::stream::Stream;
use crate::tree::{Child, Node, Reward, Tree};

/// The longest way down the tree. A playout starts there whatever lies below.
pub(crate) const MAX_DEPTH: usize = 128;
const NEVER: u16 = u16::MAX;

/// What an iteration reads and never changes, the tree's counters aside.
pub(crate) struct Context<'a> {
    pub tree: &'a Tree,
    pub member: &'a Member,
    pub params: &'a Params,
    pub scoring: Scoring,
    /// The only children of the root to try, unless it is empty.
    pub only: &'a [usize],
}

/// What an iteration found.
pub(crate) struct Outcome {
    /// Which of the root's children it tried.
    pub child: usize,
    /// For the side to move at the root.
    pub reward: Reward,
    /// Black's lead on the final board, before komi.
    pub lead: i32,
}

/// Runs one iteration from the root's position on `board`, which it leaves played out.
#[inline]
pub(crate) fn iterate<const S: usize>(
    &Context { tree, member, params, scoring, only }: &Context<'_>,
    start: &Start<S>,
    focus: &Focus,
    board: &mut Board<S>,
    stream: &mut Stream,
    scratch: &mut Vec<Child>,
) -> Outcome {
    let mover = board.to_move();
    // `path[ply]` is the node of the position after so many moves.
    let mut path = [tree.root(); MAX_DEPTH + 1];
    let (mut depth, mut first_child) = (0, 0);
    let mut visits = tree.root().enter();
    while depth < MAX_DEPTH {
        let node = path[depth];
        if tree.children(node).is_empty() && visits >= params.expand_visits {
            tree.expand(node, || {
                list_moves(
                    board,
                    |point| start.allows(board.to_move(), point, depth),
                    &member.weights,
                    scratch,
                );
                arrange(board, focus, params, stream, scratch);
                if params.rave {
                    // The rest would not be let in before the node had this many visits.
                    scratch.truncate(width(1 << 18, params));
                }
                sharpen(scratch, params.prior_power);
                scratch
            });
        }
        let children = tree.children(node);
        if children.is_empty() {
            break;
        }
        let only = if depth == 0 { only } else { &[] };
        let least_visited = only.iter().copied().min_by_key(|&child| children[child].visits());
        let index = least_visited.unwrap_or_else(|| select(children, visits, focus, params));
        if depth == 0 {
            first_child = index;
        }
        visits = children[index].enter();
        follow(board, children[index].step());
        depth += 1;
        path[depth] = &children[index];
    }

    let mut first_played = Grid::<u16, S>::filled(NEVER);
    let length = member.policy(board.size()).play_out(board, stream, |point, moves| {
        first_played[point] = first_played[point].min((depth + moves) as u16);
    });
    let lead = board.playout_lead();
    let reward = scoring.reward(lead, mover);

    for ply in (0..depth).rev() {
        let reward = if ply % 2 == 0 { reward } else { reward.for_opponent() };
        path[ply + 1].reward(reward);
        if params.rave {
            if let Some(point) = path[ply + 1].step().point() {
                first_played[point] = ply as u16;
            }
            // Moves that are soon to be let in gather their RAVE samples beforehand.
            let children = tree.children(path[ply]);
            let soon = width(path[ply].visits().saturating_mul(8), params).min(children.len());
            update_rave(&children[..soon], first_played.as_slice(), ply..depth + length, reward, params);
        }
    }
    Outcome { child: first_child, reward, lead }
}

/// Credits each child whose point the side to move at the start of `plies` was the first to play.
#[inline]
fn update_rave(
    children: &[Node],
    first_played: &[u16],
    plies: std::ops::Range<usize>,
    reward: Reward,
    params: &Params,
) {
    let slope = params.rave_recency / plies.len() as f32;
    for child in children {
        let played = usize::from(first_played[child.step().index()]);
        let counts = (played < plies.end) & ((played ^ plies.start) & 1 == 0);
        let weight = 1.0 + slope * (plies.end as i32 - played as i32) as f32;
        child.add_rave(weight * f32::from(counts), reward.value());
    }
}
