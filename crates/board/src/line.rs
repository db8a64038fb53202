//! Plays a line of a game tree out, through moves and set-up stones alike.

use sodan_engine::Position;
use sodan_go::{Color, Game, Move, Setup, Size, Vertex};
use sodan_records::{GameTree, Node, NodeId, Value};

use crate::error::Outcome;

/// Makes the node put `stone` on the point, whatever it put there before.
pub(crate) fn set_stone(
    node: &mut Node,
    vertex: Vertex,
    stone: Option<Color>,
    size: Size,
    was: Option<Color>,
) {
    for (name, put) in Node::SETUPS {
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
    let named = node.to_move().filter(|_| node.played(size).next().is_none());
    if node.sets_up() || named.is_some() || id == GameTree::ROOT {
        let next = || tree.line(id).find_map(|it| tree[it].played(size).next()).map(|(color, _)| color);
        let usual = if id == GameTree::ROOT && position.game.setup().is_handicap {
            Color::White
        } else {
            position.color
        };
        set_up(position, node, named.or_else(next).unwrap_or(usual))?;
    }
    for (color, played) in node.played(size) {
        let played = played.ok_or("the move is off the board")?;
        position.game.replay(color, played).map_err(|why| format!("{played} cannot be played: {why}"))?;
        position.color = !color;
    }
    Ok(())
}

/// Before the first move the stones are the game's start, and later they are an edit.
fn set_up(position: &mut Position, node: &Node, to_move: Color) -> Outcome {
    let game = &mut position.game;
    let changes = node.changes(game.size()).ok_or("a set-up stone is off the board")?;
    if changes.iter().any(|&(vertex, stone)| game.stone(vertex) != stone) || game.to_move() != to_move {
        game.edit(changes, to_move).map_err(|it| it.to_string())?;
    }
    if game.moves().is_empty() {
        let setup = Setup { is_handicap: game.setup().is_handicap, ..game.as_it_stands() };
        *game = Game::from_setup(setup).map_err(|it| it.to_string())?;
    }
    position.color = to_move;
    Ok(())
}
