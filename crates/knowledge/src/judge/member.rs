//! Which judge a member asks about which position.

use std::sync::Arc;

use sodan_go::fast::Board;

use crate::judge::{Field, Judge, Phase};

/// A member's own judge, and those of its colleagues who have other fields. Clones share them.
#[derive(Clone, Debug)]
pub struct MemberJudges(Arc<[Judge]>);

impl MemberJudges {
    /// Of several `colleagues` with one field it takes the first. All are prepared now, and not in the time of a move.
    pub fn new<'a>(own: &'a Judge, colleagues: impl IntoIterator<Item = &'a Judge>) -> Self {
        let mut judges = vec![own.clone()];
        for judge in colleagues {
            if judges.iter().all(|it| it.field() != judge.field()) {
                judges.push(judge.clone());
            }
        }
        judges.iter().for_each(|judge| _ = judge.evaluator());
        Self(judges.into())
    }

    /// The one who knows such a position [best](Field::best).
    pub fn on<const S: usize>(&self, board: &Board<S>) -> &Judge {
        &self.0[Field::best(self.0.iter().map(Judge::field), Phase::of(board)).next().unwrap_or_default()]
    }
}
