//! The rules, komi and handicap that the engine plays by, and when a level gives up.

use crate::gtp::Engine;

fn engine(args: &str) -> Engine {
    Engine::start(env!("CARGO_BIN_EXE_sodan"), &format!("--seed 1 --playouts 30 --threads 1 {args}"))
}

#[track_caller]
fn assert_plays_by(engine: &mut Engine, rules: &str, komi: &str) {
    let parameters = engine.ask("sodan-param");
    assert!(parameters.contains(&format!("rules {rules}")), "{parameters}");
    assert_eq!(engine.ask("get_komi"), komi);
}

#[test]
fn loadsgf_infers_what_nobody_states_for_that_game_only_and_says_so() {
    let mut engine = engine("");
    engine.load("(;HA[2]AB[dd][pp];W[dp])");
    assert_plays_by(&mut engine, "japanese", "0.5");
    engine.stderr_with("loaded game.sgf: japanese rules (inferred from the handicap), komi 0.5 (inferred");
    engine.ask("clear_board");
    assert_plays_by(&mut engine, "chinese", "7.5");

    engine.load("(;RU[AGA rules]KM[55])");
    engine.ask("clear_board");
    assert_plays_by(&mut engine, "aga", "5.5");
    engine.load("(;RE[W+3])");
    assert_plays_by(&mut engine, "japanese", "0");
}

#[test]
fn what_the_client_states_fills_a_records_gaps() {
    let mut engine = engine("--rules aga");
    engine.ask("komi 3");
    engine.load("(;RU[日本]KM[6.5])");
    assert_plays_by(&mut engine, "japanese", "6.5");
    engine.load("(;RE[W+3])");
    assert_plays_by(&mut engine, "aga", "3");
}

#[test]
#[cfg(unix)]
fn loadsgf_refuses_what_never_ends() {
    let mut engine = engine("");
    assert!(
        std::process::Command::new("mkfifo")
            .arg(engine.folder.path().join("pipe"))
            .status()
            .unwrap()
            .success()
    );
    for path in ["/dev/zero", "/dev/stdin", "pipe"] {
        assert!(engine.refusal(&format!("loadsgf {path}")).ends_with("it is not a regular file"));
    }
}

#[test]
fn set_up_stones_are_not_compensated_and_a_handicap_is() {
    let mut engine = engine("");
    let white = "play w D2 / play w D3 / play w D4 / play w D5 / final_score";
    let set_up = format!("komi 0.5 / boardsize 5 / set_free_handicap C1 C2 C3 C4 C5 / play w D1 / {white}");
    assert_eq!(engine.ask(&set_up), "B+4.5");
    let handicap = format!("clear_board / set_free_handicap C1 C2 C3 C4 / play w D1 / play b C5 / {white}");
    assert_eq!(engine.ask(&handicap), "B+0.5");
    engine.load("(;SZ[5]KM[0.5]RU[Chinese]HA[5]AB[ca:ce];W[de])");
    assert_eq!(engine.ask(white), "W+0.5");
}

/// Black wins by capturing at D7, and loses by a wide margin otherwise.
#[test]
fn a_level_resigns_only_what_full_strength_would() {
    let race = format!("(;{}RU[Chinese])", crate::review::RACE);
    for seed in 1..=12 {
        let mut engine =
            Engine::sodan(&format!("--level 1 --resign 0.3 --threads 1 --playouts {}", 100 + seed));
        engine.load(&race);
        for _ in 0..seed {
            engine.ask("play b pass / play w pass");
        }
        engine.ask("play b A4 / play w G4");
        assert_ne!(engine.ask("reg_genmove b"), "resign");
        assert_eq!(engine.ask("komi 99 / genmove b"), "resign");
    }
}
