//! The shipped weights, which are part of the binary.

use std::path::Path;

use sodan_knowledge::{Layers, Weights};
use sodan_search::Preset;
use sodan_shogi_search::{Knowledge, KnowledgeError};

pub static PAPER: &[u8] = include_bytes!("../../patterns/paper.weights");
pub static STRONG: &[u8] = include_bytes!("../../patterns/strong.weights");
static SHOGI: &[u8] = include_bytes!("../../patterns/shogi.json");

/// The preset's shipped Go weights, under those of `file` if there is one.
pub fn go(preset: Preset, file: Option<&Path>) -> anyhow::Result<Layers> {
    let name = format!("the shipped {preset} weights");
    let shipped = Weights::from_bytes(if preset == Preset::Paper { PAPER } else { STRONG })?;
    Ok(match file {
        Some(file) => Layers::of(file.display(), &Weights::load(file)?).over(name, &shipped),
        None => Layers::of(name, &shipped),
    })
}

/// The shogi knowledge in `file`, or else the shipped one.
pub fn shogi(file: Option<&Path>) -> Result<Knowledge, KnowledgeError> {
    file.map_or_else(|| Knowledge::from_bytes(SHOGI), Knowledge::load)
}
