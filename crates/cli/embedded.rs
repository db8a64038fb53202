//! The shipped weights, which are part of the binary.

pub static PAPER: &[u8] = include_bytes!("../../patterns/paper.weights");
pub static STRONG: &[u8] = include_bytes!("../../patterns/strong.weights");
pub static SHOGI: &[u8] = include_bytes!("../../patterns/shogi.json");
