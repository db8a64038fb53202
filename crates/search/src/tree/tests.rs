//! Replanting and pruning, held against a tree of plain boxes.

use sodan_go::fast::{FULL, Point};

use super::*;
use crate::stream::Stream;

#[derive(Clone, Debug, PartialEq)]
struct Boxed {
    step: Step,
    visits: u32,
    children: Vec<Boxed>,
}

fn boxed(tree: &Tree, node: &Node) -> Boxed {
    let children = tree.children(node).iter().map(|child| boxed(tree, child)).collect();
    Boxed { step: node.step(), visits: node.visits(), children }
}

fn children(count: usize) -> Vec<Child> {
    (0..count).map(|index| (Step::to(Point::<FULL>::from_index(30 + index)), 0.1)).collect()
}

fn grow_until_full(tree: &Tree, stream: &mut Stream) {
    while !tree.is_full() {
        let mut node = tree.root();
        while node.enter() > 0 {
            let list = children(2 + stream.below(5) as usize);
            tree.expand(node, || &list);
            let Some(next) = tree.children(node).get(stream.below(2) as usize) else { break };
            node = next;
        }
    }
}

fn full_tree(stream: &mut Stream) -> Tree {
    let mut tree = Tree::new(200_000).unwrap();
    tree.replant(None, &children(4));
    grow_until_full(&tree, stream);
    tree
}

#[test]
fn replanting_keeps_exactly_the_subtree() {
    let mut stream = Stream::new(1, 0, 0);
    let mut tree = full_tree(&mut stream);
    for depth in [0, 1, 2, 1, 3] {
        let (mut expected, mut path) = (boxed(&tree, tree.root()), Vec::new());
        for _ in 0..depth {
            expected = expected.children.swap_remove(stream.below(2) as usize);
            path.push(expected.step);
        }
        tree.replant(Some(&path), &children(expected.children.len()));
        assert_eq!(boxed(&tree, tree.root()), expected);
        grow_until_full(&tree, &mut stream);
    }
}

#[test]
fn replanting_drops_and_adds_children_as_told() {
    let mut tree = full_tree(&mut Stream::new(2, 0, 0));
    let before = boxed(&tree, tree.root());
    tree.replant(Some(&[]), &children(6)[1..]);
    let after = boxed(&tree, tree.root());
    assert_eq!(after.children[..3], before.children[1..]);
    assert_eq!(after.children[4], Boxed { step: children(6)[5].0, visits: 0, children: Vec::new() });
    tree.replant(Some(&[Step::PASS]), &children(2));
    assert_eq!((tree.root().visits(), *tree.used.get_mut()), (0, RESERVED));
}

#[test]
fn pruning_frees_half_and_cuts_only_below_a_threshold() {
    fn cut(node: &Boxed, min_visits: u32) -> Boxed {
        let kept = node.children.iter().filter(|_| node.visits >= min_visits);
        Boxed { children: kept.map(|child| cut(child, min_visits)).collect(), ..*node }
    }
    let mut stream = Stream::new(3, 0, 0);
    let mut tree = full_tree(&mut stream);
    for _ in 0..4 {
        let before = boxed(&tree, tree.root());
        tree.prune();
        assert!((tree.nodes.len() / 8..=tree.nodes.len() / 2).contains(tree.used.get_mut()));
        assert!((0..8).any(|power| cut(&before, 1 << power) == boxed(&tree, tree.root())));
        grow_until_full(&tree, &mut stream);
    }
}

#[test]
fn a_rave_mean_follows_its_samples_however_many_there_were() {
    let node = Node::default();
    node.add_rave(2e8, 0.0);
    (0..2_000_000).for_each(|_| node.add_rave(1.0, 1.0));
    assert!(node.rave().mean_or(0.0) > 0.9, "{:?}", node.rave());
}
