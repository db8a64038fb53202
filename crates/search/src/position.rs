//! What a search is asked about.

use sodan_go::{Color, Game, Move, Vertex};

/// A game, and whose move is wanted in it.
#[derive(Clone, Debug)]
pub struct Position {
    /// The moves so far, with the rules and the komi.
    pub game: Game,
    /// Either side may be asked at any time.
    pub color: Color,
    /// The only points to choose among, if not all. A pass is always considered.
    pub allowed: Option<Vec<Vertex>>,
    /// Whether a handicap game is searched as it is, and not as if it were close.
    pub is_true_komi: bool,
    /// Whether members that have a judge use it.
    pub is_judged: bool,
}

impl Position {
    /// `color`'s move in `game`, with every point allowed.
    pub fn new(game: &Game, color: Color) -> Self {
        Self { game: game.clone(), color, allowed: None, is_true_komi: false, is_judged: true }
    }

    /// Whether the move is allowed, and legal under the rules in force.
    pub fn admits(&self, played: Move) -> bool {
        played.vertex().zip(self.allowed.as_ref()).is_none_or(|(vertex, allowed)| allowed.contains(&vertex))
            && self.game.check(self.color, played).is_ok()
    }
}

/// The move of the side whose turn it is.
impl From<&Game> for Position {
    fn from(game: &Game) -> Self {
        Self::new(game, game.to_move())
    }
}
