//! Reading and writing, on a real file system.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use sodan_output::{Appender, Kind, Lines, Output, Refusal, aligned, files_under, read_within, replace};

const POEM: Kind = Kind::new("poem", |start| start.starts_with(b"O "));
const NO_INPUTS: [&Path; 0] = [];

fn names(folder: impl AsRef<Path>) -> Vec<String> {
    let names = fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> = names.collect();
    names.sort();
    names
}

#[test]
fn a_file_is_read_up_to_its_limit_and_no_further() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 20).unwrap();
    assert_eq!(read_within(file.path(), 1).unwrap().len(), 1 << 20);
    file.as_file().set_len((1 << 20) + 1).unwrap();
    for path in [file.path(), "/dev/zero".as_ref()] {
        assert_eq!(read_within(path, 1).unwrap_err().to_string(), "it is over the limit of 1 MiB");
    }
}

#[test]
fn a_replaced_file_keeps_its_permissions() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for mode in [0o600, 0o664] {
        fs::set_permissions(&file, fs::Permissions::from_mode(mode)).unwrap();
        replace(file.path(), b"new").unwrap();
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, mode);
    }
}

#[test]
fn links_are_followed_to_old_and_new_files_but_not_in_circles() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    for (link, target) in [("a", "b"), ("b", "file"), ("x", "y"), ("y", "x")] {
        symlink(target, path(link)).unwrap();
    }
    for text in ["new", "newer"] {
        replace(&path("a"), text.as_bytes()).unwrap();
        assert_eq!(fs::read_to_string(path("file")).unwrap(), text);
    }
    assert!(replace(&path("x"), b"").is_err());
    assert!(["a", "b", "x", "y"].iter().all(|link| path(link).is_symlink()));
    assert_eq!(names(&folder).len(), 5);
}

#[test]
fn an_input_is_known_under_any_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("ode"), "O stone").unwrap();
    symlink("ode", path("soft")).unwrap();
    fs::hard_link(path("ode"), path("hard")).unwrap();
    for name in ["ode", "./ode", "soft", "hard"] {
        let refusals = [
            Output::claim(&path(name), POEM, [path("ode")]).unwrap_err(),
            Appender::open(&path(name), POEM, [path("ode")]).unwrap_err(),
        ];
        assert!(refusals.iter().all(|it| matches!(it.refusal, Refusal::Input)), "{name}");
    }
}

#[test]
fn earlier_results_are_kept_unless_they_are_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my.ode.txt");
    for text in ["O one", "O two", "O two", "O six"] {
        Output::claim(&path, POEM.kept(), NO_INPUTS).unwrap().write(text.as_bytes()).unwrap();
    }
    assert_eq!(names(&folder), ["my.ode.earlier-1.txt", "my.ode.earlier-2.txt", "my.ode.txt"]);
    let texts = names(&folder).into_iter().map(|it| fs::read_to_string(folder.path().join(it)).unwrap());
    assert_eq!(texts.collect::<Vec<_>>(), ["O one", "O two", "O six"]);
}

#[test]
fn a_claim_keeps_others_out_and_spares_a_file_that_appears_meanwhile() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ode");
    let output = Output::claim(&path, POEM, NO_INPUTS).unwrap();
    assert!(matches!(Output::claim(&path, POEM, NO_INPUTS).unwrap_err().refusal, Refusal::Busy(_)));
    fs::write(&path, "prose").unwrap();
    let earlier = output.write(b"O stone").unwrap().earlier.unwrap();
    assert_eq!(fs::read_to_string(earlier).unwrap(), "prose");
}

#[test]
fn a_claim_removes_dead_drafts_and_no_living_one() {
    let folder = tempfile::tempdir().unwrap();
    let _living = Output::claim(&folder.path().join("a"), POEM, NO_INPUTS).unwrap();
    for dead in [".b.sodan-draft", ".c.sodan-draft"] {
        fs::write(folder.path().join(dead), "O st").unwrap();
    }
    drop(Output::claim(&folder.path().join("b"), POEM, NO_INPUTS).unwrap());
    assert_eq!(names(&folder), [".a.sodan-draft"]);
}

#[test]
fn a_pipe_is_written_to_only_if_somebody_reads_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
    assert!(Output::claim(&path, POEM, NO_INPUTS).unwrap_err().to_string().ends_with("nobody reads"));
    let mut reader = fs::File::options().read(true).write(true).open(&path).unwrap();
    Output::claim(&path, POEM, NO_INPUTS).unwrap().write(b"O stone").unwrap();
    let mut text = [0; 7];
    std::io::Read::read_exact(&mut reader, &mut text).unwrap();
    assert_eq!(&text, b"O stone");
}

#[test]
fn a_walk_is_in_order_and_survives_a_circle() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::create_dir(path("b")).unwrap();
    ["c", "b/x", "a", ".hidden"].into_iter().for_each(|name| fs::write(path(name), "").unwrap());
    symlink("..", path("b/up")).unwrap();
    let files: Vec<_> = files_under(folder.path()).map(Result::unwrap).collect();
    assert_eq!(files, ["a", "b/x", "c"].map(path));
    assert_eq!(files_under(&path("none")).next().unwrap().unwrap_err().0, path("none"));
}

#[test]
fn a_long_line_is_cut_and_the_next_is_whole() {
    let lines = Lines::new("\u{feff}a\r\n123456789\n\n123456".as_bytes(), 6).map(Result::unwrap);
    let lines: Vec<_> = lines.map(|it| format!("{}{}", it.text, if it.is_cut { "…" } else { "" })).collect();
    assert_eq!(lines, ["a", "1234567…", "", "123456"]);
}

#[test]
fn columns_count_wide_characters_twice() {
    let lines = [["本因坊", "1"], ["a\x1bb", "100"]].map(|line| line.map(String::from).to_vec());
    assert_eq!(aligned(&lines, 1), "本因坊    1\na b     100\n");
}

#[test]
fn a_folder_that_links_lead_to_is_read_once_and_the_longest_name_can_be_written() {
    let folder = tempfile::tempdir().unwrap();
    let (real, name) = (folder.path().join("real"), "碁".repeat(85));
    fs::create_dir(&real).unwrap();
    replace(&real.join(&name), b"O long").unwrap();
    ["before", "then"].iter().for_each(|link| symlink(&real, folder.path().join(link)).unwrap());
    assert_eq!((files_under(folder.path()).count(), names(real)), (1, vec![name]));
}
