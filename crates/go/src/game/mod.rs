//! A game: a position with its history, and what the rules allow in it.

mod edits;

use std::fmt;
use std::sync::Arc;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

pub use self::edits::Edit;
use crate::fast::{Board, FULL, Point};
use crate::{ByColor, Color, Komi, Move, Rules, Setup, SetupError, Size, Vertex};

/// Why a move cannot be played.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum IllegalMove {
    /// The point is outside the board.
    #[error("the point is off the board")]
    OffBoard,
    /// A stone stands there.
    #[error("the point is occupied")]
    Occupied,
    /// The stone would have no liberty and capture nothing.
    #[error("the move is suicide")]
    Suicide,
    /// It retakes a ko at once.
    #[error("the move retakes a ko at once")]
    Ko,
    /// It repeats an earlier position, which the rules in force forbid.
    #[error("the move repeats a position")]
    Superko,
    /// The game has [`Game::MAX_MOVES`] moves already.
    #[error("the game has {} moves already", Game::MAX_MOVES)]
    TooLong,
}

/// A position that has occurred, and who had just moved.
#[derive(Clone, Copy, Debug)]
struct Occurrence {
    hash: u64,
    mover: Color,
}

/// The board and the prisoners after some multiple of [`SNAPSHOT_MOVES`].
type Snapshot = (Board<FULL>, ByColor<usize>);

/// Taking moves back replays fewer than this many.
const SNAPSHOT_MOVES: usize = 128;

/// A game in progress. Either side may move at any time, as GTP allows.
#[derive(Clone, Debug)]
pub struct Game {
    setup: Setup,
    moves: Vec<(Color, Move)>,
    /// In order, and at most one after each move.
    edits: Vec<Edit>,
    board: Board<FULL>,
    prisoners: ByColor<usize>,
    /// The start, and the position after each move.
    history: Vec<Occurrence>,
    /// Shared, since games are copied often.
    snapshots: Vec<Arc<Snapshot>>,
}

impl Game {
    /// The most moves that a game holds.
    pub const MAX_MOVES: usize = 10_000;

    /// A game on an empty board, with the default komi and rules.
    pub fn new(size: Size) -> Self {
        Self::starting(Setup::new(size), Board::new(size))
    }

    /// A game that starts from `setup`.
    ///
    /// # Errors
    /// If the stones are no position.
    pub fn from_setup(setup: Setup) -> Result<Self, SetupError> {
        let board = setup.board()?;
        Ok(Self::starting(setup, board))
    }

    fn starting(setup: Setup, board: Board<FULL>) -> Self {
        let history = vec![Occurrence { hash: hash_of(&board), mover: !setup.to_move }];
        let (moves, edits, snapshots) = Default::default();
        Self { setup, moves, edits, board, prisoners: ByColor::default(), history, snapshots }
    }

    /// Where the game started, with the komi and rules now in force.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// The board's size.
    pub fn size(&self) -> Size {
        self.setup.size
    }

    /// The komi.
    pub fn komi(&self) -> Komi {
        self.setup.komi
    }

    /// Changes the komi.
    pub fn set_komi(&mut self, komi: Komi) {
        self.setup.komi = komi;
    }

    /// The rules in force.
    pub fn rules(&self) -> Rules {
        self.setup.rules
    }

    /// Changes the rules from here on.
    pub fn set_rules(&mut self, rules: Rules) {
        self.setup.rules = rules;
    }

    /// The moves so far.
    pub fn moves(&self) -> &[(Color, Move)] {
        &self.moves
    }

    /// The opponent of whoever moved last, unless an edit has given the turn since.
    pub fn to_move(&self) -> Color {
        self.board.to_move()
    }

    /// The stone on `vertex`.
    pub fn stone(&self, vertex: Vertex) -> Option<Color> {
        self.board.stone(self.board.point(vertex)?)
    }

    /// The stones of the chain on `vertex`, in order; none if it is empty.
    pub fn chain(&self, vertex: Vertex) -> Vec<Vertex> {
        let point = self.board.point(vertex).filter(|&point| self.board.stone(point).is_some());
        let stones = point.into_iter().flat_map(|point| self.board.stones(self.board.chain(point)));
        let mut stones: Vec<_> = stones.map(Point::vertex).collect();
        stones.sort();
        stones
    }

    /// Every chain's colour and stones.
    pub fn chains(&self) -> impl Iterator<Item = (Color, Vec<Vertex>)> {
        let chain = |vertex| Some((self.stone(vertex)?, self.chain(vertex))).filter(|it| it.1[0] == vertex);
        self.size().vertices().filter_map(chain)
    }

    /// The stones that `color` has captured.
    pub fn prisoners(&self, color: Color) -> usize {
        self.prisoners[color]
    }

    /// The present position, with its chains and codes.
    pub fn board(&self) -> &Board<FULL> {
        &self.board
    }

    /// How many passes in a row end the game so far.
    pub fn passes(&self) -> usize {
        self.moves.iter().rev().take_while(|(_, played)| *played == Move::Pass).count()
    }

    /// Black's handicap: two or more stones on an otherwise empty board, set up or played, after
    /// which White makes one move. Otherwise 0.
    ///
    /// Clients send any other position in the same ways, but there Black goes on after the setup, or
    /// White's stones come in a run. That does not count against a [known](Setup::is_handicap) handicap.
    pub fn handicap(&self) -> usize {
        let placed = self.setup.stones[Color::Black].len();
        let opening = self.moves.iter().take_while(|(color, _)| *color == Color::Black);
        let played = opening.clone().filter(|(_, played)| *played != Move::Pass).count();
        let is_white_stone =
            |(color, played): &(Color, Move)| *color == Color::White && *played != Move::Pass;
        let is_run = self.moves[opening.count()..]
            .first_chunk()
            .is_some_and(|two: &[_; 2]| two.iter().all(is_white_stone));
        let first_mover = self.moves.first().map_or(self.setup.to_move, |&(color, _)| color);
        let stones = match placed {
            _ if !self.setup.stones[Color::White].is_empty() => 0,
            1.. if self.setup.is_handicap => placed,
            _ if is_run => 0,
            0 => played,
            _ if first_mover == Color::White => placed,
            _ => 0,
        };
        if stones < 2 { 0 } else { stones }
    }

    /// All the points that White is given: the komi, and what the rules give for the handicap.
    pub fn komi_and_compensation(&self) -> f32 {
        self.komi().points() + self.rules().compensation(self.handicap()) as f32
    }

    /// Whether the rules in force allow the move.
    ///
    /// # Errors
    /// With the rule that it breaks.
    pub fn check(&self, color: Color, played: Move) -> Result<(), IllegalMove> {
        let hash = self.hash_after(color, played, self.rules())?;
        let repeats = |earlier: &Occurrence| match self.rules() {
            Rules::Chinese | Rules::TrompTaylor | Rules::Ing => earlier.hash == hash,
            Rules::Aga => earlier.hash == hash && earlier.mover == color,
            Rules::Japanese => false,
        };
        if played != Move::Pass && self.history.iter().any(repeats) {
            return Err(IllegalMove::Superko);
        }
        Ok(())
    }

    /// Plays a move that the rules in force allow.
    ///
    /// # Errors
    /// With the rule that it breaks; the game is then unchanged.
    pub fn play(&mut self, color: Color, played: Move) -> Result<(), IllegalMove> {
        self.check(color, played)?;
        self.replay(color, played)
    }

    /// Plays a move from a game whose rule on repetition may have been another: like
    /// [`play`](Self::play), but only a ko retaken at once is refused.
    ///
    /// # Errors
    /// With the rule that it breaks; the game is then unchanged.
    pub fn replay(&mut self, color: Color, played: Move) -> Result<(), IllegalMove> {
        self.advance(color, played, self.rules())
    }

    /// Takes back all but the first `moves` moves. An [edit](Self::edit) after the last of those stays.
    pub fn truncate(&mut self, moves: usize) {
        if moves >= self.moves.len() {
            return;
        }
        self.snapshots.truncate(moves / SNAPSHOT_MOVES);
        (self.board, self.prisoners) = match self.snapshots.last() {
            Some(snapshot) => Snapshot::clone(snapshot),
            None => (self.setup.board().expect("the setup was checked"), ByColor::default()),
        };
        let kept = self.snapshots.len() * SNAPSHOT_MOVES;
        self.moves.truncate(moves);
        self.history.truncate(kept + 1);
        let (moves, edits) = (self.moves.split_off(kept), self.edits.partition_point(|it| it.after < kept));
        let edits = self.edits.split_off(edits);
        self.repeat(&moves, &edits);
    }

    /// Plays moves that were played before, with the edits before, among and after them.
    fn repeat(&mut self, moves: &[(Color, Move)], edits: &[Edit]) {
        let mut edits = edits.iter().peekable();
        for next in moves.iter().map(Some).chain([None]) {
            if let Some(edit) = edits.next_if(|it| it.after == self.moves.len()) {
                self.edit(edit.changes.clone(), edit.to_move).expect("the edit was made before");
            }
            if let Some(&(color, played)) = next {
                // The rules may have changed since, and these are the most permissive.
                self.advance(color, played, Rules::TrompTaylor).expect("the move was played before");
            }
        }
    }

    fn advance(&mut self, color: Color, played: Move, rules: Rules) -> Result<(), IllegalMove> {
        let hash = self.hash_after(color, played, rules)?;
        let before = ByColor::from_fn(|side| self.board.stone_count(side));
        match played.vertex().and_then(|vertex| self.board.point(vertex)) {
            None => self.board.pass(color),
            Some(point) if self.board.code(point).is_suicide(color) => {
                self.board.commit_suicide(color, point);
                self.prisoners[!color] += 1 + before[color] - self.board.stone_count(color);
            }
            Some(point) => {
                self.board.play(color, point);
                self.prisoners[color] += before[!color] - self.board.stone_count(!color);
            }
        }
        self.moves.push((color, played));
        self.history.push(Occurrence { hash, mover: color });
        if self.moves.len().is_multiple_of(SNAPSHOT_MOVES) {
            self.snapshots.push(Arc::new((self.board.clone(), self.prisoners)));
        }
        Ok(())
    }

    /// The hash of the position that the move leads to, if nothing but superko can forbid it.
    fn hash_after(&self, color: Color, played: Move, rules: Rules) -> Result<u64, IllegalMove> {
        if self.moves.len() >= Self::MAX_MOVES {
            return Err(IllegalMove::TooLong);
        }
        let (board, hash) = (&self.board, self.history[self.moves.len()].hash);
        let Move::Play(vertex) = played else { return Ok(hash) };
        let point = board.point(vertex).ok_or(IllegalMove::OffBoard)?;
        if !board.code(point).is_empty() {
            return Err(IllegalMove::Occupied);
        }
        if board.ko(color) == Some(point) {
            return Err(IllegalMove::Ko);
        }
        let without_chains_in_atari = |side| {
            let chains = board.chains_beside(point, side).filter(|&chain| board.in_atari(chain));
            chains.flat_map(|chain| board.stones(chain)).fold(hash, |hash, stone| hash ^ key(side, stone))
        };
        if !board.code(point).is_suicide(color) {
            Ok(without_chains_in_atari(!color) ^ key(color, point))
        } else if rules.allows_suicide() && board.chains_beside(point, color).next().is_some() {
            Ok(without_chains_in_atari(color))
        } else {
            Err(IllegalMove::Suicide)
        }
    }
}

fn hash_of(board: &Board<FULL>) -> u64 {
    board.points().filter_map(|point| Some(key(board.stone(point)?, point))).fold(0, |hash, key| hash ^ key)
}

/// A stone's Zobrist key.
fn key(color: Color, point: Point<FULL>) -> u64 {
    SplitMix64::seed_from_u64(2 * point.index() as u64 + color as u64).next_u64()
}

/// Draws the board with its coordinates: `X` is Black and `O` is White.
impl fmt::Display for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let vertices: Vec<_> = self.size().vertices().collect();
        for row in vertices.chunks(self.size().lines()).rev() {
            write!(f, "{:2}", row[0].row() + 1)?;
            for &vertex in row {
                f.write_str(match self.stone(vertex) {
                    Some(Color::Black) => " X",
                    Some(Color::White) => " O",
                    None => " .",
                })?;
            }
            writeln!(f)?;
        }
        f.write_str("  ")?;
        vertices[..self.size().lines()].iter().try_for_each(|vertex| write!(f, " {vertex:.1}"))
    }
}
