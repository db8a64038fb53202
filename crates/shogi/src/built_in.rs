//! How a shogi council is made up.

use std::fmt::Debug;
use std::sync::Arc;

use sodan_consult::Seating;

use crate::{Shogi, Variant};

/// The members who run inside the program.
pub trait BuiltIn: Debug + Send + Sync {
    /// Starts them, and seats them before those in `seating`.
    ///
    /// # Errors
    /// With the reason why they cannot play.
    fn fill(&self, options: &Options, seating: Seating<Shogi>) -> Result<Seating<Shogi>, String>;
}

/// How an [`Engine`](crate::Engine) is made up and plays.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// What means the same in every game. Its memory is that of all transposition tables.
    pub council: sodan_consult::Options,
    /// The members inside the program, if any.
    pub built_in: Option<Arc<dyn BuiltIn>>,
    /// The game that it starts with.
    pub variant: Variant,
    /// How many moves beside its best each built-in member finds the exact value of.
    pub runners_up: usize,
}
