//! Works out the position that a record starts from: setup stones, handicap, and who moves.

use std::collections::BTreeMap;

use sodan_go::{Color, Move, Setup, Size, Vertex};

use crate::damage::{Flaw, quote};
use crate::header::Header;
use crate::lexer::Value;
use crate::main_line::MainLine;
use crate::property::Property;
use crate::{Skipped, point};

pub(crate) struct Start {
    pub setup: Setup,
    /// How many of the record's first moves only place the handicap.
    pub handicap_moves: usize,
}

impl Start {
    pub fn of(line: &MainLine, size: Size, mut warn: impl FnMut(Flaw)) -> Result<Self, Skipped> {
        let header = Header(&line.values);
        let mut handicap = header.handicap(&mut warn);
        let mut stones = setup_stones(line, size)?;
        let moves = line.values.iter().filter_map(|value| match value.property {
            Property::Move(color) => Some((color, point::read_move(value.bytes, size))),
            _ => None,
        });

        if handicap == 0 && stones.is_empty() && header.may_play_its_handicap() {
            // With no stones before the first move, any that are set up come after it.
            let values = line.values.iter().take_while(|value| !matches!(value.property, Property::Setup(_)));
            let before_setup = values.filter(|value| matches!(value.property, Property::Move(_))).count();
            handicap =
                Some(unannounced_handicap(moves.clone())).filter(|&it| it <= before_setup).unwrap_or(0);
        }
        let mut handicap_moves = 0;
        if handicap > 0 && stones.is_empty() {
            let mut placed = Vec::new();
            if let Some((length, played)) = played_handicap(moves.clone(), handicap) {
                (handicap_moves, placed) = (length, played);
            } else if let Some((Color::White, _)) = moves.clone().next()
                && let Some(fixed) = size.fixed_handicap(handicap)
            {
                warn(Flaw::ImpliedHandicap(handicap));
                placed = fixed;
            }
            stones.extend(placed.into_iter().map(|vertex| (vertex, Color::Black)));
        }

        let mut setup = Setup::new(size);
        stones.into_iter().for_each(|(vertex, color)| setup.stones[color].push(vertex));
        let black_stones = setup.stones[Color::Black].len();
        if black_stones < handicap {
            warn(Flaw::HandicapMismatch(handicap, black_stones));
        }
        let first_mover = moves.clone().nth(handicap_moves).map(|(color, _)| color);
        let usual = if handicap > 0 && black_stones > 0 { Color::White } else { Color::Black };
        setup.to_move = first_mover.or_else(|| read_color(header.first(Property::ToMove)?)).unwrap_or(usual);
        setup.is_handicap = handicap > 0;
        Ok(Self { setup, handicap_moves })
    }
}

/// The stones set up in the nodes up to that of the first move.
fn setup_stones(line: &MainLine, size: Size) -> Result<BTreeMap<Vertex, Color>, Skipped> {
    let mut board = Vec::new();
    let index = |vertex: Vertex| vertex.row() * size.lines() + vertex.column();
    for node in line.nodes() {
        for value in node {
            let Property::Setup(stone) = value.property else { continue };
            let points = point::read_points(value.bytes, size);
            board.resize(size.area(), None);
            for vertex in points.ok_or_else(|| Skipped::SetupPoint(quote(value.bytes)))? {
                board[index(vertex)] = stone;
            }
        }
        if node.iter().any(|value: &Value| matches!(value.property, Property::Move(_))) {
            break;
        }
    }
    Ok(size.vertices().zip(board).filter_map(|(vertex, stone)| Some((vertex, stone?))).collect())
}

/// If the moves start with Black placing `handicap` stones while White at most passes, how many
/// moves that takes, and the stones.
fn played_handicap(
    moves: impl Iterator<Item = (Color, Option<Move>)>,
    handicap: usize,
) -> Option<(usize, Vec<Vertex>)> {
    let mut stones = Vec::new();
    for (index, played) in moves.enumerate() {
        match played {
            (Color::Black, Some(Move::Play(vertex))) if !stones.contains(&vertex) => stones.push(vertex),
            (Color::White, Some(Move::Pass)) => {}
            _ => break,
        }
        if stones.len() == handicap {
            return Some((index + 1, stones));
        }
    }
    None
}

/// The length of a run of black stones that opens the game, unless a white one follows, as in a position
/// that was entered by moves.
fn unannounced_handicap(moves: impl Iterator<Item = (Color, Option<Move>)> + Clone) -> usize {
    let run = moves.clone().take_while(|it| matches!(it, (Color::Black, Some(Move::Play(_))))).count();
    let is_position = moves.clone().skip(run).take(2).filter(|it| it.0 == Color::White).count() == 2;
    if run < 2 || is_position || played_handicap(moves, run).is_none() { 0 } else { run }
}

/// The value of a `PL`.
pub(crate) fn read_color(value: &[u8]) -> Option<Color> {
    match value.trim_ascii() {
        b"1" => Some(Color::Black),
        b"2" => Some(Color::White),
        name => str::from_utf8(name).ok()?.parse().ok(),
    }
}
