//! The deal, for every small combination of its numbers.

use std::collections::BTreeSet;

use crate::bags::Bags;
use crate::{Options, Shortage};

fn deal(games: usize, members: usize, size: Option<usize>, shared_games: usize) -> (Bags, Vec<Vec<usize>>) {
    let bags =
        Bags::deal(games, &Options { members, games_per_member: size, shared_games, ..Options::default() });
    let lists = (0..members).map(|member| bags.bag(member).collect()).collect();
    (bags, lists)
}

#[test]
fn bags_are_as_asked_or_the_shortage_is_named() {
    for (games, members, size) in
        (1..30).flat_map(|g| (1..6).flat_map(move |m| (1..9).map(move |s| (g, m, s))))
    {
        for shared in 0..=size {
            let case = format!("{games} games, {members} x {size}, {shared} shared");
            let (bags, lists) = deal(games, members, Some(size), shared);
            for (member, list) in lists.iter().enumerate() {
                assert_eq!(list.len(), bags.size(member), "{case}");
                assert_eq!(list.len(), size.min(games), "{case}");
                assert!(list.is_sorted_by(|a, b| a < b), "{case}");
                assert!((0..shared.min(games)).all(|place| list.contains(&place)), "{case}");
            }
            let wanted = shared + members * (size - shared);
            let used: BTreeSet<_> = lists.concat().into_iter().collect();
            assert!(used.into_iter().eq(0..wanted.min(games)), "{case}");
            assert_eq!(bags.dealt(), wanted.min(games), "{case}");
            let shortage = if size >= games { Shortage::AllGames } else { Shortage::Overlap };
            assert_eq!(bags.shortage, (wanted > games).then_some(shortage), "{case}");
        }
    }
}

#[test]
fn by_default_every_game_is_used() {
    for (games, members, least, shortage) in [
        (1, 10, 1, Some(Shortage::AllGames)),
        (3, 1, 3, None),
        (3, 10, 2, Some(Shortage::Overlap)),
        (5000, 10, 1000, Some(Shortage::Overlap)),
        (65_003, 10, 6500, None),
    ] {
        let (bags, lists) = deal(games, members, None, 0);
        assert!(lists.concat().into_iter().collect::<BTreeSet<_>>().into_iter().eq(0..games));
        assert_eq!((lists.iter().map(Vec::len).min(), bags.shortage), (Some(least), shortage), "{games}");
    }
}
