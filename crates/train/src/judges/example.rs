//! A labelled position, as a net meets it.

use sodan_go::{Color, Game, Move, Setup, Size, Symmetry};
use sodan_knowledge::judge::{Phase, Threshold, describe, is_playable};
use sodan_net::{Batch, Cell};

use crate::example::OPENING_MOVES;
use crate::labels::{Label, LabelledGame};

#[derive(Clone, Debug)]
pub(super) struct Example {
    pub phase: Phase,
    /// Row by row from A1.
    pub cells: Vec<Cell>,
    pub threshold: Threshold,
    pub label: Label,
    /// Its game's fingerprint.
    pub game: u64,
}

impl Example {
    /// The present position of a game that has this `fingerprint`.
    pub fn new(game: &Game, mut label: Label, fingerprint: u64) -> Self {
        let mut cells = vec![Cell::default(); game.size().area()];
        describe(game.board(), game.rules(), Symmetry::default(), &mut cells);
        // Some rules allow suicide, which a judge never proposes.
        label.policy.iter_mut().zip(&cells).filter(|it| !is_playable(*it.1)).for_each(|it| *it.0 = 0.0);
        let total = label.policy.iter().sum::<f32>().max(f32::MIN_POSITIVE);
        label.policy.iter_mut().for_each(|it| *it /= total);
        let komi = game.to_move().sign() * game.area_komi(game.to_move());
        let threshold = Threshold::new(komi, game.size(), game.rules());
        Self { phase: Phase::of(game.board()), cells, threshold, label, game: fingerprint }
    }

    pub fn size(&self) -> Size {
        self.phase.size
    }

    /// Where each of its points lies under `symmetry`.
    pub fn places(&self, symmetry: Symmetry) -> impl Iterator<Item = usize> {
        self.size().vertices().map(move |vertex| symmetry.place(vertex, self.size()))
    }

    pub fn add_to(&self, batch: &mut Batch, symmetry: Symmetry) {
        let cells = batch.push();
        self.places(symmetry).zip(&self.cells).for_each(|(place, &cell)| cells[place] = cell);
    }
}

/// Shows `look` each labelled position of a game.
pub(super) fn replay(
    LabelledGame { setup, moves, labels }: LabelledGame,
    mut look: impl FnMut(&Game, Label),
) {
    let mut game = Game::from_setup(setup).expect("it came from a game");
    for (played, label) in labels {
        let next = &moves[game.moves().len()..played];
        play_on(&mut game, next);
        look(&game, label);
    }
}

/// Of the opening alone, since copies of a game end differently.
pub(super) fn fingerprint(setup: &Setup, moves: &[(Color, Move)]) -> u64 {
    let mut game = Game::from_setup(setup.clone()).expect("it came from a game");
    play_on(&mut game, &moves[..moves.len().min(OPENING_MOVES)]);
    sodan_records::fingerprint(&game)
}

fn play_on(game: &mut Game, moves: &[(Color, Move)]) {
    moves.iter().for_each(|&(color, played)| game.replay(color, played).expect("it came from a game"));
}
