//! The reader and the writer, through their public interface.

mod cases;
mod conditions;
mod damage;
mod dialects;
mod filters;
mod inputs;
mod limits;
mod round_trip;
mod servers;
mod trees;

use proptest::test_runner::{Config, RngSeed};
use sodan_records::{Record, read_bytes};

/// The only game in `sgf`.
#[track_caller]
fn one(sgf: impl AsRef<[u8]>) -> Record {
    let mut records = read_bytes(sgf.as_ref());
    assert_eq!(records.len(), 1, "in {}", sgf.as_ref().escape_ascii());
    records.remove(0).unwrap()
}

fn moves(record: &Record) -> Vec<String> {
    record.game().moves().iter().map(|(color, played)| format!("{color} {played}")).collect()
}

fn kinds(record: &Record) -> Vec<&'static str> {
    record.warnings().iter().map(|warning| warning.kind()).collect()
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
