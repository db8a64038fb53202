//! The move model that guides the tree: a Bradley-Terry model with some fifty features a move.
//!
//! The [`Extractor`] of a position gives each move's features, as numbers in a [`Vocabulary`]. A
//! [`MoveModel`] has a weight for each, and a move's strength is the product of its weights.

mod chains;
mod contacts;
mod extractor;
mod influence;
mod model;
mod places;
mod plane;
mod scene;
mod shapes;
#[cfg(test)]
mod tests;
mod tuples;
mod vocabulary;

use arrayvec::ArrayVec;
use sodan_go::Color;
use sodan_go::fast::{Board, Point};

pub use extractor::Extractor;
pub use model::{Level, MoveModel};
pub use scene::Candidate;
pub use shapes::ShapeKey;
pub use vocabulary::{Bucket, Vocabulary};

/// Gives `visit` each family of nested shapes that a move has, from the smallest shape up. A model
/// uses a shape only if it knows all the smaller ones.
pub fn shapes_of<const S: usize>(
    board: &Board<S>,
    color: Color,
    point: Point<S>,
    mut visit: impl FnMut(&[ShapeKey]),
) {
    let (mut scene, mut rings) = (scene::Scene::blank(board), shapes::Rings::blank());
    scene.observe(board, color);
    rings.observe(&scene);
    let candidate = scene.candidate(point, scene.frame.place(point), crate::Pattern::FIRST);
    for family in shapes::Family::ALL {
        let mut keys = ArrayVec::<_, { shapes::Family::SIZES }>::new();
        rings.walk(&scene, family, &[candidate], |_, key| keys.try_push(key).is_ok());
        visit(&keys);
    }
}
