//! What can be wrong: with a path, with a whole record, or with a part of one.

use std::path::PathBuf;
use std::{fmt, io};

use sodan_go::{Color, IllegalMove, Move, SetupError};
use sodan_output::{one_line, shown};

use crate::limits;

/// Why a path gave nothing.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The path does not exist, or cannot be reached.
    #[error("cannot open {}: {cause}", shown(path))]
    Open {
        /// The path as it was given.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The one game that was asked for cannot be read, or an unknown number of the games.
    #[error("cannot read {}: {reason}", shown(path))]
    Unreadable {
        /// The file, or `archive/member`.
        path: PathBuf,
        /// What is wrong with it.
        reason: Skipped,
    },
}

/// Why a record gave no game.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Skipped {
    /// The file holds no game tree.
    #[error("no SGF game found")]
    NoGame,
    /// The file is named as a server's record of this format, and lacks this part of one.
    #[error("no {0} game found: {1} is missing")]
    Incomplete(&'static str, &'static str),
    /// The file starts in the middle of a game.
    #[error("the start of the game is missing")]
    NoStart,
    /// The record is of another game, with this `GM`.
    #[error("GM[{0}] is not Go")]
    NotGo(String),
    /// The board, with this `SZ`, is not one that Sodan plays on.
    #[error("SZ[{0}] is not a square board of 2 to 19 lines")]
    Size(String),
    /// The record gives two different board sizes.
    #[error("the record gives two board sizes")]
    TwoSizes,
    /// A setup property has this value, which is no point of the board.
    #[error("the setup stone [{0}] is not on the board")]
    SetupPoint(String),
    /// The setup stones are no position.
    #[error("the setup is no position: {0}")]
    Setup(SetupError),
    /// The game has too many bytes.
    #[error("the game is larger than the limit of {} MiB", limits::GAME_BYTES >> 20)]
    TooLarge,
    /// The game has too many nodes.
    #[error("the game has more than the limit of {} nodes", limits::NODES)]
    TooManyNodes,
    /// The game's main line has too many values.
    #[error("the main line has more than the limit of {} values", limits::VALUES)]
    TooManyValues,
    /// The game's variations are nested too deeply.
    #[error("the variations are nested deeper than the limit of {}", limits::DEPTH)]
    TooDeep,
    /// A member of an archive has too many bytes.
    #[error("the archive member is larger than the limit of {} GiB; unpack it", limits::MEMBER_BYTES >> 30)]
    MemberTooLarge,
    /// Too many archives lie inside each other.
    #[error("archives and compressions are nested deeper than the limit of {}", limits::WRAPPINGS)]
    TooManyWrappings,
    /// The file is in a format that the reader knows of but does not read.
    #[error("{0} files are not read; convert or unpack this one")]
    Format(&'static str),
    /// The file or archive is damaged, or reading it failed, with this message.
    #[error("damaged or unreadable: {0}")]
    Unreadable(String),
}

impl Skipped {
    /// A few words that are the same for every reason of this kind, to count by.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::NoGame => "no SGF game",
            Self::NoStart | Self::Incomplete(..) => "start missing",
            Self::NotGo(_) => "not Go",
            Self::Size(_) | Self::TwoSizes => "unsupported board size",
            Self::SetupPoint(_) | Self::Setup(_) => "impossible setup",
            Self::TooLarge
            | Self::TooManyNodes
            | Self::TooManyValues
            | Self::TooDeep
            | Self::MemberTooLarge
            | Self::TooManyWrappings => "past a limit",
            Self::Format(_) => "unsupported format",
            Self::Unreadable(_) => "damaged or unreadable file",
        }
    }

    /// Whether it stands for any number of games, rather than for one record.
    pub(crate) fn hides_games(&self) -> bool {
        matches!(self, Self::Unreadable(_) | Self::MemberTooLarge | Self::TooManyWrappings)
    }

    /// The reason behind a failed read, which may be a limit that a reader enforced.
    pub(crate) fn from_io(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|other| Self::Unreadable(one_line(other)))
    }
}

/// Damage in a record that still gave a game, or a guess that reading it took.
#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    pub(crate) move_number: Option<usize>,
    pub(crate) flaw: Flaw,
}

impl Warning {
    /// The move that it is about, counted from 1 in the game as read.
    pub fn move_number(&self) -> Option<usize> {
        self.move_number
    }

    /// Whether it lies in the moves or stones themselves, so that whoever plays the record's tree out meets it too.
    pub fn is_in_the_moves(&self) -> bool {
        use Flaw::{BadMove, Illegal, LateSetup, OutOfTurn, SharedNode};
        matches!(self.flaw, BadMove(..) | Illegal(..) | LateSetup(_) | OutOfTurn(_) | SharedNode)
    }

    /// A few words that are the same for every warning of this kind, to count by.
    pub fn kind(&self) -> &'static str {
        match self.flaw {
            Flaw::CutShort => "cut short",
            Flaw::MovesOutside => "moves outside the game",
            Flaw::Junk(_) | Flaw::StrayText(_) => "stray text",
            Flaw::Bracket(_) | Flaw::HiddenMove(_) => "unescaped bracket",
            Flaw::BadMove(..) => "unreadable move",
            Flaw::Illegal(..) => "illegal move",
            Flaw::LateSetup(_) => "impossible setup after a move",
            Flaw::OutOfTurn(_) => "two moves in a row by one side",
            Flaw::SharedNode => "two moves in one node",
            Flaw::BadNumber(..) => "unreadable komi or handicap",
            Flaw::KomiUnit(..) => "komi in another unit",
            Flaw::TwoKomis => "two komis",
            Flaw::ImpliedHandicap(_) | Flaw::HandicapMismatch(..) => "handicap without its stones",
            Flaw::Encoding(..) => "wrong encoding label",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.move_number {
            Some(number) => write!(f, "move {number}: {}", self.flaw),
            None => self.flaw.fmt(f),
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Flaw {
    #[error("the record is cut short")]
    CutShort,
    #[error("more moves stand after the parenthesis that closes the game, and are left out")]
    MovesOutside,
    #[error("\"{0}\" is not SGF; the game is read up to it")]
    Junk(String),
    #[error("\"{0}\" is not SGF, and is ignored")]
    StrayText(String),
    #[error("a bracket or backslash in {0} is not escaped; its end is inferred from what follows")]
    Bracket(String),
    #[error("{0} seems to lack its closing bracket and to hide a move; the game is read up to it")]
    HiddenMove(String),
    #[error("{0}[{1}] is no move on this board; the game is read up to it")]
    BadMove(Color, String),
    #[error("{0} {1} is illegal ({2}); the game is read up to it")]
    Illegal(Color, Move, IllegalMove),
    #[error("{0}; the game is read up to there")]
    LateSetup(Skipped),
    #[error("{0} moves twice in a row; a move may be missing")]
    OutOfTurn(Color),
    #[error("two moves share a node, and are read in the order written")]
    SharedNode,
    #[error("{0}[{1}] is not understood, and is ignored")]
    BadNumber(&'static str, String),
    #[error("KM[{0}] is read as {1} points")]
    KomiUnit(String, f32),
    #[error("the record gives two komis; the first is taken")]
    TwoKomis,
    #[error("HA[{0}] comes without stones and White starts; they are put on the fixed places")]
    ImpliedHandicap(usize),
    #[error("HA[{0}] comes with {1} black stones; the stones are taken as they are")]
    HandicapMismatch(usize, usize),
    #[error("the text is not in CA[{0}], and is read as {1}")]
    Encoding(String, &'static str),
}

/// Enough of the input to recognise it by, on one line and safe for a terminal.
pub(crate) fn quote(input: &[u8]) -> String {
    one_line(String::from_utf8_lossy(&input[..input.len().min(40)]))
}
