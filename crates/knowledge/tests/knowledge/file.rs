//! The weights file: its layout, and what becomes of bad ones.

use std::fs;
use std::sync::Arc;

use sodan_knowledge::moves::{Level, MoveModel};
use sodan_knowledge::{
    FormatError, MemberWeights, Pattern, Provenance, Proximity, Replies, Reply, SELF_ATARIS, Tactic, Weights,
};

/// Written from the documented layout by another program. Pattern i weighs i + 1.
pub const VERSION_1: &[u8] = include_bytes!("../fixtures/version-1.weights");

/// Likewise, with two members, tables of 64 features, and two buckets that hold eleven shapes.
pub const VERSION_2: &[u8] = include_bytes!("../fixtures/version-2.weights");

/// A file in the version of `like`, whose header is right for this body.
fn sealed(like: &[u8], body: &[u8]) -> Vec<u8> {
    let numbers = [body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    [&like[..12], numbers.as_flattened(), body].concat()
}

fn is_damaged(bytes: &[u8]) -> bool {
    matches!(Weights::from_bytes(bytes), Err(FormatError::Damaged(_)))
}

#[test]
fn version_1_is_read_and_written_as_documented() {
    let weights = Weights::from_bytes(VERSION_1).unwrap();
    assert_eq!(weights.provenance().notes().collect::<Vec<_>>(), [("made by", "相談")]);
    let [member] = weights.members() else { panic!("one member") };
    assert!(Pattern::all().all(|pattern| member.pattern(pattern) == pattern.index() as f32 + 1.0));
    assert_eq!(Proximity::ALL.map(|proximity| member.proximity(proximity)), [12.5, 9.75, 1.0]);
    assert_eq!(weights.checksum().to_string(), format!("{:08x}", crc32fast::hash(&VERSION_1[20..])));
    assert_eq!(weights.to_bytes(), VERSION_1);
}

#[test]
fn version_2_is_read_and_written_as_documented() {
    let weights = Weights::from_bytes(VERSION_2).unwrap();
    assert_eq!(weights.members().len(), 2);
    for (number, member) in weights.members().iter().enumerate() {
        assert!(Pattern::all().all(|it| member.pattern(it) == (it.index() + number + 1) as f32));
        assert!(Tactic::ALL.iter().all(|&it| member.tactic(it) == Some((it as usize + number + 2) as f32)));
        assert_eq!(SELF_ATARIS.map(|kind| member.self_atari(kind).unwrap()), [0.5, 0.25, 0.125]);
        let accent = |pattern: Pattern| [0.25, 0.5, 1.0, 2.0, 4.0][(pattern.index() + number) % 5];
        assert!(Pattern::all().all(|pattern| member.accent(pattern).weight() == accent(pattern)));
        assert!(Reply::all().all(|it| member.replies().weight(it) == [0.5, 1.0, 8.0][it.index() % 3]));
        let model = member.move_model().unwrap();
        assert_eq!((model.vocabulary().features(), model.vocabulary().shapes()), (1 + 21 * 64 + 16, 11));
        for (feature, level) in model.levels().iter().enumerate().skip(1) {
            assert_eq!((32.0 * level.weight().log2()).round(), (feature * 37 % 41) as f32 - 20.0);
        }
    }
    assert_eq!(weights.to_bytes(), VERSION_2);
    assert_eq!(Weights::new(weights.members().to_vec(), weights.provenance().clone()), Some(weights));
}

#[test]
fn a_file_has_only_members_with_the_same_features() {
    let [paper, full] =
        [VERSION_1, VERSION_2].map(|bytes| Weights::from_bytes(bytes).unwrap().members()[0].clone());
    assert_eq!((paper.tactic(Tactic::Atari), paper.self_atari(SELF_ATARIS[0])), (None, None));
    let vocabulary = full.move_model().unwrap().vocabulary();
    let flat =
        MoveModel::new(vocabulary.clone(), vec![Level::default(); vocabulary.features()].into()).unwrap();
    let guided =
        |member: &MemberWeights| member.clone().with_move_model(Arc::new(flat.clone()), |_| Level::MAX);
    let tactical = paper.clone().with_tactics(|_| 2.0, |_| 0.5).unwrap();
    for members in [
        vec![guided(&paper)],
        vec![tactical],
        vec![paper.clone().with_replies(full.replies().clone())],
        vec![full.clone().with_replies(Replies::default()), full.clone()],
        vec![paper, full.clone()],
        vec![guided(&full), full],
    ] {
        assert_eq!(Weights::new(members, Provenance::default()), None);
    }
}

/// Another order would make every existing file mean something else.
#[test]
fn the_patterns_and_replies_keep_their_order() {
    let names: Vec<_> = Pattern::all().map(|pattern| pattern.to_string()).collect();
    assert_eq!(names[..3], [".../.*./...", ".X./.*./...", ".O./.*./..."]);
    assert_eq!(crc32fast::hash(names.concat().as_bytes()), 3_993_081_027);
    let names: Vec<_> = Reply::all().map(|reply| reply.to_string()).collect();
    assert_eq!(names[0], ".@./.*./...");
    assert_eq!(crc32fast::hash(names.concat().as_bytes()), 3_900_685_261);
}

#[test]
fn every_changed_byte_is_noticed_and_named() {
    for (file, place) in
        [VERSION_1, VERSION_2].into_iter().flat_map(|file| (0..file.len()).map(move |at| (file, at)))
    {
        let mut bytes = file.to_vec();
        bytes[place] ^= 0x10;
        let message = Weights::from_bytes(&bytes).unwrap_err().to_string();
        let word = match place {
            0..8 => "foreign",
            8..12 => "newer",
            _ => "damaged",
        };
        assert!(message.contains(word), "byte {place}: {message}");
    }
}

#[test]
fn any_other_length_is_damage() {
    for file in [VERSION_1, VERSION_2] {
        assert!((0..file.len()).all(|length| is_damaged(&file[..length])));
        assert!(is_damaged(&[file, &[0]].concat()));
    }
}

#[test]
fn a_right_checksum_does_not_excuse_a_wrong_body() {
    for (file, other) in [(VERSION_1, VERSION_2), (VERSION_2, VERSION_1)] {
        let body = &file[20..];
        assert_eq!(sealed(file, body), file);
        assert!((0..body.len()).step_by(7).all(|length| is_damaged(&sealed(file, &body[..length]))));
        assert!(is_damaged(&sealed(file, &[body, &[0]].concat())) && is_damaged(&sealed(other, body)));
        for counts in [[0, 0], [0, u32::MAX], [u32::MAX, 0], [1, u32::MAX]] {
            assert!(is_damaged(&sealed(file, counts.map(u32::to_le_bytes).as_flattened())), "{counts:?}");
        }
    }
}

#[test]
fn a_number_out_of_range_is_damage() {
    let is_damaged_by = |file: &[u8], place: usize, bytes: [u8; 4]| {
        is_damaged(&sealed(file, &[&file[20..place], &bytes, &file[place + 4..]].concat()))
    };
    let model = VERSION_2.len() - Reply::COUNT - 2 * Pattern::COUNT - (1 + 21 * 64 + 16) - 2 * 16 - 8;
    for (file, last_weight) in [(VERSION_1, VERSION_1.len() - 4), (VERSION_2, model - 4)] {
        assert!(!is_damaged_by(file, last_weight, 3_f32.to_le_bytes()));
        for weight in [f32::NAN, f32::INFINITY, 0.0, -1.0, 1e-10, 1e10] {
            assert!(is_damaged_by(file, last_weight, weight.to_le_bytes()), "{weight}");
        }
    }
    for (place, right) in [(model, 6), (model + 4, 2)] {
        for number in [0, 1, 2, 6, 20, 21, 32, 1 << 21, u32::MAX] {
            assert_eq!(is_damaged_by(VERSION_2, place, number.to_le_bytes()), number != right, "{number}");
        }
    }
    for level in [0, 1] {
        assert_eq!(is_damaged_by(VERSION_2, model + 40, [level, 9, 9, 9]), level != 0);
    }
}

#[test]
fn whatever_can_be_made_can_be_read_back() {
    let of = |members| Weights::new(vec![MemberWeights::reference(); members], Provenance::default());
    let most = of(Weights::MAX_MEMBERS).unwrap();
    assert_eq!(Weights::from_bytes(&most.to_bytes()), Ok(most));
    assert_eq!([of(0), of(Weights::MAX_MEMBERS + 1)], [None, None]);
}

#[test]
fn an_output_knows_a_weights_file_of_each_version_and_keeps_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("w");
    let write = |bytes| sodan_output::Output::claim(&path, Weights::FILE, [""])?.write(bytes);
    fs::write(&path, "SODAN").unwrap();
    assert!(write(VERSION_1).is_err());
    for (old, new) in [(VERSION_1, VERSION_2), (VERSION_2, VERSION_1)] {
        fs::write(&path, old).unwrap();
        assert_eq!(fs::read(write(new).unwrap().earlier.unwrap()).unwrap(), old);
        assert_eq!(Weights::load(&path).unwrap().to_bytes(), new);
    }
}
