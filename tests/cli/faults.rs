//! Faults that users of other engines have met. The one about time is in `sodan-serve`'s tests,
//! which have a clock of their own.

use crate::gtp::{Engine, SEKI, WALLS, infos};

/// Each preset, for what must not depend on it.
fn engines(args: &str) -> [Engine; 2] {
    ["strong", "paper"].map(|preset| Engine::sodan(&format!("--preset {preset} {args}")))
}

#[test]
fn a_repetition_is_searched_only_where_the_rules_allow_it_and_always_accepted() {
    let mut engine = Engine::sodan("");
    for (rules, is_legal) in [("chinese", false), ("tromp-taylor", false), ("aga", true), ("japanese", true)]
    {
        engine.ask(&format!("kgs-rules {rules} / boardsize 5"));
        engine.ask("gogui-play_sequence b B1 b C2 b D1 w A2 w B2 b A1 w C1");
        let update = engine.analyze("lz-analyze b 1 minmoves 30", 1);
        assert_eq!(infos(&update).iter().any(|info| info["move"] == "B1"), is_legal, "{rules}: {update}");
        assert!(is_legal || engine.ask("reg_genmove b") != "B1");
        engine.ask("play b B1");
    }
}

#[test]
fn suicide_is_refused_unless_the_rules_allow_it_and_never_searched() {
    let mut engine = Engine::sodan("");
    engine.ask("boardsize 5 / gogui-play_sequence w A2 w B2 w C1 b A1");
    assert_eq!(engine.refusal("play b B1"), "illegal move");
    engine.ask("kgs-rules tromp-taylor");
    assert!(infos(&engine.analyze("lz-analyze b 1 minmoves 30", 1)).iter().all(|info| info["move"] != "B1"));
    engine.ask("play b B1");
}

#[test]
fn dead_stones_are_captured_before_a_pass_where_they_must_be() {
    for (rules, genmove) in [("chinese", "kgs-genmove_cleanup"), ("tromp-taylor", "genmove")] {
        for mut engine in engines(&format!("--rules {rules}")) {
            engine.load(WALLS);
            let mut moves = engine.play_against_passes(genmove);
            moves.sort();
            assert_eq!(moves, ["A2", "A4", "B3"], "{rules}");
            assert_eq!([engine.ask("final_status_list dead"), engine.ask("final_score")], ["", "B+4.5"]);
        }
    }
}

#[test]
fn its_own_territory_is_not_filled_after_a_pass_whoever_leads() {
    for mut engine in engines("--rules japanese") {
        for komi in [0.5, 3.5, 20.5] {
            engine.load(WALLS);
            assert_eq!(engine.ask(&format!("komi {komi} / play w pass / genmove b")), "pass");
        }
    }
}

#[test]
fn dead_stones_are_listed_and_counted_after_two_passes() {
    for mut engine in engines("") {
        engine.load(WALLS);
        assert_eq!(engine.ask("play b pass / play w pass / final_status_list dead"), "A3");
        assert_eq!(
            [engine.ask("final_score"), engine.ask("kgs-rules japanese / final_score")],
            ["B+4.5", "B+3.5"]
        );
    }
}

#[test]
fn a_seki_is_no_kill() {
    for mut engine in engines("") {
        engine.load(SEKI);
        assert_eq!([engine.ask("final_status_list dead"), engine.ask("final_status_list alive")], ["", ""]);
        assert_eq!(engine.ask("final_status_list seki").split_whitespace().count(), 23);
        assert_eq!(
            [engine.ask("final_score"), engine.ask("kgs-rules japanese / final_score")],
            ["B+0.5", "W+0.5"]
        );
        assert_eq!(engine.ask("play w pass / genmove b"), "pass");
    }
}

#[test]
fn a_resignation_is_no_move_to_undo() {
    let mut engine = Engine::sodan("");
    engine.load(WALLS);
    let before = engine.ask("showboard");
    assert_eq!(engine.ask("komi 99 / play w E3 / genmove b"), "resign");
    assert_eq!(engine.ask("undo / showboard"), before);
}

#[test]
fn a_handicap_is_compensated_as_the_rules_say() {
    let mut engine = Engine::sodan("");
    engine.ask("boardsize 5 / komi 0.5 / set_free_handicap C2 C4");
    engine.ask("gogui-play_sequence w D1 b C1 w D2 b C3 w D3 b C5 w D4 w D5");
    for (rules, score) in [("chinese", "B+2.5"), ("aga", "B+3.5"), ("japanese", "B+4.5")] {
        assert_eq!(engine.ask(&format!("kgs-rules {rules} / final_score")), score);
    }
}

#[test]
fn a_loaded_komi_outlives_the_board() {
    let mut engine = Engine::sodan("");
    engine.ask("komi 7.5");
    engine.load(WALLS);
    assert_eq!([engine.ask("clear_board / get_komi"), engine.ask("boardsize 9 / get_komi")], ["0.5", "0.5"]);
}

#[test]
fn every_clients_analysis_arguments_stream() {
    let mut engine = Engine::sodan("");
    engine.ask("boardsize 9");
    for command in [
        "lz-analyze B 50",
        "lz-analyze 50",
        "lz-analyze b interval 50",
        "lz-analyze white 1 avoid w E5,pass 1",
        "kata-analyze 1 ownership true",
        "kata-analyze W interval 1 rootInfo true ownershipStdev true pvVisits true maxmoves 3",
    ] {
        assert_eq!(infos(&engine.analyze(command, 1))[0]["order"], "0");
    }
}

#[test]
fn black_does_not_resign_an_even_game_for_having_lost_its_head_start() {
    let moves = "G4 pass F4 pass F3 pass D6 C6 D7 D5 E5 E6 D4 C5 F6 E8 E7 D8 F7 F8 H7 G6 H6".split(' ');
    let moves: String =
        moves.zip(["w", "b"].iter().cycle()).map(|(point, color)| format!(" {color} {point}")).collect();
    for preset in ["strong", "playouts"] {
        let mut engine = Engine::sodan(&format!(
            "--preset {preset} --playouts 20 --threads 1 --resign 0.15 --minutes votes"
        ));
        engine.ask(&format!("boardsize 9 / fixed_handicap 4 / gogui-play_sequence{moves}"));
        for komi in [0.5, 1.5, 2.5] {
            let reply = engine.ask(&format!("komi {komi} / kata-genmove_analyze b 100000"));
            let shown = reply.lines().rfind(|it| it.contains("info ")).unwrap();
            let chance: f64 = infos(shown)[0]["winrate"].parse().unwrap();
            assert!(chance < 0.15 || !reply.ends_with("resign"), "{preset} at {komi}: {reply}");
            engine.ask(if reply.ends_with("resign") { "name" } else { "undo" });
        }
        // A judge asks for no more of a head start than is left.
        let value = &crate::seats::minutes(&engine)[0]["members"][0]["opinion"]["choice"]["value"];
        assert!(preset == "playouts" || value.as_f64().unwrap() > 0.25, "{value}");
    }
}

#[test]
fn a_handicap_game_is_not_resigned_at_once_at_any_komi() {
    for mut engine in engines("--playouts 20") {
        for komi in [0.5, -30.0] {
            engine.ask(&format!("clear_board / komi {komi}"));
            for stone in ["D4", "D10", "D16", "K4", "K10", "K16", "Q4", "Q10", "Q16"] {
                engine.ask(&format!("play b {stone}"));
            }
            assert!(engine.ask("genmove w").parse::<sodan_go::Vertex>().is_ok());
        }
    }
}
