//! The points given to White.

use std::fmt;
use std::str::FromStr;

use crate::ParseError;

/// The points given to White, from -1000 to 1000.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Komi(f32);

impl Komi {
    const EXPECTED: &str = "a komi from -1000 to 1000";

    /// Checks a number of points.
    ///
    /// # Errors
    /// If it is not a number from -1000 to 1000.
    pub fn new(points: f32) -> Result<Self, ParseError> {
        // Adding 0 turns -0 into 0.
        (points.abs() <= 1000.0)
            .then_some(Self(points + 0.0))
            .ok_or_else(|| ParseError::new(points, Self::EXPECTED))
    }

    /// The number of points.
    pub const fn points(self) -> f32 {
        self.0
    }
}

/// 7.5, as under Chinese rules.
impl Default for Komi {
    fn default() -> Self {
        Self(7.5)
    }
}

impl fmt::Display for Komi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Komi {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::new(text.parse().map_err(|_| ParseError::new(text, Self::EXPECTED))?)
    }
}
