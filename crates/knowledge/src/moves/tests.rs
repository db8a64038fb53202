//! What an extractor sees, held against what is read plainly off the stones.

use std::collections::{BTreeSet, HashMap};

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use sodan_go::fast::FULL;
use sodan_go::{Color, Game, Move, Rules, Size, Vertex};

use super::plane::Place;
use super::tuples::{TUPLES, TupleKeys};
use super::vocabulary::Table;
use super::{Bucket, Extractor, Vocabulary, shapes_of};

type Step = (isize, isize);

/// Every few positions of random games, up to crowded boards.
fn positions() -> Vec<Game> {
    let (mut random, mut positions) = (Pcg64::seed_from_u64(3), Vec::new());
    for (lines, every) in [(2, 1), (3, 2), (5, 2), (7, 3), (9, 3), (9, 3), (13, 17), (19, 41)] {
        let mut game = Game::new(Size::new(lines).unwrap());
        game.set_rules(Rules::Japanese);
        for turn in 0..lines * lines * 5 / 4 {
            if turn % every == 0 {
                positions.push(game.clone());
            }
            let moves = game.size().vertices().map(Move::Play).chain([Move::Pass]);
            let legal: Vec<_> = moves.filter(|&it| game.check(game.to_move(), it).is_ok()).collect();
            game.play(game.to_move(), *legal.choose(&mut random).unwrap()).unwrap();
        }
    }
    positions
}

fn extractor<T>(game: &Game, read: impl FnOnce(&Extractor<'_, FULL>) -> T) -> T {
    Extractor::with(game.board(), game.to_move(), read)
}

fn place(extractor: &Extractor<'_, FULL>, at: Vertex) -> Place {
    extractor.scene.frame.place(extractor.board.point(at).unwrap())
}

fn turned((x, y): Step, symmetry: usize) -> Step {
    let (x, y) = (if symmetry & 1 == 0 { x } else { -x }, if symmetry & 2 == 0 { y } else { -y });
    if symmetry & 4 == 0 { (x, y) } else { (y, x) }
}

/// The stones and the liberties of the chain on `stone`.
fn chain(game: &Game, stone: Vertex) -> (Vec<Vertex>, BTreeSet<Vertex>) {
    let (mut stones, mut liberties, mut next) = (vec![stone], BTreeSet::new(), 0);
    while let Some(&at) = stones.get(next) {
        for beside in game.size().neighbours(at) {
            match game.stone(beside) {
                None => drop(liberties.insert(beside)),
                same if same == game.stone(stone) && !stones.contains(&beside) => stones.push(beside),
                _ => {}
            }
        }
        next += 1;
    }
    (stones, liberties)
}

/// What stands a step from `centre`, and if asked its liberties, where more than three are 0.
fn look(game: &Game, centre: Vertex, (x, y): Step, with_liberties: bool) -> (char, usize) {
    let Some(at) = centre.offset(x, y).filter(|&at| game.size().contains(at)) else { return ('#', 0) };
    let Some(stone) = game.stone(at) else { return ('.', 0) };
    let liberties = if with_liberties { chain(game, at).1.len().min(4) % 4 } else { 0 };
    (if stone == game.to_move() { 'X' } else { 'O' }, liberties)
}

fn recent(game: &Game, back: usize) -> Option<Vertex> {
    game.moves().iter().rev().nth(back)?.1.vertex()
}

/// Holds that keys and what they stand for are matched one to one.
#[derive(Default)]
struct Pairing {
    meanings: HashMap<String, String>,
    keys: HashMap<String, String>,
    repeats: usize,
}

impl Pairing {
    fn pair(&mut self, key: String, meaning: String) {
        self.repeats += usize::from(self.keys.contains_key(&meaning));
        assert_eq!(*self.meanings.entry(key.clone()).or_insert_with(|| meaning.clone()), meaning);
        assert_eq!(*self.keys.entry(meaning).or_insert_with(|| key.clone()), key);
    }
}

#[test]
fn shapes_have_one_key_exactly_if_they_are_images_of_each_other() {
    // The points of one octant, from the centre out, and how many of them each size has.
    let octant = [
        (1, 0),
        (1, 1),
        (2, 0),
        (2, 1),
        (3, 0),
        (2, 2),
        (3, 1),
        (3, 2),
        (4, 0),
        (3, 3),
        (4, 1),
        (4, 2),
        (5, 0),
        (4, 4),
        (4, 3),
        (5, 1),
        (5, 2),
    ];
    let sizes: [&[usize]; 4] =
        [&[3, 4, 6, 7, 10, 12, 17], &[2, 3, 4, 7, 12], &[2, 3, 4, 7, 12], &[2, 3, 4, 7]];
    let mut pairing = Pairing::default();
    for game in positions().iter().step_by(3) {
        for point in game.board().points().filter(|&point| game.board().stone(point).is_none()).step_by(2) {
            let at = point.vertex();
            let near = |back| {
                let to = recent(game, back)?;
                let (x, y) =
                    (to.column() as isize - at.column() as isize, to.row() as isize - at.row() as isize);
                (x.abs() + y.abs() + x.abs().max(y.abs()) <= 9).then_some((x, y))
            };
            // Each family's centre and marks.
            let families = [
                Some((at, vec![])),
                near(0).map(|step| (at, vec![step])),
                near(0).zip(recent(game, 0)).map(|(step, last)| (last, vec![step])),
                near(1).map(|step| (at, vec![step, near(0).unwrap_or((0, 0))])),
            ];
            let mut found = Vec::new();
            shapes_of(game.board(), game.to_move(), point, |keys| found.push(keys.to_vec()));
            for (family, (keys, expected)) in found.iter().zip(families).enumerate() {
                assert_eq!(keys.len(), if expected.is_some() { sizes[family].len() } else { 0 });
                let Some((centre, marks)) = expected else { continue };
                for (key, &size) in keys.iter().zip(sizes[family]) {
                    let drawing = |symmetry| {
                        let steps =
                            octant[..size].iter().flat_map(|&step| (0..8).map(move |it| turned(step, it)));
                        let cell = |step: Step| {
                            look(
                                game,
                                centre,
                                turned(step, symmetry),
                                size > 2 && step.0.abs() + step.1.abs() == 1,
                            )
                        };
                        let back = |&mark: &Step| {
                            turned(
                                mark,
                                (0..8).find(|&it| turned(turned((1, 2), symmetry), it) == (1, 2)).unwrap(),
                            )
                        };
                        (steps.map(cell).collect::<Vec<_>>(), marks.iter().map(back).collect::<Vec<_>>())
                    };
                    pairing.pair(format!("{key:?}"), format!("{family} {:?}", (0..8).map(drawing).min()));
                }
            }
        }
    }
    assert!(pairing.repeats > 1000 && pairing.keys.len() > 10_000);
}

#[test]
fn tuples_have_one_key_exactly_if_they_are_images_of_each_other() {
    // For each tuple: its mirror, the points of which it sees the stones, and those with liberties too.
    let tuples: [(usize, &[Step], &[Step]); 4] = [
        (2, &[(2, 0), (3, 0), (0, 1), (1, 1), (2, 1), (3, 1)], &[(1, 0)]),
        (2, &[(2, 0), (-1, 0), (0, 1), (1, 1), (0, 2), (1, 2)], &[(1, 0)]),
        (4, &[(2, 2), (2, 0), (2, 1)], &[(1, 1), (1, 0)]),
        (4, &[(1, 1), (2, 2), (3, 3), (2, 0), (2, 1), (3, 1), (3, 2)], &[]),
    ];
    for (tuple, (mirror, plain, full)) in TUPLES.iter().zip(tuples) {
        let (mut pairing, mut keys) = (Pairing::default(), TupleKeys::blank());
        for game in positions().iter().step_by(4) {
            extractor(game, |extractor| {
                keys.observe(&extractor.scene, tuple);
                for candidate in extractor.candidates() {
                    // These symmetries turn left by 0 to 3 right angles.
                    for (key, turn) in keys.at(candidate.at).into_iter().zip([0, 6, 3, 5]) {
                        let half = |mirror| {
                            let cell = |step: &Step| {
                                look(
                                    game,
                                    candidate.point().vertex(),
                                    turned(turned(*step, mirror), turn),
                                    full.contains(step),
                                )
                            };
                            plain.iter().chain(full).map(cell).collect::<Vec<_>>()
                        };
                        pairing
                            .pair(key.to_string(), format!("{:?}", BTreeSet::from([half(0), half(mirror)])));
                    }
                }
            });
        }
        assert!(pairing.repeats > 1000 && pairing.keys.len() > 1000);
    }
}

/// The reach of `color` after so many steps of diffusion.
fn reach(game: &Game, color: Color, steps: usize) -> HashMap<Vertex, u8> {
    let start = game.size().vertices().map(|at| (at, if game.stone(at) == Some(color) { 255 } else { 0 }));
    (0..steps).fold(start.collect(), |old: HashMap<_, _>, _| {
        let mean = |a: u8, b: u8| (u16::from(a) + u16::from(b)).div_ceil(2) as u8;
        let new = |at: Vertex| {
            let side = |x, y| at.offset(x, y).and_then(|at| old.get(&at).copied()).unwrap_or(0);
            game.stone(at)
                .map_or(mean(mean(side(1, 0), side(-1, 0)), mean(side(0, 1), side(0, -1))), |_| old[&at])
        };
        game.size().vertices().map(|at| (at, new(at))).collect()
    })
}

#[test]
fn influence_and_standings_match_the_stones() {
    let mut ladders = 0;
    for game in &positions() {
        let (board, mover) = (game.board(), game.to_move());
        let [near, wide] = [4, 20].map(|steps| [mover, !mover].map(|color| reach(game, color, steps)));
        extractor(game, |extractor| {
            for at in game.size().vertices() {
                for (found, expected) in
                    extractor.near.0.iter().zip(&near).chain(extractor.wide.0.iter().zip(&wide))
                {
                    assert_eq!(found[place(extractor, at)], expected[&at], "{at}\n{game}");
                }
                let standing =
                    extractor.chains.standing(extractor.scene.chains[place(extractor, at)]).bits() as usize;
                let Some(owner) = game.stone(at) else {
                    assert_eq!(standing, 0);
                    continue;
                };
                let (stones, liberties) = chain(game, at);
                let around: Vec<_> = stones.iter().flat_map(|&stone| game.size().neighbours(stone)).collect();
                let foes = around.iter().filter(|&&at| game.stone(at) == Some(!owner));
                let foe = foes.map(|&foe| chain(game, foe).1.len()).fold(4, usize::min) - 1;
                let sheltered =
                    liberties.iter().filter(|at| wide[usize::from(owner == mover)][at] < 48).count();
                let touches = |back| {
                    usize::from(
                        recent(game, back).is_some_and(|at| stones.contains(&at) || around.contains(&at)),
                    )
                };
                let point = |at: &Vertex| board.point(*at).unwrap();
                let laddered = liberties.iter().any(|liberty| match liberties.len() {
                    1 => board.is_laddered(owner, point(liberty)),
                    2 => board.is_ladder_attack(board.chain(point(&at)), owner, point(liberty)),
                    _ => false,
                });
                ladders += usize::from(laddered);
                let class =
                    |value, bounds: [usize; 3]| bounds.into_iter().filter(|&bound| value >= bound).count();
                let fields = [
                    (usize::from(owner == mover), 12),
                    (liberties.len().min(7), 9),
                    (usize::from(laddered), 8),
                    (class(sheltered, [1, 2, 4]), 6),
                    (class(stones.len(), [2, 3, 6]), 4),
                    (foe, 2),
                    (touches(1), 1),
                    (touches(0), 0),
                ];
                assert_eq!(
                    standing,
                    fields.into_iter().map(|(field, bit)| field << bit).sum(),
                    "{at}\n{game}"
                );
            }
        });
    }
    assert!(ladders > 100);
}

/// Each legal move's features, ascending.
fn features<const S: usize>(
    extractor: &Extractor<'_, S>,
    vocabulary: &Vocabulary,
) -> HashMap<Vertex, Vec<usize>> {
    let mut features = vec![Vec::new(); extractor.candidates().len()];
    extractor.describe(vocabulary, extractor.candidates(), |index, some| features[index].extend(some));
    features.iter_mut().for_each(|features| features.sort_unstable());
    extractor.candidates().iter().map(|candidate| candidate.point().vertex()).zip(features).collect()
}

#[test]
fn a_move_is_known_by_what_playing_it_would_leave() {
    let vocabulary = Vocabulary::new(20, [Bucket::default()].into()).unwrap();
    let first = vocabulary.table(Table::Contact).of(0);
    for game in &positions() {
        let (mover, found) = (game.to_move(), extractor(game, |extractor| features(extractor, &vocabulary)));
        for at in game.size().vertices() {
            let mut next = game.clone();
            assert_eq!(next.play(mover, Move::Play(at)).is_ok(), found.contains_key(&at), "{at}\n{game}");
            let key = |feature: &usize| feature.checked_sub(first).filter(|&key| key < 1 << 19);
            let Some(key) = found.get(&at).map(|features| features.iter().find_map(key)) else { continue };
            let chains = |color| {
                let stones = game.size().neighbours(at).filter(|&at| game.stone(at) == Some(color));
                stones.map(|stone| chain(game, stone).0.into_iter().min()).collect::<BTreeSet<_>>().len()
            };
            let Some(key) = key else {
                assert_eq!(chains(mover) + chains(!mover), 0, "{at}\n{game}");
                continue;
            };
            assert_eq!([key >> 13 & 3, key >> 7 & 3], [mover, !mover].map(|color| chains(color).min(3)));
            if next.board().stone_count(!mover) == game.board().stone_count(!mover) {
                let liberties = chain(&next, at).1.len();
                assert_eq!(key >> 15 & 3 != 0, liberties == 1, "{at}\n{game}");
                assert_eq!(key & 7 == 1, liberties == 1, "{at}\n{game}");
                // Shared liberties are told apart only where the sum is small.
                assert!(key & 7 == liberties || key & 7 >= liberties.clamp(4, 6), "{at}\n{game}");
            }
        }
    }
}

#[test]
fn features_depend_on_neither_symmetry_nor_colour_nor_stride() {
    let (positions, mut buckets) = (positions(), vec![Bucket::default(); 20_000]);
    for game in &positions {
        for point in game.board().points().filter(|&point| game.board().stone(point).is_none()).step_by(3) {
            shapes_of(game.board(), game.to_move(), point, |keys| {
                for key in keys {
                    let slot =
                        buckets[key.bucket(20_000)].iter_mut().find(|tag| [0, key.tag()].contains(tag));
                    slot.into_iter().for_each(|slot| *slot = key.tag());
                }
            });
        }
    }
    let vocabulary = Vocabulary::new(20, buckets.into()).unwrap();
    for (number, game) in positions.iter().enumerate() {
        let expected = extractor(game, |extractor| features(extractor, &vocabulary));
        assert!(expected.len() < 9 || expected.values().flatten().any(|&it| it >= vocabulary.first_shape()));
        let (symmetry, swapped, last) = (number % 8, number % 3 != 0, game.size().lines() as isize - 1);
        let image = |at: Vertex| {
            let (x, y) = turned((2 * at.column() as isize - last, 2 * at.row() as isize - last), symmetry);
            Vertex::new((x + last) as usize / 2, (y + last) as usize / 2).unwrap()
        };
        let mut other = Game::new(game.size());
        for &(color, played) in game.moves() {
            let played = played.vertex().map_or(Move::Pass, |at| Move::Play(image(at)));
            other.replay(if swapped { !color } else { color }, played).unwrap();
        }
        let found = match last {
            ..9 => Extractor::with(&other.board().restride::<10>(), other.to_move(), |it| {
                features(it, &vocabulary)
            }),
            _ => extractor(&other, |extractor| features(extractor, &vocabulary)),
        };
        assert_eq!(found.len(), expected.len());
        expected.iter().for_each(|(&at, features)| assert_eq!(found[&image(at)], *features, "{at}\n{game}"));
    }
}
