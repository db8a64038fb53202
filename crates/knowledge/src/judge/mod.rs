//! Judges: nets that give a position's chance of winning, lead, ownership and move probabilities.
//!
//! [`describe`] makes a net's input of a board, and a [`Verdict`] reads its output. The net is not told
//! the komi: it estimates the lead on the board, and how sure that is, so one judge serves any komi.
//! A judge may specialise in a [`Field`], and a member's [`Rota`] says whom it asks.

mod field;
mod hurdle;
mod judges;
mod planes;
mod rota;
mod speed;
#[cfg(test)]
mod tests;
mod verdict;

pub use field::{Field, FieldError, Phase};
pub use hurdle::Hurdle;
pub use judges::{Desk, Error, Judge, Judges, Verdicts};
pub use planes::{describe, is_playable};
pub use rota::Rota;
pub use sodan_net::Shape;
pub use speed::Speed;
pub use verdict::{Kept, Slopes, Verdict};
