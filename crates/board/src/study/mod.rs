//! The record on the board: its tree, the line that is shown, and the edits that can be made.

mod file;

use std::collections::HashMap;

use sodan_engine::Position;
use sodan_go::{Color, Game, Komi, Move, Rules, Size, Vertex};
use sodan_records::{GameTree, Node, NodeId, Value, Writer};

pub(crate) use self::file::is_stored;
use crate::contest::{Contest, Terms};
use crate::error::{Outcome, require};
use crate::line;
use crate::note::Note;

/// A large dictionary of corner patterns has some 60,000.
const MAX_NODES: usize = 200_000;
const MAX_LINE: usize = 5000;
const MAX_COMMENT_BYTES: usize = 100_000;

pub(crate) struct Study {
    pub tree: GameTree,
    /// The empty board, with the rules and the komi.
    pub blank: Game,
    /// From the root through the cursor, as far as it can be played. A game under way ends it at its tip.
    pub line: Vec<NodeId>,
    /// Why it cannot be played further.
    pub damage: Option<String>,
    pub cursor: NodeId,
    pub contest: Option<Contest>,
    /// The node that the contest has reached.
    pub tip: NodeId,
    pub notes: HashMap<NodeId, Note>,
    /// How the record was read.
    pub remarks: Vec<String>,
    /// Counts the edits after which a node stands for another position.
    pub edition: u32,
}

impl Study {
    pub fn of_game(game: &Game, terms: Option<Terms>, date: &str) -> Self {
        let (contest, mut writer) = (terms.map(Contest::new), Writer::new(game).date(date));
        for (contest, color) in contest.iter().flat_map(|it| Color::ALL.map(|color| (it, color))) {
            writer = writer.player(color, contest.name(color));
        }
        let mut study = Self::of_tree(writer.into_tree(), game);
        study.tip = study.tree.line(GameTree::ROOT).last().unwrap_or(GameTree::ROOT);
        study.contest = contest.map(|it| Contest { played_on: game.moves().len(), ..it });
        study.show(study.tip);
        study
    }

    /// `like` gives the size, the rules and the komi.
    fn of_tree(tree: GameTree, like: &Game) -> Self {
        let setup = sodan_go::Setup {
            stones: Default::default(),
            is_handicap: like.handicap() > 0 && like.setup().is_handicap,
            ..like.setup().clone()
        };
        Self {
            tree,
            blank: Game::from_setup(setup).expect("an empty board is a position"),
            line: Vec::new(),
            damage: None,
            cursor: GameTree::ROOT,
            contest: None,
            tip: GameTree::ROOT,
            notes: HashMap::new(),
            remarks: Vec::new(),
            edition: 0,
        }
    }

    pub fn size(&self) -> Size {
        self.blank.size()
    }

    /// The contest, while its moves are being made or counted.
    pub fn under_way(&self) -> Option<&Contest> {
        self.contest.as_ref().filter(|it| it.is_under_way())
    }

    /// Whether nothing has been put into it since it was begun.
    pub fn is_blank(&self) -> bool {
        let root = &self.tree[GameTree::ROOT];
        self.tree.children(GameTree::ROOT).is_empty()
            && root.values("C").is_empty()
            && (!root.sets_up() || self.contest.is_some() && self.blank.setup().is_handicap)
    }

    pub fn node(&self, number: usize) -> Outcome<NodeId> {
        self.tree.node(number).ok_or_else(|| "That move has been deleted.".into())
    }

    pub fn position(&self, id: NodeId) -> Outcome<Position> {
        let (mut position, path) = (Position::from(&self.blank), self.tree.ancestry(id).collect::<Vec<_>>());
        path.iter().rev().try_for_each(|&it| line::advance(&mut position, &self.tree, it))?;
        Ok(position)
    }

    /// The node's move, if it has just one.
    pub fn played(&self, id: NodeId) -> Option<(Color, Move)> {
        let mut moves = self.tree[id].played(self.size());
        let (color, played) = moves.next().filter(|_| !self.tree[id].sets_up())?;
        played.filter(|_| moves.next().is_none()).map(|it| (color, it))
    }

    /// Moves the cursor, and tells whether that changed the line.
    pub fn go(&mut self, id: NodeId) -> Outcome<bool> {
        if self.line.contains(&id) {
            self.cursor = id;
            return Ok(false);
        }
        require(self.under_way().is_none(), "Pause the game to look at its variations.")?;
        self.show(id);
        Ok(true)
    }

    /// Lays the line through a node, and puts the cursor there or as near as can be played.
    pub fn show(&mut self, id: NodeId) {
        let mut path: Vec<_> = self.tree.ancestry(id).collect();
        path.reverse();
        path.extend(self.tree.line(id).skip(1).take(if self.under_way().is_some() { 0 } else { MAX_LINE }));
        let mut position = Position::from(&self.blank);
        let mut check = |(depth, &id): (usize, &NodeId)| match depth {
            MAX_LINE => Some((depth, format!("it is longer than {MAX_LINE} nodes"))),
            _ => line::advance(&mut position, &self.tree, id).err().map(|why| (depth, why)),
        };
        let stop = path.iter().enumerate().find_map(&mut check);
        path.truncate(stop.as_ref().map_or(path.len(), |it| it.0.max(1)));
        self.damage = stop.map(|(_, why)| format!("This line ends early: {why}."));
        self.cursor = if path.contains(&id) { id } else { path[path.len() - 1] };
        self.line = path;
    }

    /// Goes to the node with this move after `from`, which is made if there is none.
    pub fn play(&mut self, from: NodeId, played: Move) -> Outcome<NodeId> {
        let Position { game, color, .. } = self.position(from)?;
        game.check(color, played).map_err(|why| format!("{played} cannot be played: {why}."))?;
        let known =
            self.tree.children(from).iter().copied().find(|&it| self.played(it) == Some((color, played)));
        let id = known.map_or_else(|| self.add(from, Node::of_move(color, played, self.size())), Ok)?;
        self.show(id);
        Ok(id)
    }

    /// Puts a stone on the position shown, or takes one off.
    pub fn place(&mut self, vertex: Vertex, stone: Option<Color>) -> Outcome {
        let size = self.size();
        self.set_up(|node, before| line::set_stone(node, vertex, stone, size, before.stone(vertex)))
    }

    pub fn set_mover(&mut self, color: Color) -> Outcome {
        self.set_up(|node, _| node.set("PL", [Value::new(color)]))
    }

    /// Edits the cursor's node if nothing depends on it, and else a new one after it. `edit` is shown the
    /// position before that node.
    fn set_up(&mut self, edit: impl FnOnce(&mut Node, &Game)) -> Outcome {
        let (at, mover) = (self.cursor, self.position(self.cursor)?.color);
        let is_free = self.tree.children(at).is_empty()
            && self.tree[at].played(self.size()).next().is_none()
            && (self.contest.is_none() || self.tip != at);
        let id = if is_free { at } else { self.add(at, Node::default())? };
        let before = self
            .tree
            .parent(id)
            .map_or_else(|| Ok(self.blank.clone()), |it| self.position(it).map(|it| it.game))?;
        let old = self.tree[id].clone();
        self.tree[id].set("PL", [Value::new(mover)]);
        edit(&mut self.tree[id], &before);
        if let Err(why) = self.position(id) {
            self.tree[id] = old;
            if !is_free {
                self.tree.remove(id);
            }
            return Err(format!("That cannot be set up: {why}."));
        }
        self.notes.remove(&id);
        self.edition += 1;
        self.show(id);
        Ok(())
    }

    /// All findings go, since they were made under other conditions.
    pub fn set_conditions(&mut self, komi: Komi, rules: Rules) -> Outcome {
        require(self.contest.is_none(), "A game against the council keeps its rules and komi.")?;
        let mut blank = self.blank.clone();
        blank.set_komi(komi);
        blank.set_rules(rules);
        let start = line::advance(&mut Position::from(&blank), &self.tree, GameTree::ROOT);
        start.map_err(|why| format!("The record cannot start under those rules: {why}."))?;
        self.blank = blank;
        let stated = Writer::new(&self.blank).into_tree();
        for name in ["KM", "RU", "AP"] {
            self.tree[GameTree::ROOT].set(name, stated[GameTree::ROOT].values(name).to_vec());
        }
        self.notes.clear();
        self.remarks.retain(|it| !it.starts_with(file::COUNTED));
        self.edition += 1;
        self.show(self.cursor);
        Ok(())
    }

    pub fn comment(&mut self, id: NodeId, text: &str) -> Outcome {
        require(text.len() <= MAX_COMMENT_BYTES, &format!("A comment may have {MAX_COMMENT_BYTES} bytes."))?;
        self.tree[id].set("C", (!text.trim().is_empty()).then(|| Value::new(text)));
        Ok(())
    }

    pub fn promote(&mut self, id: NodeId) -> Outcome {
        require(self.contest.is_none(), "The main line is the game that was played.")?;
        self.tree.promote(id);
        Ok(())
    }

    pub fn delete(&mut self, id: NodeId) -> Outcome {
        let parent = self.tree.parent(id).ok_or("The start cannot be deleted.")?;
        let is_played = self.contest.is_some() && self.tree.ancestry(self.tip).any(|it| it == id);
        require(!is_played, "That move was played in the game; undo takes it back.")?;
        self.tree.descendants(id).for_each(|it| drop(self.notes.remove(&it)));
        self.tree.remove(id);
        self.show(parent);
        Ok(())
    }

    pub fn set_result(&mut self, result: Option<String>) {
        self.tree[GameTree::ROOT].set("RE", result.as_ref().map(Value::new));
        self.contest.iter_mut().for_each(|contest| contest.result.clone_from(&result));
        self.show(self.tip);
    }

    fn add(&mut self, parent: NodeId, node: Node) -> Outcome<NodeId> {
        let has_room = self.tree.descendants(GameTree::ROOT).count() < MAX_NODES
            && self.tree.ancestry(parent).count() < MAX_LINE;
        require(has_room, &format!("A record may have {MAX_NODES} nodes, and {MAX_LINE} in one line."))?;
        Ok(self.tree.add_child(parent, node))
    }
}
