//! Judges: nets that give a position's chance of winning, lead, ownership and move probabilities.
//!
//! [`describe`] makes a net's input of a board, and a [`Verdict`] reads its output. The net is not told
//! the komi: it estimates the lead on the board, and how sure that is, so one judge serves any komi.
//! A judge may specialise in a [`Field`], and a member's [`MemberJudges`] says whom it asks.

mod field;
mod judges;
mod member;
mod planes;
mod speed;
#[cfg(test)]
mod tests;
mod threshold;
mod verdict;

pub use field::{Field, FieldError, Phase};
pub use judges::{Error, Judge, Judges, Verdicts, Workspace};
pub use member::MemberJudges;
pub use planes::{describe, is_playable};
pub use sodan_net::Shape;
pub use speed::Speed;
pub use threshold::Threshold;
pub use verdict::{Kept, Slopes, Verdict};
