//! The front ends of Sodan's Go engine. Each parses, calls the [`Engine`](sodan_engine::Engine), and prints.

mod gtp;
pub mod json;
mod katago;

pub use gtp::{Client, Session};
