//! Writes a game as SGF.

use std::fmt;

use sodan_go::{Color, Game, Move, Rules};

use crate::header::APPLICATION;
use crate::{GameTree, Node, NodeId, Value};

/// Builds the SGF text (FF\[4\], UTF-8) of a game; `to_string` gives it.
///
/// ```
/// use sodan_go::{Color, Game, Size};
/// use sodan_records::{Writer, read_bytes};
///
/// let mut game = Game::new(Size::new(9)?);
/// game.play(Color::Black, "A1".parse()?)?;
/// let sgf = Writer::new(&game)
///     .player(Color::Black, "guest [3k]")
///     .result("W+R")
///     .comment(1, "Too low.")
///     .variation(1, &[(Color::Black, "E5".parse()?)], "The council's choice.")
///     .to_string();
///
/// let record = read_bytes(sgf.as_bytes()).remove(0)?;
/// assert_eq!(record.player(Color::Black), Some("guest [3k]"));
/// assert_eq!(record.game().moves(), game.moves());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Writer<'a> {
    game: &'a Game,
    tree: GameTree,
    /// The root, and the node of each move.
    nodes: Vec<NodeId>,
}

impl<'a> Writer<'a> {
    /// Starts with the game's size, komi, rules, setup, moves and edits.
    pub fn new(game: &'a Game) -> Self {
        let (mut tree, mut nodes) = (GameTree::new(root(game)), vec![GameTree::ROOT]);
        let (mut last, mut edits) = (GameTree::ROOT, game.edits().iter().peekable());
        for (before, next) in game.moves().iter().map(Some).chain([None]).enumerate() {
            if let Some(edit) = edits.next_if(|it| it.after == before) {
                last = tree.add_child(last, Node::of_edit(edit, game.size()));
            }
            if let Some(&(color, played)) = next {
                last = *nodes.push_mut(tree.add_child(last, Node::of_move(color, played, game.size())));
            }
        }
        Self { game, tree, nodes }
    }

    /// Names a player.
    pub fn player(self, color: Color, name: impl fmt::Display) -> Self {
        self.information(&format!("P{color}"), name)
    }

    /// Gives a player's rank.
    pub fn rank(self, color: Color, rank: impl fmt::Display) -> Self {
        self.information(&format!("{color}R"), rank)
    }

    /// Gives the result: a [`Score`](sodan_go::Score), or text such as `B+R`.
    pub fn result(self, result: impl fmt::Display) -> Self {
        self.information("RE", result)
    }

    /// Gives the date, for which SGF wants `YYYY-MM-DD`.
    pub fn date(self, date: impl fmt::Display) -> Self {
        self.information("DT", date)
    }

    /// Names the event.
    pub fn event(self, event: impl fmt::Display) -> Self {
        self.information("EV", event)
    }

    /// Adds a line to the comment on a move, counted from 1; at 0, to that before the first move.
    ///
    /// # Panics
    /// If the game has no such move.
    pub fn comment(mut self, move_number: usize, text: impl fmt::Display) -> Self {
        let id = self.node(move_number);
        self.tree[id].add_comment("\n", &text.to_string());
        self
    }

    /// Adds a property, such as `BM`, to a move's node, which is counted as for a [comment](Self::comment).
    ///
    /// # Panics
    /// If the game has no such move, or the name is not of capital letters.
    pub fn property(mut self, move_number: usize, name: &str, value: impl fmt::Display) -> Self {
        let id = self.node(move_number);
        self.tree[id].add(name, Value::new(value));
        self
    }

    /// Adds moves that could have been played instead of a move, counted from 1, with a comment
    /// on the first of them, which may be empty. Their legality is the caller's affair.
    ///
    /// # Panics
    /// If the game has no such move, or one of `moves` is off the board.
    pub fn variation(
        mut self,
        move_number: usize,
        moves: &[(Color, Move)],
        comment: impl fmt::Display,
    ) -> Self {
        let mut last = self.tree.parent(self.node(move_number)).expect("the game has no move 0");
        let mut comment = comment.to_string();
        for &(color, played) in moves {
            last = self.tree.add_child(last, Node::of_move(color, played, self.game.size()));
            self.tree[last].add_comment("", &std::mem::take(&mut comment));
        }
        self
    }

    /// The record, for further editing.
    pub fn into_tree(self) -> GameTree {
        self.tree
    }

    fn node(&self, move_number: usize) -> NodeId {
        *self.nodes.get(move_number).unwrap_or_else(|| panic!("the game has no move {move_number}"))
    }

    /// What is empty is left out.
    fn information(mut self, name: &str, text: impl fmt::Display) -> Self {
        self.tree[GameTree::ROOT].set(name, Some(Value::new(text)).filter(|it| *it != Value::default()));
        self
    }
}

fn root(game: &Game) -> Node {
    let (setup, mut root) = (game.setup(), Node::default());
    let rules = match setup.rules {
        Rules::Chinese => "Chinese",
        Rules::Japanese => "Japanese",
        Rules::Aga => "AGA",
        Rules::TrompTaylor => "Tromp-Taylor",
        Rules::Ing => "GOE",
    };
    let application = format!("{APPLICATION}:{}", env!("CARGO_PKG_VERSION"));
    let facts: [(_, &dyn fmt::Display); 7] = [
        ("GM", &1),
        ("FF", &4),
        ("CA", &"UTF-8"),
        ("AP", &application),
        ("SZ", &setup.size),
        ("KM", &setup.komi),
        ("RU", &rules),
    ];
    facts.into_iter().for_each(|(name, fact)| root.add(name, Value::new(fact)));
    if game.handicap() > 0 && !setup.stones[Color::Black].is_empty() {
        root.add("HA", Value::new(game.handicap()));
    }
    for color in Color::ALL {
        let points = setup.stones[color].iter().map(|&vertex| Value::of_move(Move::Play(vertex), setup.size));
        root.set(&format!("A{color}"), points);
    }
    if Color::ALL.iter().any(|&color| !setup.stones[color].is_empty()) || setup.to_move == Color::White {
        root.add("PL", Value::new(setup.to_move));
    }
    root
}

impl fmt::Display for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tree.fmt(f)
    }
}
