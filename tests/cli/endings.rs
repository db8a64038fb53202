//! Passing, resigning and counting.

use crate::gtp::{Engine, WALLS};

/// Sets up a diagram of `X` for Black and `O` for White, whose rows white space separates.
fn set_up(engine: &mut Engine, diagram: &str) {
    let rows: Vec<_> = diagram.split_whitespace().rev().collect();
    let mut stones = String::new();
    for (row, points) in (1..).zip(&rows) {
        for (column, point) in "ABCDEFGHJ".chars().zip(points.chars()).filter(|&(_, point)| point != '.') {
            stones += &format!(" {} {column}{row}", if point == 'X' { 'b' } else { 'w' });
        }
    }
    engine.ask(&format!("boardsize {} / komi 0.5 / gogui-setup{stones}", rows.len()));
}

/// An engine without judges, and one with them.
fn engines(args: &str) -> [Engine; 2] {
    ["--judges none --playouts 100", "--judges shipped --playouts 40 --threads 1"]
        .map(|kind| Engine::sodan(&format!("{args} {kind}")))
}

fn stones(engine: &mut Engine, status: &str) -> usize {
    engine.ask(&format!("final_status_list {status}")).split_whitespace().count()
}

#[test]
fn the_eyes_of_a_seki_are_nobodys_territory() {
    for mut engine in engines("--rules japanese") {
        set_up(
            &mut engine,
            ".X.O.OX
             XXXOOOX
             OOOXXXX
             ..OX...
             ..OX...
             ..OX...
             ..OX...",
        );
        assert_eq!([stones(&mut engine, "seki"), stones(&mut engine, "dead")], [9, 0]);
        assert_eq!(engine.ask("final_score"), "B+3.5");
        assert_eq!(engine.play_against_passes("kgs-genmove_cleanup"), [""; 0]);
    }
}

#[test]
fn a_dead_shape_inside_a_group_is_no_seki_and_is_cleaned_up() {
    for mut engine in engines("") {
        set_up(
            &mut engine,
            ".XXOX..
             O.XOX..
             OOOOX..
             XXXXX..
             .......
             .......
             .......",
        );
        assert_eq!([stones(&mut engine, "seki"), stones(&mut engine, "dead")], [0, 7]);
        let moves = engine.play_against_passes("kgs-genmove_cleanup");
        assert!(moves.len() == 2 && !engine.ask("showboard").contains('O'), "{moves:?}");
    }
}

#[test]
fn bent_four_is_dead_however_many_outside_liberties_it_has_but_not_beside_another_eye() {
    for (group, dead) in [
        (".....X... OOOO.X... .OOO.X... XOOO.X... XX.O.X...", 11),
        ("XXXXXX... .....X... OOOO.X... .OOO.X... XXX.OX...", 8),
        (".....X... OOOO.X... .O.O.X... XOOO.X... XX.O.X...", 3),
    ] {
        for rules in ["japanese", "chinese", "aga"] {
            let mut engine = Engine::sodan(&format!("--rules {rules} --judges shipped"));
            set_up(&mut engine, &format!("......... ......... ......... XXXXXX... {group}"));
            assert_eq!(stones(&mut engine, "dead"), dead, "{rules}: {}", engine.ask("showboard"));
        }
    }
}

#[test]
fn a_race_that_one_side_wins_from_outside_is_no_seki() {
    let mut engine = Engine::sodan("");
    // Neither side can fill C7, but Black can fill E7.
    set_up(
        &mut engine,
        ".X.O.X.
         XXXOOX.
         OOOXXX.
         ..OX...
         ..OX...
         ..OX...
         ..OX...",
    );
    assert_eq!([stones(&mut engine, "seki"), stones(&mut engine, "dead")], [0, 3]);
}

#[test]
fn a_race_that_takes_several_connections_first_is_no_seki_and_is_played_out() {
    // Black must connect at E4, F1 and J1 before it can fill J3. In the others, one or two are made.
    for (fourth, first) in
        [(".OXX.XO.O", ".OXXX.XX."), (".OXXXXO.O", ".OXXX.XX."), (".OXXXXO.O", ".OXXXXXX.")]
    {
        for mut engine in engines("") {
            let top = "..OOOX... .O.OXX.X. .O.OOXXXX O.OOOXOOX O.OXXXOOX";
            set_up(&mut engine, &format!("{top} {fourth} O.OOXOOO. .OOXXXOOX {first}"));
            assert_eq!([stones(&mut engine, "seki"), stones(&mut engine, "dead")], [0, 11]);
            let moves = engine.play_against_passes("kgs-genmove_cleanup");
            assert_eq!(stones(&mut engine, "dead"), 0, "{moves:?}");
            assert_eq!(engine.ask("final_score"), "B+14.5");
        }
    }
}

/// Below the top row, a finished game with bent four at J1.
const BENT_FOUR: &str = "XOOOOOOOO XXOOXOXXX .XOOXXXXO .XXOXXXOO .XOOOXOO. .XXXOXXOX ..XXXXOOX .X.XOOO.X";

#[test]
fn a_dead_group_that_looks_like_a_seki_counts_as_dead_before_the_passes_as_after() {
    for rules in ["chinese", "japanese", "aga"] {
        for mut engine in engines(&format!("--rules {rules}")) {
            set_up(&mut engine, &format!("XOO.OOOO. {BENT_FOUR}"));
            assert_eq!([stones(&mut engine, "seki"), stones(&mut engine, "dead")], [0, 11], "{rules}");
            let before = engine.ask("final_score");
            engine.ask("play b pass / play w pass");
            assert_eq!(engine.ask("final_score"), before, "{rules}");
            assert!(before.starts_with("B+2"), "{rules}: {before}");
        }
    }
}

#[test]
fn a_lost_count_is_not_accepted_where_play_would_win() {
    for command in ["genmove", "kgs-genmove_cleanup"] {
        for (komi, plays_on) in [("15.5", true), ("70.5", false)] {
            let mut engine =
                Engine::sodan("--judges shipped --playouts 100 --threads 1 --courtesy --resign 0");
            // The seki on top gives White a threat, so the count lets the corner be. But the threat costs more.
            set_up(&mut engine, &format!("XO.XXX.OO {BENT_FOUR}"));
            engine.ask(&format!("komi {komi} / play w pass"));
            assert!(engine.ask("final_score").starts_with("W+"));
            let moves = engine.play_against_passes(command);
            assert_eq!(!moves.is_empty(), plays_on, "{command} at {komi}: {moves:?}");
            assert_eq!(engine.ask("final_score").starts_with("B+"), plays_on, "{moves:?}");
        }
    }
}

#[test]
fn a_record_that_stops_early_is_counted_with_the_connections_still_needed() {
    let mut engine = Engine::sodan("--rules japanese");
    set_up(
        &mut engine,
        "...XO..
         ..X.O..
         ..XOO..
         ..XO...
         ..XO...
         ..XO...
         ..XO...",
    );
    // Black takes D6, which connects. If White takes it, Black needs C7.
    assert_eq!(engine.ask("gogui-setup_player b / final_score"), "W+3.5");
    assert_eq!(engine.ask("gogui-setup_player w / final_score"), "W+4.5");
    assert_eq!(engine.ask("play w pass / play b pass / final_score"), "W+3.5");
}

#[test]
fn a_connection_that_cannot_be_avoided_is_no_territory_even_after_two_passes() {
    let mut engine = Engine::sodan("--rules japanese");
    set_up(
        &mut engine,
        "..X.XO.
         ..XXOO.
         ..XO...
         ..XO...
         ..XO...
         ..XO...
         ..XO...",
    );
    // Black has 14 points once D7 is filled, and White 17.
    assert_eq!(
        [engine.ask("final_score"), engine.ask("play b pass / play w pass / final_score")],
        ["W+3.5"; 2]
    );
}

#[test]
fn only_what_would_break_the_wall_costs_a_connection() {
    for (diagram, score) in [
        // Once F6 and F7 are filled, C7 would be in seki. So Black must capture it, with two stones.
        (".XO.X.O .XO.X.O .XOXXOO .XXOOO. .XOO... .XO.... .XO....", "B+0.5"),
        // D4 is in atari, but whatever takes it is snapped back.
        ("..XXO.. ..XXO.. ..XXO.. ..XO.O. .XOXXO. .XOOOO. .XO....", "W+7.5"),
    ] {
        for (mut engine, mover) in engines("--rules japanese").into_iter().zip(["b", "w"]) {
            set_up(&mut engine, diagram);
            assert_eq!(engine.ask(&format!("gogui-setup_player {mover} / final_score")), score, "{diagram}");
        }
    }
}

#[test]
fn an_open_game_is_estimated_from_the_playouts() {
    let mut engine = Engine::sodan("");
    let score: sodan_go::Score =
        engine.ask("boardsize 9 / komi 0.5 / fixed_handicap 5 / final_score").parse().unwrap();
    assert!((15.0..81.0).contains(&score.lead(sodan_go::Color::Black)), "{score}");
}

#[test]
fn an_open_border_is_closed_after_a_pass_and_nothing_else_is_played() {
    for mut engine in engines("--rules japanese --resign 0") {
        set_up(
            &mut engine,
            "...XO..
             ...XO..
             ...XO..
             ....O..
             ...XO..
             ...XO..
             ...XO..",
        );
        let moves = engine.play_against_passes("genmove");
        assert_eq!(moves, ["D4"]);
        assert_eq!(engine.ask("final_score"), "B+6.5");
    }
}

#[test]
fn a_threat_in_a_won_game_is_answered() {
    for mut engine in engines("--rules japanese") {
        set_up(
            &mut engine,
            "....XO.
             ...X.O.
             ...XOO.
             ...XOOO
             ...XO..
             ...XOO.
             ...XO..",
        );
        assert_eq!(engine.ask("komi 12.5 / play w E6 / genmove b"), "D7");
    }
}

#[test]
fn a_finished_game_is_passed_without_waiting_for_the_opponent() {
    for mut engine in engines("--resign 0") {
        for color in ["b", "w"] {
            engine.load(WALLS);
            assert_eq!(engine.ask(&format!("play b A2 / play b A4 / genmove {color}")), "pass");
        }
    }
}

#[test]
fn resignation_can_be_turned_off_and_is_never_part_of_a_clean_up() {
    for (args, genmove, resigns) in
        [("", "genmove", true), ("--resign 0", "genmove", false), ("", "kgs-genmove_cleanup", false)]
    {
        let mut engine = Engine::sodan(args);
        // The members' move is sometimes an idle one, which a second vote would turn into a pass.
        for _ in 0..10 {
            engine.load(WALLS);
            let played = engine.ask(&format!("komi 99 / {genmove} b"));
            assert_eq!(played == "resign", resigns, "{args} {genmove}");
        }
    }
}

/// Tromp-Taylor counts the board as it stands, so it is right only if nothing dead is left.
#[test]
fn whole_games_end_soon_and_leave_no_dead_stones_under_tromp_taylor() {
    for mut engine in engines("--resign 0 --members 3") {
        for rules in ["chinese", "japanese", "aga", "tromp-taylor", "tromp-taylor"] {
            engine.ask(&format!("kgs-rules {rules} / boardsize 7"));
            let moves = engine.play_itself();
            assert!(moves.len() < 100, "{rules}: {moves:?}");
            if rules == "tromp-taylor" {
                assert_eq!(engine.ask("kgs-rules chinese / final_status_list dead"), "", "{moves:?}");
            }
        }
    }
}
