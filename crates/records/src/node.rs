//! A node of a game tree: its properties, in the order in which they were written.

use std::fmt;

use sodan_go::{Color, Edit, Move, Size, Vertex};

use crate::Value;
use crate::start::read_color;

/// The properties of one node, known to Sodan or not. It displays as SGF.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Node {
    /// Each has at least one value.
    pub(crate) properties: Vec<(String, Vec<Value>)>,
}

impl Node {
    /// Each property that sets stones up, and what it puts on a point.
    pub const SETUPS: [(&str, Option<Color>); 3] =
        [("AB", Some(Color::Black)), ("AW", Some(Color::White)), ("AE", None)];

    pub(crate) fn of_edit(edit: &Edit, size: Size) -> Self {
        let mut node = Self::default();
        for (name, stone) in Self::SETUPS {
            let points = edit.changes.iter().filter(|it| *it.1 == stone);
            node.set(name, points.map(|it| Value::of_move(Move::Play(*it.0), size)));
        }
        node.add("PL", Value::new(edit.to_move));
        node
    }

    /// Whose turn its `PL` says that it is.
    pub fn to_move(&self) -> Option<Color> {
        read_color(self.text("PL")?.as_bytes())
    }

    /// Whether it puts stones on points, or empties them.
    pub fn sets_up(&self) -> bool {
        Self::SETUPS.iter().any(|(name, _)| !self.values(name).is_empty())
    }

    /// What it puts on which points, in the order written, unless one is off the board.
    pub fn changes(&self, size: Size) -> Option<Vec<(Vertex, Option<Color>)>> {
        let mut changes = Vec::new();
        for (name, values) in self.properties() {
            let Some(&(_, stone)) = Self::SETUPS.iter().find(|it| it.0 == name) else { continue };
            for value in values {
                changes.extend(value.to_points(size)?.into_iter().map(|vertex| (vertex, stone)));
            }
        }
        Some(changes)
    }

    /// Its moves: none or one, unless the record is odd. One that is off the board is `None`.
    pub fn played(&self, size: Size) -> impl Iterator<Item = (Color, Option<Move>)> {
        let sides = self.properties().filter(|it| it.0.len() == 1);
        let sides = sides.filter_map(|(name, values)| Some((name.parse().ok()?, values)));
        sides.flat_map(move |(color, values)| values.iter().map(move |value| (color, value.to_move(size))))
    }

    /// A node with a move.
    ///
    /// # Panics
    /// If the move is off the board.
    pub fn of_move(color: Color, played: Move, size: Size) -> Self {
        Self { properties: vec![(color.to_string(), vec![Value::of_move(played, size)])] }
    }

    /// Each property's name and values.
    pub fn properties(&self) -> impl Iterator<Item = (&str, &[Value])> {
        self.properties.iter().map(|(name, values)| (name.as_str(), values.as_slice()))
    }

    /// A property's values; none if the node lacks it.
    pub fn values(&self, name: &str) -> &[Value] {
        self.properties().find(|it| it.0 == name).map_or(&[], |it| it.1)
    }

    /// The text of a property's first value.
    pub fn text(&self, name: &str) -> Option<String> {
        self.values(name).first().map(Value::text)
    }

    /// Gives a property these values, where it stands or else at the end. With none it is removed.
    ///
    /// # Panics
    /// If the name of a new property is not of capital letters.
    pub fn set(&mut self, name: &str, values: impl IntoIterator<Item = Value>) {
        let values = Vec::from_iter(values);
        match self.properties.iter().position(|it| it.0 == name) {
            Some(place) if values.is_empty() => drop(self.properties.remove(place)),
            Some(place) => self.properties[place].1 = values,
            None if values.is_empty() => {}
            None => {
                let is_name = !name.is_empty() && name.bytes().all(|it| it.is_ascii_uppercase());
                assert!(is_name, "{name:?} is no property");
                self.properties.push((name.to_owned(), values));
            }
        }
    }

    /// Adds a value to a property.
    ///
    /// # Panics
    /// As for [`set`](Self::set).
    pub fn add(&mut self, name: &str, value: Value) {
        match self.properties.iter_mut().find(|it| it.0 == name) {
            Some((_, values)) => values.push(value),
            None => self.set(name, [value]),
        }
    }

    /// Takes a property away.
    pub fn remove(&mut self, name: &str) {
        self.set(name, []);
    }

    /// Adds to the comment, after a `separator` if there is a comment already.
    pub fn add_comment(&mut self, separator: &str, text: &str) {
        match self.properties.iter_mut().find(|it| it.0 == "C").and_then(|it| it.1.last_mut()) {
            _ if text.is_empty() => {}
            Some(comment) => comment.push(&format!("{separator}{text}")),
            None => self.set("C", [Value::new(text)]),
        }
    }

    /// How many moves it has: 0 or 1, unless the record is odd.
    pub(crate) fn moves(&self) -> usize {
        self.values("B").len() + self.values("W").len()
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(";")?;
        self.properties().try_for_each(|(name, values)| {
            f.write_str(name)?;
            values.iter().try_for_each(|value| value.fmt(f))
        })
    }
}
