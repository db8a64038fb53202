//! The rules of Go, and a fast board for playouts.
//!
//! A [`Game`] has a history, knows its [`Rules`] and checks everything. Under it lies
//! [`fast::Board`], which knows only the present position and trusts its caller.
//!
//! ```
//! use sodan_go::{Color, Game, IllegalMove, Size};
//!
//! let mut game = Game::new(Size::new(9)?);
//! game.play(Color::Black, "E5".parse()?)?;
//! assert_eq!(game.play(Color::White, "e5".parse()?), Err(IllegalMove::Occupied));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod color;
pub mod fast;
mod game;
mod handicap;
mod komi;
mod rules;
mod score;
mod setup;
mod size;
mod symmetry;
mod text;
mod vertex;

pub use color::{ByColor, Color};
pub use game::{Edit, Game, IllegalMove};
pub use komi::Komi;
pub use rules::Rules;
pub use score::{Score, Tally};
pub use setup::{Setup, SetupError};
pub use size::Size;
pub use symmetry::Symmetry;
pub use vertex::{Move, Vertex};

/// Text or a number that is not the colour, point, size, komi, score or rules it should be.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{found:?} is not {expected}")]
pub struct ParseError {
    found: String,
    expected: &'static str,
}

impl ParseError {
    /// Enough to recognise the input by, however long it was.
    const QUOTED_CHARS: usize = 40;

    fn new(found: impl ToString, expected: &'static str) -> Self {
        let found = found.to_string().chars().take(Self::QUOTED_CHARS).collect();
        Self { found, expected }
    }
}
