//! Labelling, with a teacher whose labels can be worked out again from the position.

use std::fs;
use std::path::Path;

use sodan_go::{Game, Move, Size};
use sodan_train::labels::{
    Batch, Collection, Error, Folder, Label, LabelledGame, Progress, Source, Teacher, read_batch,
};

/// Counts stones, and likes every empty point alike.
struct Counter;

fn count(game: &Game) -> Label {
    let side = |vertex| game.stone(vertex).map_or(0.0, |it| if it == game.to_move() { 1.0 } else { -1.0 });
    let ownership: Vec<f32> = game.size().vertices().map(side).collect();
    let policy = ownership.iter().map(|it| (1.0 - it.abs()) / 40.0).chain([0.01]).collect();
    let lead: f32 = ownership.iter().sum();
    Label { win: 0.5 + lead / 200.0, lead, policy, ownership }
}

impl Teacher for Counter {
    fn identity(&self) -> &str {
        "counter"
    }

    fn label(&mut self, game: &Game, _: u8) -> Result<Option<Label>, Error> {
        Ok(Some(count(game)))
    }
}

fn own_games(path: &Path, seed: u64) -> Result<Folder, Error> {
    let sizes = vec![Size::new(3).unwrap(), Size::new(7).unwrap()];
    Folder::open(path, "counter", Source::SelfPlay { sizes, moves: None }, seed)
}

/// Holds each label against its position, and counts them.
fn check(games: &[LabelledGame]) -> usize {
    for stored in games {
        let mut game = Game::from_setup(stored.setup.clone()).unwrap();
        for (played, label) in &stored.labels {
            stored.moves[game.moves().len()..*played]
                .iter()
                .for_each(|&(color, mv)| game.play(color, mv).unwrap());
            let true_one = count(&game);
            assert_eq!(
                (label.win, label.lead, &label.ownership),
                (true_one.win, true_one.lead, &true_one.ownership)
            );
            assert!(label.policy.iter().zip(&true_one.policy).all(|(a, b)| (a - b).abs() <= 0.032 * b));
        }
    }
    games.iter().map(|game| game.labels.len()).sum()
}

#[test]
fn a_batch_is_the_same_whoever_labels_it_and_when() {
    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let files = [(&folders[0], [0, 1]), (&folders[1], [1, 0])].map(|(path, order)| {
        for batch in order.map(Batch) {
            let folder = own_games(path.path(), 7).unwrap();
            let progress = folder.label(&mut Counter, batch).unwrap();
            let positions = check(&read_batch(&folder.file(batch)).unwrap());
            assert!(positions > 100 && progress == Progress::Labelled { positions });
            assert_eq!(folder.label(&mut Counter, batch).unwrap(), Progress::Skipped);
        }
        fs::read(path.path().join("0000002.labels")).unwrap()
    });
    assert_eq!(files[0], files[1]);
    assert_eq!(fs::read_dir(&folders[0]).unwrap().count(), 3);
}

#[test]
fn games_that_are_broken_off_have_a_label_for_each_move_and_a_folder_of_their_own() {
    let path = tempfile::tempdir().unwrap();
    let open = |moves: usize| {
        let source = Source::SelfPlay { sizes: vec![Size::MAX], moves: moves.try_into().ok() };
        Folder::open(path.path(), "counter", source, 0)
    };
    let folder = open(5).unwrap();
    folder.label(&mut Counter, Batch(0)).unwrap();
    let games = read_batch(&folder.file(Batch(0))).unwrap();
    assert!(games.iter().all(|it| it.moves.len() == 5) && check(&games) == 100);
    assert!([0, 6].iter().all(|&other| open(other).unwrap_err().to_string().contains("have the source")));
}

#[test]
fn some_lopsided_games_go_on_at_a_fair_komi_and_each_label_is_stored_with_the_komi_that_it_was_made_under() {
    /// Black leads by two points more with each move.
    struct Partial;
    fn lead(played: usize, komi: f32) -> f32 {
        2.0 * played as f32 - komi
    }
    impl Teacher for Partial {
        fn identity(&self) -> &str {
            "partial"
        }

        fn label(&mut self, game: &Game, _: u8) -> Result<Option<Label>, Error> {
            let lead = game.to_move().sign() * lead(game.moves().len(), game.komi().points());
            Ok(Some(Label { win: (0.5 + lead / 20.0).clamp(0.0, 1.0), lead, ..count(game) }))
        }
    }
    let path = tempfile::tempdir().unwrap();
    let source = Source::SelfPlay { sizes: vec![Size::new(9).unwrap()], moves: 30.try_into().ok() };
    let folder = Folder::open(path.path(), "partial", source, 0).unwrap();
    assert_eq!(folder.label(&mut Partial, Batch(0)).unwrap(), Progress::Labelled { positions: 600 });
    let (mut whole, mut evened) = (0, 0);
    for LabelledGame { setup, moves, labels } in read_batch(&folder.file(Batch(0))).unwrap() {
        assert_eq!(moves.len(), 30);
        let (komi, first) = (setup.komi.points(), labels[0].0);
        assert!(labels.iter().all(|(played, label)| label.lead.abs() == lead(*played, komi).abs()));
        assert!(first == 0 || lead(first - 1, komi).abs() < 3.5, "{komi} after {first}");
        whole += usize::from(labels.len() == 30);
        evened += usize::from(first > 0);
    }
    assert!(whole > 3 && evened > 10, "{whole} {evened}");
}

#[test]
fn a_record_gets_so_many_labels_and_its_mirror_image_none() {
    let mut collection = Collection::default();
    for text in ["(;SZ[5]KM[6.3];B[ab];W[cc];B[dd];W[bd];B[])", "(;SZ[5];B[eb];W[cc];B[bd];W[dd])"] {
        collection.add(sodan_records::read_bytes(text.as_bytes()).remove(0).unwrap().game());
    }
    let path = tempfile::tempdir().unwrap();
    let folder = Folder::open(path.path(), "counter", collection.into_source(4), 0).unwrap();
    folder.label(&mut Counter, Batch(0)).unwrap();
    let games = read_batch(&folder.file(Batch(0))).unwrap();
    assert_eq!((games.len(), check(&games), games[0].setup.komi.points() % 0.5), (1, 4, 0.0));
    assert_eq!(games[0].moves[0].1, "A4".parse::<Move>().unwrap());
}

#[test]
fn labels_made_in_another_way_and_other_files_are_not_joined() {
    let path = tempfile::tempdir().unwrap();
    fs::write(path.path().join("notes"), "mine").unwrap();
    assert!(own_games(path.path(), 1).unwrap_err().to_string().contains("holds other files"));
    let path = path.path().join("labels");
    own_games(&path, 1).unwrap();
    assert!(own_games(&path, 2).unwrap_err().to_string().contains("have the seed 1, not 2"));
    let other = Folder::open(&path, "another", Source::SelfPlay { sizes: vec![Size::MAX], moves: None }, 1);
    assert!(other.unwrap_err().to_string().contains(r#"the teacher "counter", not "another""#));
}

#[test]
fn version_1_is_read_and_any_damage_to_it_is_named() {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1.labels");
    let games = read_batch(&fixture).unwrap();
    assert_eq!((games.len(), check(&games) > 100), (20, true));
    let (bytes, file) = (fs::read(fixture).unwrap(), tempfile::NamedTempFile::new().unwrap());
    for place in (0..bytes.len()).step_by(37) {
        let mut flipped = bytes.clone();
        flipped[place] ^= 0x55;
        for damaged in [&flipped[..], &bytes[..place]] {
            fs::write(&file, damaged).unwrap();
            assert!(
                read_batch(file.path()).map_or_else(|it| matches!(it, Error::Content(..)), |it| it == games)
            );
        }
    }
}
