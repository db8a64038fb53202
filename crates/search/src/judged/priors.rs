//! Priors on a judged tree: the judge's probabilities, mixed with the move model's.

use sodan_go::fast::Board;
use sodan_go::{Rules, Symmetry};
use sodan_knowledge::judge::{Judge, Verdict};

use crate::Member;
use crate::judged::WORKSPACE;
use crate::params::Params;
use crate::tree::{Child, Step};

/// So many points are judged for the root's priors, which no clock can cut short: all symmetries of 9x9, and
/// three of 19x19.
const ROOT_POINTS: usize = 1100;

/// Adds a pass to `children`, which have the move model's priors, and gives them the `members`'. Returns Black's
/// lead in area, as they see it.
pub(crate) fn root_children<const S: usize>(
    board: &Board<S>,
    rules: Rules,
    members: &[&Member],
    children: &mut Vec<Child>,
) -> f32 {
    // Where not all are asked, they take turns as the game goes on.
    let judges = members.iter().filter_map(|member| Some(member.judges()?.on(board))).cycle();
    let asked = judges
        .skip(board.stone_count(board.to_move()))
        .zip(Symmetry::ALL)
        .take(ROOT_POINTS / board.size().area());
    let (opinions, leads): (Vec<_>, Vec<_>) = WORKSPACE.with_borrow_mut(|workspace| {
        let ask = |(judge, symmetry): (&Judge, Symmetry)| {
            let verdict = judge
                .consider([(board, symmetry)], rules, workspace)
                .next()
                .expect("each board has a verdict");
            (of(board, &verdict, symmetry, children), verdict.lead())
        };
        asked.map(ask).collect()
    });
    mix(&opinions, members[0].params(board.size()), children);
    board.to_move().sign() * leads.iter().sum::<f32>() / leads.len() as f32
}

/// The probability of each of `children`, and last of a pass.
pub(super) fn of<const S: usize>(
    board: &Board<S>,
    verdict: &Verdict<'_>,
    symmetry: Symmetry,
    children: &[Child],
) -> Vec<f32> {
    let places = children
        .iter()
        .map(|(step, _)| step.point::<S>().map(|it| symmetry.place(it.vertex(), board.size())));
    let mut shares: Vec<_> = places.chain([None]).map(|place| verdict.move_logit(place)).collect();
    let most = shares.iter().copied().fold(f32::MIN, f32::max);
    shares.iter_mut().for_each(|it| *it = libm::expf((*it - most).max(-20.0)));
    let total: f32 = shares.iter().sum();
    shares.iter_mut().for_each(|it| *it /= total);
    shares
}

/// Adds the pass, mixes in the mean of the judges' `opinions`, and puts the likeliest first.
pub(super) fn mix(opinions: &[Vec<f32>], params: &Params, children: &mut Vec<Child>) {
    children.push((Step::PASS, 0.0));
    for (index, (_, prior)) in children.iter_mut().enumerate() {
        let judged = opinions.iter().map(|it| it[index]).sum::<f32>() / opinions.len() as f32;
        // No prior is 0, even where a pass is all that is left.
        *prior = (judged + params.pattern_share * (*prior - judged)).max(1e-9);
    }
    children.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(a.0.index().cmp(&b.0.index())));
}
