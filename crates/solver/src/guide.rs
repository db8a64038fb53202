//! A judge's advice on which moves a proof should try first.

use sodan_go::{Color, Game, Setup, Symmetry};
use sodan_knowledge::judge::{Judge, Workspace};

use crate::local::{Arena, State};
use crate::points::Points;
use crate::proof::UNIT;

/// By how much of its cost a move grows dearer each time that it is e times less likely than the best.
const SLOPE: f32 = 0.5;
/// A judge overlooks some placements and sacrifices altogether, so no move costs more times the best than this.
const MOST: f32 = 4.0;

pub(crate) struct Guide<'a> {
    judge: &'a Judge,
    arena: Arena,
    /// The game's stones beyond the region.
    beyond: Setup,
    workspace: Workspace,
}

impl<'a> Guide<'a> {
    pub fn new(judge: &'a Judge, game: &Game, arena: &Arena) -> Self {
        let mut beyond = game.as_it_stands();
        for color in Color::ALL {
            beyond.stones[color].retain(|&stone| !arena.window.points([stone]).meets(arena.region));
        }
        Self { judge, arena: arena.clone(), beyond, workspace: Workspace::default() }
    }

    /// For the moves on these `places`, in [`UNIT`]s. Where the position is none on the real board, all are equal.
    pub fn costs(&mut self, state: &State, places: impl Iterator<Item = u8>) -> Vec<u32> {
        let (window, mut setup) = (&self.arena.window, Setup { to_move: state.mover, ..self.beyond.clone() });
        Color::ALL
            .into_iter()
            .for_each(|color| setup.stones[color].extend(window.vertices(state.stones[color])));
        let Ok(game) = Game::from_setup(setup) else { return places.map(|_| UNIT).collect() };
        let mut verdicts =
            self.judge.consider([(game.board(), Symmetry::default())], game.rules(), &mut self.workspace);
        let verdict = verdicts.next().expect("each board has a verdict");
        let logit = |place| {
            let vertex = window.vertices(Points::at(place)).next();
            vertex.map_or(f32::MIN, |it| verdict.move_logit(Some(Symmetry::default().place(it, game.size()))))
        };
        let logits: Vec<_> = places.map(logit).collect();
        let best = logits.iter().copied().fold(f32::MIN, f32::max);
        logits.into_iter().map(|it| (UNIT as f32 * (1.0 + SLOPE * (best - it)).min(MOST)) as u32).collect()
    }
}
