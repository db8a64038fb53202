//! The shipped judges. They are a crate of their own so that each crate stays small enough to publish.
//!
//! They learned from positions labelled by KataGo's net `g170e-b10c128-s1141046784-d204142634` (David J.
//! Wu, MIT licence), some of them from the professional games that Andries E. Brouwer collected.

/// Their file, for `sodan_knowledge::judge::Judges::embedded`.
pub static FILE: &[u8] = include_bytes!("../shipped.judges");
