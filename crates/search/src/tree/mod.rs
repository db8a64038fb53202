//! The tree, in an arena of fixed size in which a node's children lie side by side.

mod node;

use std::mem;
use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use sodan_go::Size;

pub(crate) use self::node::{Node, Reward, Step, Tally, Worth};

/// The most children of one node: every point, and a pass.
pub(crate) const MAX_CHILDREN: usize = Size::MAX.area() + 1;
/// The root is node 0, and its children have the places after it to themselves.
const RESERVED: usize = 1 + MAX_CHILDREN;
/// The visits of a tree that takes some 20 ms to move.
const LARGE_TREE: u32 = 100_000;

/// A move that a node is to get as a child, and its prior probability.
pub(crate) type Child = (Step, f32);

pub(crate) struct Tree {
    nodes: Box<[Node]>,
    used: AtomicUsize,
}

impl Tree {
    /// A tree of at most `bytes`, unless the system refuses them. They are only reserved: a page
    /// becomes resident when the tree grows into it.
    pub fn new(bytes: usize) -> Option<Self> {
        let capacity = (bytes / size_of::<Node>()).clamp(4 * RESERVED, 1 << 31);
        Some(Self { nodes: bytemuck::try_zeroed_slice_box(capacity).ok()?, used: AtomicUsize::new(RESERVED) })
    }

    #[inline]
    pub fn root(&self) -> &Node {
        &self.nodes[0]
    }

    #[inline]
    pub fn children(&self, node: &Node) -> &[Node] {
        &self.nodes[node.children()]
    }

    /// The visits by which the root's most visited child leads the next.
    pub fn margin(&self) -> u32 {
        let visits = self.children(self.root()).iter().map(Node::visits);
        let (most, next) =
            visits.fold((0, 0), |(most, next), visits| (visits.max(most), visits.min(most).max(next)));
        most - next
    }

    /// Whether the next expansion might not fit.
    pub fn is_full(&self) -> bool {
        self.used.load(Relaxed) + MAX_CHILDREN > self.nodes.len()
    }

    /// Gives `leaf` the children that `list` makes, unless another thread is at it or there is no room.
    pub fn expand<'a>(&self, leaf: &Node, list: impl FnOnce() -> &'a [Child]) {
        if self.is_full() || !leaf.claim() {
            return;
        }
        let children = list();
        let first = self.used.fetch_add(children.len(), Relaxed);
        let range = first..first + children.len();
        let Some(nodes) = self.nodes.get(range.clone()) else { return leaf.set_children(0..0) };
        for (node, &(step, prior)) in nodes.iter().zip(children) {
            node.reset(step, prior);
        }
        leaf.set_children(range);
    }

    /// Makes the node that `path` leads to the root, with `children`. What the tree knows of them
    /// is kept, and all else dropped; with no path, everything is.
    pub fn replant(&mut self, path: Option<&[Step]>, children: &[Child]) {
        let find =
            |among: Range<usize>, step| among.into_iter().find(|&index| self.nodes[index].step() == step);
        let root = path
            .and_then(|path| path.iter().try_fold(0, |node, &step| find(self.nodes[node].children(), step)));
        let known = root.map_or(0..0, |root| self.nodes[root].children());
        let places: Vec<_> = children.iter().map(|&(step, _)| find(known.clone(), step)).collect();

        let mut take = |place: Option<usize>| place.map(|place| mem::take(&mut self.nodes[place]));
        let root = take(root).unwrap_or_default();
        let kept: Vec<_> = places.into_iter().map(take).collect();
        root.set_children(1..1 + children.len());
        self.nodes[0] = root;
        for ((node, kept), &(step, prior)) in self.nodes[1..].iter_mut().zip(kept).zip(children) {
            match kept {
                Some(kept) => *node = kept,
                None => node.reset(step, prior),
            }
            node.set_prior(prior);
        }
        // Moving a large tree would take from the move's time; `prune` collects the rest when it must.
        if self.root().visits() < LARGE_TREE {
            self.compact(0);
        }
    }

    /// Frees at least half of the arena, by making leaves of the least visited nodes.
    pub fn prune(&mut self) {
        let mut sizes = [0; u32::BITS as usize + 1];
        for parent in self.parents(0) {
            let parent = &self.nodes[parent as usize];
            sizes[(u32::BITS - parent.visits().leading_zeros()) as usize] += parent.children().len();
        }
        let mut kept: usize = sizes.iter().sum();
        let mut min_visits = 0_u64;
        for size in sizes {
            if RESERVED + kept <= self.nodes.len() / 2 {
                break;
            }
            kept -= size;
            min_visits = (2 * min_visits).max(1);
        }
        self.compact(min_visits);
    }

    /// The nodes under the root that have children, once those with fewer visits are made leaves.
    fn parents(&self, min_visits: u64) -> Vec<u32> {
        let mut parents = Vec::new();
        let mut open = vec![self.root().children()];
        while let Some(children) = open.pop() {
            for (index, node) in children.clone().zip(&self.nodes[children]) {
                if u64::from(node.visits()) < min_visits {
                    node.set_children(0..0);
                } else if !node.children().is_empty() {
                    parents.push(index as u32);
                    open.push(node.children());
                }
            }
        }
        parents
    }

    /// Slides the living blocks of children to the front of the arena, in place.
    fn compact(&mut self, min_visits: u64) {
        let mut blocks: Vec<_> = (self.parents(min_visits).into_iter())
            .map(|parent| (self.nodes[parent as usize].children().start as u32, parent))
            .collect();
        blocks.sort_unstable();
        // Parents are told first, while they are all still where they were found.
        let mut used = RESERVED;
        for (_, parent_then_length) in &mut blocks {
            let parent = &self.nodes[*parent_then_length as usize];
            let length = parent.children().len();
            parent.set_children(used..used + length);
            *parent_then_length = length as u32;
            used += length;
        }
        let sources = blocks.into_iter().flat_map(|(first, length)| first..first + length);
        for (target, source) in (RESERVED..).zip(sources) {
            self.nodes.swap(target, source as usize);
        }
        *self.used.get_mut() = used;
    }
}

#[cfg(test)]
mod tests;
