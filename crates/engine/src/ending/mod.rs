//! The end of a game: which stones are dead, what is left to play, and the score.

mod agenda;
mod bent_four;
mod completion;
mod count;
mod life;
mod ownership;
mod reading;
mod reckoning;
mod scorer;
mod seki;

pub(crate) use self::agenda::Duty;
pub(crate) use self::life::LifeAndDeath;
pub(crate) use self::ownership::Ownership;
pub(crate) use self::reckoning::Reckoning;
pub use self::reckoning::Status;
pub(crate) use self::scorer::Scorer;

type Board = sodan_go::fast::Board<{ sodan_go::fast::FULL }>;
type Point = sodan_go::fast::Point<{ sodan_go::fast::FULL }>;
