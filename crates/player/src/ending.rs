//! The end of a game: which stones are dead, when to pass, and when to resign.

use sodan_go::{Color, Game, Move, Tally, Vertex};
use sodan_search::Outlook;

/// Ownership from which a point is taken to be decided.
const CLEAR: f32 = 0.6;
/// Fewer playouts than this tell too little to end a game on.
const MIN_PLAYOUTS: u64 = 100;

/// What becomes of a stone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Alive,
    Dead,
    Seki,
}

/// A game as it would be counted now.
pub(crate) struct Reckoning<'a> {
    game: &'a Game,
    outlook: &'a Outlook,
    dead: Vec<Vertex>,
}

impl<'a> Reckoning<'a> {
    pub fn new(game: &'a Game, outlook: &'a Outlook) -> Self {
        let is_lost = |(color, stones): &(Color, Vec<Vertex>)| {
            let ownership: f32 = stones.iter().map(|&stone| outlook.ownership(stone, *color)).sum();
            ownership < -0.3 * stones.len() as f32
        };
        let dead = chains(game).filter(is_lost).flat_map(|(_, stones)| stones).collect();
        Self { game, outlook, dead }
    }

    /// The chains of one status.
    pub fn chains(&self, status: Status) -> impl Iterator<Item = Vec<Vertex>> {
        let status_of = |stone| if self.dead.contains(&stone) { Status::Dead } else { Status::Alive };
        chains(self.game).map(|(_, stones)| stones).filter(move |stones| status_of(stones[0]) == status)
    }

    pub fn tally(&self) -> Tally {
        self.game.count(if self.game.rules().removes_dead_stones() { &self.dead } else { &[] }, &[])
    }

    /// Whether `color` should pass whatever the search prefers: nothing is left to play for, or the
    /// opponent has passed and would lose even with every doubtful point.
    pub fn is_over_for(&self, color: Color) -> bool {
        let tally = self.tally();
        let counted_for = |vertex| {
            let surrounder = Color::ALL.into_iter().find(|&side| tally.territory(side).contains(&vertex));
            surrounder.or(self.game.stone(vertex))
        };
        let (mut is_finished, mut at_risk) = (true, 0.0);
        for vertex in self.game.size().vertices() {
            let owner = counted_for(vertex);
            is_finished &= owner.is_some_and(|owner| self.outlook.ownership(vertex, owner) >= CLEAR);
            if owner != Some(!color) && self.outlook.ownership(vertex, color) < CLEAR {
                at_risk += if owner.is_some() { 2.0 } else { 1.0 };
            }
        }
        let opponent_passed = self.game.moves().last() == Some(&(!color, Move::Pass));
        self.outlook.playouts() >= MIN_PLAYOUTS
            && (is_finished || opponent_passed && tally.score().lead(color) > at_risk)
    }

    /// Whether a game in which `color`'s chances are poor is also past hope.
    pub fn is_hopeless_for(&self, color: Color) -> bool {
        let game = self.game;
        let setup: usize = Color::ALL.iter().map(|&side| game.setup().stones[side].len()).sum();
        let is_under_way = 3 * (setup + game.moves().len()) >= game.size().area();
        // White expects to be behind for most of a handicap game, and to catch up where it is open.
        let open: f32 =
            game.size().vertices().map(|vertex| 1.0 - self.outlook.ownership(vertex, color).abs()).sum();
        let comeback = if color == Color::White && game.handicap() > 0 { open / 2.0 } else { 0.0 };
        self.outlook.playouts() >= MIN_PLAYOUTS && is_under_way && self.outlook.lead(color) + comeback < 0.0
    }
}

/// Every chain's colour and stones.
fn chains(game: &Game) -> impl Iterator<Item = (Color, Vec<Vertex>)> {
    let board = game.board();
    board.points().filter_map(|point| {
        let color = board.stone(point)?;
        let mut stones: Vec<_> = board.stones(board.chain(point)).map(|stone| stone.vertex()).collect();
        stones.sort();
        (stones[0] == point.vertex()).then_some((color, stones))
    })
}
