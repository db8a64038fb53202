//! Training from earlier weights.

use sodan_knowledge::{Layers, MemberWeights, Pattern, Provenance, Weights};

use super::{corpus, evaluate, planted, play, trained};
use crate::example::Example;
use crate::{FeatureSet, Ncl, Options, OptionsError, Plan, Training};

fn go_on(earlier: &Weights, games: &[Example], options: Options) -> Weights {
    let (corpus, earlier) = (corpus(games), Layers::of("earlier", earlier));
    let plan = Plan::new(&corpus, options).unwrap().going_on_from(&earlier).unwrap();
    Training::new(&plan).finish().unwrap().weights
}

/// Earlier weights count as 2,000 games, so n new ones take a weight about n / (n + 2000) of the way.
#[test]
fn playout_weights_move_by_the_new_games_share() {
    let (old, new) = (planted(1), planted(2));
    let between = |it: Pattern| old.pattern(it) * new.pattern(it).powf(0.4);
    let truth = MemberWeights::from_fn(between, |it| old.proximity(it)).unwrap();
    let earlier = Weights::new(vec![old.clone()], Provenance::default()).unwrap();
    let (games, positions) = play(&truth, 2000);
    let mut wins = vec![0; Pattern::COUNT];
    positions.iter().for_each(|position| wins[position.moves[position.played].pattern.index()] += 1);
    for count in [200, 2000] {
        let learned = go_on(
            &earlier,
            &games[..count],
            Options { members: 1, games_per_member: Some(count), ..Options::default() },
        );
        let (mut along, mut whole) = (0.0, 0.0);
        for pattern in Pattern::all().filter(|pattern| wins[pattern.index()] >= 200) {
            let way = |to: &MemberWeights| (to.pattern(pattern) / old.pattern(pattern)).ln();
            (along, whole) = (along + way(&learned.members()[0]) * way(&truth), whole + way(&truth).powi(2));
        }
        let share = count as f32 / (count + 2000) as f32;
        // The share is exact only for small differences, and large ones move somewhat less.
        assert!((0.7..1.1).contains(&(along / whole / share)), "{count} games: {}", along / whole);
    }
}

#[test]
fn a_few_games_teach_a_move_model_another_style_and_cost_it_less_than_starting_afresh() {
    let options =
        Options { features: FeatureSet::Full, members: 1, balancing_games: 16, ..Options::default() };
    let ((mut usual, _), (mut club, _)) = (play(&planted(3), 700), play(&planted(4), 200));
    let (fresh_usual, fresh_club) = (usual.split_off(600), club.split_off(100));
    let earlier = trained(&usual, options).weights;
    let (later, afresh) = (go_on(&earlier, &club, options), trained(&club, options).weights);
    let fit = |weights, games| evaluate(weights, games).mixture.log_likelihood;
    assert!(fit(&later, &fresh_club) > fit(&earlier, &fresh_club) + 0.1);
    assert!(fit(&later, &fresh_usual) > fit(&afresh, &fresh_usual) + 0.1);
}

#[test]
fn it_resumes_to_the_same_bytes_and_only_from_the_same_weights() {
    let ((games, _), folder) = (play(&planted(5), 24), tempfile::tempdir().unwrap());
    let ncl = Ncl::Weights { alpha: 1e-6 };
    let options = Options { features: FeatureSet::Full, members: 2, rounds: 2, ncl, ..Options::default() };
    let [one, other] = [&games[..8], &games[8..16]].map(|games| trained(games, options).weights);
    let [earlier, wrong] = [&one, &other].map(|weights| Layers::of("earlier", weights));
    let (corpus, file) = (corpus(&games), folder.path().join("checkpoint"));
    let plan = |options, earlier| Plan::new(&corpus, options).unwrap().going_on_from(earlier);
    let right = plan(options, &earlier).unwrap();
    let mut training = Training::new(&right);
    while training.advance().unwrap() {
        training.save(&file).unwrap();
        training = Training::resume(&right, &file).unwrap().unwrap();
    }
    assert!(training.progress() == 1.0 && training.finish().unwrap().weights == go_on(&one, &games, options));
    let refusal = Training::resume(&plan(options, &wrong).unwrap(), &file).err().unwrap();
    assert!(refusal.to_string().contains("from was"), "{refusal}");
    assert_eq!(plan(Options::default(), &earlier).err(), Some(OptionsError::EarlierFeatures));
}
