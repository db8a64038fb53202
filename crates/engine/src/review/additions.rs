//! Adds to a record so that a later review can take out just that, and nothing that a person wrote.
//!
//! Each addition leaves a receipt in its node's `SODAN` property: `WHAT:DIGEST`, where `WHAT` is a
//! property's name, `line` for a variation, or the length of a comment in bytes. What no longer has its
//! digest has been edited, and stays.

use std::fmt::Display;

use sodan_go::{Color, Move, Size};
use sodan_records::{GameTree, Node, NodeId, Value};

const RECEIPTS: &str = "SODAN";
const LINE: &str = "line";
/// Starts each of our comments.
const VOICE: &str = "Sodan: ";
const GAP: &str = "\n\n";

pub(crate) fn comment(node: &mut Node, text: &str) {
    let text = Value::new(format_args!("{VOICE}{text}")).text();
    node.add_comment(GAP, &text);
    node.add(RECEIPTS, receipt(text.len(), &text));
}

/// Adds a property, unless the node has it.
pub(crate) fn property(node: &mut Node, name: &str, value: &str) {
    if node.values(name).is_empty() {
        node.add(name, Value::new(value));
        node.add(RECEIPTS, receipt(name, value));
    }
}

/// Adds a variation after `parent`, with a comment on its first move.
pub(crate) fn line(tree: &mut GameTree, parent: NodeId, moves: &[(Color, Move)], size: Size, comment: &str) {
    let mut nodes = moves.iter().map(|&(color, played)| Node::of_move(color, played, size));
    let Some(first) = nodes.next().map(|node| tree.add_child(parent, node)) else { return };
    nodes.fold(first, |last, node| tree.add_child(last, node));
    tree[first].add_comment("", comment);
    let receipt = receipt(LINE, &content(tree, first));
    tree[first].add(RECEIPTS, receipt);
}

/// Takes out what earlier reviews added, and tells whether there were any.
pub(crate) fn withdraw(tree: &mut GameTree) -> bool {
    let marked = tree.descendants(GameTree::ROOT).filter(|&id| !tree[id].values(RECEIPTS).is_empty());
    let marked: Vec<_> = marked.collect();
    for &id in &marked {
        for kept in tree[id].values(RECEIPTS).to_vec() {
            let Some(what) = kept.parts().map(|(what, _)| what.text()) else { continue };
            let is_ours = |content: &str| receipt(&what, content) == kept;
            if let Ok(length) = what.parse() {
                withdraw_comment(&mut tree[id], length, is_ours);
            } else if what == LINE {
                // A line that somebody has made the main one is the game now.
                let is_aside = tree.parent(id).is_some_and(|parent| tree.children(parent)[0] != id);
                if is_aside && is_ours(&content(tree, id)) {
                    tree.remove(id);
                }
            } else if matches!(tree[id].values(&what), [only] if is_ours(&only.text())) {
                tree[id].remove(&what);
            }
        }
        tree[id].remove(RECEIPTS);
    }
    !marked.is_empty()
}

fn withdraw_comment(node: &mut Node, length: usize, is_ours: impl Fn(&str) -> bool) {
    let without = |comment: &Value| {
        let text = comment.text();
        let mut starts = text.rmatch_indices(VOICE).map(|(start, _)| start);
        let Some(start) = starts.find(|&start| text[start..].get(..length).is_some_and(&is_ours)) else {
            return Some(comment.clone());
        };
        match (&text[..start], &text[start + length..]) {
            ("", "") => None,
            ("", after) => Some(Value::new(after.trim_start())),
            (before, after) => Some(Value::new([before.strip_suffix(GAP).unwrap_or(before), after].concat())),
        }
    };
    let comments: Vec<_> = node.values("C").iter().filter_map(without).collect();
    node.set("C", comments);
}

/// All that a variation holds, however an editor orders and escapes it.
fn content(tree: &GameTree, first: NodeId) -> String {
    let node = |id| {
        let properties = tree[id].properties().filter(|(name, _)| *name != RECEIPTS);
        let values =
            properties.flat_map(|(name, values)| values.iter().map(move |it| [name, &it.text()].join(" ")));
        let mut values: Vec<_> = values.collect();
        values.sort();
        format!("{} {}\n", tree.children(id).len(), values.join(" "))
    };
    tree.descendants(first).map(node).collect()
}

fn receipt(what: impl Display, content: &str) -> Value {
    Value::new(format_args!("{what}:{:08x}", crc32fast::hash(content.as_bytes())))
}
