//! A whole record is read, edited and written again, and sgf-parse finds the same in it.

use std::collections::BTreeSet;

use proptest::prelude::*;
use sgf_parse::{SgfNode, go};
use sodan_go::Size;
use sodan_records::{GameTree, Node, Value, entries};

use crate::cases::cases;
use crate::{moves, one, seeded};

const RICH: &str =
    "(;GM[1]FF[4]CA[UTF-8]AP[Edit\\:or:1.0]SZ[9]RU[NZ]GC[a \\] b\\\\]PC[京都]CP[©]SO[a\\\nb]XY[1][2]AB[aa:bb]
    ;B[ee]BL[29.5]OB[3]TR[ee][aa]LB[cc:A][dd:a\\:b]C[one\ntwo [3k\\]: (hi)]
    (;W[tt]TE[1];AE[aa]PL[W]N[later](;W[cd]AR[aa:cc])(;W[dc]))
    (;W[cc]BM[2]MULTIGOGM[0]))";

fn tree(sgf: impl AsRef<[u8]>) -> GameTree {
    let [entry] = &entries(sgf.as_ref())[..] else { panic!("{}", sgf.as_ref().escape_ascii()) };
    entry.tree().unwrap()
}

/// Each node's properties and number of children, as sgf-parse reads them.
fn second_reading(sgf: &str) -> Vec<(Vec<go::Prop>, usize)> {
    let [root] = &go::parse(sgf).unwrap()[..] else { panic!("{sgf}") };
    let (mut pending, mut nodes): (Vec<&SgfNode<_>>, _) = (vec![root], Vec::new());
    while let Some(node) = pending.pop() {
        nodes.push((node.properties().cloned().collect(), node.children.len()));
        pending.extend(node.children.iter().rev());
    }
    nodes
}

#[test]
fn every_variation_and_property_is_written_again() {
    let written = tree(RICH).to_string();
    assert_eq!(second_reading(&written), second_reading(RICH));
    assert_eq!(second_reading(RICH).len(), 7);
    let bare = |sgf: &str| sgf.replace(char::is_whitespace, "");
    assert_eq!(bare(&written), bare(RICH));
}

#[test]
fn every_case_is_written_as_standard_sgf_with_the_same_game() {
    for (name, bytes, _) in cases() {
        for entry in entries(&bytes) {
            let Ok(record) = entry.parse() else { continue };
            let (read, written) = (entry.tree().unwrap(), entry.tree().unwrap().to_string());
            assert_eq!(tree(&written), read, "{name}");
            assert_eq!(second_reading(&written).len(), read.descendants(GameTree::ROOT).count(), "{name}");
            let again = one(&written);
            assert_eq!(
                (again.game().setup(), moves(&again)),
                (record.game().setup(), moves(&record)),
                "{name}"
            );
            for (&id, &(color, played)) in record.nodes(&read)[1..].iter().zip(record.game().moves()) {
                assert_eq!(
                    read[id].values(&color.to_string())[0].to_move(record.game().size()),
                    Some(played)
                );
            }
        }
    }
}

#[test]
fn old_encodings_and_forms_become_todays() {
    let old = encoding_rs::SHIFT_JIS
        .encode("(SiZe[9]CA[CP932];B[ee](W[cc]C[x [1]: y\\];B[aa])(;W[gg]C[十]C[表]))")
        .0;
    let expected = "(;SZ[9]CA[UTF-8]\n;B[ee]\n(;W[cc]C[x [1\\]: y\\\\];B[aa])\n(;W[gg]C[十][表]))\n";
    assert_eq!(tree(old).to_string(), expected);
}

#[test]
fn a_tree_is_edited_at_any_depth() {
    let mut deep = tree(format!("(;{}{})", "(;B[]".repeat(90_000), ")(;W[aa])".repeat(90_000)));
    let end = deep.line(GameTree::ROOT).last().unwrap();
    assert_eq!(tree(deep.to_string()), deep);

    let other = deep.children(deep.parent(end).unwrap())[1];
    deep.promote(other);
    assert_eq!(deep.line(GameTree::ROOT).last(), Some(other));
    deep.remove(deep.children(GameTree::ROOT)[0]);
    assert_eq!(deep.to_string(), "(;CA[UTF-8]\n;W[aa])\n");
}

#[test]
fn values_give_points_and_parts() {
    let (read, size) = (tree(RICH), Size::new(9).unwrap());
    let root = &read[GameTree::ROOT];
    let (name, version) = root.values("AP")[0].parts().unwrap();
    assert_eq!((name.text(), version.text()), ("Edit:or".into(), "1.0".into()));
    let points = root.values("AB")[0].to_points(size).unwrap();
    assert_eq!(
        BTreeSet::from_iter(points.iter().map(ToString::to_string)),
        ["A8", "A9", "B8", "B9"].map(String::from).into()
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_tree_with_any_text_reads_back(
        nodes in prop::collection::vec((any::<prop::sample::Index>(), crate::round_trip::TEXT), 0..12),
    ) {
        let (mut built, mut ids) = (tree("(;SZ[9])"), vec![GameTree::ROOT]);
        for (parent, text) in &nodes {
            let mut node = Node::default();
            node.add("W", Value::new("aa"));
            node.add_comment("", text);
            node.add_comment("", text);
            ids.push(built.add_child(*parent.get(&ids), node));
        }
        let written = built.to_string();
        prop_assert_eq!(&tree(&written), &built);
        let theirs = second_reading(&written);
        for (id, (properties, children)) in built.descendants(GameTree::ROOT).zip(theirs).skip(1) {
            let text = nodes[ids.iter().position(|&it| it == id).unwrap() - 1].1.repeat(2);
            prop_assert_eq!(built[id].text("C"), Some(text.clone()));
            prop_assert_eq!((&properties[1], children), (&go::Prop::C(text.as_str().into()), built.children(id).len()));
        }
    }
}
