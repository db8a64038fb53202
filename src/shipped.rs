//! The shipped knowledge, which is part of the program.

use std::path::Path;

use sodan_engine::Options;
use sodan_knowledge::judge::Judges;
use sodan_knowledge::{Error, Layers, Weights};
use sodan_search::Preset;
use sodan_shogi::{Knowledge, KnowledgeError};

static PAPER: &[u8] = include_bytes!("../patterns/paper.weights");
static STRONG: &[u8] = include_bytes!("../patterns/strong.weights");
static SHOGI: &[u8] = include_bytes!("../patterns/shogi.json");

/// The options with which `sodan --preset NAME` plays, but with the seed 0.
pub fn options(preset: Preset) -> Options {
    let judges = (preset == Preset::Strong).then(judges);
    Options { judges, ..Options::new(preset, Layers::of(name(preset), &weights(preset))) }
}

/// The preset's Go weights.
pub fn weights(preset: Preset) -> Weights {
    Weights::from_bytes(if preset == Preset::Paper { PAPER } else { STRONG }).expect("the tests read both")
}

/// The same, under those of `file` if there is one.
///
/// # Errors
/// If the file cannot be loaded.
pub fn layers(preset: Preset, file: Option<&Path>) -> Result<Layers, Error> {
    Ok(match file {
        Some(file) => Layers::of(file.display(), &Weights::load(file)?).over(name(preset), &weights(preset)),
        None => Layers::of(name(preset), &weights(preset)),
    })
}

/// The judges of the strong preset.
pub fn judges() -> Judges {
    Judges::embedded(sodan_judges::FILE).expect("the tests read them")
}

/// The shogi knowledge in `file`, or else the shipped one.
///
/// # Errors
/// If the file cannot be loaded.
pub fn shogi(file: Option<&Path>) -> Result<Knowledge, KnowledgeError> {
    file.map_or_else(|| Knowledge::from_bytes(SHOGI), Knowledge::load)
}

fn name(preset: Preset) -> String {
    format!("the shipped {} weights", if preset == Preset::Paper { "paper" } else { "strong" })
}
