//! A labelled position, as a net meets it.

use sodan_go::{Color, Game, Move, Setup, Size, Symmetry};
use sodan_knowledge::judge::{Field, Phase, describe};
use sodan_net::{Batch, Cell};

use crate::labels::{Label, LabelledGame};

#[derive(Clone, Debug)]
pub(super) struct Example {
    pub size: Size,
    pub phase: Phase,
    /// Row by row from A1.
    pub cells: Vec<Cell>,
    /// The lead in area at which the mover draws.
    pub komi: f32,
    pub label: Label,
    /// Its game's fingerprint.
    pub game: u64,
}

impl Example {
    /// Every labelled position of a game that lies in the `field`.
    pub fn all_of(LabelledGame { setup, moves, labels }: LabelledGame, field: Field) -> Vec<Self> {
        let fingerprint = fingerprint(&setup, &moves);
        let mut game = Game::from_setup(setup).expect("it came from a game");
        let example = |(played, label): (usize, Label)| {
            let next = &moves[game.moves().len()..played];
            play_on(&mut game, next);
            let phase = Some(Phase::of(game.board())).filter(|&it| field.holds(it))?;
            let mut cells = vec![Cell::default(); game.size().area()];
            describe(game.board(), game.rules(), Symmetry::default(), &mut cells);
            let komi = game.area_komi(game.to_move());
            let komi = if game.to_move() == Color::Black { komi } else { -komi };
            Some(Self { size: game.size(), phase, cells, komi, label, game: fingerprint })
        };
        labels.into_iter().filter_map(example).collect()
    }

    /// Where each of its points lies under `symmetry`.
    pub fn places(&self, symmetry: Symmetry) -> impl Iterator<Item = usize> {
        self.size.vertices().map(move |vertex| symmetry.place(vertex, self.size))
    }

    pub fn add_to(&self, batch: &mut Batch, symmetry: Symmetry) {
        let cells = batch.push();
        self.places(symmetry).zip(&self.cells).for_each(|(place, &cell)| cells[place] = cell);
    }
}

pub(super) fn fingerprint(setup: &Setup, moves: &[(Color, Move)]) -> u64 {
    let mut game = Game::from_setup(setup.clone()).expect("it came from a game");
    play_on(&mut game, moves);
    sodan_records::fingerprint(&game)
}

fn play_on(game: &mut Game, moves: &[(Color, Move)]) {
    moves.iter().for_each(|&(color, played)| game.replay(color, played).expect("it came from a game"));
}
