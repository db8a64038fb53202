//! Ranks as records write them, and the games that a filter takes.

use sodan_go::Size;
use sodan_records::{Exclusion, Filter, Rank, read_bytes};

fn rank(text: &str) -> Option<Rank> {
    text.parse().ok()
}

#[test]
fn every_spelling_of_a_rank_is_that_rank_and_ranks_ascend() {
    let ladder: [&[&str]; 8] = [
        &["30k", "30 kyu"],
        &["3k", "3K", " 3k? ", "3k*", "3-kyu", "3级", "3級", "3급", "三級"],
        &["1k"],
        &["1d", "初段", "1 dan", "1단"],
        &["6d", "6d ama", "6 Dan", "六段", "业余6段", "ama 6d", "6d, Amateur Honinbo"],
        &["9d", "10d"],
        &["1p", "1P", "1 pro", "P1段", "职业初段", "1 dan pro", "1p & 9p", "1p, Women's Kisei"],
        &["9p", "9p, Honinbo", "Meijin", "25th Honinbo", "Honorary Kisei", "名人"],
    ];
    for step in ladder {
        assert!(step.iter().all(|text| rank(text).is_some() && rank(text) == rank(step[0])), "{step:?}");
    }
    assert!(ladder.is_sorted_by(|a, b| rank(a[0]) < rank(b[0])));
    for text in ["", "?", "-", "ama", "insei", "2100", "0d", "11d", "51k", "999k", "k", "p", "Amateur Meijin"]
    {
        assert_eq!(rank(text), None, "{text}");
    }
}

#[test]
fn a_filter_names_what_keeps_a_game_out() {
    let mut filter = Filter::default();
    let exclusion = |filter: &Filter, root: &str| {
        filter.exclusion(&read_bytes(format!("(;{root};W[ee])").as_bytes()).remove(0).unwrap())
    };
    assert_eq!(exclusion(&filter, "SZ[13]"), None);
    filter.sizes = vec![Size::new(9).unwrap(), Size::MAX];
    (filter.min_rank, filter.max_rank) = (rank("2k"), rank("3d"));
    (filter.min_handicap, filter.max_handicap) = (2, Some(3));
    for (root, expected) in [
        ("SZ[9]HA[2]BR[2k]WR[3d]", None),
        ("HA[3]BR[1d]WR[1k]", None),
        ("SZ[13]HA[2]BR[2k]WR[3d]", Some(Exclusion::Size)),
        ("BR[2k]WR[3d]", Some(Exclusion::Handicap)),
        ("HA[4]BR[2k]WR[3d]", Some(Exclusion::Handicap)),
        ("HA[2]BR[3k]WR[3d]", Some(Exclusion::Rank)),
        ("HA[2]BR[2k]WR[1p]", Some(Exclusion::Rank)),
        ("HA[2]BR[2k]", Some(Exclusion::NoRank)),
        ("HA[2]BR[?]WR[1d]", Some(Exclusion::NoRank)),
    ] {
        assert_eq!(exclusion(&filter, root), expected, "{root}");
    }
}
