//! Builds the whole tree of a game from its tokens.

use std::collections::HashMap;

use crate::lexer::{Lexer, Token};
use crate::property::Property;
use crate::split::RawGame;
use crate::{GameTree, Node, NodeId, Value, encoding};

/// What is no SGF is left out, and what a cut has left open is closed.
pub(crate) fn tree(raw: &RawGame) -> GameTree {
    let (encoding, _) = encoding::of(&raw.bytes);
    let mut tree = GameTree::new(Node::default());
    // The last node, and the same at each open parenthesis.
    let (mut last, mut forks) = (None::<NodeId>, Vec::new());
    // Whether values go into the last node, and where its properties stand.
    let (mut is_open, mut places) = (false, HashMap::new());
    for token in Lexer::new(&raw.bytes) {
        let value = match token {
            Token::Open => {
                forks.push(last);
                is_open = false;
                continue;
            }
            Token::Close => {
                (last, is_open) = (forks.pop().flatten().or(Some(GameTree::ROOT)), false);
                continue;
            }
            Token::Node => None,
            Token::Value(value) if value.property != Property::Nameless => Some(value),
            Token::Value(_) | Token::Junk(_) => continue,
            Token::Cut => break,
        };
        // A variation's first `;` may be missing.
        if value.is_none() || !is_open {
            last = Some(last.map_or(GameTree::ROOT, |parent| tree.add_child(parent, Node::default())));
            (is_open, places) = (true, HashMap::new());
        }
        let (Some(value), Some(id)) = (value, last) else { continue };
        let properties = &mut tree[id].properties;
        let place = *places.entry(name(value.name)).or_insert_with_key(|name| {
            properties.push((name.clone(), Vec::new()));
            properties.len() - 1
        });
        properties[place].1.push(Value::written(&encoding.decode_without_bom_handling(value.bytes).0));
    }
    gather_header(&mut tree);
    // The text is decoded now, so no label of its old encoding may stay.
    let labelled: Vec<_> =
        tree.descendants(GameTree::ROOT).filter(|&id| tree[id].text("CA").is_some()).collect();
    for id in labelled.into_iter().chain([GameTree::ROOT]) {
        tree[id].set("CA", [Value::new("UTF-8")]);
    }
    tree
}

/// Moves what speaks of the whole game into the root, from the nodes before the first fork. A variation may be begun
/// at any of them, and one that started with `SZ` would be read as another game.
fn gather_header(tree: &mut GameTree) {
    let is_unforked = |&id: &NodeId| tree.parent(id).is_some_and(|it| tree.children(it).len() == 1);
    let is_header = |name: &str| Property::named(name.as_bytes()).is_header();
    let stated = tree[GameTree::ROOT].properties.iter().filter(|it| is_header(&it.0));
    let mut stated: HashMap<_, _> = stated.cloned().collect();
    for id in Vec::from_iter(tree.line(GameTree::ROOT).skip(1).take_while(is_unforked)) {
        for (name, values) in std::mem::take(&mut tree[id].properties) {
            match stated.get(&name) {
                Some(known) if *known == values => {}
                None if is_header(&name) => {
                    stated.insert(name.clone(), values.clone());
                    tree[GameTree::ROOT].properties.push((name, values));
                }
                _ => tree[id].properties.push((name, values)),
            }
        }
    }
}

/// Up to FF\[3\] only an identifier's capitals count: `AddBlack` is `AB`.
fn name(written: &[u8]) -> String {
    let capitals: String =
        written.iter().filter(|it| !it.is_ascii_lowercase()).map(|&it| char::from(it)).collect();
    let is_name = capitals.starts_with(|c: char| c.is_ascii_uppercase());
    if is_name { capitals } else { written.iter().map(|it| char::from(it.to_ascii_uppercase())).collect() }
}
