//! Features of Go moves, their learned weights, and the weights file.
//!
//! A legal move has one [`Pattern`] and one [`Proximity`], and its strength is the product of their
//! weights. Training and play both take a move's [`Features`] from here. The full features add
//! [`Tactic`]s, a [`Reply`] and self-atari for playouts, and the model of [`moves`] for the tree.
//!
//! ```
//! use sodan_go::{Color, Game, Size};
//! use sodan_knowledge::{Features, MemberWeights};
//!
//! let mut game = Game::new(Size::new(9)?);
//! game.play(Color::Black, "E5".parse()?)?;
//! let point = game.board().point("E6".parse()?).unwrap();
//! let features = Features::of(game.board(), Color::White, point).unwrap();
//! assert_eq!(MemberWeights::reference().strength(features), 10.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod class;
mod features;
mod format;
pub mod judge;
mod layers;
mod member;
pub mod moves;
mod pattern;
mod provenance;
mod reply;
mod ring;
mod tactic;
mod weights;

pub use class::{Class, Classes};
pub use features::{Features, Proximity};
pub use format::{Checksum, FormatError};
pub use layers::Layers;
pub use member::{MemberWeights, SELF_ATARIS};
pub use pattern::Pattern;
pub use provenance::Provenance;
pub use reply::{Replies, Reply};
pub use tactic::{Answers, Tactic};
pub use weights::{Error, Weights};
