//! The move model's weights, and the strengths that they give.

use std::fmt;

use sodan_go::Color;
use sodan_go::fast::Board;

use super::plane::PLACES;
use super::{Candidate, Extractor, Vocabulary};

/// The levels in a factor of two.
const OCTAVE: i32 = 32;
/// The strongest and weakest moves are this many octaves from 1, so that sums stay far from overflow.
const MAX_OCTAVES: i32 = 40;

/// The weights of the levels from 0 to an octave.
static STEPS: [f32; OCTAVE as usize] = {
    let (mut steps, mut level, mut weight) = ([0.0; OCTAVE as usize], 0, 1.0_f64);
    while level < steps.len() {
        steps[level] = weight as f32;
        // The 32nd root of 2.
        weight *= 1.021_897_148_654_116_6;
        level += 1;
    }
    steps
};

/// `2^(levels / 32)`, the same on every machine.
#[inline]
fn power(levels: i32) -> f32 {
    let levels = levels.clamp(-MAX_OCTAVES * OCTAVE, MAX_OCTAVES * OCTAVE);
    STEPS[levels.rem_euclid(OCTAVE) as usize]
        * f32::from_bits(((127 + levels.div_euclid(OCTAVE)) as u32) << 23)
}

/// A weight in one byte: `2^(level / 32)`, from 1/16 to nearly 16. The default is 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub(crate) i8);

impl Level {
    /// The lowest level.
    pub const MIN: Self = Self(i8::MIN);
    /// The highest level.
    pub const MAX: Self = Self(i8::MAX);

    /// The level that is nearest to `weight` by ratio.
    pub fn nearest(weight: f32) -> Self {
        let (mut level, half_step) = (i32::from(i8::MIN), STEPS[1].sqrt());
        for step in [128, 64, 32, 16, 8, 4, 2, 1] {
            level += step * i32::from(power(level + step) <= weight * half_step);
        }
        Self(level as i8)
    }

    /// The weight.
    #[inline]
    pub fn weight(self) -> f32 {
        power(self.0.into())
    }
}

/// A weight for each feature of a vocabulary.
#[derive(Clone, PartialEq, Eq)]
pub struct MoveModel {
    vocabulary: Vocabulary,
    levels: Box<[Level]>,
}

impl MoveModel {
    /// The model, if there is a level for each feature and [`Vocabulary::NOTHING`] weighs 1.
    pub fn new(vocabulary: Vocabulary, levels: Box<[Level]>) -> Option<Self> {
        let fits = levels.len() == vocabulary.features() && levels[Vocabulary::NOTHING] == Level::default();
        fits.then_some(Self { vocabulary, levels })
    }

    /// Its features.
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// Each feature's weight.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// Gives `visit` every legal move of `color` and its positive strength, in the order of
    /// [`Board::points`].
    pub fn rate<const S: usize>(
        &self,
        board: &Board<S>,
        color: Color,
        mut visit: impl FnMut(Candidate<S>, f32),
    ) {
        let (levels, mut sums) = (&self.levels[..], [0; PLACES]);
        Extractor::with(board, color, |extractor| {
            extractor.describe(&self.vocabulary, extractor.candidates(), |index, features| {
                sums[index % PLACES] +=
                    features.iter().map(|&feature| i32::from(levels[feature].0)).sum::<i32>();
            });
            extractor
                .candidates()
                .iter()
                .zip(&sums)
                .for_each(|(&candidate, &sum)| visit(candidate, power(sum)));
        });
    }
}

/// Leaves out the millions of numbers.
impl fmt::Debug for MoveModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MoveModel").field("features", &self.levels.len()).finish_non_exhaustive()
    }
}
