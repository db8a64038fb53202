//! Variants, colours and moves, as USI writes them.

use std::fmt;
use std::ops::Not;
use std::str::FromStr;

/// Text that is not what it should be.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text:?} is not {expected}")]
pub struct NotationError {
    text: String,
    expected: &'static str,
}

impl NotationError {
    fn new(text: &str, expected: &'static str) -> Self {
        Self { text: format!("{text:.40}"), expected }
    }
}

/// Which shogi is played.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Variant {
    /// `shogi`, on 9x9.
    #[default]
    Shogi,
    /// `minishogi`, on 5x5.
    Minishogi,
}

impl Variant {
    pub(super) fn start(self) -> &'static str {
        match self {
            Self::Shogi => rsshogi::board::STARTPOS_SFEN,
            Self::Minishogi => "rbsgk/4p/5/P4/KGSBR b - 1",
        }
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Shogi { "shogi" } else { "minishogi" })
    }
}

impl FromStr for Variant {
    type Err = NotationError;

    fn from_str(text: &str) -> Result<Self, NotationError> {
        match text {
            "shogi" => Ok(Self::Shogi),
            "minishogi" => Ok(Self::Minishogi),
            _ => Err(NotationError::new(text, "shogi or minishogi")),
        }
    }
}

/// A side. `!color` is the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Color {
    /// Sente, who moves first in an even game.
    Black,
    /// Gote.
    White,
}

impl Not for Color {
    type Output = Self;

    fn not(self) -> Self {
        if self == Self::Black { Self::White } else { Self::Black }
    }
}

/// A move or a drop, such as `7g7f`, `8h2b+` or `P*5e`. It need not be legal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move(pub(super) rsshogi::types::Move);

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_usi())
    }
}

impl FromStr for Move {
    type Err = NotationError;

    fn from_str(text: &str) -> Result<Self, NotationError> {
        let is_shaped = matches!(
            text.as_bytes(),
            [b'A'..=b'Z', b'*', _, _] | [b'1'..=b'9', _, _, _] | [b'1'..=b'9', _, _, _, b'+']
        );
        let parsed = (is_shaped && text.is_ascii()).then(|| rsshogi::types::Move::from_usi(text));
        let parsed = parsed.flatten().filter(|mv| mv.is_normal());
        parsed.map(Self).ok_or_else(|| NotationError::new(text, "a USI move"))
    }
}

/// What a player can do on its turn: whatever may follow `bestmove`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Play a move.
    Play(Move),
    /// `resign`.
    Resign,
    /// `win`: declare a win by an entered king.
    Declare,
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Play(mv) => mv.fmt(f),
            Self::Resign => f.pad("resign"),
            Self::Declare => f.pad("win"),
        }
    }
}

impl FromStr for Action {
    type Err = NotationError;

    fn from_str(text: &str) -> Result<Self, NotationError> {
        match text {
            "resign" => Ok(Self::Resign),
            "win" => Ok(Self::Declare),
            _ => text.parse().map(Self::Play),
        }
    }
}
