use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use sodan_go::{Game, Rules, Size};
use sodan_knowledge::MemberWeights;
use sodan_knowledge::judge::{Field, Judges};
use sodan_search::{Member, Settings};

use super::*;
use crate::labels::{Batch, Error, Folder, Label, Source, Teacher, read_batch};

/// Counts stones, and likes the points on the edge.
struct Counter;

impl Teacher for Counter {
    fn identity(&self) -> &str {
        "counter"
    }

    fn label(&mut self, game: &Game, _: u8) -> Result<Option<Label>, Error> {
        let side = |it| game.stone(it).map_or(0.0, |it| if it == game.to_move() { 1.0 } else { -1.0 });
        let ownership: Vec<f32> = game.size().vertices().map(side).collect();
        let liking = |it| if game.size().neighbours(it).count() < 4 { 9.0 } else { 1.0 };
        let is_legal = |it| game.check(game.to_move(), sodan_go::Move::Play(it)).is_ok();
        let moves: Vec<f32> =
            game.size().vertices().map(|it| f32::from(is_legal(it)) * liking(it)).chain([1.0]).collect();
        let komi = game.area_komi(game.to_move())
            * if game.to_move() == sodan_go::Color::Black { 1.0 } else { -1.0 };
        let (lead, total) = (ownership.iter().sum::<f32>() - komi, moves.iter().sum::<f32>());
        let policy = moves.iter().map(|it| it / total).collect();
        Ok(Some(Label { win: 1.0 / (1.0 + (-lead / 3.0).exp()), lead, policy, ownership }))
    }
}

fn library(path: &Path, seed: u64, batches: u32) -> Library {
    library_of([4, 5], path, seed, batches)
}

fn library_of(lines: [usize; 2], path: &Path, seed: u64, batches: u32) -> Library {
    open(&[labels(&lines, None, path, seed, batches)])
}

fn labels(lines: &[usize], moves: Option<NonZeroUsize>, path: &Path, seed: u64, batches: u32) -> PathBuf {
    let (path, sizes) =
        (path.join(format!("{lines:?} {seed}")), lines.iter().map(|&it| Size::new(it).unwrap()));
    let folder =
        Folder::open(&path, "counter", Source::SelfPlay { sizes: sizes.collect(), moves }, seed).unwrap();
    for batch in 0..batches {
        folder.label(&mut Counter, Batch(batch)).unwrap();
    }
    path
}

fn open(paths: &[PathBuf]) -> Library {
    let member = Member::new(&MemberWeights::reference(), &Settings::default());
    Library::open(paths, member, |skipped| panic!("{skipped}")).unwrap()
}

fn options(members: usize, steps: u32) -> Options {
    Options { members, steps, shapes: vec!["16x1".parse().unwrap()], rate: 0.02, ..Options::default() }
}

fn fields(list: &str) -> Vec<Field> {
    list.split(' ').map(|it| it.parse().unwrap()).collect()
}

fn finish(mut training: Training<'_>) -> (Vec<u8>, Evaluation) {
    while training.advance().unwrap() {}
    (training.to_bytes(), training.curve().last().unwrap().1[0].clone())
}

#[test]
fn judges_learn_every_figure_of_the_labels_and_keep_it_when_they_are_forked() {
    let folder = tempfile::tempdir().unwrap();
    let (games, sample) = (library(folder.path(), 1, 4), library(folder.path(), 2, 2).sample(200).unwrap());
    let [(_, before), (bytes, after)] =
        [1, 80].map(|steps| finish(Training::new(&games, &sample, options(1, steps), None).unwrap()));
    let figures = |it: Errors| [it.win, it.lead, it.ownership, it.moves];
    assert!(
        figures(after.mean).iter().zip(figures(before.mean)).all(|(a, b)| *a < b / 3.0),
        "{before:?} {after:?}"
    );

    let (earlier, gentle) = (Judges::from_bytes(&bytes).unwrap(), Options { rate: 0.0005, ..options(3, 2) });
    let (bytes, _) = finish(Training::new(&games, &sample, gentle, Some(&earlier)).unwrap());
    let forks = Judges::from_bytes(&bytes).unwrap();
    for fork in forks.members() {
        let errors = Evaluation::all(&[(fork.field(), fork.evaluator())], &sample)[0].alone;
        assert!(errors.ownership < 1.5 * after.mean.ownership, "{errors:?}");
    }
    let nets: Vec<_> = forks.members().iter().map(|it| it.net()).collect();
    assert!(nets.len() == 3 && nets[0] != nets[1] && nets[1] != nets[2], "each has its own bag");
}

#[test]
fn a_judge_answers_only_for_the_moves_that_it_can_propose_under_any_rules() {
    for rules in [Rules::Chinese, Rules::Japanese, Rules::Aga, Rules::TrompTaylor] {
        let mut game = Game::new(Size::new(3).unwrap());
        game.set_rules(rules);
        for played in ["A1", "A2", "pass", "B2", "pass", "C2", "pass", "C1"] {
            game.play(game.to_move(), played.parse().unwrap()).unwrap();
        }
        let label = Label { policy: vec![0.1; 10], ..Counter.label(&game, 0).unwrap().unwrap() };
        // B1 would take Black's last liberty.
        let expected = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.25, 0.25, 0.25, 0.25];
        let policy = example::Example::new(&game, label, 0).label.policy;
        assert!(policy.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6), "{rules}: {policy:?}");
    }
}

#[test]
fn specialists_share_the_steps_learn_only_their_fields_and_go_on_from_whoever_knows_those_best() {
    let folder = tempfile::tempdir().unwrap();
    let [mixed, other] = [[4, 5], [4, 3]].map(|lines| library_of(lines, folder.path(), 1, 2));
    let sample = mixed.sample(20).unwrap();
    let start = |games, list, steps, earlier: Option<&Judges>| {
        let options = Options { fields: fields(list), bag: 1.0, ..options(fields(list).len(), steps) };
        Training::new(games, &sample, options, earlier)
    };
    let nets = |judges: &Judges| judges.members().iter().map(|it| it.net()).collect::<Vec<_>>();
    let judges = |training| Judges::from_bytes(&finish(training).0).unwrap();
    assert!(matches!(start(&mixed, "4 5 9", 6, None), Err(crate::Error::Labels(Error::Untaught(_)))));
    let general = judges(start(&mixed, "any", 1, None).unwrap());
    let all = start(&mixed, "4 5 9", 6, Some(&general)).unwrap();
    assert_eq!(all.steps(), (0, 6));
    let first = judges(all);
    assert!(first.members().iter().map(|it| it.field()).eq(fields("4 5 9")));

    let second = nets(&judges(start(&other, "9/0-50 5 4", 4, Some(&first)).unwrap()));
    let untaught = nets(&Judges::from_bytes(&Judges::encode(&nets(&first), first.provenance())).unwrap());
    assert!(second[0] == untaught[2] && second[1] == untaught[1] && second[2] != untaught[0]);
    // Two steps on the same positions, whatever else there is to learn.
    let [beside_5, beside_3] = [&mixed, &other].map(|games| {
        let mut tries = (1..20).filter_map(|steps| start(games, "4", steps, Some(&first)).ok());
        nets(&judges(tries.find(|it| it.steps().1 == 2).unwrap()))
    });
    assert!(beside_5 == beside_3);
    assert!(matches!(start(&mixed, "9", 6, None), Err(crate::Error::Labels(Error::Unfielded))));
}

#[test]
fn a_fields_share_of_the_steps_goes_by_its_positions_however_long_its_games_are() {
    let folder = tempfile::tempdir().unwrap();
    // A step has as many positions of 4x4 as of 5x5.
    let paths = [(4, NonZeroUsize::new(3)), (5, None)]
        .map(|(lines, moves)| labels(&[lines], moves, folder.path(), 1, 1));
    let [few, many] = paths.each_ref().map(|path| {
        read_batch(&path.join("0000001.labels")).unwrap().iter().map(|it| it.labels.len() as f32).sum::<f32>()
    });
    for copies in [1, 30] {
        let games = open(&paths.iter().cycle().take(2 * copies).cloned().collect::<Vec<_>>());
        let (sample, options) =
            (games.sample(10).unwrap(), Options { fields: fields("4"), ..options(1, 1000) });
        let (_, steps) = Training::new(&games, &sample, options, None).unwrap().steps();
        assert_eq!(steps as f32, (1000.0 * few / (few + many)).round());
    }
}

#[test]
fn what_is_sampled_or_held_back_has_each_of_the_sizes_that_batches_take_in_turn() {
    let folder = tempfile::tempdir().unwrap();
    let mut games = open(&vec![labels(&[2, 3], NonZeroUsize::new(1), folder.path(), 1, 2); 400]);
    let sizes =
        |games: &Library| games.sample(400).unwrap().0.iter().map(|it| it.size()).collect::<BTreeSet<_>>();
    assert_eq!(sizes(&games).len(), 2);
    assert_eq!(sizes(&games.hold_back().unwrap()).len(), 2);
}

#[test]
fn negative_correlation_sets_the_members_apart() {
    let folder = tempfile::tempdir().unwrap();
    let games = library(folder.path(), 1, 2);
    let sample = games.sample(200).unwrap();
    // What a member errs by beyond the mean is its squared distance from that.
    let [alone, together] = [0.0, 1.0].map(|lambda| {
        let (_, errors) =
            finish(Training::new(&games, &sample, Options { lambda, ..options(2, 30) }, None).unwrap());
        errors.alone.win - errors.mean.win
    });
    assert!(together > 1.2 * alone, "{alone} {together}");
}

#[test]
fn neither_threads_nor_an_interruption_change_the_result() {
    let folder = tempfile::tempdir().unwrap();
    let (games, checkpoint) = (library(folder.path(), 1, 2), folder.path().join("resume"));
    let sample = games.sample(20).unwrap();
    let start = |steps| {
        let options = Options { fields: fields("any any 4"), ..options(3, steps) };
        Training::new(&games, &sample, options, None).unwrap()
    };
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let whole = pool(1).install(|| finish(start(7)));
    // Within the first team's steps, at their end, and within the second's.
    for steps in [3, 7, 8] {
        let mut first = start(7);
        assert!(!first.resume(&folder.path().join("none")).unwrap());
        (0..steps).for_each(|_| assert!(first.advance().unwrap()));
        first.save(&checkpoint).unwrap();
        let mut second = start(7);
        assert!(second.resume(&checkpoint).unwrap() && second.steps() == (steps, 10));
        assert!(pool(3).install(|| finish(second)) == whole);
    }
    assert!(start(8).resume(&checkpoint).unwrap_err().to_string().contains("steps was \"7\" and is \"8\""));
}

#[test]
fn no_validation_game_is_learned() {
    let folder = tempfile::tempdir().unwrap();
    let (validation, mut games) = (library(folder.path(), 1, 1), library(folder.path(), 1, 2));
    let sizes = |games: &Library| {
        let Sample(all) = games.sample(10_000).unwrap();
        std::collections::BTreeSet::from_iter(all.iter().map(|it| it.size().lines()))
    };
    assert_eq!(sizes(&games), [4, 5].into());
    games.bar(&validation).unwrap();
    assert_eq!(sizes(&games), [5].into());
}
