//! Notation, setups, eyes and scores, worked by hand.

use sodan_go::{Color, Game, Komi, Move, Rules, Score, Setup, SetupError, Size, Vertex};

fn vertices(names: &str) -> Vec<Vertex> {
    names.split_whitespace().map(|name| name.parse().unwrap()).collect()
}

fn five(black: &str, white: &str, rules: Rules) -> Result<Game, SetupError> {
    let mut setup = Setup::new(Size::new(5).unwrap());
    (setup.stones[Color::Black], setup.stones[Color::White]) = (vertices(black), vertices(white));
    (setup.komi, setup.rules) = (Komi::new(0.5).unwrap(), rules);
    Game::from_setup(setup)
}

#[test]
fn notation_round_trips_and_refuses_the_rest() {
    for vertex in Size::MAX.vertices() {
        assert_eq!(vertex.to_string().to_lowercase().parse(), Ok(vertex));
    }
    for bad in ["", "A", "A0", "A20", "I3", "U1", "A+1", "é1", "1A", "A1 ", "A99999999999999999999999"] {
        assert!(bad.parse::<Move>().is_err(), "{bad}");
    }
    for bad in ["NaN", "inf", "1001", ""] {
        assert!(bad.parse::<Komi>().is_err(), "{bad}");
    }
    for score in ["B+4.5", "W+0.5", "0"] {
        assert_eq!(score.parse::<Score>().unwrap().to_string(), score);
    }
    assert!("B+R".parse::<Score>().is_err());
}

#[test]
fn a_setup_must_be_a_position() {
    let error = |black, white| five(black, white, Rules::Chinese).unwrap_err().to_string();
    assert_eq!(error("F1", ""), "F1 is off the board");
    assert_eq!(error("A1", "A1"), "A1 is given twice");
    assert_eq!(error("A1", "A2 B1"), "the stone on B1 leaves a chain without liberties");
    assert_eq!(error("A2 B1", "A1"), "the stone on A1 leaves a chain without liberties");
}

#[test]
fn an_eye_bears_one_enemy_corner_and_none_on_the_edge() {
    let is_eye = |black, white, name: &str| {
        let game = five(black, white, Rules::Chinese).unwrap();
        game.board().code(game.board().point(name.parse().unwrap()).unwrap()).is_eye(Color::Black)
    };
    assert!(is_eye("B3 C2 C4 D3", "B2", "C3"));
    assert!(!is_eye("B3 C2 C4 D3", "B2 D4", "C3"));
    assert!(is_eye("B1 C2 D1", "", "C1"));
    assert!(!is_eye("B1 C2 D1", "B2", "C1"));
    assert!(!is_eye("B1 C2", "", "C1"));
}

#[test]
fn dead_stones_count_by_area_and_as_prisoners() {
    let score = |rules| {
        let game = five("C1 C2 C3 C4 C5 B2 B4", "D1 D2 D3 D4 D5 A3", rules).unwrap();
        game.count(&vertices("A3"), &[]).score().to_string()
    };
    assert_eq!([score(Rules::Chinese), score(Rules::Japanese)], ["B+4.5", "B+3.5"]);
}

#[test]
fn a_handicap_is_compensated_as_the_rules_say() {
    for (rules, score) in [(Rules::Chinese, "B+2.5"), (Rules::Aga, "B+3.5"), (Rules::TrompTaylor, "B+4.5")] {
        let mut game = five("C2 C4", "", rules).unwrap();
        for (color, names) in
            [(Color::White, "D1"), (Color::Black, "C1 C3 C5"), (Color::White, "D2 D3 D4 D5")]
        {
            for vertex in vertices(names) {
                game.play(color, Move::Play(vertex)).unwrap();
            }
        }
        assert_eq!(game.count(&[], &[]).score().to_string(), score);
    }
}

#[test]
fn stones_played_in_a_row_are_a_handicap_only_if_white_then_takes_turns() {
    for (colors, handicap) in [("B", 0), ("BB", 2), ("BBBW", 3), ("BBBWBWW", 3), ("BBBWW", 0), ("WBB", 0)] {
        let mut game = Game::new(Size::MAX);
        for (color, vertex) in colors.chars().zip(Size::MAX.vertices()) {
            game.play(color.to_string().parse().unwrap(), Move::Play(vertex)).unwrap();
        }
        assert_eq!(game.handicap(), handicap, "{colors}");
    }
}

#[test]
fn so_are_set_up_stones_unless_they_are_known_to_be_one() {
    for (colors, unless_known) in [("", 2), ("W", 2), ("WBWW", 2), ("WW", 0), ("B", 0), ("BW", 0)] {
        for (is_handicap, handicap) in [(false, unless_known), (true, 2)] {
            let mut setup = Setup::new(Size::MAX);
            (setup.stones[Color::Black], setup.to_move) = (vertices("D4 Q16"), Color::White);
            setup.is_handicap = is_handicap;
            let mut game = Game::from_setup(setup).unwrap();
            for (color, vertex) in colors.chars().zip(Size::MAX.vertices()) {
                game.play(color.to_string().parse().unwrap(), Move::Play(vertex)).unwrap();
            }
            assert_eq!(game.handicap(), handicap, "{colors}");
        }
    }
}

#[test]
fn a_game_of_9000_moves_is_undone_through_every_position() {
    let mut game = five("C2 C4", "A1", Rules::TrompTaylor).unwrap();
    let points: Vec<_> = game.size().vertices().map(Move::Play).collect();
    let state = |game: &Game| {
        let legal: Vec<_> = points.iter().map(|&point| game.check(game.to_move(), point)).collect();
        (game.to_string(), Color::ALL.map(|color| game.prisoners(color)), legal)
    };
    let mut states = Vec::new();
    while states.len() < 9000 {
        states.push((states.len() % 7 == 0).then(|| state(&game)));
        let mut tries = points.iter().cycle().skip(states.len().pow(2) % 23).take(25).chain([&Move::Pass]);
        assert!(tries.any(|&played| game.replay(game.to_move(), played).is_ok()));
    }
    assert!(game.prisoners(Color::Black) > 1000);
    while let Some(before) = states.pop() {
        game.truncate(states.len());
        assert!(before.is_none_or(|before| before == state(&game)), "after {} moves", states.len());
    }
}

#[test]
fn a_points_place_around_another_is_found_at_every_stride() {
    fn check<const S: usize>() {
        let board = sodan_go::fast::Board::<S>::new(Size::new(S - 1).unwrap());
        for (point, other) in board.points().flat_map(|it| board.points().map(move |other| (it, other))) {
            let place = (0..8).find(|&place| point.around(place) == other.cell());
            assert_eq!(point.place_of(other), place.unwrap_or(8), "{point:?}, {other:?}");
        }
    }
    check::<10>();
    check::<14>();
    check::<20>();
}
