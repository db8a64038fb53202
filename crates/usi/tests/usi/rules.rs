//! Legal moves, endings and positions, against published counts and Fairy-Stockfish.

use std::time::Duration;

use sodan_process::Launch;
use sodan_shogi::Mate;
use sodan_usi::{Action, Client, Color, Game, Move, Outcome, Variant};

fn game(text: &str) -> Game {
    text.parse().unwrap()
}

fn allows(position: &str, action: &str) -> bool {
    game(&format!("sfen {position}")).allows(action.parse().unwrap())
}

fn perft(game: &Game, depth: u32) -> usize {
    let after = |mv| {
        let mut next = game.clone();
        next.play(mv).unwrap();
        perft(&next, depth - 1)
    };
    if depth == 1 { game.legal_moves().len() } else { game.legal_moves().into_iter().map(after).sum() }
}

/// A seeded draw under `bound`.
fn draw(state: &mut u64, bound: usize) -> usize {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    (*state >> 33) as usize % bound
}

#[test]
fn moves_are_as_many_as_published() {
    assert_eq!(perft(&Game::new(Variant::Shogi), 3), 25_470);
    assert_eq!(perft(&Game::new(Variant::Minishogi), 4), 35_401);
    assert_eq!(perft(&game("sfen R8/2K1S1SSk/4B4/9/9/9/9/9/1L1L1L3 b RBGSNLP3g3n17p 1"), 1), 593);
}

#[test]
fn pawns_keep_their_rules_on_5x5() {
    assert!(allows("4k/P4/5/5/K4 b P", "5b5a+") && !allows("4k/P4/5/5/K4 b P", "5b5a"));
    assert!(!allows("4k/P4/5/5/K4 b P", "P*3a") && !allows("4k/P4/5/5/K4 b P", "P*5c"));
    assert!(allows("4k/5/P4/5/K4 b -", "5c5b") && !allows("4k/5/P4/5/K4 b -", "5c5b+"));
    assert!(allows("4k/5/5/4p/K4 w -", "1d1e+") && !allows("4k/5/5/4p/K4 w -", "1d1e"));
    // Mate only because the board ends.
    assert!(!allows("4k/2G2/4G/5/K4 b PS", "P*1b") && allows("4k/2G2/4G/5/K4 b PS", "S*1b"));
    assert!(allows("4k/5/4G/5/K4 b P", "P*1b"));
}

#[test]
fn the_fourth_occurrence_ends_a_game() {
    let mut game = Game::new(Variant::Shogi);
    for word in "2h3h 8b7b 3h2h 7b8b ".repeat(3).split_whitespace() {
        assert_eq!(game.outcome(), None);
        game.play(word.parse().unwrap()).unwrap();
    }
    assert_eq!(game.outcome(), Some(Outcome::Repetition { winner: None }));
    let small =
        Game::parse(&format!("startpos moves {}", "1e1d 5a5b 1d1e 5b5a ".repeat(3)), Variant::Minishogi);
    assert_eq!(small.unwrap().outcome(), Some(Outcome::Repetition { winner: Some(Color::White) }));
}

#[test]
fn the_same_board_with_other_hands_is_no_repetition() {
    let gift = "P*5b 5a5b 5i4i 5b4a 4i5i 4a5a ";
    assert_eq!(game(&format!("sfen 4k4/9/9/9/9/9/9/9/4K4 b 4P 1 moves {}", gift.repeat(4))).outcome(), None);
}

#[test]
fn perpetual_check_loses_whoever_completes_it() {
    let outcome = |start: &str, moves: &str| game(&format!("sfen {start} moves {moves}")).outcome();
    let (start, chase) = ("8k/9/9/9/9/9/9/9/K6R1 b - 1", "2i1i 1a2a 1i2i 2a1a ");
    let lost = Some(Outcome::PerpetualCheck { winner: Color::White });
    assert_eq!(outcome(start, &chase.repeat(3)), lost);
    assert_eq!(outcome("8k/9/9/9/9/9/9/9/K7R w - 1", &"1a2a 1i2i 2a1a 2i1i ".repeat(3)), lost);
    let with_a_pause = format!("9i9h 1a1b 9h9i 1b1a {}", chase.repeat(2));
    assert_eq!(outcome(start, &with_a_pause), Some(Outcome::Repetition { winner: None }));
    let by_white = outcome("1r2k/5/5/5/K4 w - 1", &"4a5a 5e4e 5a4a 4e5e ".repeat(3));
    assert_eq!(by_white, Some(Outcome::PerpetualCheck { winner: Color::Black }));
}

#[test]
fn a_declaration_needs_every_condition() {
    for (position, is_valid) in [
        ("+R+BGGKGGSS/SS7/9/9/9/9/9/9/4k4 b RB", true),
        ("+R+BGGKGGSS/SS7/9/9/9/9/9/9/4k4 b R4P", false),
        ("+R+BGGKGGSS/S8/9/9/9/9/9/9/4k4 b RB9P", false),
        ("+R+BGG1GGSS/SS7/9/4K4/9/9/9/9/4k4 b RB", false),
        ("+R+BGGKGGSS/SS2+p4/9/9/9/9/9/9/4k4 b RB", false),
        ("4K4/9/9/9/9/9/9/ss7/+r+bggkggss w B4N4L14Pr4p", true),
        ("4K4/9/9/9/9/9/9/ss7/+r+bggkggss w B4N4L15Pr3p", false),
        // A lance was given as a handicap.
        ("4K4/9/9/9/9/9/9/ss7/+r+bggkggss w B4N3L15Pr3p", true),
    ] {
        assert_eq!(allows(position, "win"), is_valid, "{position}");
    }
}

#[test]
fn kif_names_retakes_promotions_and_drops() {
    let moves = game("startpos moves 7g7f 3c3d 8h2b+ 3a2b B*4e").kif_moves();
    assert_eq!(moves, ["７六歩(77)", "３四歩(33)", "２二角成(88)", "同　銀(31)", "４五角打"]);
    assert_eq!(game("sfen rbsgk/4p/5/P4/KGSBR b - 1 moves 1e1b").kif_moves(), ["１二飛(15)"]);
}

#[test]
fn what_is_wrong_with_a_position_is_named() {
    let endless = format!("startpos moves {}", "2h3h 8b7b 3h2h 7b8b ".repeat(1025));
    for (text, reason) in [
        ("", "a position is"),
        ("startpos moves 7g7f 7g7f", "move 2, 7g7f, is illegal"),
        ("sfen P3k/5/5/5/K4 b - 1", "could never move"),
        ("sfen 4k/5/5/5/K3p b - 1", "could never move"),
        ("sfen rbsgk/4p/5/P4/KGSBR b P 1", "more pieces of a kind"),
        ("sfen 4k/+s+s3/5/5/K4 b s 1", "more pieces of a kind"),
        ("startpos moves 7g7x", "\"7g7x\" is not a USI move"),
        ("sfen 9/9 b - 1", "2 ranks"),
        ("sfen 5/5/5/5/5 b - 1", "one king"),
        ("sfen 4k/5/5/5/K3K b - 1", "one king"),
        ("sfen 4k/5/5/6/K4 b - 1", "5 squares"),
        ("sfen 4k/5/5/5/K4 b N 1", "no lances or knights"),
        ("sfen 4k/5/5/5/K3R b - 1", "in check"),
        (&endless, "at most 4096 moves"),
    ] {
        let error = text.parse::<Game>().unwrap_err().to_string();
        assert!(error.contains(reason), "{text:.40}: {error}");
    }
}

#[test]
fn damaged_positions_are_refused_or_come_back_unchanged() {
    let texts = [
        "sfen l6nl/5+P1gk/2np1S3/p1p4Pp/3P2Sp1/1PPb2P1P/P5GS1/R8/LN4bKL w RGgsn5p 9 moves 6f7g+ G*5e",
        "sfen r1sgk/4p/1+b3/P4/KGS1R b B 7 moves B*2b",
    ];
    let (letters, mut state, mut accepted) = (Vec::from_iter("0123456789+*/- KkPpRrLNbwi歩".chars()), 1, 0);
    for round in 0..4000 {
        let mut text: Vec<char> = texts[round % 2].chars().collect();
        for _ in 0..=round % 3 {
            let (place, letter) = (draw(&mut state, text.len()), letters[draw(&mut state, letters.len())]);
            text.splice(place..place + draw(&mut state, 2), [letter]);
        }
        if let Ok(parsed) = String::from_iter(text).parse::<Game>() {
            assert_eq!(game(&parsed.to_string()).legal_moves(), parsed.legal_moves());
            accepted += 1;
        }
    }
    assert!(accepted > 20);
}

#[test]
#[ignore = "needs fairy-stockfish"]
fn legal_moves_are_those_of_fairy_stockfish() {
    let (wait, mut state) = (Duration::from_secs(60), 1);
    for (variant, games) in [(Variant::Shogi, 3), (Variant::Minishogi, 30)] {
        let mut engine = Client::start(&Launch::new("fairy-stockfish"), variant, &[], wait).unwrap();
        for _ in 0..games {
            let mut game = Game::new(variant);
            while game.outcome().is_none() && game.moves().len() < 200 {
                engine.send(&format!("position {game}")).unwrap();
                engine.send("go perft 1").unwrap();
                let lines = std::iter::repeat_with(|| engine.process().receive(wait).unwrap());
                let listed = lines.take_while(|line| !line.starts_with("Nodes searched"));
                let theirs: Vec<Move> =
                    listed.filter_map(|line| line.split(':').next()?.parse().ok()).collect();
                let ours = game.legal_moves();
                assert!(ours.iter().all(|mv| theirs.contains(mv)), "{game:?}");
                // It lists a pawn drop that mates, and scores it as a loss.
                for extra in theirs.iter().filter(|&&mv| !game.allows(Action::Play(mv))) {
                    engine.send(&format!("position {game} {extra}")).unwrap();
                    engine.send("go perft 1").unwrap();
                    let mut lines = std::iter::repeat_with(|| engine.process().receive(wait).unwrap());
                    let count = lines.find(|line| line.starts_with("Nodes searched")).unwrap();
                    assert!(
                        extra.to_string().starts_with("P*") && count.ends_with(": 0"),
                        "{game:?} {extra}"
                    );
                }
                game.play(ours[draw(&mut state, ours.len())]).unwrap();
            }
        }
    }
}

#[test]
fn a_game_of_either_variant_parses_from_its_text() {
    for variant in [Variant::Shogi, Variant::Minishogi] {
        assert_eq!(game(&Game::new(variant).to_string()).variant(), variant);
    }
}

/// Whether the side to move mates within so many plies, by trying everything.
fn mates(game: &Game, plies: u32) -> bool {
    let after = |game: &Game, mv| {
        let mut next = game.clone();
        next.play(mv).map(|()| next).unwrap()
    };
    let is_lost = |game: &Game| {
        game.is_in_check()
            && game.legal_moves().into_iter().all(|it| plies > 1 && mates(&after(game, it), plies - 2))
    };
    game.legal_moves().into_iter().any(|check| is_lost(&after(game, check)))
}

#[test]
fn a_mate_is_found_if_there_is_one_and_is_the_shortest() {
    let (mut state, mut lengths) = (7, [0; 6]);
    for _ in 0..700 {
        let mut squares = ["1"; 81];
        squares[draw(&mut state, 12)] = "k";
        for _ in 0..5 {
            let square = &mut squares[draw(&mut state, 36)];
            let piece = ["G", "S", "+R", "B", "N", "L", "P", "g", "s", "p"][draw(&mut state, 10)];
            *square = if *square == "1" { piece } else { *square };
        }
        let ranks: Vec<_> = squares.chunks(9).map(|rank| rank.concat()).collect();
        let ranks =
            (2..10).rev().fold(ranks.join("/"), |it, run| it.replace(&"1".repeat(run), &run.to_string()));
        let hand = ["G", "S", "P", "GP", "SN", "-", "Gp"][draw(&mut state, 7)];
        let Ok(mut problem) = format!("sfen {ranks} b {hand} 1").parse::<Game>() else { continue };
        let shortest = [1, 3, 5].into_iter().find(|&plies| mates(&problem, plies));
        match problem.mate(&mut |positions| positions > 20_000) {
            Mate::By(line) => {
                assert_eq!(Some(line.len() as u32).filter(|&it| it <= 5), shortest, "{problem}");
                lengths[line.len().min(5)] += 1;
                line.into_iter().for_each(|mv| problem.play(mv).unwrap());
                assert_eq!(problem.outcome(), Some(Outcome::Checkmate { winner: Color::Black }));
            }
            other => {
                assert_eq!(shortest, None, "{problem}");
                lengths[0] += usize::from(other == Mate::None);
            }
        }
    }
    assert!([0, 1, 3, 5].iter().all(|&it| lengths[it] >= 5), "{lengths:?}");
}

#[test]
fn either_side_of_a_mate_problem_moves_and_no_pawn_is_dropped_to_mate() {
    let solve =
        |position: &str| game(&format!("sfen {position}")).solution(&mut |it| it > 50_000).to_string();
    assert_eq!(solve("9/9/9/9/9/9/4p4/9/4K4 w g 1"), "G*5h");
    assert_eq!(solve("7lk/9/8G/9/9/9/9/9/9 b P 1"), "resign");
    assert_eq!(solve("7lk/9/8G/9/9/9/9/9/9 b L 1"), "L*1b");
    // Any other flight is mated at once.
    assert!(["5a4a", "5a6a"].contains(&solve("4k4/9/4P4/9/9/9/9/9/9 w G 1").as_str()));
    assert_eq!(game("sfen 4k4/9/4P4/9/9/9/9/9/9 w G 1").mate(&mut |_| false), Mate::None);
}
