//! `sodan match`: how games are played and judged.

use serde_json::json;
use sodan_go::Color;

use crate::arena::{Arena, TINY};

#[test]
fn a_pair_shares_its_opening_and_swaps_colours() {
    let arena = Arena::new();
    let row = arena.mocks("dead= log=first-{game}-{seed}", "dead= log=second-{game}-{seed}", "--games 6");
    // With two stones each, the komi decides.
    assert_eq!((&row["pairs"], &row["first"]["wins_as_white"]), (&json!([0, 0, 3, 0, 0]), &json!(3)));
    let records =
        (1..=6).map(|game| sodan_records::read_file(arena.path(&format!("out/games/{game:06}.sgf"))));
    let records: Vec<_> = records.map(Result::unwrap).collect();
    for pair in records.chunks(2) {
        assert_eq!(pair[0].game().moves(), pair[1].game().moves());
        assert_eq!(pair[0].player(Color::Black), Some("Mock (first)"));
        assert_eq!(pair[1].player(Color::Black), Some("Mock (second)"));
        assert_eq!(pair[0].result(), Some("W+7.5"));
        for (_, played) in &pair[0].game().moves()[..4] {
            let vertex = played.vertex().unwrap();
            assert!((2..7).contains(&vertex.row()) && (2..7).contains(&vertex.column()));
        }
    }
    assert_ne!(records[0].game().moves(), records[2].game().moves());
    let names =
        std::fs::read_dir(arena.path("")).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    let seeds: std::collections::BTreeSet<u32> =
        names.filter_map(|it| it.rsplit('-').next()?.parse().ok()).collect();
    assert_eq!(seeds.len(), 12);
}

#[test]
fn a_foul_or_a_late_move_forfeits_its_game() {
    let arena = Arena::new();
    for (fault, options, ending, result) in [
        ("move=hang", "--time 1", "time", "W+T"),
        ("move=A1", "", "illegal_move", "W+F"),
        ("move=T19", "", "illegal_move", "W+F"),
    ] {
        let row = arena.mocks(fault, "", &format!("--games 2 --jobs 2 {options}"));
        assert_eq!(row["losses"], 2, "{fault}");
        assert_eq!(
            (&row["first"]["forfeits"], &row["second"]["forfeits"]),
            (&json!({ending: 2}), &json!({}))
        );
        assert_eq!(arena.outcome("out", 1)["result"], result);
        assert!(arena.read("out/games/000002.sgf").contains("the first engine forfeits"));
    }
    let row = arena.mocks("move=resign", "", "--games 2");
    assert_eq!((&row["losses"], &row["first"]["forfeits"]), (&json!(2), &json!({})));
}

#[test]
fn a_broken_engine_gives_no_result_and_its_games_are_played_after_the_repair() {
    let arena = Arena::new();
    arena.write("engine", "exec sh mock $(cat .fault)");
    for (fault, ending) in [
        ("move=crash", "crash"),
        ("move=hang", "hang"),
        ("move=somewhere", "protocol"),
        ("move=garbage", "protocol"),
        ("refuse=genmove", "protocol"),
        ("move=T19", "illegal_move"),
    ] {
        let out = fault.replace('=', "-");
        let command =
            format!("match --first 'sh mock' --second 'sh engine' --sprt 0 200 --games 4 --out {out}");
        arena.write(".fault", fault);
        arena.fail(&format!("{command} --timeout 2 --jobs 2"), 1, "the next run plays them again");
        let row = arena.report(&out)[0].take();
        assert_eq!((&row["games"], &row["sprt"]["accepted"]), (&json!(0), &json!(null)), "{fault}");
        assert!(row["second"]["void_games"][ending].as_u64() > Some(0), "{row}");
        arena.write(".fault", "");
        arena.succeed(&command);
        assert_eq!(arena.report(&out)[0]["pairs"], json!([0, 0, 2, 0, 0]));
    }
}

#[test]
fn dead_stones_that_nobody_settles_are_found_by_the_runner() {
    let arena = Arena::new();
    arena.write("book", "C1 D1 C2 D2 C3 D3 C4 D4 C5 D5 pass A3");
    for (first, second, options, result) in [
        ("", "", "", "B+4.5"),
        ("dead=A3", "dead=", "", "B+4.5"),
        ("dead=A3", "", "--referee 'sh mock'", "B+4.5"),
        ("", "", "--rules japanese", "B+5.5"),
        ("", "", "--rules tromp-taylor", "B+4.5"),
    ] {
        arena.mocks(first, second, &format!("--games 1 --size 5 --komi 0.5 --openings book {options}"));
        let game = arena.outcome("out", 1);
        assert_eq!([&game["result"], &game["ending"]], [result, "count"], "{first} {second} {options}");
    }
    assert!(arena.read("out/games/000001.sgf").contains("Play resumes"));
}

#[test]
fn an_engine_under_other_rules_is_refused_with_what_to_change() {
    let arena = Arena::new();
    arena.write("c.toml", "version = 1\nrules = 'aga'");
    for (options, code, mend) in [
        ("--second 'sodan --rules japanese'", 2, "add --rules japanese to the match"),
        ("--second 'sodan --config c.toml'", 2, "add --rules aga to the match"),
        ("--second 'gnugo --mode gtp --japanese-rules'", 2, "give it --chinese-rules"),
        // What the walls that an engine is shown come to by territory.
        ("--second 'sh mock score=W+0.5'", 1, "the second engine: it counts territory"),
        ("--second 'sh mock' --referee 'sh mock score=W+0.5'", 1, "the referee: it counts territory"),
    ] {
        arena.fail(&format!("match --first 'sh mock' --games 2 --out out {options}"), code, mend);
        assert!(!arena.path("out").exists());
    }
}

#[test]
fn a_repeated_game_counts_once_and_cannot_decide_a_test() {
    let arena = Arena::new();
    let row = arena.mocks("", "move=resign", "--games 20 --opening-moves 0 --sprt 0 200");
    assert_eq!(
        [&row["games"], &row["repeated_games"], &row["sprt"]["accepted"]],
        [&json!(2), &json!(18), &json!(null)]
    );
    assert!(arena.succeed("report out").contains("games that repeat another, not counted: 18"));
}

/// A match of one game, whose first engine stops the runner in each `genmove` in which `when` succeeds, and lets
/// it go on once the clock has run out.
fn suspended_match(arena: &Arena, when: &str) -> assert_cmd::assert::Assert {
    let stall = format!(
        "[ $line = genmove ] && {when} && {{ kill -STOP $(cat pid); sleep 3; kill -CONT $(cat pid); sleep 1; }}"
    );
    arena
        .write("stalling", &format!("while read -r line rest; do {stall}; echo $line $rest; done | sh mock"));
    arena.write("run", &format!("echo $$ >pid; exec '{}' \"$@\"", env!("CARGO_BIN_EXE_sodan")));
    let mut command = assert_cmd::Command::new("sh");
    command.args(["run", "match", "--first", "sh stalling", "--second", "sh mock"]);
    command.args("--games 1 --time 3 --out out".split(' ')).current_dir(arena.path("")).assert()
}

#[test]
fn a_match_that_is_suspended_in_every_try_stops() {
    let arena = Arena::new();
    let run = suspended_match(&arena, "true").code(1);
    let log = String::from_utf8_lossy(&run.get_output().stderr);
    assert!(log.matches("played again").count() == 3 && log.contains("game 1: the run stood still"), "{log}");
}

#[test]
fn a_game_on_the_clock_is_played_again_after_a_suspension() {
    let arena = Arena::new();
    let run = suspended_match(&arena, "mkdir once").success();
    assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("suspended"));
    assert_eq!(arena.outcome("out", 1)["ending"], "count");
}

#[test]
fn a_game_is_scored_by_agreement_or_else_by_the_referee() {
    let arena = Arena::new();
    arena.write("book", "# one stone each\nC3 G7\n");
    let referee = "--referee 'sh mock score=B+2'";
    for (first, second, options, result, ending) in [
        ("dead=G7", "dead=g7", referee, "B+73.5", "agreement"),
        ("dead=G7", "score=B+73.5", referee, "B+73.5", "agreement"),
        ("dead=G7", "dead=C3", referee, "B+2", "referee"),
        ("", "", referee, "B+2", "referee"),
        ("dead=G7", "dead=", "--referee 'sh mock dead=C3'", "W+88.5", "referee"),
        ("score=B+9", "score=B+3", "", "B+3", "agreement"),
        ("dead=", "dead=", "--komi 0", "0", "agreement"),
    ] {
        let row = arena.mocks(first, second, &format!("--games 1 --openings book {options}"));
        let game = arena.outcome("out", 1);
        assert_eq!((&game["result"], &game["ending"]), (&json!(result), &json!(ending)), "{first} {second}");
        assert_eq!(row["draws"], u32::from(result.len() == 1));
    }
}

#[test]
fn engines_are_told_the_rules_the_handicap_and_the_time() {
    let arena = Arena::new();
    let options =
        "--games 2 --rules japanese --handicap 2 --komi 0.5 --time 600+30/5 --opening-moves 0 --no-swap";
    arena.mocks("", "log=told-{game}", options);
    let expected = "kgs-rules japanese\nboardsize 9\nclear_board \nkomi 0.5\ntime_settings 600 30 5\n\
        set_free_handicap C3 G7\ntime_left W 600 0\ngenmove W\nplay B pass\n";
    assert!(arena.read("told-2").contains(expected), "{}", arena.read("told-2"));
}

#[test]
fn openings_are_used_in_turn_and_a_long_game_is_cut() {
    let arena = Arena::new();
    arena.write("book.sgf", "(;SZ[9];B[ee];W[cc])(;SZ[9];B[aa])");
    let row = arena.mocks("dead=", "dead=", "--games 5 --openings book.sgf --max-moves 3");
    let moves = [2, 3, 5].map(|game| arena.outcome("out", game)["moves"].take());
    assert_eq!(moves, ["E5 C7 pass", "A9 pass pass", "E5 C7 pass"]);
    assert_eq!((&row["reached_move_limit"], &row["repeated_games"]), (&json!(2), &json!(1)));
    arena.write("book", "# two\rE5, C7\r\rA9\r");
    arena.mocks("dead=", "dead=", "--games 3 --openings book --max-moves 3");
    assert_eq!([2, 3].map(|game| arena.outcome("out", game)["moves"].take()), moves[..2]);
}

#[test]
#[cfg(target_os = "linux")]
fn the_cpu_time_of_children_counts_and_start_up_is_apart() {
    let row = Arena::new().mocks("burn=genmove", "burn=boardsize", "--games 1");
    let seconds = |side: &str, key: &str| row[side][key].as_f64().unwrap();
    assert!(seconds("first", "cpu_seconds_per_move") > seconds("first", "startup_cpu_seconds"), "{row}");
    assert!(seconds("second", "cpu_seconds_per_move") < seconds("second", "startup_cpu_seconds"), "{row}");
}

#[test]
fn an_sprt_stops_at_the_same_game_however_it_is_run() {
    let arena = Arena::new();
    // A pair won twice adds ln(score(200) / score(0)) = 0.418, and the bound is 2.944.
    for options in ["", "--jobs 5"] {
        let row = arena.mocks("", "move=resign", &format!("--sprt 0 200 {options}"));
        assert_eq!((&row["games"], &row["sprt"]["accepted"]), (&json!(16), &json!("H1")));
    }
    assert_eq!(arena.mocks("move=resign", "", "--sprt -200 0")["sprt"]["accepted"], "H0");
    assert_eq!(arena.mocks("", "move=resign", "--sprt 0 200 --games 4")["sprt"]["accepted"], json!(null));
}

#[test]
fn what_cannot_be_played_is_refused_before_a_folder_is_made() {
    let arena = Arena::new();
    arena.write("twice", "E5 E5");
    arena.write("empty", "# nothing");
    arena.write("cut.sgf", "(;SZ[9];B[aa])(;SZ[9];B[bb];W[c");
    arena.write("large.sgf", "(;SZ[19];B[aa])");
    for (options, code, reason) in [
        ("--second no-such-engine --games 2", 1, "the second engine: cannot start no-such-engine"),
        ("--second 'sh mock refuse=boardsize' --games 2", 1, "boardsize 9"),
        ("--second 'sodan --fly' --games 2", 1, "the engine ended"),
        ("--second '' --games 2", 2, "empty"),
        ("--second sodan", 2, "--games"),
        ("--second sodan --games 0", 2, "1 to 999999 games"),
        ("--second sodan --games 2 --second-dir nowhere", 1, "nowhere"),
        ("--second sodan --games 2 --shard 0/3", 2, "K from 1"),
        ("--second sodan --games 2 --shard 4/3", 2, "K from 1"),
        ("--second sodan --games 2 --handicap 12", 2, "handicap of 12"),
        ("--second sodan --games 2 --max-moves 0", 2, "move limit"),
        ("--second sodan --games 2 --openings twice", 2, "occupied"),
        ("--second sodan --games 2 --openings empty", 1, "no openings"),
        ("--second sodan --games 2 --openings large.sgf", 1, "size 9"),
        ("--second sodan --games 2 --openings cut.sgf", 1, "game 2"),
        ("--second sodan --games 2 --max-moves 2", 2, "leaves no move after an opening of 4"),
        ("--second 'sodan --seed {sede}' --games 2", 2, "{sede} is no placeholder"),
        ("--second sodan --sprt 5 5", 2, "ELO0 under ELO1"),
        ("--second sodan --sprt 0 NaN", 2, "ELO0 under ELO1"),
    ] {
        arena.fail(&format!("match --first 'sh mock' --out out {options}"), code, reason);
        assert!(!arena.path("out").exists());
    }
}

#[test]
#[ignore = "needs gnugo"]
fn gnu_go_plays_and_referees() {
    let arena = Arena::new();
    let gnugo =
        "gnugo --mode gtp --level 0 --chinese-rules --positional-superko --never-resign --seed {seed}";
    let options = format!("--referee '{gnugo}' --size 7 --games 2 --handicap 2 --out out");
    arena.succeed(&format!("match --first 'sodan {TINY} --resign 0' --second '{gnugo}' {options}"));
    for game in 1..=2 {
        let ending = arena.outcome("out", game)["ending"].take();
        assert!(ending == "agreement" || ending == "referee", "{ending}");
    }
}

#[test]
fn without_swapping_no_game_repeats_its_partner() {
    let arena = crate::shogi::arena();
    for (engine, game) in [("sh mock", "go"), ("sh usi", "shogi --nodes 1")] {
        let engines = format!("--first '{engine}' --second '{engine}'");
        arena.succeed(&format!(
            "match --game {game} {engines} --games 2 --no-swap --opening-moves 4 --out '{game}'"
        ));
        assert_ne!(arena.outcome(game, 1)["moves"], arena.outcome(game, 2)["moves"]);
    }
}

#[test]
#[ignore = "needs gnugo"]
fn gnu_go_is_given_each_rule_set_or_refused_with_its_flags() {
    let arena = Arena::new();
    arena.write("wrapped", "exec gnugo --mode gtp --level 0");
    for rules in ["chinese", "japanese", "aga", "tromp-taylor"] {
        let rest = format!(
            "--first 'sodan --playouts 10 --resign 0' --size 5 --games 2 --rules {rules} --out {rules}"
        );
        arena.succeed(&format!("match --second 'gnugo --mode gtp --level 0' {rest}"));
        assert_eq!(arena.report(rules)[0]["second"]["forfeits"], json!({}));
        if rules != "japanese" {
            arena.fail(&format!("match --second 'sh wrapped' {rest}-wrapped"), 1, "add --chinese-rules");
        }
    }
}
