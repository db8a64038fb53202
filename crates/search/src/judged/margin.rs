//! How firmly the most visited move leads on a judged tree.

use crate::tree::Node;

/// The usual deviation of a move's rewards, and what is added to each, since a few may agree by chance.
const DEVIATION: (f32, f32) = (0.15, 0.02);
/// The share of all visits that a lead in worth of one deviation counts as.
const VISITS_PER_DEVIATION: f32 = 0.5;
/// The least and the most deviations that count.
const COUNTED: (f32, f32) = (-0.5, 2.0);

/// Its lead over the other `children` of the root, in visits. A lead in worth adds to it, and it counts for less
/// the more its rewards scatter: there a longer search is likeliest to find something.
pub(crate) fn margin(children: &[Node]) -> f32 {
    let Some(first) = children.iter().max_by_key(|it| it.visits()) else { return 0.0 };
    let others = children.iter().filter(|it| !std::ptr::eq(*it, first) && it.settled().0 > 0.0);
    let (all, next, best) = others.fold((first.visits(), 0, 0.0_f32), |(all, next, best), other| {
        (all + other.visits(), next.max(other.visits()), best.max(other.worth().mean))
    });
    let deviation = first.worth().deviation + DEVIATION.1;
    let ahead = ((first.worth().mean - best) / deviation).clamp(COUNTED.0, COUNTED.1);
    let lead = first.visits() as f32 - next as f32 + VISITS_PER_DEVIATION * ahead * all as f32;
    lead.max(0.0) * DEVIATION.0 / deviation
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::{Reward, Worth};

    /// Of two moves with 60 and 40 visits, and one that is untried.
    fn of(means: [f32; 2], deviation: f32) -> f32 {
        let children = <[Node; 3]>::default();
        for ((child, visits), mean) in children.iter().zip([60, 40]).zip(means) {
            for _ in 0..visits {
                child.book();
                child.settle(Worth { mean, deviation, own: mean }, Reward::new(mean));
            }
        }
        margin(&children)
    }

    #[test]
    fn it_is_the_lead_in_visits_as_long_as_the_worths_are_equal_and_scatter_as_usual() {
        let usual = DEVIATION.0 - DEVIATION.1;
        assert!((of([0.5, 0.5], usual) - 20.0).abs() < 0.2);
        assert!(of([0.55, 0.5], usual) > 30.0 && of([0.5, 0.5], usual / 2.0) > 30.0);
        assert!(of([0.5, 0.5], 2.0 * usual) < 12.0 && of([0.5, 0.6], usual) == 0.0);
    }
}
