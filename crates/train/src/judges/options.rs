//! What a training of judges is told.

use sodan_knowledge::judge::{Field, Judge, Judges};
use sodan_net::Shape;

use crate::judges::Library;

/// How judges are trained.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// How many.
    pub members: usize,
    /// Those of new judges, reused in turn.
    pub shapes: Vec<Shape>,
    /// What they specialise in, reused in turn. With none, each keeps the field that it has.
    pub fields: Vec<Field>,
    /// Each is one batch: about 256 positions of 9x9, or 64 of 19x19. A specialist takes its field's share of them.
    pub steps: u32,
    /// The highest rate. It falls evenly to 0.
    pub rate: f32,
    /// The chance that a game is in a member's bag.
    pub bag: f32,
    /// The strength of negative correlation learning: at 0 each member answers for its own error of
    /// value, and at 1 only for that of the mean.
    pub lambda: f32,
    /// Of the first weights, the bags, the order and the symmetries.
    pub seed: u64,
}

impl Options {
    /// The default, for new judges.
    pub const RATE: f32 = 0.004;
    /// The default for judges that have learned already, which a high rate would make forget.
    pub const LATER_RATE: f32 = 0.0001;

    /// Each member's field, when they go on from the `earlier` judges.
    pub fn seated_fields(&self, earlier: Option<&Judges>) -> Vec<Field> {
        let fields = match earlier {
            _ if !self.fields.is_empty() => self.fields.clone(),
            Some(judges) => judges.members().iter().map(Judge::field).collect(),
            None => vec![Field::ANY],
        };
        fields.into_iter().cycle().take(self.members).collect()
    }

    /// The default steps for such judges: about one pass over records, which is too few to learn a small
    /// collection by heart.
    pub fn later_steps(library: &Library) -> u32 {
        (5 * library.len()).clamp(20, Self::default().steps as usize) as u32
    }
}

impl Default for Options {
    fn default() -> Self {
        let shapes = vec![Shape::try_from((64, 6)).expect("it is a shape")];
        Self {
            members: 10,
            shapes,
            fields: Vec::new(),
            steps: 2000,
            rate: Self::RATE,
            bag: 0.8,
            lambda: 0.5,
            seed: 0,
        }
    }
}
