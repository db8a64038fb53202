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
    // The text is decoded now, so no label of its old encoding may stay.
    let labelled: Vec<_> =
        tree.descendants(GameTree::ROOT).filter(|&id| tree[id].text("CA").is_some()).collect();
    for id in labelled.into_iter().chain([GameTree::ROOT]) {
        tree[id].set("CA", [Value::new("UTF-8")]);
    }
    tree
}

/// Up to FF\[3\] only an identifier's capitals count: `AddBlack` is `AB`.
fn name(written: &[u8]) -> String {
    let capitals: String =
        written.iter().filter(|it| !it.is_ascii_lowercase()).map(|&it| char::from(it)).collect();
    let is_name = capitals.starts_with(|c: char| c.is_ascii_uppercase());
    if is_name { capitals } else { written.iter().map(|it| char::from(it.to_ascii_uppercase())).collect() }
}
