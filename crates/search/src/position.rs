//! What a search is asked about.

use sodan_go::{Color, Game, Move, Vertex};

/// A game, and whose move is wanted in it.
#[derive(Clone, Debug)]
pub struct Position {
    /// The moves so far, with the rules and the komi.
    pub game: Game,
    /// Either side may be asked at any time.
    pub color: Color,
    /// The only points to choose among, if not all.
    pub allowed: Option<Vec<Vertex>>,
    /// Whether a pass is among the choices. It always is where nothing else is.
    pub may_pass: bool,
    /// What is kept out of the search below the first move too.
    pub fences: Vec<Fence>,
    /// Whether a handicap game is searched as it is, and not as if it were close.
    pub is_true_komi: bool,
    /// Black's lead after komi, as far as it is known. The search then plays as if the game were even, so that every
    /// point counts. The pooled values stay those of the true komi.
    pub expected_lead: Option<f32>,
    /// First moves that are searched however unlikely they look.
    pub hints: Vec<Vertex>,
    /// Whether members that have a judge use it.
    pub is_judged: bool,
    /// Whether the symmetries under which judges see positions are the same for every seed. Games then vary less,
    /// and verdicts repeat.
    pub is_steady: bool,
    /// Whether ownership is also kept for each first move.
    pub maps_each_move: bool,
}

/// Points on which one side does not play in the tree. Playouts go anywhere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fence {
    /// The side that is kept out.
    pub color: Color,
    /// The points.
    pub points: Vec<Vertex>,
    /// For so many moves of both sides, counted from the position.
    pub plies: u16,
}

impl Position {
    /// `color`'s move in `game`, with every point allowed.
    pub fn new(game: &Game, color: Color) -> Self {
        Self {
            game: game.clone(),
            color,
            allowed: None,
            may_pass: true,
            fences: Vec::new(),
            is_true_komi: false,
            expected_lead: None,
            hints: Vec::new(),
            is_judged: true,
            is_steady: false,
            maps_each_move: false,
        }
    }

    /// Keeps `color` off the `listed` moves for so many `plies`, or with `is_allowed` off all others.
    pub fn fence(&mut self, color: Color, listed: &[Move], is_allowed: bool, plies: u16) {
        let points = self.game.size().vertices().filter(|&it| listed.contains(&Move::Play(it)) != is_allowed);
        let mut points: Vec<_> = points.collect();
        // Fences of one depth are one, so that their number stays small.
        if let Some(same) = self.fences.extract_if(.., |it| (it.color, it.plies) == (color, plies)).next() {
            points = self
                .game
                .size()
                .vertices()
                .filter(|it| points.contains(it) || same.points.contains(it))
                .collect();
        }
        self.fences.push(Fence { color, points, plies });
        self.may_pass &= color != self.color || plies == 0 || listed.contains(&Move::Pass) == is_allowed;
    }

    /// Keeps both sides' stones within `region`, at any depth.
    pub fn confine(&mut self, region: &[Vertex]) {
        let moves: Vec<_> = region.iter().copied().map(Move::Play).chain([Move::Pass]).collect();
        Color::ALL.into_iter().for_each(|color| self.fence(color, &moves, true, u16::MAX));
    }

    /// Whether the move is allowed, and legal under the rules in force.
    pub fn admits(&self, played: Move) -> bool {
        let is_open = |vertex| {
            let bars = |it: &Fence| it.color == self.color && it.plies > 0 && it.points.contains(&vertex);
            self.allowed.as_ref().is_none_or(|it| it.contains(&vertex)) && !self.fences.iter().any(bars)
        };
        played.vertex().is_none_or(is_open) && self.game.check(self.color, played).is_ok()
    }
}

/// The move of the side whose turn it is.
impl From<&Game> for Position {
    fn from(game: &Game) -> Self {
        Self::new(game, game.to_move())
    }
}
