//! A solver that is plainly right: it lists every position that can arise on the real board, and works
//! backwards from the ends until nothing changes.

use std::collections::HashMap;

use sodan_go::fast::{Board, Point};
use sodan_go::{Color, Game, Rules, Vertex};

use crate::Fate;
use crate::solver::THREATS;

const STRIDE: usize = 14;

#[derive(Clone)]
struct Position {
    board: Board<STRIDE>,
    targets: Vec<Point<STRIDE>>,
    threats: u8,
}

/// White defends the chain of `target`, and both play on the points `inside`. `None` past so many positions.
pub fn fate(game: &Game, target: Vertex, inside: &[Vertex], most: usize) -> Option<Fate> {
    let forces = |side, threatener| forces(game, target, inside, (side, threatener), most);
    Some(match () {
        () if forces(Color::White, Color::Black)? => Fate::Alive,
        () if !forces(Color::Black, Color::Black)? => Fate::Seki,
        () if forces(Color::Black, Color::White)? => Fate::Dead,
        () => Fate::Ko,
    })
}

/// Whether Black can force the capture, or White unconditional life.
fn forces(
    game: &Game,
    target: Vertex,
    inside: &[Vertex],
    (side, threatener): (Color, Color),
    most: usize,
) -> Option<bool> {
    let board = game.board().restride::<STRIDE>();
    let inside: Vec<_> = inside.iter().filter_map(|&it| board.point(it)).collect();
    let targets = board.stones(board.chain(board.point(target)?)).collect();
    let (mut positions, mut numbers) = (vec![Position { board, targets, threats: THREATS }], HashMap::new());
    // Each position's mover, its successors, and whether `side` wins it.
    let mut graph: Vec<(Color, Vec<usize>, bool)> = Vec::new();
    while let Some(position) = positions.get(graph.len()).cloned() {
        (positions.len() < most).then_some(())?;
        let (mover, safety) = (position.board.to_move(), position.board.safety(Rules::Chinese));
        let lives = position.targets.iter().any(|&it| safety.owner(it) == Some(Color::White));
        if lives || position.targets.is_empty() {
            graph.push((mover, Vec::new(), lives == (side == Color::White)));
            continue;
        }
        let moves = inside.iter().copied().map(Some).chain([None]);
        let successors = moves.filter_map(|it| position.after(it, threatener)).map(|next| {
            let stones: Vec<_> = inside.iter().map(|&it| next.board.stone(it)).collect();
            let key = (stones, next.targets.clone(), !mover, next.board.ko(!mover), next.threats);
            *numbers.entry(key).or_insert_with(|| {
                positions.push(next);
                positions.len() - 1
            })
        });
        graph.push((mover, successors.collect(), false));
    }
    loop {
        let mut has_changed = false;
        for number in (0..graph.len()).rev() {
            let (mover, successors, is_won) = &graph[number];
            let mut wins = successors.iter().map(|&next| graph[next].2);
            if !is_won
                && !successors.is_empty()
                && if *mover == side { wins.any(|it| it) } else { wins.all(|it| it) }
            {
                (graph[number].2, has_changed) = (true, true);
            }
        }
        if !has_changed {
            return Some(graph[0].2);
        }
    }
}

impl Position {
    fn after(&self, point: Option<Point<STRIDE>>, threatener: Color) -> Option<Self> {
        let (mut next, mover) = (self.clone(), self.board.to_move());
        let Some(point) = point else {
            next.board.pass(mover);
            return Some(next);
        };
        if self.board.ko(mover) == Some(point) {
            next.threats = self.threats.checked_sub(1).filter(|_| mover == threatener)?;
            next.board.pass(mover);
            next.board.pass(!mover);
        }
        next.board.is_legal(mover, point).then(|| next.board.play(mover, point))?;
        next.targets.retain(|&it| next.board.stone(it).is_some());
        Some(next)
    }
}
