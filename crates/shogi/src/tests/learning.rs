//! Both regressions, on data from planted weights.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::positions;
use crate::evaluation::{self, Evaluation, Noise};
use crate::probability::features;
use crate::train::{Examples, Leaf, fit_evaluation};

#[test]
fn a_planted_move_model_is_recovered() {
    let (mut random, mut examples) = (Pcg64::seed_from_u64(1), Examples::default());
    let planted = [-4.0, 2.0, -1.0, 0.5, 0.0, 1.5];
    for _ in 0..200_000 {
        let row = (0..6).filter(|&feature| feature == 0 || random.random_bool(0.3)).collect::<Vec<u8>>();
        let log_odds: f64 = row.iter().map(|&feature| planted[usize::from(feature)]).sum();
        let is_best = random.random_bool(1.0 / (1.0 + (-log_odds).exp()));
        examples.count(row.into_iter().collect(), [1, is_best.into()]);
    }
    let (model, _) = examples.fit(&vec![0.25; features::COUNT]);
    assert!(
        planted.iter().zip(&model).all(|(planted, &found)| (planted - f64::from(found)).abs() < 0.07),
        "{model:?}"
    );
    assert!(model[6..].iter().all(|&weight| weight == 0.25), "a feature that never occurs keeps its prior");
}

#[test]
fn a_planted_evaluation_is_neared_on_fresh_positions() {
    let (mut random, start) = (Pcg64::seed_from_u64(2), Evaluation::material());
    let mut planted = start.clone();
    planted.0.iter_mut().for_each(|weight| *weight += random.random_range(-15..=15));
    planted.0[evaluation::features::HAND + 1] = 160;
    let chance = |weights: &Evaluation, position: &_| weights.of(position, Noise::default()).chance().get();
    let leaves: Vec<_> = positions(200).skip(3000).map(|it| Leaf::of(&it, chance(&planted, &it))).collect();
    let learned = fit_evaluation(&start, leaves.iter().collect(), 1);
    let error = |weights| -> f32 {
        positions(10).map(|it| (chance(weights, &it) - chance(&planted, &it)).powi(2)).sum()
    };
    assert!(error(&learned) < error(&start) / 3.0, "{} from {}", error(&learned), error(&start));
}
