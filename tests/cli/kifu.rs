//! `sodan kifu`, and shogi's analysis.

use std::fs;

use assert_cmd::Command;

use crate::engine::sodan;

const GAME: &str = "position startpos moves 7g7f 3c3d 8h2b+ 3a2b B*4e\n";
const SMALL: &str = "position sfen rbsgk/4p/5/P4/KGSBR b - 1 moves 1e1b 1a1b 5d5c R*1e 5c5b 1e2e+ 5b5a+\n";
const PROBLEM: &str = "position sfen 4k4/9/4P4/9/9/9/9/9/9 b G2r2b3g4s4n4l17p 1 moves G*5b\n";

fn printed(command: &mut Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}

fn convert(name: &str, text: &str, to: &str) -> Command {
    thread_local!(static FOLDER: tempfile::TempDir = tempfile::tempdir().unwrap());
    let path = FOLDER.with(|it| it.path().join(name));
    fs::write(&path, text).unwrap();
    let mut command = sodan(&format!("kifu --to {to}"));
    command.arg(path);
    command
}

#[test]
fn a_game_comes_back_from_every_notation() {
    for game in [GAME, SMALL, PROBLEM] {
        for notation in ["kif", "csa"] {
            let text = printed(&mut convert("a.usi", game, notation));
            for text in ["\n", "\r\n", "\r", "\n\n"].map(|end| text.replace('\n', end)) {
                assert_eq!(printed(&mut convert(&format!("a.{notation}"), &text, "usi")), game, "{text}");
            }
        }
    }
    let both = [GAME, SMALL].concat();
    assert_eq!(printed(&mut convert("a.csa", &printed(&mut convert("a.usi", &both, "csa")), "usi")), both);
    convert("a.usi", &both, "kif").assert().code(2);
}

#[test]
fn a_foul_may_end_a_record_and_nothing_else_may_be_illegal() {
    let kif = "手合割：平手\n先手：a\n手数----指手---------消費時間--\n1 ７六歩(77)\n2 ３五歩(33)\n";
    let csa = "V2.2\nN+a\nPI\n+\n+7776FU\nT1\n-3335FU\nT2\n";
    for (name, start, foul, other) in
        [("a.kif", kif, "3 反則勝ち\n", "3 投了\n"), ("a.csa", csa, "%-ILLEGAL_ACTION\n", "%TORYO\n")]
    {
        let text = printed(&mut convert(name, &format!("{start}{foul}"), "csa"));
        assert!(text.contains("N+a\n") && text.contains("+7776FU") && !text.contains("3335"), "{text}");
        assert!(text.contains("%-ILLEGAL_ACTION") || text.contains("%ILLEGAL_MOVE"), "{text}");
        let refused = convert(name, &format!("{start}{other}"), "csa").assert().code(1);
        assert!(String::from_utf8_lossy(&refused.get_output().stderr).contains("move 2 is illegal"));
    }
}

#[test]
fn each_game_gets_a_file_and_none_is_written_over() {
    let folder = tempfile::tempdir().unwrap();
    let save = |games: &str| convert("a.usi", games, "kif").arg("-o").arg(folder.path()).assert();
    (0..2).for_each(|_| drop(save(&[GAME, SMALL].concat()).success()));
    save(PROBLEM).code(1);
    assert_eq!(printed(sodan("kifu").arg(folder.path())), [SMALL, GAME].concat());
}

#[test]
fn multipv_ranks_distinct_moves_with_their_depth() {
    let script =
        "usi\nsetoption name MultiPV value 3\nisready\nposition startpos moves 7g7f 3c3d\ngo nodes 30000\n";
    let heard = printed(sodan("usi --members 1").write_stdin(script));
    assert!(
        heard.contains("option name MultiPV type spin") && heard.contains("option name USI_Hash type spin")
    );
    let after =
        |line: &str, key: &str| line.split(' ').skip_while(|&it| it != key).nth(1).unwrap().to_owned();
    let lines: Vec<_> = heard.lines().filter(|it| it.contains(" multipv ")).collect();
    let lines = &lines[lines.len() - 3..];
    let column = |key| lines.iter().map(|line| after(line, key)).collect::<Vec<_>>();
    let numbers = |key| column(key).iter().map(|it| it.parse().unwrap()).collect::<Vec<i64>>();
    assert_eq!(numbers("multipv"), [1, 2, 3]);
    assert!(
        numbers("depth").iter().all(|&it| it >= 2)
            && numbers("nps")[0] > 0
            && numbers("cp")[1] >= numbers("cp")[2]
    );
    assert_eq!(column("pv").iter().collect::<std::collections::BTreeSet<_>>().len(), 3);
    assert!(heard.contains(&format!("bestmove {}", column("pv")[0])), "{heard}");
}

#[test]
#[ignore = "needs node and python-shogi; see .ci/run"]
fn other_programs_read_what_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let small =
        "position sfen 9/9/4rbsgk/8p/9/4P4/4KGSBR/9/9 b - 1 moves 1g1d 1c1d 5f5e R*1g 5e5d 1g2g+ 5d5c+\n";
    let plain =
        GAME.replace("startpos", "sfen lnsgkgsnl/1r5b1/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL b - 1");
    let read = |program: &str, script: &str, path: &std::path::Path| {
        let script = format!("{}/tests/clients/{script}", env!("CARGO_MANIFEST_DIR"));
        printed(Command::new(program).arg(script).arg(path))
    };
    for (game, expected) in [(GAME, plain.as_str()), (SMALL, small)] {
        for ending in ["kifu", "csa"] {
            let path = folder.path().join("a").with_extension(ending);
            fs::write(&path, printed(&mut convert("a.usi", game, ending))).unwrap();
            assert_eq!(read("node", "tsshogi.js", &path), expected, "{ending}");
        }
    }
    #[cfg(unix)]
    for (variant, start) in [("shogi", &plain), ("minishogi", &small.to_owned())] {
        let arena = crate::arena::Arena::new();
        let engines = "--first fairy-stockfish --second fairy-stockfish";
        arena.succeed(&format!(
            "match --game {variant} {engines} --nodes 300 --games 1 --max-moves 60 --out out"
        ));
        let files = arena.path("out/games").read_dir().unwrap().map(|it| it.unwrap().path());
        let path = files.into_iter().find(|it| it.extension().unwrap() == "kifu").unwrap();
        let theirs = read("node", "tsshogi.js", &path);
        assert!(theirs.starts_with(start.split(" moves").next().unwrap()), "{theirs}");
        // python-shogi gives the start with the turn of the end.
        let pythons = read(&crate::clients::outside("bin/python"), "python_shogi.py", &path);
        assert_eq!(pythons.replace(" w ", " b "), theirs);
        let moves = |text: &str| text.split(" moves ").nth(1).unwrap().split(' ').count();
        assert_eq!(moves(&printed(sodan("kifu").arg(&path))), moves(&theirs));
    }
}

#[test]
fn no_record_is_cut_short_or_misread_in_silence() {
    let kif = |second: &str| format!("手合割：平手\n1 ７六歩(77)\n2 {second}\n");
    for (name, text, reason) in [
        ("a.kif", kif("３四歩"), "move 2 cannot be read"),
        ("a.kif", kif("junk\n3 ２六歩(27)\n4 投了"), "move 2 cannot be read"),
        ("a.kif", kif("３四"), "move 2 cannot be read"),
        ("a.kif", kif("同"), "move 2 cannot be read"),
        ("a.kif", kif("投了").repeat(2), "holds one game"),
        ("a.kif", "手合割：トンボ\n1 ７六歩(77)\n".into(), "no known start"),
        ("a.kif", "手合割：５五将棋\n1 １二飛(15)\n".into(), "5x5"),
        ("a.csa", "PI\n+\n+7776FU\n%TORYO\n-3334FU\n".into(), "move 2 cannot be read"),
        ("a.kif", "手合割：5五将棋\n1 １二飛(15)\n".into(), "5x5"),
        ("a.csa", "V2.2\nP-51OU\nP+59OU\nP+53HI\n+\n+5351HI\n".into(), "in check"),
        ("a.usi", "sfen rbsgk/4p/P4/5/KGSBR w - 2 moves 1b1c".into(), "usual start"),
    ] {
        let refused = convert(name, &text, "csa").assert().code(1);
        assert!(String::from_utf8_lossy(&refused.get_output().stderr).contains(reason), "{refused:?}");
    }
    for (name, text, expected) in [
        ("a.csa", "V2.2\nP-51OU\nP+53FU\nP+00KI\nP-00AL\n+\n+0052KI\n".into(), PROBLEM),
        ("a.csa", "PI\n+\n+7776FU,T1\n-3335FU,T1,%ILLEGAL_MOVE\n".into(), "position startpos moves 7g7f\n"),
        (
            "a.csa",
            "V2.2\nN+a\nPI\n+\n+7776FU\n%TORYO\n".repeat(2),
            &"position startpos moves 7g7f\n".repeat(2),
        ),
        ("a.sfen", PROBLEM.replace("position sfen ", ""), PROBLEM),
        ("a.kif", kif("投了\n\n変化：2手\n2 ３四歩(33)\n3 ２六歩(27)"), "position startpos moves 7g7f\n"),
    ] {
        assert_eq!(printed(&mut convert(name, &text, "usi")), expected);
    }
}

#[test]
fn what_a_notation_cannot_hold_is_told() {
    let kif = |ending: &str| format!("手合割：平手\n1 ７六歩(77)\n2 {ending}\n");
    for (ending, csa) in [("時間切れ", "%TIME_UP"), ("封じ手", "%CHUDAN"), ("不戦勝", "%CHUDAN")] {
        let text = printed(&mut convert("a.kif", &kif(ending), "csa"));
        assert!(text.contains(csa) && text.contains(ending) == (csa == "%CHUDAN"), "{text}");
    }
    let run = convert("a.kif", &kif("投了\nまで1手で先手の勝ち\n\n変化：2手\n2 ３四歩(33)\n3 投了"), "kif")
        .assert();
    assert!(String::from_utf8_lossy(&run.success().get_output().stderr).contains("variations are left out"));
}
