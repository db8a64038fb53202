//! Shogi over USI: a client, outside seats, and the council as one engine.
//!
//! A [`Client`] drives an outside engine. [`serve`] is the council as a USI engine, whose members are
//! outside engines and anything that is [`BuiltIn`].

mod client;
mod info;
mod seat;
mod server;

pub use client::{Client, ClientError};
pub use seat::seat_engines;
pub use server::{Options, ServeError, serve};
pub use sodan_shogi::{
    Action, BuiltIn, Color, Game, Kifu, Move, Notation, NotationError, Outcome, PositionError, Shogi, Variant,
};
