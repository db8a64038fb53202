//! Shogi over USI: the rules of shogi and 5x5 shogi, a client, and a council as one engine.
//!
//! A [`Game`] judges moves and endings. A [`Client`] drives an outside engine, and a [`Seat`] makes
//! one a member. [`serve`] is the council as a USI engine.
//!
//! ```
//! use sodan_usi::{Game, Outcome};
//!
//! let shuffle = " 2h3h 8b7b 3h2h 7b8b".repeat(3);
//! let game: Game = format!("startpos moves{shuffle}").parse()?;
//! assert_eq!(game.outcome(), Some(Outcome::Repetition { winner: None }));
//! # Ok::<(), sodan_usi::PositionError>(())
//! ```

mod built_in;
mod client;
mod info;
mod player;
mod rules;
mod score;
mod seat;

pub use built_in::{BuiltIn, NodeBudget};
pub use client::{Client, ClientError};
pub use player::{Options, ServeError, serve};
pub use rules::{Action, Color, Game, Move, NotationError, Outcome, PositionError, Shogi, Variant};
pub use score::Score;
pub use seat::Seat;
