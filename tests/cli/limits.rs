//! Files past their limits.

use std::fs::{self, File};

use assert_cmd::Command;

#[test]
fn a_huge_file_is_refused_by_its_limit_under_a_cap_on_memory() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("labels")).unwrap();
    for name in ["huge", "labels/0000001.labels"] {
        File::create(folder.path().join(name)).unwrap().set_len(1 << 32).unwrap();
    }
    fs::write(folder.path().join("labels/labels.json"), "{}").unwrap();
    for command in [
        "--judges huge",
        "--patterns huge",
        "--config huge",
        "analysis -config huge",
        "experiment huge --out runs",
        "judges show huge",
        "judges eval labels",
        "kifu huge",
        "patterns compare huge shipped",
        "patterns import huge -o new.weights",
        "study-shogi two-hirn huge",
        "train-judges labels --from huge -o new.judges",
    ] {
        let mut capped = Command::new("sh");
        capped.args(["-c", "ulimit -d 200000 && exec \"$@\"", "sh", env!("CARGO_BIN_EXE_sodan")]);
        let output = capped.args(command.split(' ')).current_dir(&folder).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(1 | 2)) && said.contains("over the limit"),
            "{command}: {said}"
        );
    }
}
