//! A game record as it was read.

use std::collections::BTreeMap;

use sodan_go::{ByColor, Color, Game, Move};

use crate::{Conditions, GameTree, Node, NodeId, Stated, Value, Warning};

/// A checked game, and what its record says about it.
#[derive(Clone, Debug)]
pub struct Record {
    pub(crate) game: Game,
    pub(crate) recorded: Stated,
    pub(crate) conditions: Conditions,
    /// How many of the record's first moves only place the handicap.
    pub(crate) handicap_moves: usize,
    pub(crate) information: Information,
    pub(crate) comments: BTreeMap<usize, String>,
    pub(crate) warnings: Vec<Warning>,
}

/// Who played, when, and how it ended.
#[derive(Clone, Debug, Default)]
pub(crate) struct Information {
    pub players: ByColor<Option<String>>,
    pub ranks: ByColor<Option<String>>,
    pub result: Option<String>,
    pub date: Option<String>,
    pub event: Option<String>,
}

impl Record {
    /// The setup and the main line, up to the first damaged or illegal move. Its komi and rules
    /// are those of the [`conditions`](Self::conditions).
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// Gives up the [`game`](Self::game).
    pub fn into_game(self) -> Game {
        self.game
    }

    /// The rules and komi of the game, and how each is known.
    pub fn conditions(&self) -> Conditions {
        self.conditions
    }

    /// The rules and komi that the record itself states.
    pub fn recorded(&self) -> Stated {
        self.recorded
    }

    /// Where the game lies in the tree of the same entry: the root, and then the node of each move.
    pub fn nodes(&self, tree: &GameTree) -> Vec<NodeId> {
        let moves = tree.line(GameTree::ROOT).flat_map(|id| std::iter::repeat_n(id, tree[id].moves()));
        let moves = moves.skip(self.handicap_moves).take(self.game.moves().len());
        [GameTree::ROOT].into_iter().chain(moves).collect()
    }

    /// Writes a handicap that is given as moves, or only implied, as stones in the root of the same entry's tree.
    /// Moves among which a variation begins stay moves.
    pub fn set_up_handicap(&self, tree: &mut GameTree) {
        let (setup, line) = (self.game.setup(), Vec::from_iter(tree.line(GameTree::ROOT)));
        let start = line.split_inclusive(|&id| tree[id].moves() > 0).next().unwrap_or_default();
        let is_set_up = start.iter().any(|&id| tree[id].sets_up());
        let (mut placing, mut moves) = (Vec::new(), 0);
        while moves < self.handicap_moves && placing.len() < line.len() {
            moves += tree[*placing.push_mut(line[placing.len()])].moves();
        }
        let is_forked = placing.iter().rev().skip(1).any(|&id| tree.children(id).len() > 1);
        if setup.stones[Color::Black].is_empty() || is_set_up || is_forked || moves != self.handicap_moves {
            return;
        }
        for id in placing {
            ["B", "W"].into_iter().for_each(|name| tree[id].remove(name));
            if tree[id] == Node::default() {
                tree.bypass(id);
            }
        }
        let stones = &setup.stones[Color::Black];
        tree[GameTree::ROOT].set("HA", [Value::new(stones.len())]);
        tree[GameTree::ROOT].set("AB", stones.iter().map(|&it| Value::of_move(Move::Play(it), setup.size)));
    }

    /// The damage that was found, and how it was read.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// A player's name.
    pub fn player(&self, color: Color) -> Option<&str> {
        self.information.players[color].as_deref()
    }

    /// A player's rank as written, such as `3k` or `9p`.
    pub fn rank(&self, color: Color) -> Option<&str> {
        self.information.ranks[color].as_deref()
    }

    /// The result as written, such as `B+R` or `W+0.5`.
    pub fn result(&self) -> Option<&str> {
        self.information.result.as_deref()
    }

    /// The date as written.
    pub fn date(&self) -> Option<&str> {
        self.information.date.as_deref()
    }

    /// The year, month and day, to sort by, if the date starts with its year. What it lacks is 0.
    pub fn day(&self) -> Option<[u32; 3]> {
        let mut numbers = self.date()?.split(|c: char| !c.is_ascii_digit()).filter_map(|it| it.parse().ok());
        match numbers.next()? {
            all @ 10_000_000..=99_999_999 => Some([all / 10_000, all / 100 % 100, all % 100]),
            year @ 1000..=9999 => Some([year, numbers.next().unwrap_or(0), numbers.next().unwrap_or(0)]),
            _ => None,
        }
    }

    /// The tournament or other event.
    pub fn event(&self) -> Option<&str> {
        self.information.event.as_deref()
    }

    /// Black's handicap stones as they stand on the board, or 0.
    pub fn handicap(&self) -> usize {
        self.game.handicap()
    }

    /// The comment on a move, counted from 1; at 0, the comment before the first move.
    pub fn comment(&self, move_number: usize) -> Option<&str> {
        self.comments.get(&move_number).map(String::as_str)
    }
}
