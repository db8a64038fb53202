//! The weights file: its layout, and what becomes of bad ones.

use std::fs;

use sodan_knowledge::{FormatError, MemberWeights, Pattern, Provenance, Proximity, Weights};

/// Written from the documented layout by another program. Pattern i weighs i + 1.
const VERSION_1: &[u8] = include_bytes!("../fixtures/version-1.weights");

/// A file whose header is right for this body.
fn sealed(body: &[u8]) -> Vec<u8> {
    let numbers = [body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    [&VERSION_1[..12], numbers.as_flattened(), body].concat()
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

/// Another order would make every existing file mean something else.
#[test]
fn the_patterns_keep_their_order() {
    let names: Vec<_> = Pattern::all().map(|pattern| pattern.to_string()).collect();
    assert_eq!(names[..3], [".../.*./...", ".X./.*./...", ".O./.*./..."]);
    assert_eq!(crc32fast::hash(names.concat().as_bytes()), 3_993_081_027);
}

#[test]
fn every_changed_byte_is_noticed_and_named() {
    for place in 0..VERSION_1.len() {
        let mut bytes = VERSION_1.to_vec();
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
    assert!((0..VERSION_1.len()).all(|length| is_damaged(&VERSION_1[..length])));
    assert!(is_damaged(&[VERSION_1, &[0]].concat()));
}

#[test]
fn a_right_checksum_does_not_excuse_a_wrong_body() {
    let body = &VERSION_1[20..];
    assert_eq!(sealed(body), VERSION_1);
    assert!((0..body.len()).step_by(7).all(|length| is_damaged(&sealed(&body[..length]))));
    assert!(is_damaged(&sealed(&[body, &[0]].concat())));
    for weight in [f32::NAN, f32::INFINITY, 0.0, -1.0, 1e-10, 1e10] {
        assert!(is_damaged(&sealed(&[&body[..body.len() - 4], &weight.to_le_bytes()].concat())), "{weight}");
    }
    for counts in [[0, 0], [0, u32::MAX], [u32::MAX, 0], [1, u32::MAX]] {
        assert!(is_damaged(&sealed(counts.map(u32::to_le_bytes).as_flattened())), "{counts:?}");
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
fn saving_replaces_a_file_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let (path, weights) = (folder.path().join("w"), Weights::from_bytes(VERSION_1).unwrap());
    fs::write(&path, "old").unwrap();
    let permissions = fs::metadata(&path).unwrap().permissions();
    Weights::check_destination(&path).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"old");

    weights.save(&path).unwrap();
    assert_eq!(Weights::load(&path).unwrap(), weights);
    assert_eq!(fs::metadata(&path).unwrap().permissions(), permissions);
    for bad in ["", "missing/w", "missing/", "w/w"] {
        assert!(weights.save(&folder.path().join(bad)).unwrap_err().to_string().starts_with("cannot write"));
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
