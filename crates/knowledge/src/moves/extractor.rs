//! A position made ready for the move model, and the features of its moves.

use sodan_go::Color;
use sodan_go::fast::Board;

use super::chains::Chains;
use super::influence::Influence;
use super::plane::Plane;
use super::scene::{Candidate, EMPTY, Scene, Sieve};
use super::shapes::{Family, Rings};
use super::tuples::{TUPLES, TupleKeys};
use super::vocabulary::Vocabulary;
use crate::{Answers, Pattern};

/// The rounds of diffusion for near influence.
const NEAR_ROUNDS: usize = 2;
/// The further rounds for wide influence.
const WIDE_ROUNDS: usize = 8;

/// What the moves of one position have in common. Training and play both take features from here.
pub struct Extractor<'a, const S: usize> {
    pub(super) board: &'a Board<S>,
    pub(super) color: Color,
    pub(super) scene: Scene<S>,
    pub(super) rings: Rings,
    pub(super) chains: Chains,
    pub(super) near: Influence,
    pub(super) wide: Influence,
    /// One more than the number of each answer's tactic.
    pub(super) tactics: Plane,
    candidates: Sieve<Candidate<S>>,
}

impl<'a, const S: usize> Extractor<'a, S> {
    /// Lends `read` the extractor of the board for a move by `color`. It is too large to return cheaply.
    #[inline(always)]
    pub fn with<T>(board: &'a Board<S>, color: Color, read: impl FnOnce(&Self) -> T) -> T {
        let mut extractor = Self {
            board,
            color,
            scene: Scene::blank(board),
            rings: Rings::blank(),
            chains: Chains::blank(),
            near: Influence::none(),
            wide: Influence::none(),
            tactics: Plane::filled(0),
            candidates: Sieve::new(Candidate::filler()),
        };
        extractor.observe();
        read(&extractor)
    }

    #[inline(never)]
    fn observe(&mut self) {
        let Self { board, color, scene, rings, chains, near, wide, tactics, candidates } = self;
        let (color, frame) = (*color, scene.frame);
        scene.observe(board, color);
        rings.observe(scene);
        near.kindle(frame, scene.cells());
        near.spread(frame, scene.cells(), NEAR_ROUNDS);
        wide.0.clone_from(&near.0);
        wide.spread(frame, scene.cells(), WIDE_ROUNDS);
        chains.observe(board, color, scene, wide);
        for &(point, tactic) in Answers::of(board, color).as_slice() {
            tactics[frame.place(point)] = tactic as u8 + 1;
        }

        let (ko, filler) = (board.ko(color), Candidate::filler());
        let mut empty = Sieve::new((filler.point(), filler.at));
        frame.scan(board.size().lines(), |point, at| empty.offer((point, at), scene.cells()[at] == EMPTY));
        for &(point, at) in empty.kept() {
            if let Some(pattern) = Pattern::of(board.code(point), color).filter(|_| ko != Some(point)) {
                candidates.offer(scene.candidate(point, at, pattern), true);
            }
        }
    }

    /// The legal moves, in the order of [`Board::points`].
    #[inline]
    pub fn candidates(&self) -> &[Candidate<S>] {
        self.candidates.kept()
    }

    /// Gives `visit` an index into `moves` and the numbers of some of that move's features, until it
    /// has had all features of these [`candidates`](Self::candidates). One can come several times.
    ///
    /// # Panics
    /// With more moves than the largest board has.
    #[inline]
    pub fn describe(
        &self,
        vocabulary: &Vocabulary,
        moves: &[Candidate<S>],
        mut visit: impl FnMut(usize, &[usize]),
    ) {
        self.shapes(vocabulary, moves, &mut visit);
        self.tuples(vocabulary, moves, &mut visit);
        self.places(vocabulary, moves, &mut visit);
        self.contacts(vocabulary, moves, &mut visit);
    }

    #[inline(never)]
    fn shapes(
        &self,
        vocabulary: &Vocabulary,
        moves: &[Candidate<S>],
        visit: &mut impl FnMut(usize, &[usize]),
    ) {
        for family in Family::ALL {
            self.rings.walk(&self.scene, family, moves, |index, key| {
                let feature = vocabulary.shape(key);
                visit(index, &[feature]);
                feature != Vocabulary::NOTHING
            });
        }
    }

    #[inline(never)]
    fn tuples(
        &self,
        vocabulary: &Vocabulary,
        moves: &[Candidate<S>],
        visit: &mut impl FnMut(usize, &[usize]),
    ) {
        let mut keys = TupleKeys::blank();
        for tuple in &TUPLES {
            let table = vocabulary.table(tuple.0);
            keys.observe(&self.scene, tuple);
            for (index, candidate) in moves.iter().enumerate() {
                let [a, b, c, d] = keys.at(candidate.at);
                visit(index, &[table.of(a), table.of(b), table.of(c), table.of(d)]);
            }
        }
    }
}
