//! Moves and votes as `go.js` describes them. Captures are spelled out, so that the scripts need no rules.

use serde_json::{Value, json};
use sodan_go::{Color, Game, Move, Size};

use crate::review::{Standing, Vote};

/// A `Point`.
pub fn point(played: Move, size: Size) -> Value {
    played.vertex().map(|vertex| vertex.row() * size.lines() + vertex.column()).into()
}

/// The `Stones`.
pub fn stones(game: &Game) -> Value {
    game.size().vertices().map(|vertex| game.stone(vertex).map(|it| it.to_string())).collect()
}

/// The stones that each side has captured.
pub fn prisoners(game: &Game) -> Value {
    json!({"B": game.prisoners(Color::Black), "W": game.prisoners(Color::White)})
}

/// A `Standing`, without its ownership.
pub fn standing(Standing { chance, lead }: Standing) -> Value {
    json!({"chance": round(chance), "lead": round(lead)})
}

/// One letter a point, from `a` for White's through `k` for nobody's to `u` for Black's.
pub fn ownership(vote: &Vote) -> Value {
    let letter = |&share: &i8| char::from(b'a' + ((i16::from(share) + 105) / 10) as u8);
    vote.ownership.iter().map(letter).collect::<String>().into()
}

/// A `Vote` on what to play in `position`.
pub fn vote(vote: &Vote, position: &Game) -> Value {
    let candidates = vote.candidates.iter().filter(|it| !vote.is_over() && !it.variation.is_empty());
    let candidates = candidates.map(|it| {
        let mut game = position.clone();
        let line: Vec<_> = it.variation.iter().map(|&played| ply(&mut game, played)).collect();
        json!({"voters": it.voters, "visits": it.visits, "chance": round(it.chance), "lead": round(it.lead), "line": line})
    });
    json!({
        "color": vote.color.to_string(),
        "choice": point(vote.choice, position.size()),
        "split": vote.is_split,
        "candidates": candidates.collect::<Vec<_>>(),
    })
}

/// Plays a move, and gives its `Ply`: its colour, its point, then the points that it emptied.
///
/// # Panics
/// If the move cannot be played.
pub fn ply(game: &mut Game, (color, played): (Color, Move)) -> Value {
    let mut stones: Vec<_> = game.size().vertices().filter(|&vertex| game.stone(vertex).is_some()).collect();
    stones.extend(played.vertex());
    game.replay(color, played).expect("the move was played under these rules before");
    let emptied = stones.into_iter().filter(|&it| game.stone(it).is_none()).map(Move::Play);
    let points = [played].into_iter().chain(emptied).map(|it| point(it, game.size()));
    [color.to_string().into()].into_iter().chain(points).collect::<Vec<Value>>().into()
}

pub(crate) fn round(number: f32) -> f64 {
    (f64::from(number) * 1000.0).round() / 1000.0
}
