//! `--config FILE`.

use crate::engine::sodan;

const SETTINGS: &str = "sodan-param\nsodan-param_search\n";

/// The settings that the engine shows, and the log that it wrote beside the file.
fn settings(args: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("my sodan.toml");
    std::fs::write(&file, include_str!("../fixtures/config-v1.toml")).unwrap();
    let output = sodan(args).arg("--config").arg(file).write_stdin(SETTINGS).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
        + &std::fs::read_to_string(folder.path().join("sodan.log")).unwrap()
}

#[test]
fn a_file_sets_options_and_the_command_line_overrides_it() {
    let overrides = "--members 2 --rules aga --ponder=false --set uct_exploration=2";
    for (args, expected) in [
        ("", ["3 members", "rules japanese", "ponder 1", "uct_exploration 0.25"]),
        (overrides, ["2 members", "rules aga", "ponder 0", "uct_exploration 2"]),
    ] {
        let shown = settings(args);
        let kept = ["playouts 40", "move_time 2.5", "resign 0\n", "rave 0", "seed 7", "weights none"];
        for text in expected.iter().chain(&kept) {
            assert!(shown.contains(text), "{text}: {shown}");
        }
    }
}

#[test]
fn a_wrong_file_is_refused_with_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    let refusal = |code| {
        let output =
            sodan("--config c.toml").current_dir(folder.path()).assert().code(code).get_output().clone();
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(refusal(1).contains("cannot read the configuration c.toml"));
    for (text, cause) in [
        ("members = 3", "version = 1 is missing"),
        ("version = 2", "only version = 1"),
        ("version = 1\nmembres = 3", "unknown key \"membres\""),
        ("version = 1\n[[member]]\nwieght = 3", "unknown field `wieght`"),
        ("version = 1\nconfig = 'c.toml'", "unknown key \"config\""),
        ("version = 1\nmembers = 0", "--members"),
        ("version = 1\nmembers = [3]", "not this array"),
        ("version = 1\nponder = 3", "in `ponder`"),
        ("version = 1\n[set]\nnope = 1", "unknown parameter"),
        ("version = 1\nmembers", "line 2"),
        (&format!("version = 1\nmembers = {}", "[".repeat(100_000)), "c.toml"),
        (&"#".repeat(2 << 20), "over the limit of 1 MiB"),
    ] {
        std::fs::write(folder.path().join("c.toml"), text).unwrap();
        let error = refusal(2);
        assert!(error.contains(cause), "{text:.40}: {error:.400}");
    }
}

#[test]
#[cfg(unix)]
fn member_tables_give_each_member_its_weights_settings_and_stream() {
    let arena = crate::arena::Arena::new();
    for version in [1, 2] {
        let fixture = format!(
            "{}/crates/knowledge/tests/fixtures/version-{version}.weights",
            env!("CARGO_MANIFEST_DIR")
        );
        std::fs::copy(fixture, arena.path(&format!("{version}.weights"))).unwrap();
    }
    let twin = "[[member]]\npatterns = '2.weights'\nslot = 2\nseed = 9\nset.shared_tree = false\n";
    let others = "[[member]]\nname = 'old'\npatterns = '1.weights'\nweight = 2.5\n[[member]]\npatterns = 'none'\n[[member]]";
    arena.write("c.toml", &format!("version = 1\nplayouts = 30\nminutes = 'votes'\n{twin}{twin}{others}"));
    let mut engine = assert_cmd::Command::from_std(arena.command("--config c.toml --judges none"));
    let output =
        engine.write_stdin("boardsize 7\ngenmove b\nversion\n").assert().success().get_output().clone();
    assert_eq!(String::from_utf8_lossy(&output.stdout).matches(", ").count(), 3, "{output:?}");
    let members = arena.read("votes").parse::<serde_json::Value>().unwrap()["members"].take();
    assert!(members[0]["opinion"] == members[1]["opinion"] && members[4]["ballot"].is_object(), "{members}");
    assert_eq!(
        [&members[2]["name"], &members[2]["ballot"]["weight"]],
        [&serde_json::json!("old"), &2.5.into()]
    );

    for (table, cause) in [("slot = 11", "no slot 11"), ("set.early_stop = 0", "of the whole council")] {
        arena.write("c.toml", &format!("version = 1\n[[member]]\n{table}"));
        arena.fail("--config c.toml", 1, cause);
    }
    arena.write("c.toml", "version = 1\nminutes = 'shogi'\n[[member]]\nname = 'deep'\nsearch = 'narrow'\n[[member]]\nweight = 3");
    assert_cmd::Command::from_std(arena.command("usi --config c.toml --memory 9"))
        .write_stdin("go nodes 9\n")
        .assert()
        .success();
    let members = arena.read("shogi").parse::<serde_json::Value>().unwrap()["members"].take();
    assert_eq!(
        [&members[0]["name"], &members[1]["ballot"]["weight"]],
        [&serde_json::json!("deep"), &3.0.into()]
    );
}
