//! The built-in rules, and one that a program carries out.

mod command;
mod majority;
mod name;
mod optimistic;
mod pooled;
mod procedure;
mod replayer;
mod two_hirn;
mod variable;

pub use self::command::CommandRule;
pub use self::name::{RuleName, UnknownRule};
pub use self::procedure::Procedure;
pub use self::replayer::Replayer;
