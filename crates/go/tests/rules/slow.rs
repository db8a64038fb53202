//! A board that is plainly right: it keeps only stones, and works everything out when asked.

use std::collections::{BTreeMap, BTreeSet};

use sodan_go::fast::{Neighbour, Neighbourhood};
use sodan_go::{Color, Size, Vertex};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SlowBoard {
    pub size: Size,
    pub stones: BTreeMap<Vertex, Color>,
}

impl SlowBoard {
    pub fn new(size: Size) -> Self {
        Self { size, stones: BTreeMap::new() }
    }

    /// The connected points that hold the same as `start`.
    pub fn chain(&self, start: Vertex) -> BTreeSet<Vertex> {
        let (mut chain, mut open) = (BTreeSet::from([start]), vec![start]);
        while let Some(vertex) = open.pop() {
            let alike =
                self.size.neighbours(vertex).filter(|next| self.stones.get(next) == self.stones.get(&start));
            open.extend(alike.filter(|&next| chain.insert(next)));
        }
        chain
    }

    pub fn liberties(&self, stone: Vertex) -> BTreeSet<Vertex> {
        let around = self.chain(stone).into_iter().flat_map(|stone| self.size.neighbours(stone));
        around.filter(|vertex| !self.stones.contains_key(vertex)).collect()
    }

    /// The number of empty points beside `vertex`.
    pub fn openings(&self, vertex: Vertex) -> usize {
        self.size.neighbours(vertex).filter(|next| !self.stones.contains_key(next)).count()
    }

    /// The vital point of the empty space around `start`, if only `owner` encloses it. A shape is
    /// known by how many neighbours its points have.
    pub fn vital_point(&self, start: Vertex, owner: Color) -> Option<Vertex> {
        let mut space = Vec::from_iter(self.chain(start));
        space.sort_by_key(|&vertex| self.openings(vertex));
        let degrees: Vec<_> = space.iter().map(|&vertex| self.openings(vertex)).collect();
        let is_unsettled = matches!(
            degrees[..],
            [1, 1, 2] | [1, 1, 1, 3] | [1, 1, 1, 1, 4] | [1, 2, 2, 2, 3] | [1, 1, 2, 2, 2, 4]
        );
        let mut around = space.iter().flat_map(|&vertex| self.size.neighbours(vertex));
        let is_enclosed = around.all(|next| self.stones.get(&next) != Some(&!owner));
        space.pop().filter(|_| is_unsettled && is_enclosed)
    }

    /// The Tromp-Taylor move: place, clear the opponent, clear oneself.
    pub fn after(&self, color: Color, vertex: Vertex) -> Self {
        let mut next = self.clone();
        next.stones.insert(vertex, color);
        for side in [!color, color] {
            for stone in self.size.neighbours(vertex).chain([vertex]) {
                if next.stones.get(&stone) == Some(&side) && next.liberties(stone).is_empty() {
                    for stone in next.chain(stone) {
                        next.stones.remove(&stone);
                    }
                }
            }
        }
        next
    }

    pub fn neighbourhood(&self, vertex: Vertex, color: Color) -> Neighbourhood {
        let clockwise = [(0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1)];
        Neighbourhood(clockwise.map(|(right, up)| {
            let Some(next) = vertex.offset(right, up).filter(|&next| self.size.contains(next)) else {
                return Neighbour::Edge;
            };
            let Some(&stone) = self.stones.get(&next) else { return Neighbour::Empty };
            match (stone == color, right * up == 0 && self.liberties(next).len() == 1) {
                (true, false) => Neighbour::Own,
                (true, true) => Neighbour::OwnInAtari,
                (false, false) => Neighbour::Enemy,
                (false, true) => Neighbour::EnemyInAtari,
            }
        }))
    }

    /// The points that are `color`, or empty and reach only `color`.
    pub fn area(&self, color: Color) -> usize {
        let reaches = |vertex, color| {
            let mut around = self.chain(vertex).into_iter().flat_map(|empty| self.size.neighbours(empty));
            around.any(|next| self.stones.get(&next) == Some(&color))
        };
        let counts = |&vertex: &Vertex| match self.stones.get(&vertex) {
            Some(&stone) => stone == color,
            None => reaches(vertex, color) && !reaches(vertex, !color),
        };
        self.size.vertices().filter(counts).count()
    }
}
