//! One file over another.

use sodan_knowledge::{Layers, Pattern, Provenance, Proximity, SELF_ATARIS, Tactic, Weights};

use crate::file::{VERSION_1, VERSION_2};

fn files() -> [Weights; 2] {
    [VERSION_1, VERSION_2].map(|bytes| Weights::from_bytes(bytes).unwrap())
}

#[test]
fn a_file_with_the_papers_features_takes_the_rest_from_the_members_under_it_in_turn() {
    let [paper, full] = files();
    let three = Weights::new(vec![paper.members()[0].clone(); 3], Provenance::default()).unwrap();
    let layers = Layers::of("to\x1bp", &three).over("base", &full);
    assert_eq!(layers.members().len(), 3);
    for (member, under) in layers.members().iter().zip([0, 1, 0]) {
        let (own, under) = (&paper.members()[0], &full.members()[under]);
        assert!(Pattern::all().all(|it| member.pattern(it) == own.pattern(it)));
        assert!(Proximity::ALL.iter().all(|&it| member.proximity(it) == own.proximity(it)));
        assert!(Pattern::all().all(|it| member.accent(it) == under.accent(it)));
        assert!(Tactic::ALL.iter().all(|&it| member.tactic(it) == under.tactic(it)));
        assert!(SELF_ATARIS.iter().all(|&it| member.self_atari(it) == under.self_atari(it)));
        assert!(member.replies() == under.replies() && member.move_model() == under.move_model());
    }
    let (top, base) = (three.checksum(), full.checksum());
    assert_eq!(layers.checksums(), format!("{top} over {base}"));
    assert_eq!(
        layers.origins(),
        format!(
            "patterns and proximities from to p ({top}); tactics, replies and move model from base ({base})"
        )
    );
    assert_eq!(layers.file_length(), three.file_length() + VERSION_2.len());
}

#[test]
fn a_base_that_adds_nothing_is_neither_used_nor_named() {
    let [paper, full] = files();
    for (top, base) in [(&paper, &paper), (&full, &paper), (&full, &full)] {
        let layers = Layers::of("top", top).over("base", base);
        assert!(layers.members() == top.members() && !layers.origins().contains("base"));
        assert_eq!(layers.checksums(), top.checksum().to_string());
    }
    assert_eq!(full.members()[1].over(&full.members()[0]), full.members()[1]);
}
