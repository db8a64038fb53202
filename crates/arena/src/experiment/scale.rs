//! How much of an experiment to run.

/// How much of an experiment to run.
#[derive(Clone, Debug)]
pub struct Scale {
    /// Multiplies the games, and the playouts, nodes or seconds.
    pub factor: f64,
    /// The games of every match, whatever the factor.
    pub games: Option<u32>,
    /// What `{playouts}` stands for, whatever the factor.
    pub playouts: Option<u64>,
    /// The same for `{nodes}`.
    pub nodes: Option<u64>,
    /// The same for `{seconds}`.
    pub seconds: Option<f64>,
    /// The names of the matches to play; all, if empty.
    pub only: Vec<String>,
}

/// All of it, at full size.
impl Default for Scale {
    fn default() -> Self {
        Self { factor: 1.0, games: None, playouts: None, nodes: None, seconds: None, only: Vec::new() }
    }
}

impl Scale {
    /// A scaled match still has whole pairs.
    pub(super) fn games(&self, full: u32) -> u32 {
        let scaled = ((f64::from(full) * self.factor / 2.0).round().max(1.0) * 2.0) as u32;
        self.games.unwrap_or(if self.factor == 1.0 { full } else { scaled })
    }
}
