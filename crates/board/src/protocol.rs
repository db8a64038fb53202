//! What a page can ask for. `types.d.ts` has what it is told.

use std::fmt::Display;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use sodan_go::{Color, Komi, Move, Rules, Size};

use crate::contest::Terms;
use crate::error::Outcome;

/// A value in the form in which people write it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Text<T>(pub T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Text<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.trim().parse().map(Self).map_err(de::Error::custom)
    }
}

/// Row times size plus column, or none for a pass.
#[derive(Clone, Copy, Debug, Deserialize)]
pub(crate) struct Point(Option<usize>);

impl Point {
    pub fn on(self, size: Size) -> Outcome<Move> {
        let vertex = |place| {
            size.vertices().nth(place).map(Move::Play).ok_or_else(|| "That point is off the board.".into())
        };
        self.0.map_or(Ok(Move::Pass), vertex)
    }
}

/// A command, and the game that the page showed when it was given.
#[derive(Debug, Deserialize)]
pub(crate) struct Request {
    pub game: u32,
    #[serde(flatten)]
    pub command: Command,
}

/// Nodes go by their numbers.
#[derive(Debug, Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case")]
pub(crate) enum Command {
    /// With no start it is the position shown, and with no terms a board to study on.
    New {
        start: Option<Start>,
        terms: Option<Terms>,
    },
    List {
        skip: usize,
    },
    Load {
        name: String,
    },
    Export,
    Go {
        node: usize,
    },
    Play {
        node: usize,
        point: Point,
    },
    Undo,
    Resign,
    Hint,
    ToggleDead {
        point: Point,
    },
    AcceptCount,
    PlayOn,
    Pause,
    Resume,
    Analyse {
        on: bool,
    },
    Review {
        on: bool,
    },
    /// With no point, the question is dropped.
    Solve {
        point: Point,
    },
    Place {
        point: Point,
        stone: Option<Text<Color>>,
    },
    SetMover {
        color: Text<Color>,
    },
    SetConditions {
        komi: Text<Komi>,
        rules: Text<Rules>,
    },
    Comment {
        node: usize,
        text: String,
    },
    Promote {
        node: usize,
    },
    Delete {
        node: usize,
    },
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub(crate) struct Start {
    pub size: Text<Size>,
    pub komi: Text<Komi>,
    pub rules: Text<Rules>,
    pub handicap: usize,
}
