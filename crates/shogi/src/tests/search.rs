//! What the search finds, held against an exhaustive one.

use rsshogi::board::Position;

use super::{KNOWLEDGE, STYLES, legal, parse, positions, searcher};
use crate::member::least_tolerable;
use crate::search::{Finding, Searcher};
use crate::units::Value;
use crate::{Game, Move, Settings, Style, Variant, board};

/// Whether the side to move can force a mate within so many plies, by any moves.
fn mates(position: &mut Position, plies: u32) -> bool {
    legal(position).into_iter().any(|mv| {
        position.apply_move32(mv);
        (is_mated(position, plies - 1), position.undo_move32(mv).unwrap()).0
    })
}

fn is_mated(position: &mut Position, plies: u32) -> bool {
    legal(position).into_iter().all(|mv| {
        plies > 0 && {
            position.apply_move32(mv);
            (mates(position, plies - 1), position.undo_move32(mv).unwrap()).0
        }
    })
}

fn search(style: Style, text: &str) -> (String, Finding) {
    let finding = searcher(style).search(&mut parse(text), &mut 20_000).unwrap();
    (finding.line[0].to_usi(), finding)
}

#[test]
fn short_mates_are_found_and_no_false_one() {
    let (mut checked, mut searchers) = ([0; 2], STYLES.map(searcher));
    for (index, mut position) in positions(40).enumerate().filter(|(index, _)| index % 7 == 0) {
        let (before, searcher) = (position.to_sfen(None), &mut searchers[index % 3]);
        let Some(finding) = searcher.search(&mut position, &mut 1500) else { continue };
        assert_eq!(position.to_sfen(None), before);
        assert_eq!(finding.value == Value::mating_in(1), mates(&mut position, 1), "{before}");
        let mut end = position.clone();
        finding.line.iter().for_each(|&mv| end.try_apply_move32(mv).unwrap());
        if finding.value >= Value::mating_in(3) {
            position.apply_move32(finding.line[0]);
            let plies = finding.value.mate_distance().unwrap();
            assert!(is_mated(&mut position, plies - 1), "{before}");
            checked[plies as usize / 2] += 1;
        }
    }
    assert!(checked.iter().all(|&count| count >= 10), "{checked:?}");
}

#[test]
fn every_style_solves_small_problems() {
    for style in STYLES {
        // A silver is given up to draw the king under the gold.
        let (mv, finding) = search(style, "sfen 3sks3/9/4S4/9/9/B8/9/9/K8 b S 1");
        assert_eq!((mv.as_str(), finding.value), ("9f5b+", Value::mating_in(3)), "{style}");
        // A knight forks king and rook.
        assert_eq!(search(style, "sfen 4k1r2/9/9/9/9/9/9/9/K8 b N 1").0, "N*4c", "{style}");
        // A pawn may not be dropped to mate.
        assert_ne!(search(style, "sfen kn7/9/1G7/9/9/9/9/9/8K b P 1").0, "P*9b", "{style}");
    }
}

#[test]
fn repetition_saves_a_lost_game_unless_it_is_by_checks() {
    for style in STYLES {
        let (mv, finding) = search(style, "sfen k8/9/9/9/9/9/9/9/8K b 2g2s 1 moves 1i2i 9a8a 2i1i 8a9a");
        assert_eq!((mv.as_str(), finding.value), ("1i2i", Value::DRAW), "{style}");
        let (mv, _) = search(style, "sfen k8/9/9/9/1R7/9/9/9/8K b 2g2s 1 moves 8e9e 9a8a 9e8e 8a9a");
        assert_ne!(mv, "8e9e", "{style}");
    }
}

#[test]
fn a_verification_bounds_the_value_on_the_right_side() {
    let mut position = parse("startpos moves 7g7f 3c3d");
    let mut searcher = searcher(Style::Probability);
    let own = searcher.search(&mut position, &mut 20_000).unwrap();
    let least = least_tolerable(own.value, 0.05);
    let mut verify = |mv: &str, mut nodes: u64| {
        let mv = position.move32_from_usi(mv).unwrap();
        searcher.verify(&mut position, mv, least, own.depth, &mut nodes).map(|finding| finding.value >= least)
    };
    assert_eq!([verify("2g2f", 50_000), verify("8h5e", 50_000)], [Some(true), Some(false)]);
}

#[test]
fn the_least_tolerable_value_is_where_the_rule_changes_its_mind() {
    for best in [-19_000, -3000, -100, 0, 77, 2500, 20_000, 31_990].map(Value) {
        for tolerance in [0.0, 0.0005, 0.02, 0.3] {
            let least = least_tolerable(best, tolerance);
            let passes = |value: Value| value.chance().get() >= best.chance().get() - tolerance;
            assert!(
                passes(least) && (least == -Value::mating_in(0) || !passes(least - Value::STEP)),
                "{best:?}"
            );
        }
    }
}

#[test]
fn the_narrow_search_reads_the_longest_lines() {
    let plies = |style| -> usize {
        let search = |mut position| searcher(style).search(&mut position, &mut 10_000);
        positions(3).step_by(31).filter_map(search).map(|finding| finding.line.len()).sum()
    };
    let [full, probable, narrow] = STYLES.map(plies);
    assert!(narrow > full.max(probable), "{full}, {probable}, {narrow}");
}

fn tuned(name: &str, value: &str) -> Searcher {
    let mut settings = Settings::of(Style::FullWidth);
    settings.set(name, value).unwrap();
    Searcher::new(&KNOWLEDGE, &settings, 1, 1 << 20).unwrap()
}

#[test]
fn on_5x5_its_lines_are_legal_and_its_mates_are_the_rules_own() {
    let after = |game: &Game, mv| {
        let mut game = game.clone();
        game.play(mv).map(|()| game)
    };
    let mut mates = 0;
    for seed in 0..12 {
        let (mut game, mut searcher) = (Game::new(Variant::Minishogi), searcher(STYLES[seed % 3]));
        searcher.take_up(Variant::Minishogi);
        while game.outcome().is_none() && game.moves().len() < 60 {
            let finding = searcher.search(&mut board::position(&game).unwrap(), &mut 1500).unwrap();
            let line = finding.line.iter().map(|mv| Move::from_board(mv.to_move(), Variant::Minishogi));
            let (line, moves): (Vec<_>, _) = (line.collect(), game.legal_moves());
            line.iter().try_fold(game.clone(), |game, &mv| after(&game, mv)).unwrap();
            let mates_at_once = |&mv: &Move| after(&game, mv).unwrap().legal_moves().is_empty();
            if finding.value == Value::mating_in(1) {
                assert!(mates_at_once(&line[0]), "{game}");
                mates += 1;
            }
            // White plays anything.
            let is_black = game.moves().len() % 2 == 0;
            game.play(if is_black { line[0] } else { moves[(seed + 7 * game.moves().len()) % moves.len()] })
                .unwrap();
        }
    }
    assert!(mates >= 10, "{mates}");
}

#[test]
fn on_5x5_a_repetition_wins_for_white() {
    let shuffle = "sfen k4/5/5/5/4K w 2G 1 moves 5a4a 1e2e 4a5a 2e1e".parse().unwrap();
    let mut searcher = searcher(Style::FullWidth);
    searcher.take_up(Variant::Minishogi);
    let finding = searcher.search(&mut board::position(&shuffle).unwrap(), &mut 3000).unwrap();
    assert_eq!(finding.value, Value::DECISIVE);
}

#[test]
fn without_quiescence_a_ply_does_not_see_the_recapture() {
    struct OnePly;
    impl crate::search::Supervisor for OnePly {
        fn has_had_enough(&mut self, _: u64) -> bool {
            false
        }
        fn goes_deeper(&mut self, _: &Finding) -> bool {
            false
        }
    }
    let takes = |quiescence| {
        let mut settings = Settings { positional: false, ..Settings::of(Style::FullWidth) };
        settings.set("quiescence", quiescence).unwrap();
        let mut searcher = Searcher::new(&KNOWLEDGE, &settings, 1, 1 << 20).unwrap();
        let mut position = parse("sfen k8/9/9/4g4/4p4/9/9/4R4/8K b - 1");
        searcher.search(&mut position, &mut OnePly).unwrap().line[0].to_usi() == "5h5e"
    };
    assert_eq!(["0", "1"].map(takes), [true, false]);
}

#[test]
fn a_fresh_table_holds_nothing_of_the_last_moves_search() {
    let knows_the_start = |fresh| {
        let mut searcher = tuned("fresh_table", fresh);
        for text in ["startpos", "startpos moves 7g7f"] {
            searcher.search(&mut parse(text), &mut 2000);
        }
        searcher.remembers(&parse("startpos"))
    };
    assert_eq!(["0", "1"].map(knows_the_start), [true, false]);
}
