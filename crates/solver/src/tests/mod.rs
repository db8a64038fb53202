//! The solver against exhaustive search, and against shapes from the books.

mod exhaustive;
mod problems;

use std::collections::BTreeMap;

use sodan_go::{Color, Game, Move, Rules, Setup, Size, Vertex};

use crate::{Answer, Fate, Fight, Solver, likely_group};

fn solve(game: &Game, stones: &[Vertex], first: Option<Move>) -> Answer {
    let fight = Fight::new(game, stones, &|_| 0.0).unwrap();
    Solver::new(game, game.to_move(), &fight, None, 1 << 30).unwrap().solve(first, &mut || true).unwrap()
}

/// Most random problems are plainly dead or alive, so each fate gets the same number of comparisons, which
/// `SODAN_PROBLEMS` sets.
#[test]
fn it_agrees_with_exhaustive_search() {
    let count = std::env::var("SODAN_PROBLEMS").map_or(4, |it| it.parse().unwrap());
    let mut compared = BTreeMap::from([Fate::Dead, Fate::Ko, Fate::Seki, Fate::Alive].map(|it| (it, 0)));
    for (seed, empty) in (0..1000 * count).flat_map(|seed| (3..=7).map(move |empty| (seed, empty))) {
        let (game, target, inside) = problems::enclosed(seed, empty);
        if compared.values().all(|&it| it == count) {
            return;
        } else if inside.len() > 15 {
            continue;
        }
        let answer = solve(&game, &[target], None);
        let reference = || exhaustive::fate(&game, target, &inside, 60_000);
        let Some(fate) = (compared[&answer.fate] < count).then(reference).flatten() else { continue };
        assert_eq!(answer.fate, fate, "{} to move, {target}\n{game}", game.to_move());
        // The move that it names keeps to that fate.
        let mut after = game.clone();
        answer.variation.first().into_iter().for_each(|&first| after.play(game.to_move(), first).unwrap());
        if after.stone(target).is_some() {
            let kept = exhaustive::fate(&after, target, &inside, 20_000);
            let has_grown = after.to_move() == Color::Black;
            assert!(kept.is_none_or(|it| it == fate || has_grown && it > fate), "{answer:?}\n{game}");
        }
        compared.entry(fate).and_modify(|it| *it += 1);
    }
    panic!("too few problems: {compared:?}");
}

/// The lower left corner of a full board.
fn corner(diagram: &str, mover: Color, rules: Rules) -> Game {
    let mut setup = Setup { to_move: mover, rules, ..Setup::new(Size::MAX) };
    for (row, points) in diagram.split_whitespace().rev().enumerate() {
        for (column, point) in points.chars().enumerate().filter(|it| it.1 != '.') {
            setup.stones[if point == 'X' { Color::Black } else { Color::White }]
                .extend(Vertex::new(column, row));
        }
    }
    Game::from_setup(setup).unwrap()
}

#[test]
fn shapes_from_the_books_have_their_fates() {
    use Color::{Black, White};
    let three = "XXXXX OOOOX ...OX";
    let six = "XXXXX OOOOX ...OX ...OX";
    let cases = [
        (three, Black, Fate::Dead, "B1"),
        (three, White, Fate::Alive, "B1"),
        ("XXXXXX OOOOOX ....OX", Black, Fate::Alive, ""),
        ("XXXX OOOX ..OX ..OX", White, Fate::Dead, ""),
        ("XXXXX OOOOX ..OOX ...OX", Black, Fate::Dead, "B1"),
        (six, Black, Fate::Dead, "B2"),
        ("XXXXX. OOOOXX ...O.X ...OXX", Black, Fate::Ko, "B1"),
        ("XXXXXX OOOO.X ...O.X ...OXX", Black, Fate::Alive, ""),
        ("XXXXXXX OOOOOOX .XXX.OX", Black, Fate::Seki, ""),
        // The L group, with an open wall.
        ("....... .XXX... .OOOX.. ...OX.. .......", White, Fate::Dead, ""),
        ("XX... OOXX. .OOXX XOOOX XX.OX", Black, Fate::Ko, ""),
    ];
    for (diagram, mover, fate, first) in cases {
        let game = corner(diagram, mover, Rules::Chinese);
        let answer = solve(&game, &likely_group(&game), None);
        assert_eq!(answer.fate, fate, "{diagram}: {answer:?}");
        assert!(first.is_empty() || answer.variation[0].to_string() == first, "{diagram}: {answer:?}");
    }
    let game = corner(three, Black, Rules::Chinese);
    let failure = solve(&game, &likely_group(&game), "A1".parse().ok());
    assert_eq!((failure.fate, failure.variation[1].to_string()), (Fate::Alive, "B1".into()));
}

#[test]
fn a_wall_that_is_lost_or_short_of_liberties_is_not_taken_to_be_safe() {
    let stone: Vertex = "E1".parse().unwrap();
    for (diagram, chance, is_safe) in [
        ("XXXX. OOOOX ...OX", 0.0, true),
        ("XXXX. OOOOX ...OX", -0.9, false),
        ("XXXXOOOO OOOOX..O ...OX..O", 0.9, true),
        ("XXXXOOO OOOOX.O ...OX.O", 0.9, false),
    ] {
        let game = corner(diagram, Color::Black, Rules::Chinese);
        let ownership = |it| {
            if game.chain(stone).contains(&it) { chance } else { game.stone(it).map_or(0.0, Color::sign) }
        };
        let fight = Fight::new(&game, &["D1".parse().unwrap()], &ownership).unwrap();
        assert_eq!(fight.wall(&game).any(|it| it.1 == stone), is_safe, "{diagram}, {chance}");
        assert_eq!(fight.region().contains(&stone), !is_safe, "{diagram}, {chance}");
    }
}

#[test]
fn bent_four_in_the_corner_is_dead_under_japanese_rules() {
    for mover in Color::ALL {
        let game = corner("XX... OOXX. .OOXX XOOOX XX.OX", mover, Rules::Japanese);
        assert_eq!(solve(&game, &likely_group(&game), None).fate, Fate::Dead);
    }
}
