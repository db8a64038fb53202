//! What the full features learn: tactics for the playouts, and the tree's move model.

use sodan_go::fast::{Board, FULL, Point};
use sodan_knowledge::{Answers, Features, MemberWeights, SELF_ATARIS, Tactic, Weights};

use super::{corpus, evaluate, planted, play, play_by, tournament, trained};
use crate::example::Example;
use crate::mm::{self, Model};
use crate::{FeatureSet, Ncl, Options, Plan, Training};

fn train(games: &[Example], features: FeatureSet, members: usize) -> Weights {
    trained(games, Options { features, members, balancing_games: 40, ..Options::default() }).weights
}

fn plain_strength(weights: &MemberWeights, board: &Board<FULL>, point: Point<FULL>) -> f32 {
    weights.strength(Features::of(board, board.to_move(), point).unwrap())
}

#[test]
fn planted_tactics_and_self_ataris_are_recovered() {
    let truth = planted(1)
        .with_tactics(|it| [8.0, 3.0, 0.5][it as usize % 3], |it| [0.5, 0.25, 0.1][it as usize])
        .unwrap();
    let (games, _) = play_by(2500, |board, point| {
        let tactic = Answers::of(board, board.to_move()).tactic(point).and_then(|it| truth.tactic(it));
        let self_atari = board.self_atari(board.to_move(), point).and_then(|it| truth.self_atari(it));
        plain_strength(&truth, board, point) * tactic.unwrap_or(1.0) * self_atari.unwrap_or(1.0)
    });
    let tournament = tournament(&games, FeatureSet::Full);
    let mut models = [Model::flat()];
    (0..Options::default().rounds).for_each(|_| mm::round(&mut models, &tournament, 0.0, None).unwrap());
    let learned = models[0].finish(FeatureSet::Full);
    let error = |weight: &dyn Fn(&MemberWeights) -> Option<f32>| {
        (weight(&learned).unwrap() / weight(&truth).unwrap()).ln().abs()
    };
    // The rarest have only some dozens of wins.
    for tactic in Tactic::ALL {
        assert!(error(&|it| it.tactic(tactic)) < 0.35, "{tactic:?}: {:?}", learned.tactic(tactic));
    }
    // The pattern alone tells a throw-in, so only the product of the two weights can be learned.
    let mut errors = [(0.0, 0.0); SELF_ATARIS.len() + 1];
    for game in &games {
        game.for_each_position(|board, color, played| {
            let kind = board.self_atari(color, played);
            let strength = |it: &MemberWeights| {
                plain_strength(it, board, played) * kind.and_then(|kind| it.self_atari(kind)).unwrap_or(1.0)
            };
            let (sum, moves) = &mut errors[kind.map_or(0, |kind| kind as usize + 1)];
            (*sum, *moves) = (*sum + (strength(&learned) / strength(&truth)).ln(), *moves + 1.0);
        });
    }
    let [scale, kinds @ ..] = errors.map(|(sum, moves)| sum / moves);
    assert!(kinds.iter().all(|error| (error - scale).abs() < 0.35), "{kinds:?} against {scale}");
    assert!(error(&|it| it.self_atari(SELF_ATARIS[2])) < 0.35);
}

#[test]
fn the_move_model_nears_a_planted_policy_that_the_papers_features_cannot_see() {
    let weights = planted(2);
    // It loves a knight's move from the last move, and a jump from a stone of its own.
    let truth = |board: &Board<FULL>, point: Point<FULL>| {
        let at = |x, y| board.point(point.vertex().offset(x, y)?);
        let knights = [(1, 2), (2, 1)].into_iter().flat_map(|(x, y)| [(x, y), (-x, y), (x, -y), (-x, -y)]);
        let knight = knights.filter_map(|(x, y)| at(x, y)).any(|it| Some(it) == board.last_move());
        let jumps = [(2, 0), (-2, 0), (0, 2), (0, -2)].into_iter().filter_map(|(x, y)| at(x, y));
        let jumps = jumps.filter(|&it| board.stone(it) == Some(board.to_move())).count();
        plain_strength(&weights, board, point) * if knight { 10.0 } else { 1.0 } * 3_f32.powi(jumps as i32)
    };
    let (mut games, _) = play_by(1600, truth);
    let fresh = games.split_off(1500);
    let (mut best, mut positions) = (0.0, 0.0);
    for game in &fresh {
        game.for_each_position(|board, color, played| {
            let legal = board.points().filter(|&point| board.is_legal(color, point));
            best +=
                f64::from(truth(board, played) / legal.map(|point| truth(board, point)).sum::<f32>()).ln();
            positions += 1.0;
        });
    }
    let loss =
        |features| best / positions - evaluate(&train(&games, features, 1), &fresh).mixture.log_likelihood;
    let (paper, full) = (loss(FeatureSet::Paper), loss(FeatureSet::Full));
    assert!(paper > 0.5 && 0.0 < full && full < paper / 3.0, "{paper} and {full} short of the truth");
}

#[test]
fn the_figures_are_those_of_each_members_priors() {
    let (games, _) = play(&planted(3), 40);
    let weights = train(&games, FeatureSet::Full, 3);
    let found = evaluate(&weights, &games);
    for (member, accuracy) in weights.members().iter().zip(&found.members) {
        let mut sum = 0.0;
        for game in &games {
            game.for_each_position(|board, _, played| {
                let (mut own, mut total) = (0.0, 0.0);
                member.priors(board, |point, strength| {
                    total += f64::from(strength);
                    own += f64::from(strength) * f64::from(point == played);
                });
                sum += (own / total).ln();
            });
        }
        assert!((sum / found.positions as f64 - accuracy.log_likelihood).abs() < 1e-9);
    }
    assert_ne!(found.members[0], found.members[1]);
}

#[test]
fn the_bytes_depend_on_neither_the_threads_nor_the_order_of_the_games() {
    // Enough games for batches of several.
    let (mut games, _) = play(&planted(4), 300);
    let on = |threads, games: &[Example]| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| train(games, FeatureSet::Full, 2))
    };
    let alone = on(1, &games);
    games.reverse();
    assert!(alone.to_bytes() == on(3, &games).to_bytes());
    assert!(Weights::from_bytes(&alone.to_bytes()) == Ok(alone));
}

#[test]
fn every_kind_of_ncl_works_and_progress_rises_to_1() {
    let corpus = corpus(&play(&planted(5), 60).0);
    for ncl in [Ncl::Off, Ncl::Weights { alpha: 1e-6 }, Ncl::Outputs { lambda: 1.0 }] {
        let options = Options {
            features: FeatureSet::Full,
            members: 2,
            games_per_member: Some(9),
            rounds: 3,
            ncl,
            ..Options::default()
        };
        let plan = Plan::new(&corpus, options).unwrap();
        let (mut training, mut progress) = (Training::new(&plan), vec![0.0]);
        while training.advance().unwrap() {
            progress.push(training.progress());
        }
        assert!(progress.is_sorted_by(|a, b| a - 1e-12 <= *b) && progress.ends_with(&[1.0]), "{progress:?}");
        let weights = training.finish().unwrap().weights;
        assert!(plan.spare_games().unwrap().is_none(), "the move model learns from every game");
        assert_ne!(weights.members()[0].tactic(Tactic::Atari), weights.members()[1].tactic(Tactic::Atari));
    }
}
