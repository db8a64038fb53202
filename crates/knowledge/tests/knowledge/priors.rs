//! The strengths that guide the tree, with either set of features.

use sodan_go::{Game, Move, Size};
use sodan_knowledge::moves::{Extractor, Level, shapes_of};
use sodan_knowledge::{Features, MemberWeights, Weights};

use crate::file::VERSION_2;

/// Games with a ko, a chain in atari and a ladder, whose last move touches nothing.
fn games() -> [Game; 3] {
    [9, 13, 19].map(|lines| {
        let mut game = Game::new(Size::new(lines).unwrap());
        for played in "B2 C2 C1 D1 C3 D3 A4 E2 D2 G7 F7 G6 G8 H8 H7 pass J1 J2 C7 D9".split(' ') {
            game.play(game.to_move(), played.parse().unwrap()).unwrap();
        }
        game
    })
}

fn priors(member: &MemberWeights, game: &Game) -> Vec<(Move, f32)> {
    let mut priors = Vec::new();
    member.priors(game.board(), |point, strength| priors.push((Move::Play(point.vertex()), strength)));
    priors
}

#[test]
fn exactly_the_legal_moves_have_priors_at_every_size() {
    let full = Weights::from_bytes(VERSION_2).unwrap().members()[0].clone();
    let empty = (2..=19).map(|lines| Game::new(Size::new(lines).unwrap()));
    let earlier = |moves| {
        let mut game = games()[0].clone();
        game.truncate(moves);
        game
    };
    for game in empty.chain(games()).chain((1..20).map(earlier)) {
        let legal =
            game.size().vertices().map(Move::Play).filter(|&it| game.check(game.to_move(), it).is_ok());
        for member in [&full, &MemberWeights::reference()] {
            let priors = priors(member, &game);
            assert!(priors.iter().map(|&(played, _)| played).eq(legal.clone()), "{game}");
            assert!(priors.iter().all(|(_, strength)| strength.is_normal() && *strength > 0.0));
        }
    }
}

#[test]
fn the_papers_priors_are_pattern_times_proximity() {
    let member =
        MemberWeights::from_fn(|it| it.index() as f32 + 1.0, |it| [7.0, 3.0, 1.0][it as usize]).unwrap();
    for game in games() {
        member.priors(game.board(), |point, strength| {
            assert_eq!(strength, member.strength(Features::of(game.board(), game.to_move(), point).unwrap()));
        });
    }
}

#[test]
fn a_full_prior_is_the_product_of_the_moves_weights_and_the_members_accent() {
    let member = Weights::from_bytes(VERSION_2).unwrap().members()[1].clone();
    let model = member.move_model().unwrap();
    for game in games() {
        Extractor::with(game.board(), game.to_move(), |extractor| {
            for (&candidate, (_, prior)) in extractor.candidates().iter().zip(priors(&member, &game)) {
                let mut product = member.accent(candidate.pattern()).weight();
                extractor.describe(model.vocabulary(), &[candidate], |_, features| {
                    features.iter().for_each(|&feature| product *= model.levels()[feature].weight());
                });
                assert!((prior / product - 1.0).abs() < 1e-5, "{candidate:?}");
            }
        });
    }
}

#[test]
fn a_weight_is_rounded_to_the_nearest_level() {
    for level in -140..140 {
        let weight = |level: f32| 2_f32.powf(level / 32.0);
        let expected = weight((level as f32).clamp(-128.0, 127.0));
        for miss in [-0.45, 0.0, 0.45] {
            assert!((Level::nearest(weight(level as f32 + miss)).weight() / expected - 1.0).abs() < 1e-6);
        }
    }
}

/// Other keys or numbers would make every existing file mean something else.
#[test]
fn features_keep_their_numbers_and_shapes_their_keys() {
    let (member, mut bytes) = (Weights::from_bytes(VERSION_2).unwrap().members()[0].clone(), Vec::new());
    for game in games() {
        member.priors(game.board(), |point, strength| {
            bytes.extend(strength.to_le_bytes());
            shapes_of(game.board(), game.to_move(), point, |keys| {
                bytes.extend(
                    keys.iter()
                        .flat_map(|key| [key.bucket(60_000) as u16, key.tag()])
                        .flat_map(u16::to_le_bytes),
                );
            });
        });
    }
    assert_eq!(crc32fast::hash(&bytes), 682_910_656);
}
