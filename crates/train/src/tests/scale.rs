//! Too little memory, and interruptions: neither may change a bit of the result.

use std::fs;

use super::{corpus, planted, play, trained};
use crate::{Corpus, Error, FeatureSet, Ncl, Options, Plan, Training, Workspace};

fn every_kind() -> impl Iterator<Item = Options> {
    let kinds = [
        (FeatureSet::Paper, Ncl::Weights { alpha: 1e-3 }),
        (FeatureSet::Paper, Ncl::Outputs { lambda: 0.98 }),
        (FeatureSet::Full, Ncl::Off),
    ];
    kinds.into_iter().map(|(features, ncl)| Options {
        members: 2,
        rounds: 3,
        features,
        ncl,
        ..Options::default()
    })
}

#[test]
fn what_does_not_fit_in_memory_goes_through_nameless_files() {
    let ((games, _), folder) = (play(&planted(1), 200), tempfile::tempdir().unwrap());
    for options in every_kind() {
        let roomy = trained(&games, options);
        // Room for the lists alone, and then for a part of the moves and contests too.
        for bytes in [25_000, 150_000, 400_000] {
            let corpus = Corpus::of(&games, &Workspace::allowing(bytes, folder.path())).unwrap();
            assert!(
                Training::new(&Plan::new(&corpus, options).unwrap()).finish().unwrap() == roomy,
                "{bytes}"
            );
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
        }
    }
}

#[test]
fn a_workspace_that_cannot_hold_the_games_says_why() {
    let ((games, _), folder) = (play(&planted(2), 200), tempfile::tempdir().unwrap());
    let (here, missing) = (folder.path(), &folder.path().join("missing"));
    assert!(matches!(Corpus::of(&games, &Workspace::allowing(10_000, here)), Err(Error::TooManyGames(_))));
    assert!(matches!(Corpus::of(&games, &Workspace::allowing(150_000, missing)), Err(Error::Scratch(..))));
    // The moves fit, and the contests do not.
    let corpus = Corpus::of(&games, &Workspace::allowing(400_000, missing)).unwrap();
    let plan = Plan::new(&corpus, Options { members: 1, ..Options::default() }).unwrap();
    assert!(matches!(Training::new(&plan).finish(), Err(Error::Scratch(..))));
}

#[test]
fn a_training_that_is_resumed_after_every_step_ends_alike() {
    let ((games, _), folder) = (play(&planted(3), 135), tempfile::tempdir().unwrap());
    let (corpus, file) = (corpus(&games), folder.path().join("checkpoint"));
    for options in every_kind() {
        let plan = Plan::new(&corpus, options).unwrap();
        let mut training = Training::new(&plan);
        while training.advance().unwrap() {
            training.save(&file).unwrap();
            training = Training::resume(&plan, &file).unwrap().unwrap();
        }
        assert!(training.finish().unwrap() == trained(&games, options), "{options:?}");
    }
}

#[test]
fn a_checkpoint_that_is_damaged_or_another_trainings_is_refused() {
    let ((games, _), folder) = (play(&planted(4), 10), tempfile::tempdir().unwrap());
    let (file, options) = (folder.path().join("checkpoint"), Options::default());
    let resume = |games, options| {
        let corpus = corpus(games);
        let plan = Plan::new(&corpus, options).unwrap();
        Training::resume(&plan, &file).map(|it| it.is_some()).map_err(|error| error.to_string())
    };
    assert_eq!(resume(&games[..9], options), Ok(false));
    Training::new(&Plan::new(&corpus(&games[..9]), options).unwrap()).save(&file).unwrap();
    assert_eq!(resume(&games[..9], options), Ok(true));
    for (games, options, difference) in [
        (&games[1..], options, "games digest"),
        (&games[..9], Options { seed: 2, ..options }, r#"seed was "1" and is "2""#),
        (&games[..9], Options { members: 9, ..options }, "members"),
        (&games[..9], Options { rounds: 9, ..options }, "rounds"),
        (&games[..9], Options { shared_games: 1, ..options }, "shared games"),
        (&games[..9], Options { features: FeatureSet::Full, ..options }, "features"),
        (&games[..9], Options { ncl: Ncl::Outputs { lambda: 1.0 }, ..options }, "ncl"),
    ] {
        assert!(resume(games, options).unwrap_err().contains(difference), "{difference}");
    }
    let (good, corpus) = (fs::read(&file).unwrap(), corpus(&games[..9]));
    let plan = Plan::new(&corpus, options).unwrap();
    for place in (0..good.len()).filter(|place| *place < 64 || place % 37 == 0) {
        let mut flipped = good.clone();
        flipped[place] ^= 4;
        for bad in [&flipped, &good[..place]] {
            fs::write(&file, bad).unwrap();
            assert!(
                Training::resume(&plan, &file).is_err_and(|it| it.to_string().contains("Delete it")),
                "{place}"
            );
        }
    }
}
