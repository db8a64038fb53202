//! What MM and NCL arrive at, and how.

use sodan_knowledge::{Features, MemberWeights, Pattern, Proximity};

use super::{Position, evaluate, planted, play, tournament, trained};
use crate::contests::Tournament;
use crate::example::Example;
use crate::mm::{self, Model, Repulsion};
use crate::team::Group;
use crate::{FeatureSet, Ncl, Options, Trained};

fn contests(games: &[Example]) -> Tournament {
    tournament(games, FeatureSet::Paper)
}

fn plain(series: &Tournament, start: Model, rounds: usize) -> Model {
    let mut models = [start];
    (0..rounds).for_each(|_| mm::round(&mut models, series, 0.0, None).unwrap());
    models[0].clone()
}

/// `(1 - lambda) * mean member log-likelihood + lambda * the mixture's + mean log prior`.
fn objective(models: &[Model], positions: &[Position], lambda: f64) -> f64 {
    let mean = |term: &dyn Fn(&Model) -> f64| models.iter().map(term).sum::<f64>() / models.len() as f64;
    let likelihood = |position: &Position| {
        let probability = |model: &Model| {
            let strength = |f: Features| {
                model[Group::Patterns][f.pattern.index()] * model[Group::Proximities][f.proximity as usize]
            };
            position.probabilities(strength)[position.played]
        };
        (1.0 - lambda) * mean(&|model| probability(model).ln()) + lambda * mean(&probability).ln()
    };
    let prior = |model: &Model| {
        model[Group::Patterns]
            .iter()
            .chain(&model[Group::Proximities])
            .map(|x| (x / (1.0 + x) / (1.0 + x)).ln())
            .sum()
    };
    positions.iter().map(likelihood).sum::<f64>() + mean(&prior)
}

/// The objective's derivative by the logarithm of the first model's weight for a pattern.
fn slope(models: &[Model], positions: &[Position], lambda: f64, pattern: usize) -> f64 {
    let at = |step: f64| {
        let mut models = models.to_vec();
        models[0][Group::Patterns][pattern] *= step.exp();
        objective(&models, positions, lambda)
    };
    (at(1e-4) - at(-1e-4)) / 2e-4
}

fn train(games: &[Example], members: usize, ncl: Ncl) -> Trained {
    trained(games, Options { members, ncl, ..Options::default() })
}

#[test]
fn planted_weights_are_recovered() {
    let truth = planted(1);
    let (games, positions) = play(&truth, 2500);
    let learned = train(&games, 1, Ncl::Off).weights.members()[0].clone();
    for proximity in Proximity::ALL {
        assert!(
            (learned.proximity(proximity) / truth.proximity(proximity) - 1.0).abs() < 0.04,
            "{proximity}"
        );
    }
    let mut wins = vec![0.0_f32; Pattern::COUNT];
    positions.iter().for_each(|position| wins[position.moves[position.played].pattern.index()] += 1.0);
    let frequent: Vec<_> = Pattern::all().filter(|pattern| wins[pattern.index()] >= 100.0).collect();
    assert!(frequent.len() > 100);
    let error = |pattern: Pattern| (learned.pattern(pattern) / truth.pattern(pattern)).ln();
    let scale = frequent.iter().map(|&pattern| error(pattern)).sum::<f32>() / frequent.len() as f32;
    for pattern in frequent {
        // The logarithm's standard error is about one over the root of the wins.
        assert!((error(pattern) - scale).abs() < 5.0 / wins[pattern.index()].sqrt(), "{pattern}");
    }
}

#[test]
fn the_objective_never_falls_and_ends_level() {
    let (games, positions) = play(&planted(2), 30);
    let series = contests(&games);
    let bagged: Vec<_> = games.chunks(10).map(|bag| plain(&contests(bag), Model::flat(), 5)).collect();
    let cases = [(vec![Model::flat()], 0.0), (bagged.clone(), 0.5), (bagged.clone(), 0.98), (bagged, 1.0)];
    for (mut models, lambda) in cases {
        let mut last = objective(&models, &positions, lambda);
        for round in 0..40 {
            mm::round(&mut models, &series, lambda, None).unwrap();
            let now = objective(&models, &positions, lambda);
            assert!(now >= last - 1e-8, "lambda {lambda}, round {round}: {last} fell to {now}");
            last = now;
        }
        (0..600).for_each(|_| mm::round(&mut models, &series, lambda, None).unwrap());
        for pattern in 0..10 {
            let slope = slope(&models, &positions, lambda, pattern);
            assert!(slope.abs() < 0.05, "lambda {lambda}, pattern {pattern}: {slope}");
        }
    }
}

#[test]
fn alpha_0_is_plain_mm() {
    let (games, _) = play(&planted(3), 30);
    let pushed = train(&games, 3, Ncl::Weights { alpha: 0.0 });
    assert_eq!(pushed.weights.members(), train(&games, 3, Ncl::Off).weights.members());
    assert_eq!(pushed.fallbacks, 0);
}

#[test]
fn lambda_0_is_plain_mm() {
    let (games, _) = play(&planted(4), 30);
    let series = contests(&games);
    let mut together: Vec<_> = games.chunks(10).map(|bag| plain(&contests(bag), Model::flat(), 3)).collect();
    let apart: Vec<_> = together.iter().map(|model| plain(&series, model.clone(), 5)).collect();
    (0..5).for_each(|_| mm::round(&mut together, &series, 0.0, None).unwrap());
    assert_eq!(together, apart);
}

/// Where NCL on weights comes to rest, the likelihood's slope cancels that of the reward.
#[test]
fn ncl_on_weights_solves_its_equation() {
    let (games, positions) = play(&planted(5), 30);
    let (series, alpha) = (contests(&games), 1e-9);
    let earlier = [&games[..10], &games[10..20]].map(|bag| plain(&contests(bag), Model::flat(), 20));
    let mut repulsion = Repulsion::new(alpha, &series, &earlier);
    let mut models = [Model::flat()];
    (0..200).for_each(|_| mm::round(&mut models, &series, 0.0, Some(&mut repulsion)).unwrap());
    assert_eq!(repulsion.fallbacks, 0);
    let reward = |pattern: usize| {
        let x = models[0][Group::Patterns][pattern];
        let mean = (earlier[0][Group::Patterns][pattern] + earlier[1][Group::Patterns][pattern]) / 2.0;
        alpha * positions.len() as f64 * (x - mean) * x
    };
    let mut patterns: Vec<_> = (0..Pattern::COUNT).collect();
    patterns.sort_by(|&a, &b| reward(b).abs().total_cmp(&reward(a).abs()));
    for &pattern in &patterns[..5] {
        let ratio = slope(&models, &positions, 0.0, pattern) / reward(pattern);
        assert!((ratio + 1.0).abs() < 0.05, "pattern {pattern}: {ratio}");
    }
}

#[test]
fn both_kinds_of_ncl_make_members_differ_more() {
    let (games, _) = play(&planted(6), 300);
    let disagreement = |ncl| evaluate(&train(&games, 3, ncl).weights, &games).disagreement;
    assert!(disagreement(Ncl::Weights { alpha: 1e-5 }) > disagreement(Ncl::Off));
    assert!(disagreement(Ncl::Outputs { lambda: 1.0 }) > disagreement(Ncl::Outputs { lambda: 0.5 }) + 0.1);
}

#[test]
fn the_default_alpha_moves_the_weights_as_far_as_is_said() {
    let (games, _) = play(&planted(6), 60);
    let (plain, pushed) =
        (train(&games, 3, Ncl::Off), train(&games, 3, Ncl::Weights { alpha: Ncl::DEFAULT_ALPHA }));
    let mut distances = Vec::new();
    for (plain, pushed) in plain.weights.members().iter().zip(pushed.weights.members()).skip(1) {
        distances
            .extend(Pattern::all().map(|it| f64::from(pushed.pattern(it) / plain.pattern(it)).ln().abs()));
    }
    let mean = distances.iter().sum::<f64>() / distances.len() as f64;
    let (largest, said) = (distances.into_iter().fold(0.0, f64::max), pushed.displacement.unwrap());
    assert!(
        (said.mean_factor().ln() - mean).abs() < 1e-6 && (said.largest_factor().ln() - largest).abs() < 1e-6
    );
    assert!(largest > 0.05 && plain.displacement.is_none(), "{largest}");
}

#[test]
fn any_alpha_gives_weights_and_counts_its_plain_steps() {
    let (games, _) = play(&MemberWeights::reference(), 20);
    assert!(train(&games, 4, Ncl::Weights { alpha: 1e-4 }).fallbacks > 0);
    for alpha in [1e-4, 1e-2, 1.0] {
        let trained = train(&games, 4, Ncl::Weights { alpha });
        assert!(evaluate(&trained.weights, &games).mixture.log_likelihood.is_finite(), "{alpha}");
    }
}

/// Stored weights are rounded, which would hide a small dependence on the order of sums.
#[test]
fn not_a_bit_depends_on_the_threads() {
    let series = contests(&play(&planted(7), 1200).0);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| plain(&series, Model::flat(), 2))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn the_order_of_the_games_does_not_matter() {
    let (mut games, _) = play(&planted(8), 30);
    let forwards = train(&games, 3, Ncl::Off).weights;
    games.reverse();
    assert_eq!(train(&games, 3, Ncl::Off).weights, forwards);
}

#[test]
fn the_last_point_of_a_learning_curve_is_the_members_accuracy() {
    let (games, _) = play(&planted(9), 70);
    let Trained { weights, snapshots, .. } = train(&games, 2, Ncl::Outputs { lambda: 0.9 });
    let own: Vec<_> = snapshots.iter().filter(|snapshot| snapshot.member == 1).collect();
    let rounds: Vec<_> = own.iter().map(|snapshot| snapshot.round).collect();
    assert_eq!(rounds, [1, 2, 3, 4, 6, 8, 12, 16, 20, 21, 22, 23, 24, 26, 28, 32, 36, 40]);
    let last = own[17].model.log_likelihood(&contests(&games)).unwrap();
    assert!((last - evaluate(&weights, &games).members[1].log_likelihood).abs() < 1e-5);
}
