//! The shipped weights, which are part of the binary.

use std::path::Path;

use sodan_shogi_search::{Knowledge, KnowledgeError};

pub static PAPER: &[u8] = include_bytes!("../../patterns/paper.weights");
pub static STRONG: &[u8] = include_bytes!("../../patterns/strong.weights");
static SHOGI: &[u8] = include_bytes!("../../patterns/shogi.json");

/// The shogi knowledge in `file`, or else the shipped one.
pub fn shogi(file: Option<&Path>) -> Result<Knowledge, KnowledgeError> {
    file.map_or_else(|| Knowledge::from_bytes(SHOGI), Knowledge::load)
}
