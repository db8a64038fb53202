//! Where the game is still open: a factor on the priors that turns the search from settled points.

use crate::finals::Finals;
use crate::params::Params;
use crate::tree::Step;

/// The playouts between two updates.
const INTERVAL: u64 = 32;
/// A power of two above every step, so that a mask proves an index.
const STEPS: usize = 512;

/// For each move, the factor on the square root of its prior. At first all are 1.
pub(crate) struct Focus([f32; STEPS]);

impl Default for Focus {
    fn default() -> Self {
        Self([1.0; STEPS])
    }
}

impl Focus {
    #[inline]
    pub fn on(&self, step: Step) -> f32 {
        self.0[step.index() % STEPS]
    }

    /// Keeps up with `finals`, which has just had a playout added.
    #[inline]
    pub fn follow(&mut self, finals: &Finals, params: &Params) {
        if params.ownership > 0.0 && finals.playouts.is_multiple_of(INTERVAL) {
            // The first is the pass's.
            for (factor, owner) in self.0.iter_mut().zip(finals.mean_owners()).skip(1) {
                *factor = 1.0 - params.ownership * owner * owner;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use sodan_go::fast::Board;
    use sodan_go::{Color, Size};

    use super::*;
    use crate::Settings;

    #[test]
    fn only_points_that_always_end_alike_lose_weight() {
        let params = Params { ownership: 0.5, ..*Settings::default().on(Size::MAX) };
        let empty = Board::<10>::new(Size::new(9).unwrap());
        let [black, white, open] = ["C3", "G7", "E5"].map(|at| empty.point(at.parse().unwrap()).unwrap());
        let (mut finals, mut focus) = (Finals::new(empty.codes().as_slice().len()), Focus::default());
        for color in Color::ALL.into_iter().cycle().take(INTERVAL as usize) {
            let mut board = empty.clone();
            for (color, point) in [(Color::Black, black), (Color::White, white), (color, open)] {
                board.play(color, point);
            }
            finals.add(&board, 0);
            focus.follow(&finals, &params);
        }
        let steps = [Step::to(black), Step::to(white), Step::to(open), Step::PASS];
        assert_eq!(steps.map(|step| focus.on(step)), [0.5, 0.5, 1.0, 1.0]);
    }
}
