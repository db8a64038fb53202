//! What is made to be shared holds no secret: match folders, reports, minutes and errors.

use crate::arena::Arena;

const SECRET: &str = "hunter2";

#[track_caller]
fn assert_discreet(arena: &Arena, folder: &str) {
    let files: Vec<_> = sodan_output::files_under(&arena.path(folder)).map(Result::unwrap).collect();
    assert!(!files.is_empty());
    for file in files {
        assert!(!std::fs::read_to_string(&file).unwrap().contains(SECRET), "{file:?}");
    }
}

#[test]
fn a_match_keeps_no_word_of_a_command_an_option_or_a_log() {
    let arena = crate::shogi::arena();
    arena.write("loud", &format!("echo token {SECRET} >&2; exec sh mock move=crash"));
    let go =
        format!("--first 'env API_KEY={SECRET} sh mock password={SECRET}' --referee 'sh mock key={SECRET}'");
    arena.succeed(&format!("match {go} --second 'sh mock' --games 1 --out all/go"));
    arena.fail(&format!("match {go} --second 'sh loud' --games 1 --out all/crash"), 1, SECRET);
    let shogi = "--game shogi --nodes 1 --first 'sh usi' --second 'sh usi' --games 1 --out all/shogi";
    arena.succeed(&format!("match {shogi} --first-option USI_Hash={SECRET}"));
    for form in ["", "--json", "--csv"] {
        assert!(!arena.succeed(&format!("report all {form}")).contains(SECRET));
    }
    assert_discreet(&arena, "all");
    let other = go.replace(SECRET, "hunter3");
    arena.fail(&format!("match {other} --second 'sh mock' --games 2 --out all/go"), 1, "have changed");
}

#[test]
fn a_report_hides_the_commands_that_version_1_stored() {
    let arena = Arena::with_old_match();
    arena.write("old/match.json", &arena.read("old/match.json").replace("move=resign", SECRET));
    assert!(!arena.succeed("report old --json").contains(SECRET));
    assert!(!arena.read("old/report.html").contains(SECRET));
}

#[test]
fn a_seats_log_stays_out_of_the_minutes_and_its_environment_out_of_errors() {
    let arena = Arena::new();
    arena.write("loud", "echo token $TOKEN >&2; exec sh mock move=crash");
    let seat =
        format!("version = 1\n[[seats]]\ncommand = 'sh loud'\nenvironment = {{ TOKEN = '{SECRET}' }}\n");
    arena.write("c.toml", &seat);
    std::fs::create_dir(arena.path("shared")).unwrap();
    let engine =
        arena.command("--config c.toml --members 1 --playouts 5 --minutes shared/votes --log-file log");
    assert_cmd::Command::from_std(engine).write_stdin("boardsize 5\ngenmove b\n").assert().success();
    assert!(arena.read("shared/votes").contains("failed") && arena.read("log").contains(SECRET));
    assert_discreet(&arena, "shared");
    for wrong in [
        format!("{seat}wieght = 2"),
        seat.replace(" }", ""),
        seat.replace("{ TOKEN = ", "").replace(" }", ""),
    ] {
        arena.write("c.toml", &wrong);
        let run = arena.run("--config c.toml").code(2);
        assert!(!String::from_utf8_lossy(&run.get_output().stderr).contains(SECRET), "{wrong}");
    }
}
