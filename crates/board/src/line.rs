//! Plays a line of a game tree out, through moves and set-up stones alike.

use sodan_engine::Position;
use sodan_go::{ByColor, Color, Game, Move, Setup, Size, Vertex};
use sodan_records::{GameTree, Node, NodeId, Value};

use crate::error::Outcome;

/// Each property that sets stones up, and what it puts on a point.
const SETUPS: [(&str, Option<Color>); 3] =
    [("AB", Some(Color::Black)), ("AW", Some(Color::White)), ("AE", None)];

/// The moves of a node: none or one, unless the record is odd.
pub(crate) fn moves(node: &Node, size: Size) -> impl Iterator<Item = (Color, Option<Move>)> {
    let sides = node
        .properties()
        .filter(|it| it.0.len() == 1)
        .filter_map(|(name, values)| Some((name.parse().ok()?, values)));
    sides.flat_map(move |(color, values)| values.iter().map(move |value| (color, value.to_move(size))))
}

pub(crate) fn sets_up(node: &Node) -> bool {
    SETUPS.iter().any(|(name, _)| !node.values(name).is_empty())
}

/// Makes the node put `stone` on the point, whatever it put there before.
pub(crate) fn set_stone(
    node: &mut Node,
    vertex: Vertex,
    stone: Option<Color>,
    size: Size,
    was: Option<Color>,
) {
    for (name, put) in SETUPS {
        let others = node
            .values(name)
            .iter()
            .flat_map(|it| it.to_points(size).unwrap_or_default())
            .filter(|&it| it != vertex);
        let points: Vec<_> = others.chain((put == stone && stone != was).then_some(vertex)).collect();
        node.set(name, points.into_iter().map(|it| Value::of_move(Move::Play(it), size)));
    }
}

/// Takes `position` on through one node. After an error it is in no particular state.
pub(crate) fn advance(position: &mut Position, tree: &GameTree, id: NodeId) -> Outcome {
    let (node, size) = (&tree[id], position.game.size());
    let named = node.text("PL").and_then(|it| it.trim().parse().ok());
    if sets_up(node) || id == GameTree::ROOT {
        let next = || tree.line(id).find_map(|it| moves(&tree[it], size).next()).map(|(color, _)| color);
        let usual = if id == GameTree::ROOT && position.game.setup().is_handicap {
            Color::White
        } else {
            position.color
        };
        set_up(position, node, named.or_else(next).unwrap_or(usual))?;
    }
    for (color, played) in moves(node, size) {
        let played = played.ok_or("the move is off the board")?;
        position.game.replay(color, played).map_err(|why| format!("{played} cannot be played: {why}"))?;
        position.color = !color;
    }
    position.color = named.filter(|_| moves(node, size).next().is_none()).unwrap_or(position.color);
    Ok(())
}

/// A game starts afresh from set-up stones, so the points that it has given either side move into the komi.
fn set_up(position: &mut Position, node: &Node, to_move: Color) -> Outcome {
    let (old, size) = (&position.game, position.game.size());
    let mut stones: Vec<_> = size.vertices().map(|vertex| old.stone(vertex)).collect();
    for (name, stone) in SETUPS {
        for value in node.values(name) {
            for vertex in value.to_points(size).ok_or("a set-up stone is off the board")? {
                stones[vertex.row() * size.lines() + vertex.column()] = stone;
            }
        }
    }
    let is_start = old.moves().is_empty();
    if !is_start && size.vertices().zip(&stones).all(|(vertex, &stone)| old.stone(vertex) == stone) {
        position.color = to_move;
        return Ok(());
    }
    let of = |color| size.vertices().zip(&stones).filter(|it| *it.1 == Some(color)).map(|it| it.0).collect();
    let is_handicap = is_start && old.setup().is_handicap;
    let setup = Setup { stones: ByColor::from_fn(of), to_move, is_handicap, ..old.setup().clone() };
    let mut game = Game::from_setup(setup).map_err(|it| it.to_string())?;
    if !is_start {
        let prisoners = old.prisoners(Color::White) as f32 - old.prisoners(Color::Black) as f32;
        let owed = old.komi_and_compensation() + if old.rules().counts_territory() { prisoners } else { 0.0 };
        let komi = game.komi().points() + owed - game.komi_and_compensation();
        game.set_komi(sodan_go::Komi::new(komi).map_err(|it| it.to_string())?);
    }
    (position.game, position.color) = (game, to_move);
    Ok(())
}
