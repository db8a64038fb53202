//! Tells a reviewed record that nobody has changed, which alone a review may replace.
//!
//! The first root has `SODANSEAL[1:DIGEST]`: the version of the review's additions, and the CRC-32 of
//! the whole file with zeros for the digest.

use sodan_records::{GameTree, Value};

const NAME: &str = "SODANSEAL";
/// No text can hold this, since its bracket would be escaped.
const BLANK: &str = "SODANSEAL[1:00000000]";

/// The SGF of a collection.
pub(crate) fn sealed(mut trees: Vec<GameTree>) -> String {
    for (index, tree) in trees.iter_mut().enumerate() {
        // It goes last, wherever an earlier one stood.
        tree[GameTree::ROOT].remove(NAME);
        tree[GameTree::ROOT].set(NAME, (index == 0).then(|| Value::new("1:00000000")));
    }
    stamped(&trees.iter().map(ToString::to_string).collect::<String>())
}

pub(crate) fn is_intact(file: &[u8]) -> bool {
    let Ok(sgf) = str::from_utf8(file) else { return false };
    let seal = sgf.find("SODANSEAL[1:").and_then(|start| sgf[start..].get(..BLANK.len()));
    seal.is_some_and(|seal| stamped(&sgf.replacen(seal, BLANK, 1)) == sgf)
}

fn stamped(blank: &str) -> String {
    blank.replacen(BLANK, &format!("{NAME}[1:{:08x}]", crc32fast::hash(blank.as_bytes())), 1)
}
