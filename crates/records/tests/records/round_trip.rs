//! What the writer writes reads back the same, and duplicates share a fingerprint.

use proptest::prelude::*;
use sodan_go::{Color, Game, Komi, Move, Rules, Setup, Size, Vertex};
use sodan_records::{Writer, fingerprint};

use crate::{one, seeded};

fn games() -> impl Strategy<Value = Game> {
    let rules = prop::sample::select(&[Rules::Chinese, Rules::Japanese, Rules::Aga, Rules::TrompTaylor]);
    let points = prop::collection::vec(0..400_usize, 0..80);
    (2..=19_usize, -400..400_i16, rules, 0..10_usize, points).prop_map(
        |(lines, komi, rules, stones, points)| {
            let mut setup = Setup::new(Size::new(lines).unwrap());
            (setup.komi, setup.rules) = (Komi::new(f32::from(komi) / 4.0).unwrap(), rules);
            if let Some(mut handicap) = setup.size.fixed_handicap(stones) {
                handicap.sort();
                (setup.stones[Color::Black], setup.to_move) = (handicap, Color::White);
                setup.is_handicap = true;
            }
            let mut game = Game::from_setup(setup).unwrap();
            for point in points {
                let played =
                    game.size().vertices().nth(point % (lines * lines + 1)).map_or(Move::Pass, Move::Play);
                // An illegal move changes nothing.
                let _ = game.play(game.to_move(), played);
            }
            game
        },
    )
}

pub const TEXT: &str = r"x(\[|\]|\\|\(|\)|;|:| |\n|é|表|;B\[aa|\(;SZ\[9|\];W\[bb|\]\)){0,8}";

fn transformed(game: &Game, map: impl Fn(usize, usize) -> (usize, usize)) -> Game {
    let map = |vertex: Vertex| {
        let (column, row) = map(vertex.column(), vertex.row());
        Vertex::new(column, row).unwrap()
    };
    let mut setup = Setup::new(game.size());
    setup.rules = game.rules();
    setup.stones[Color::Black] = game.setup().stones[Color::Black].iter().rev().copied().map(map).collect();
    let mut image = Game::from_setup(setup).unwrap();
    for &(color, played) in game.moves() {
        image.replay(color, played.vertex().map(map).map_or(Move::Pass, Move::Play)).unwrap();
    }
    image
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_written_game_reads_back(game in games(), name in TEXT, comment in TEXT) {
        let name = name.replace('\n', " ") + "x";
        let mut writer = Writer::new(&game).player(Color::White, &name).result("W+R").comment(0, &comment);
        for number in (1..=game.moves().len()).step_by(7) {
            writer = writer.comment(number, &comment).variation(number, &[(Color::Black, Move::Pass)], &comment);
        }
        let record = one(writer.to_string());
        prop_assert_eq!(record.warnings(), []);
        prop_assert_eq!(record.game().setup(), game.setup());
        prop_assert_eq!(record.game().moves(), game.moves());
        prop_assert_eq!((record.player(Color::White), record.result()), (Some(name.as_str()), Some("W+R")));
        for number in 0..=game.moves().len() {
            prop_assert_eq!(record.comment(number), (number == 0 || number % 7 == 1).then_some(comment.as_str()));
        }
    }

    #[test]
    fn a_fingerprint_ignores_symmetry_but_not_moves(mut game in games()) {
        let (print, last) = (fingerprint(&game), game.size().lines() - 1);
        let mut image = game.clone();
        for _ in 0..4 {
            image = transformed(&image, |column, row| (row, last - column));
            prop_assert_eq!(fingerprint(&image), print);
            prop_assert_eq!(fingerprint(&transformed(&image, |column, row| (row, column))), print);
        }
        game.play(game.to_move(), Move::Pass).unwrap();
        prop_assert_eq!(fingerprint(&game), print);
        if let Some(stones) = game.moves().iter().rposition(|(_, played)| *played != Move::Pass) {
            game.truncate(stones);
            prop_assert_ne!(fingerprint(&game), print);
        }
    }
}

#[test]
fn a_fingerprint_tells_apart_size_setup_colour_and_order() {
    let games =
        [";B[aa];W[bc];B[cc]", ";B[cc];W[bc];B[aa]", ";W[aa];B[bc];W[cc]", "AB[aa]", "AW[aa]", "", "SZ[9]"];
    let prints = games.map(|game| fingerprint(one(format!("(;{game})")).game()));
    assert_eq!(std::collections::BTreeSet::from(prints).len(), games.len());
}

#[test]
fn variations_stand_beside_the_moves_that_they_replace() {
    let game = one("(;SZ[9]KM[7]AW[ab];B[ee];W[cc];B[])").into_game();
    let at = |color, point: &str| (color, point.parse().unwrap());
    let sgf = Writer::new(&game)
        .player(Color::Black, "a]b\\")
        .variation(3, &[at(Color::Black, "A1")], "")
        .variation(2, &[at(Color::White, "A9"), at(Color::Black, "J1")], "why")
        .variation(2, &[at(Color::White, "pass")], "")
        .comment(2, "one")
        .comment(2, "two");
    let expected = concat!(
        "(;GM[1]FF[4]CA[UTF-8]AP[Sodan:",
        env!("CARGO_PKG_VERSION"),
        "]SZ[9]KM[7]RU[Chinese]AW[ab]PL[B]PB[a\\]b\\\\]\n",
        ";B[ee]\n(;W[cc]C[one\ntwo]\n(;B[])\n(;B[ai]))\n(;W[aa]C[why];B[ii])\n(;W[]))\n",
    );
    assert_eq!(sgf.to_string(), expected);
}
