//! The problems of a record: the positions that it sets up, one or many.

use sodan_go::{Color, Game, Move, Setup, Vertex};

use crate::{Entry, GameTree, NodeId, Skipped};

/// Marks by which a problem's author points at stones.
const MARKS: [&str; 4] = ["TR", "MA", "SQ", "CR"];

/// A position to solve.
#[derive(Clone, Debug)]
pub struct Problem {
    /// It has no moves, and its turn is that of the side that is to solve it.
    pub game: Game,
    /// The stones that have a mark.
    pub marked: Vec<Vertex>,
}

impl Entry {
    /// Every position that is set up before any move, in the root or in variations, in the order of the
    /// file. The moves after one are its solution, and tell only whose turn it is.
    ///
    /// # Errors
    /// If there is no record of Go, or a set-up is no position.
    pub fn problems(&self) -> Result<Vec<Problem>, Skipped> {
        let (tree, record) = (self.tree()?, self.parse()?);
        let Setup { size, komi, rules, .. } = *record.game().setup();
        let blank = Game::from_setup(Setup { komi, rules, ..Setup::new(size) }).map_err(Skipped::Setup)?;
        let (mut problems, mut pending) = (Vec::new(), vec![(GameTree::ROOT, blank.as_it_stands())]);
        while let Some((id, mut setup)) = pending.pop() {
            let node = &tree[id];
            if node.sets_up() {
                let mut game = Game::from_setup(setup).map_err(Skipped::Setup)?;
                let changes = node.changes(size).ok_or_else(|| Skipped::SetupPoint("AB, AW or AE".into()))?;
                game.edit(changes, game.to_move()).map_err(Skipped::Setup)?;
                setup = game.as_it_stands();
            }
            setup.to_move = turn(&tree, id).unwrap_or(setup.to_move);
            let goes_on = |&child: &NodeId| tree[child].sets_up() && tree[child].values("AE").is_empty();
            let is_whole = !matches!(tree.children(id), [only] if goes_on(only));
            if node.sets_up() && is_whole && Color::ALL.iter().any(|&color| !setup.stones[color].is_empty()) {
                let game = Game::from_setup(setup.clone()).map_err(Skipped::Setup)?;
                let marks =
                    MARKS.iter().flat_map(|name| node.values(name)).filter_map(|it| it.to_points(size));
                let marked = marks.flatten().filter(|&it| game.stone(it).is_some()).collect();
                problems.push(Problem { game, marked });
            }
            let children = tree.children(id).iter().rev().filter(|_| node.moves() == 0);
            pending.extend(
                children
                    .filter(|&&it| tree[it].sets_up() || tree[it].moves() == 0)
                    .map(|&it| (it, setup.clone())),
            );
        }
        Ok(problems)
    }
}

/// By `PL`, or else by the first move after the node, or else by its comment.
fn turn(tree: &GameTree, id: NodeId) -> Option<Color> {
    let own =
        || tree.line(id).enumerate().take_while(|&(depth, it)| depth == 0 || !tree[it].sets_up()).take(8);
    let named =
        own().take_while(|it| it.0 == 0 || tree[it.1].moves() == 0).find_map(|(_, it)| tree[it].to_move());
    let first =
        || own().find_map(|(_, it)| tree[it].played(sodan_go::Size::MAX).find(|it| it.1 != Some(Move::Pass)));
    let said = || {
        let comment = tree[id].text("C")?.to_lowercase();
        let phrases = [
            (Color::Black, ["black to ", "黒先", "黑先", "흑선"]),
            (Color::White, ["white to ", "白先", "白番", "백선"]),
        ];
        phrases.into_iter().find(|it| it.1.iter().any(|phrase| comment.contains(phrase))).map(|it| it.0)
    };
    named.or_else(|| first().map(|it| it.0)).or_else(said)
}
