//! A game with its history, and how it ends.

use std::fmt;
use std::str::FromStr;

use rsshogi::board::zobrist::ZobristKey;
use sodan_consult::MoveNumber;

use super::board::Board;
use super::{Action, Color, Move, NotationError, Variant};

/// Why a position cannot be set up, or a move not be played.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PositionError {
    /// The words are not those of a `position` command.
    #[error("a position is `startpos` or `sfen BOARD TURN HANDS NUMBER`, and then perhaps `moves ...`")]
    Syntax,
    /// The SFEN is damaged or impossible, for this reason.
    #[error("bad SFEN: {0}")]
    Sfen(String),
    /// A word is not a move.
    #[error(transparent)]
    Notation(#[from] NotationError),
    /// The move with this number is illegal.
    #[error("move {0}, {1}, is illegal")]
    Illegal(MoveNumber, Move),
    /// The game has [`Game::MAX_MOVES`] already.
    #[error("a game has at most {} moves", Game::MAX_MOVES)]
    TooLong,
}

/// An ending that the position shows by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The side to move has no legal move, which loses even without check.
    Checkmate {
        /// The other side.
        winner: Color,
    },
    /// The position has come up for the fourth time.
    Repetition {
        /// Nobody in shogi; White in 5x5 shogi.
        winner: Option<Color>,
    },
    /// The same, and one side has checked with every move since the first time.
    PerpetualCheck {
        /// The side that was checked.
        winner: Color,
    },
}

/// A starting position and the moves since. It parses from, and displays as, the arguments of
/// USI's `position` command.
#[derive(Clone)]
pub struct Game {
    /// The SFEN of the start.
    start: String,
    first_move: u32,
    pub(super) first_board: Board,
    pub(super) board: Board,
    moves: Vec<Move>,
    /// Each position so far, and whether its side to move was in check.
    history: Vec<(ZobristKey, bool)>,
}

impl Game {
    /// The most moves of a game.
    pub const MAX_MOVES: usize = 4096;

    /// The usual start.
    pub fn new(variant: Variant) -> Self {
        let fields: Vec<_> = variant.start().split(' ').collect();
        Self::from_sfen(&fields).expect("the start is a position")
    }

    /// Reads the arguments of `position`. `startpos` is the start of `variant`; an SFEN tells its
    /// own variant.
    ///
    /// # Errors
    /// If the position is malformed or impossible, or a move is illegal.
    pub fn parse(text: &str, variant: Variant) -> Result<Self, PositionError> {
        let words: Vec<_> = text.split_whitespace().collect();
        let (start, moves) =
            words.split_at(words.iter().position(|&it| it == "moves").unwrap_or(words.len()));
        let mut game = match start {
            ["startpos"] => Self::new(variant),
            ["sfen", fields @ ..] => Self::from_sfen(fields)?,
            _ => return Err(PositionError::Syntax),
        };
        moves.iter().skip(1).try_for_each(|word| game.play(word.parse()?))?;
        Ok(game)
    }

    fn from_sfen(fields: &[&str]) -> Result<Self, PositionError> {
        let (ranks, turn, hands, number) = match *fields {
            [ranks, turn, hands] => (ranks, turn, hands, "1"),
            [ranks, turn, hands, number] => (ranks, turn, hands, number),
            _ => return Err(PositionError::Syntax),
        };
        let first_move = number.parse::<u16>().map(|number| number.max(1).into());
        let first_move =
            first_move.map_err(|_| PositionError::Sfen("its move number is not from 0 to 65535".into()))?;
        let board = Board::parse(ranks, turn, hands).map_err(PositionError::Sfen)?;
        Ok(Self {
            start: format!("{ranks} {turn} {hands} {first_move}"),
            first_move,
            history: vec![(board.key(), board.is_in_check())],
            first_board: board.clone(),
            board,
            moves: Vec::new(),
        })
    }

    /// Which shogi this is.
    pub fn variant(&self) -> Variant {
        self.board.variant
    }

    /// The SFEN of the position before the first move.
    pub fn start(&self) -> &str {
        &self.start
    }

    /// Whether that is its variant's usual start.
    pub fn has_usual_start(&self) -> bool {
        self.start == self.variant().start()
    }

    /// Whether one side has no king. A council does not play such a position, but [solves](Self::mate) it.
    pub fn is_mate_problem(&self) -> bool {
        self.board.kingless().is_some()
    }

    /// Whose turn it is.
    pub fn to_move(&self) -> Color {
        self.board.to_move()
    }

    /// Whether the side to move is in check.
    pub fn is_in_check(&self) -> bool {
        self.board.is_in_check()
    }

    /// The moves since the start.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// The number of the next move.
    pub fn move_number(&self) -> MoveNumber {
        MoveNumber(self.first_move + self.moves.len() as u32)
    }

    /// Every legal move, those that decline a promotion included, in no set order.
    pub fn legal_moves(&self) -> Vec<Move> {
        self.board.legal_moves()
    }

    /// Whether the side to move may do this. A declaration follows the 27-point rule.
    pub fn allows(&self, action: Action) -> bool {
        match action {
            Action::Play(mv) => self.legal_moves().contains(&mv),
            Action::Resign => true,
            Action::Declare => self.board.may_declare(),
        }
    }

    /// Plays a move. A repetition does not prevent it: see [`outcome`](Self::outcome).
    ///
    /// # Errors
    /// If it is illegal, or one too many.
    pub fn play(&mut self, mv: Move) -> Result<(), PositionError> {
        if self.moves.len() >= Self::MAX_MOVES {
            return Err(PositionError::TooLong);
        }
        if !self.allows(Action::Play(mv)) {
            return Err(PositionError::Illegal(self.move_number(), mv));
        }
        self.board.play(mv);
        self.moves.push(mv);
        self.history.push((self.board.key(), self.board.is_in_check()));
        Ok(())
    }

    /// How the game has ended with the last move, if it has.
    pub fn outcome(&self) -> Option<Outcome> {
        let (us, key) = (self.to_move(), self.board.key());
        if self.legal_moves().is_empty() {
            return Some(Outcome::Checkmate { winner: !us });
        }
        let first = (0..self.history.len()).rev().filter(|&ply| self.history[ply].0 == key).nth(3)?;
        let is_hounded = |from: usize| self.history[from..].iter().step_by(2).all(|&(_, checked)| checked);
        Some(match (is_hounded(first), is_hounded(first + 1)) {
            (true, false) => Outcome::PerpetualCheck { winner: us },
            (false, true) => Outcome::PerpetualCheck { winner: !us },
            _ => {
                Outcome::Repetition { winner: (self.variant() == Variant::Minishogi).then_some(Color::White) }
            }
        })
    }
}

impl FromStr for Game {
    type Err = PositionError;

    fn from_str(text: &str) -> Result<Self, PositionError> {
        Self::parse(text, Variant::Shogi)
    }
}

impl fmt::Display for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.start == Variant::Shogi.start() {
            f.write_str("startpos")?;
        } else {
            write!(f, "sfen {}", self.start)?;
        }
        f.write_str(if self.moves.is_empty() { "" } else { " moves" })?;
        self.moves.iter().try_for_each(|mv| write!(f, " {mv}"))
    }
}

impl fmt::Debug for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {self}", self.variant())
    }
}

/// Shogi as a council's game.
#[derive(Clone, Copy, Debug)]
pub struct Shogi;

impl sodan_consult::Game for Shogi {
    const NAME: &'static str = "shogi";
    type Position = Game;
    type Move = Action;

    fn move_number(game: &Game) -> MoveNumber {
        game.move_number()
    }

    fn is_legal(game: &Game, action: &Action) -> bool {
        game.allows(*action)
    }

    fn notation(_: &Game, action: &Action) -> String {
        action.to_string()
    }
}
