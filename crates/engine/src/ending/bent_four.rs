//! Bent four in the corner, which dies in a ko that its killer can put off until no threat is left. A proof finds that
//! only under Japanese rules, and not in time where the group has many outside liberties.

use std::collections::BTreeSet;

use sodan_go::{Color, Game, Vertex};

use super::Ownership;
use super::ownership::CLEAR;

/// From a corner: three stones that a fourth makes a bent four, and their two liberties.
const SHAPES: [[(usize, usize); 5]; 3] = [
    [(0, 0), (1, 0), (0, 1), (2, 0), (0, 2)],
    [(0, 0), (1, 0), (2, 0), (3, 0), (0, 1)],
    [(0, 0), (0, 1), (0, 2), (0, 3), (1, 0)],
];

/// For each group that has such a corner and no other eye, its killer and all points within its walls.
pub(super) fn find(game: &Game, ownership: &Ownership) -> Vec<(Color, BTreeSet<Vertex>)> {
    let (size, corners) = (game.size(), [(false, false), (false, true), (true, false), (true, true)]);
    let from =
        |is_far: bool, line: usize| if is_far { size.lines().checked_sub(line + 1) } else { Some(line) };
    let dead = |(right, top), shape: [(usize, usize); 5]| {
        let place = |(x, y)| Vertex::new(from(right, x)?, from(top, y)?).filter(|&it| size.contains(it));
        let eye: Vec<_> = shape.into_iter().map(place).collect::<Option<_>>()?;
        let killer = game.stone(eye[0])?;
        let is_shaped =
            eye.iter().zip(0..).all(|(&it, place)| game.stone(it) == Some(killer).filter(|_| place < 3));
        let mut border = eye.iter().flat_map(|&it| size.neighbours(it)).filter(|it| !eye.contains(it));
        (is_shaped && border.all(|it| game.stone(it) == Some(!killer))).then_some(())?;

        let is_wall = |it: Vertex| {
            game.stone(it) == Some(killer) && ownership.of(it, killer) > 0.0 && !eye.contains(&it)
        };
        let (mut within, mut open) = (BTreeSet::new(), eye.clone());
        while let Some(point) = open.pop() {
            open.extend(size.neighbours(point).filter(|&it| !is_wall(it) && within.insert(it)));
        }
        let may_be_eye = |&it: &Vertex| {
            game.stone(it) != Some(!killer)
                && !eye.contains(&it)
                && !size.neighbours(it).any(is_wall)
                && ownership.of(it, killer) < CLEAR
        };
        let is_walled = within.iter().any(|&it| size.neighbours(it).any(is_wall));
        (is_walled && !within.iter().any(may_be_eye)).then_some((killer, within))
    };
    corners
        .into_iter()
        .flat_map(|corner| SHAPES.into_iter().filter_map(move |shape| dead(corner, shape)))
        .collect()
}
