//! The built-in rules.

mod majority;
mod name;
mod optimistic;
mod pooled;
mod procedure;
mod replayer;
mod two_hirn;
mod variable;

pub use self::name::{RuleName, UnknownRule};
pub use self::procedure::Procedure;
pub use self::replayer::Replayer;
