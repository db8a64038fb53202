//! The end of a game: which stones are dead, what is left to play, and the score.

mod agenda;
mod completion;
mod ownership;
mod reading;
mod seki;
mod survey;

use sodan_go::{Color, Game, Move, Score, Tally, Vertex};
use sodan_search::{Member, Outlook};

pub(crate) use self::agenda::Duty;
pub(crate) use self::ownership::Ownership;
pub(crate) use self::survey::Survey;

type Board = sodan_go::fast::Board<{ sodan_go::fast::FULL }>;
type Point = sodan_go::fast::Point<{ sodan_go::fast::FULL }>;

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
    ownership: Ownership,
    /// What would be lost if the game were played out, even where the rules leave it on the board.
    dead: Vec<Vertex>,
    seki: Vec<Vertex>,
}

impl<'a> Reckoning<'a> {
    /// A chain is dead if it is lost more often than not, unless it is in seki.
    pub fn new(game: &'a Game, ownership: Ownership) -> Self {
        let seki = seki::find(game.board(), &ownership);
        let mut dead = lost(game, &ownership, 0.0);
        dead.retain(|stone| !seki.contains(stone));
        Self { game, ownership, dead, seki }
    }

    /// By ownership alone, with the benefit of the doubt: how a player without courtesy counts.
    pub fn rough(game: &'a Game, outlook: &Outlook) -> Self {
        let ownership = Ownership::new(game.size(), &[outlook]);
        Self { game, dead: lost(game, &ownership, -CLEAR / 2.0), ownership, seki: Vec::new() }
    }

    /// The chains of one status.
    pub fn chains(&self, status: Status) -> impl Iterator<Item = Vec<Vertex>> {
        let status_of = |stone| match stone {
            _ if self.taken_off().contains(&stone) => Status::Dead,
            _ if self.seki.contains(&stone) => Status::Seki,
            _ => Status::Alive,
        };
        chains(self.game).map(|(_, stones)| stones).filter(move |stones| status_of(stones[0]) == status)
    }

    /// The stones of `color` that cannot live.
    pub fn dead_of(&self, color: Color) -> impl Iterator<Item = Vertex> {
        self.dead.iter().copied().filter(move |&stone| self.game.stone(stone) == Some(color))
    }

    /// The count of the board as it stands, without the stones that the rules take off.
    pub fn tally(&self) -> Tally {
        self.game.count(self.taken_off(), &self.seki)
    }

    /// Whether `color` should pass whatever the search prefers: nothing is left to play for, or the
    /// opponent has passed and would lose even with every doubtful point.
    pub fn is_over_for(&self, color: Color) -> bool {
        let tally = self.tally();
        let is_settled = |vertex| {
            self.counted_for(&tally, vertex).is_some_and(|owner| self.ownership.of(vertex, owner) >= CLEAR)
        };
        self.ownership.playouts >= MIN_PLAYOUTS
            && (self.game.size().vertices().all(is_settled) || self.pass_wins(&tally, color))
    }

    /// Whether the opponent has passed, and would lose the count even with every doubtful point.
    fn pass_wins(&self, tally: &Tally, color: Color) -> bool {
        let risk = |vertex| match self.counted_for(tally, vertex) {
            _ if self.ownership.of(vertex, color) >= CLEAR => 0.0,
            Some(owner) if owner == color => 2.0,
            Some(_) => 0.0,
            None => 1.0,
        };
        self.game.moves().last() == Some(&(!color, Move::Pass))
            && tally.score().lead(color) > self.game.size().vertices().map(risk).sum()
    }

    /// Who surrounds the point, or else has a stone on it.
    fn counted_for(&self, tally: &Tally, vertex: Vertex) -> Option<Color> {
        let surrounder = Color::ALL.into_iter().find(|&side| tally.territory(side).contains(&vertex));
        surrounder.or(self.game.stone(vertex))
    }

    fn taken_off(&self) -> &[Vertex] {
        if self.game.rules().removes_dead_stones() { &self.dead } else { &[] }
    }
}

/// Whether a game in which `color`'s chances are poor is also past hope.
pub(crate) fn is_hopeless(game: &Game, outlook: &Outlook, surveyor: &Member, color: Color) -> bool {
    // A vote of a few playouts proves nothing, so then the game must be lost by a wide margin.
    let survey =
        (outlook.playouts() < MIN_PLAYOUTS).then(|| Outlook::survey(game, surveyor, MIN_PLAYOUTS / 2));
    let doubt = if survey.is_some() { game.size().area() as f32 / 5.0 } else { 0.0 };
    let outlook = survey.as_ref().unwrap_or(outlook);
    let setup: usize = Color::ALL.iter().map(|&side| game.setup().stones[side].len()).sum();
    let is_under_way = 3 * (setup + game.moves().len()) >= game.size().area();
    // White expects to be behind for most of a handicap game, and to catch up where it is open.
    let open: f32 = game.size().vertices().map(|vertex| 1.0 - outlook.ownership(vertex, color).abs()).sum();
    let comeback = if color == Color::White && game.handicap() > 0 { open / 2.0 } else { 0.0 };
    is_under_way && outlook.lead(color) + comeback + doubt < 0.0
}

/// The stones of the chains whose own side's mean ownership is under `limit`.
fn lost(game: &Game, ownership: &Ownership, limit: f32) -> Vec<Vertex> {
    let is_lost = |(color, stones): &(Color, Vec<Vertex>)| {
        let sum: f32 = stones.iter().map(|&stone| ownership.of(stone, *color)).sum();
        sum < limit * stones.len() as f32
    };
    chains(game).filter(is_lost).flat_map(|(_, stones)| stones).collect()
}

/// The score of Black's lead.
fn score_of(lead: f32) -> Score {
    let winner = if lead < 0.0 { Color::White } else { Color::Black };
    format!("{winner}+{}", lead.abs()).parse().expect("a lead is a finite number")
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
