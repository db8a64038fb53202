//! The SGF that is written down while a server's record is read.

use std::fmt::Display;

use encoding_rs::Encoding;
use sodan_go::{Color, Game, Move, Size};

use crate::damage::quote;
use crate::header::APPLICATION;
use crate::split::{Ending, RawGame};
use crate::{Node, Value};

pub(super) struct Transcript {
    pub encoding: &'static Encoding,
    pub ending: Ending,
    root: Node,
    moves: Vec<Node>,
}

impl Transcript {
    pub fn new(encoding: &'static Encoding) -> Self {
        let mut transcript =
            Self { encoding, ending: Ending::Closed, root: Node::default(), moves: Vec::new() };
        transcript.set("GM", 1);
        transcript.set("FF", 4);
        // It also says that the komi is in points.
        transcript.set("AP", format_args!("{APPLICATION}:{}", env!("CARGO_PKG_VERSION")));
        transcript
    }

    pub fn text(&self, bytes: &[u8]) -> String {
        self.encoding.decode_without_bom_handling(bytes).0.trim().to_owned()
    }

    /// What is empty is left out.
    pub fn set(&mut self, name: &str, value: impl Display) {
        self.root.set(name, Some(Value::new(value)).filter(|it| *it != Value::default()));
    }

    /// The rank is put as SGF has it, if it is one.
    pub fn player(&mut self, color: Color, name: &str, rank: &str) {
        let (grade, kind) =
            rank.trim().split_at(rank.trim().find(|c: char| !c.is_ascii_digit()).unwrap_or(0));
        let letter = match kind.trim_end_matches('*').to_lowercase().as_str() {
            "d" | "단" | "段" => "d",
            "k" | "급" | "级" | "級" => "k",
            "dp" => "p",
            _ => kind,
        };
        self.set(&format!("P{color}"), name.trim());
        self.set(&format!("{color}R"), format_args!("{grade}{letter}"));
    }

    /// From the first three numbers of a text, or from eight digits in a row.
    pub fn date(&mut self, text: &[u8]) {
        let mut runs = text.split(|it| !it.is_ascii_digit()).filter_map(super::number::<u32>);
        let date = match runs.next() {
            Some(all @ 10_000_000..) => Some((all / 10_000, (all / 100 % 100, all % 100))),
            year => year.zip(runs.next().zip(runs.next())),
        };
        if let Some((year @ 1000..=9999, (month @ 1..=12, day @ 1..=31))) = date {
            self.set("DT", format_args!("{year}-{month:02}-{day:02}"));
        }
    }

    /// Puts a handicap on GTP's places. Where there are none, the reader of SGF tells.
    pub fn handicap(&mut self, stones: usize, size: Size) {
        let places = size.fixed_handicap(stones).unwrap_or_default();
        self.root.set("AB", places.into_iter().map(|it| Value::of_move(Move::Play(it), size)));
        self.root.set("HA", (stones > 1).then(|| Value::new(stones)));
    }

    pub fn set_up(&mut self, color: Color, place: Value) {
        self.root.add(&format!("A{color}"), place);
    }

    pub fn play(&mut self, color: Color, place: Value) {
        // One more than a game holds, so that its reader says where it stops.
        if self.moves.len() <= Game::MAX_MOVES {
            self.moves.push_mut(Node::default()).add(&color.to_string(), place);
        }
    }

    /// A line that should be a move ends the game, with a warning that quotes it.
    pub fn garbled(&mut self, color: Color, line: &[u8]) {
        self.play(color, Value::new(format_args!("?{}", quote(line))));
    }

    /// Whose turn it is.
    pub fn to_move(&self) -> Color {
        let has_black = |node: &Node, name| !node.values(name).is_empty();
        let after_black = self.moves.last().map_or(has_black(&self.root, "AB"), |it| has_black(it, "B"));
        if after_black { Color::White } else { Color::Black }
    }

    pub fn into_game(self) -> RawGame {
        let nodes: String = [&self.root].into_iter().chain(&self.moves).map(|it| format!("{it}\n")).collect();
        RawGame { bytes: format!("({nodes})").into_bytes().into(), ending: self.ending }
    }
}

/// The point so many lines from the top left, if a board of `size` has it.
pub(super) fn place(column: usize, row: usize, size: Size) -> Option<Value> {
    let vertex = sodan_go::Vertex::new(column, size.lines().checked_sub(row.checked_add(1)?)?)?;
    size.contains(vertex).then(|| Value::of_move(Move::Play(vertex), size))
}
