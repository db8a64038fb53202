//! The Go Text Protocol, version 2, on the wire. It knows neither Go's rules nor search.
//!
//! [`serve`] runs an [`Engine`] on a pair of streams; a [`Client`] drives a child engine.

mod client;
mod command;
mod inbox;
mod reply;
mod server;

pub use client::{Client, ClientError, Heed};
pub use command::{Command, MAX_COMMAND_LINE};
pub use server::{Engine, Exchange, serve};
