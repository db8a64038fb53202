//! A whole record as a tree that can be edited, and its SGF.

use std::ops::{Index, IndexMut};
use std::{fmt, iter};

use crate::Node;

/// A node's place in its [`GameTree`]. It stays valid through every edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

impl NodeId {
    /// A number that no other node of its tree has had.
    pub fn number(self) -> usize {
        self.0
    }
}

/// A record with all its variations and properties, none of them checked. It displays as SGF, which
/// is in UTF-8. Nothing recurses, so a tree may be of any depth.
///
/// ```
/// use sodan_records::{GameTree, Node, Value, entries};
///
/// let mut tree = entries(b"(;SZ[9]XY[mine];B[ee]TR[ee])").remove(0).tree()?;
/// let other = tree.add_child(GameTree::ROOT, Node::default());
/// tree[other].add("B", Value::new("cc"));
/// assert_eq!(tree.to_string(), "(;SZ[9]XY[mine]CA[UTF-8]\n(;B[ee]TR[ee])\n(;B[cc]))\n");
/// # Ok::<(), sodan_records::Skipped>(())
/// ```
#[derive(Clone, Debug)]
pub struct GameTree {
    slots: Vec<Slot>,
}

#[derive(Clone, Debug)]
struct Slot {
    node: Node,
    parent: Option<NodeId>,
    children: Vec<NodeId>,
}

impl GameTree {
    /// The first node of every tree.
    pub const ROOT: NodeId = NodeId(0);

    /// A tree of one node.
    pub fn new(root: Node) -> Self {
        Self { slots: vec![Slot { node: root, parent: None, children: Vec::new() }] }
    }

    /// The node with this [number](NodeId::number), unless it has been removed.
    pub fn node(&self, number: usize) -> Option<NodeId> {
        let id = (number < self.slots.len()).then_some(NodeId(number))?;
        (self.ancestry(id).last() == Some(Self::ROOT)).then_some(id)
    }

    /// A node, its parent, and so on up to the root.
    pub fn ancestry(&self, from: NodeId) -> impl Iterator<Item = NodeId> {
        iter::successors(Some(from), |&id| self.parent(id))
    }

    /// The node before this one, unless it is the root or has been removed.
    pub fn parent(&self, id: NodeId) -> Option<NodeId> {
        self.slots[id.0].parent
    }

    /// The nodes that can follow this one, the main line's first.
    pub fn children(&self, id: NodeId) -> &[NodeId] {
        &self.slots[id.0].children
    }

    /// A node, its first child, that one's first child, and so on. From the root this is the main line.
    pub fn line(&self, from: NodeId) -> impl Iterator<Item = NodeId> {
        iter::successors(Some(from), |&id| self.children(id).first().copied())
    }

    /// A node and all below it, in the order of the SGF.
    pub fn descendants(&self, from: NodeId) -> impl Iterator<Item = NodeId> {
        let mut pending = vec![from];
        iter::from_fn(move || pending.pop().inspect(|&id| pending.extend(self.children(id).iter().rev())))
    }

    /// Adds a last variation after `parent`, or its only continuation.
    pub fn add_child(&mut self, parent: NodeId, node: Node) -> NodeId {
        let id = NodeId(self.slots.len());
        self.slots[parent.0].children.push(id);
        self.slots.push(Slot { node, parent: Some(parent), children: Vec::new() });
        id
    }

    /// Cuts off a node, with all below it. The root stays.
    pub fn remove(&mut self, id: NodeId) {
        if let Some(parent) = self.slots[id.0].parent.take() {
            self.slots[parent.0].children.retain(|&child| child != id);
        }
    }

    /// Takes a node out of its line: its children become its parent's. The root stays.
    pub(crate) fn bypass(&mut self, id: NodeId) {
        let Some(parent) = self.slots[id.0].parent.take() else { return };
        let children = std::mem::take(&mut self.slots[id.0].children);
        children.iter().for_each(|child| self.slots[child.0].parent = Some(parent));
        let siblings = &mut self.slots[parent.0].children;
        let place = siblings.iter().position(|&it| it == id).expect("a node is among its parent's children");
        siblings.splice(place..=place, children);
    }

    /// Makes the main line go through a node.
    pub fn promote(&mut self, mut id: NodeId) {
        while let Some(parent) = self.parent(id) {
            self.slots[parent.0].children.sort_by_key(|&child| child != id);
            id = parent;
        }
    }
}

impl Index<NodeId> for GameTree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.slots[id.0].node
    }
}

impl IndexMut<NodeId> for GameTree {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.slots[id.0].node
    }
}

/// Trees are equal if they hold the same, whatever edits led to them.
impl PartialEq for GameTree {
    fn eq(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other]
            .map(|tree| tree.descendants(Self::ROOT).map(move |id| (&tree[id], tree.children(id).len())));
        ours.eq(theirs)
    }
}

impl fmt::Display for GameTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NODES_A_LINE: usize = 12;
        // Each variation still to write, with its depth; `None` closes one.
        let mut pending = vec![Some((Self::ROOT, 0))];
        while let Some(next) = pending.pop() {
            let Some((mut id, mut depth)) = next else {
                f.write_str(")")?;
                continue;
            };
            write!(f, "{}({}", if depth == 0 { "" } else { "\n" }, self[id])?;
            while let &[only] = self.children(id) {
                (id, depth) = (only, depth + 1);
                write!(f, "{}{}", if depth % NODES_A_LINE == 1 { "\n" } else { "" }, self[id])?;
            }
            pending.push(None);
            pending.extend(self.children(id).iter().rev().map(|&child| Some((child, depth + 1))));
        }
        f.write_str("\n")
    }
}
