//! The figures, held against a count over single moves.

use sodan_knowledge::{MemberWeights, Provenance, Weights};

use super::{Position, evaluate, planted, play};
use crate::Accuracy;

fn probabilities(member: &MemberWeights, position: &Position) -> Vec<f64> {
    position.probabilities(|features| member.strength(features).into())
}

fn likeliest(probabilities: &[f64]) -> Vec<usize> {
    let best = probabilities.iter().copied().fold(0.0, f64::max);
    (0..probabilities.len()).filter(|&place| probabilities[place] == best).collect()
}

fn assert_accuracy(found: Accuracy, positions: &[Position], model: impl Fn(&Position) -> Vec<f64>) {
    let (mut hits, mut logarithms) = (0.0, 0.0);
    for position in positions {
        let best = likeliest(&model(position));
        hits += f64::from(best.contains(&position.played)) / best.len() as f64;
        logarithms += model(position)[position.played].ln();
    }
    assert!((found.top1 - hits / positions.len() as f64).abs() < 1e-9);
    assert!((found.log_likelihood - logarithms / positions.len() as f64).abs() < 1e-9);
}

#[test]
fn the_figures_match_a_plain_count() {
    let members = [planted(1), planted(2), planted(3)];
    let (games, positions) = play(&members[0], 40);
    let found = evaluate(&Weights::new(members.to_vec(), Provenance::default()).unwrap(), &games);
    assert_eq!(found.positions, positions.len());
    for (member, &accuracy) in members.iter().zip(&found.members) {
        assert_accuracy(accuracy, &positions, |position| probabilities(member, position));
    }
    assert_accuracy(found.mixture, &positions, |position| {
        let [a, b, c] = members.each_ref().map(|member| probabilities(member, position));
        (0..a.len()).map(|place| (a[place] + b[place] + c[place]) / 3.0).collect()
    });
    let differing = |position: &Position| {
        let [a, b, c] = members.each_ref().map(|member| likeliest(&probabilities(member, position)));
        (f64::from(a != b) + f64::from(a != c) + f64::from(b != c)) / 3.0
    };
    let disagreement = positions.iter().map(differing).sum::<f64>() / positions.len() as f64;
    assert!((found.disagreement - disagreement).abs() < 1e-9);

    let choice = |member: usize, position| likeliest(&probabilities(&members[member], position));
    for (a, b) in (0..9).map(|pair| (pair / 3, pair % 3)) {
        let splits = positions.iter().filter(|position| choice(a, position) != choice(b, position)).count();
        assert_eq!(found.disagreement_of(a, b), splits as f64 / positions.len() as f64);
    }
}

#[test]
fn ties_between_patterns_are_shared_out() {
    let flat = MemberWeights::reference();
    let (games, positions) = play(&flat, 10);
    let found = evaluate(&Weights::new(vec![flat.clone()], Provenance::default()).unwrap(), &games);
    assert_accuracy(found.mixture, &positions, |position| probabilities(&flat, position));
    assert_eq!(found.disagreement, 0.0);
}

#[test]
fn accuracy_by_move_number_counts_passes_as_moves() {
    let member = planted(4);
    let (games, positions) = play(&member, 40);
    let found = evaluate(&Weights::new(vec![member.clone()], Provenance::default()).unwrap(), &games);
    assert_eq!(found.by_move.len(), 5);
    for (index, stretch) in found.by_move.iter().enumerate() {
        let own = || positions.iter().filter(|position| position.before / 10 == index);
        let hit = |position: &Position| {
            let best = likeliest(&probabilities(&member, position));
            f64::from(best.contains(&position.played)) / best.len() as f64
        };
        assert_eq!(stretch.positions, own().count());
        assert!((stretch.hits - own().map(hit).sum::<f64>()).abs() < 1e-9);
    }
}
