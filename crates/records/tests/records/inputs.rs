//! Files, folders and archives.

use std::fs;
use std::io::{Cursor, Write};
use std::ops::ControlFlow;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use sodan_records::{Entry, Error, Skipped, read_bytes, read_file, salvage, scan};
use zip::write::SimpleFileOptions;

use crate::moves;

const MEMBERS: [(&str, &[u8]); 5] = [
    ("b.SGF", b"(;SZ[9];B[ee])(;SZ[9];B[cc])"),
    ("notes.txt", b"(;SZ[9];B[aa])"),
    ("club/._a.sgf", b"\0\x05\x16\x07"),
    ("club/a.sgf", b"(;SZ[9];B[gg])"),
    ("club/c.rar", b"\\HS"),
];
const GAMES: [&str; 4] = ["b.SGF B E5", "b.SGF B C7", "club/a.sgf B G3", "club/c.rar unsupported format"];

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for &(name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

fn zip(members: &[(&str, &[u8])], method: zip::CompressionMethod) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for &(name, bytes) in members {
        writer.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Each entry's name under `path`, with its moves or the kind of its reason.
fn listing(path: &Path) -> Vec<String> {
    let mut lines = Vec::new();
    salvage(&[path.to_owned()], |entry| {
        let name = entry.name()[path.to_str().unwrap().len()..].replace('\\', "/");
        let read = entry.parse().map_or_else(|why| why.kind().to_owned(), |record| moves(&record).join(" "));
        lines.push(format!("{} {read}", name.trim_start_matches('/')));
        ControlFlow::Continue(())
    })
    .unwrap();
    lines
}

fn listing_of(bytes: &[u8]) -> Vec<String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(file.path(), bytes).unwrap();
    listing(file.path())
}

#[test]
fn a_folder_is_read_in_sorted_order_and_once() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("club")).unwrap();
    for (name, bytes) in MEMBERS.iter().rev() {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.path(), folder.path().join("club/again")).unwrap();
    assert_eq!(listing(folder.path()), GAMES);
}

#[test]
fn every_kind_of_archive_gives_the_same_games() {
    let (tarred, zipped) = (tar(&MEMBERS), zip(&MEMBERS, zip::CompressionMethod::Deflated));
    let zstd = zstd::encode_all(tarred.as_slice(), 1).unwrap();
    for archive in [gzip(&tarred), gzip(&zipped), zstd, tarred, zipped] {
        assert_eq!(listing_of(&archive), GAMES);
        assert_eq!(listing_of(&tar(&[("in.zip", &archive)])), GAMES.map(|game| format!("in.zip/{game}")));
    }
    assert_eq!(listing_of(&[gzip(b"(;SZ[9];B[ee])"), gzip(b"(;B[aa])")].concat()), [" B E5", " B A19"]);
}

#[test]
fn a_damaged_member_costs_only_itself() {
    let mut archive = zip(&MEMBERS, zip::CompressionMethod::Stored);
    let at = archive.windows(4).position(|bytes| bytes == b"[ee]").unwrap();
    archive[at + 1] = b'd';
    assert_eq!(listing_of(&archive), ["b.SGF damaged or unreadable file", GAMES[2], GAMES[3]]);
}

#[test]
fn an_archive_cut_anywhere_says_so() {
    let tarred = tar(&MEMBERS[..4]);
    let zstd = zstd::encode_all(tarred.as_slice(), 1).unwrap();
    for archive in [gzip(&tarred), zstd, zip(&MEMBERS[..4], zip::CompressionMethod::Deflated)] {
        for length in 4..archive.len() {
            let last = read_bytes(&archive[..length]).pop().unwrap();
            assert!(matches!(last, Err(Skipped::Unreadable(_))), "at {length} of {}", archive.len());
        }
    }
}

#[test]
fn a_cut_archive_keeps_the_games_before_the_cut() {
    let archive = tar(&MEMBERS[..4]);
    let found = listing_of(&archive[..3 * 1024 + 100]);
    assert_eq!(found, [GAMES[0], GAMES[1], " damaged or unreadable file"]);
}

#[test]
fn a_scan_fails_wherever_an_archive_is_cut_but_not_for_one_bad_record() {
    let folder = tempfile::tempdir().unwrap();
    let scanned = |name: &str, bytes: &[u8], path: &str| {
        fs::write(folder.path().join(name), bytes).unwrap();
        scan(&[folder.path().join(path)], |_| ControlFlow::Continue(()))
    };
    let tarred = tar(&MEMBERS);
    let zstd = zstd::encode_all(tarred.as_slice(), 1).unwrap();
    // Up to its first block of zeros, which is all the close that some programs write.
    let plain = tarred[..tarred.len() - 512].to_vec();
    for (archive, step) in
        [(gzip(&tarred), 5), (zstd, 5), (zip(&MEMBERS, zip::CompressionMethod::Stored), 9), (plain, 256)]
    {
        scanned("a.tgz", &archive, "").unwrap();
        for length in (2 * step..archive.len()).step_by(step) {
            let error = scanned("a.tgz", &archive[..length], "").unwrap_err().to_string();
            assert!(error.contains("a.tgz") && error.contains("damaged"), "at {length}: {error}");
        }
    }
    scanned("a.tgz", b"(;GM[2])(;B[aa];W", "").unwrap();
    scanned("a.7z", b"7z", "").unwrap();
    assert!(scanned("a.7z", b"7z", "a.7z").unwrap_err().to_string().contains(".7z files are not read"));
}

#[test]
fn archives_are_read_as_their_own_tools_read_them() {
    let game = gzip(b"(;SZ[9];B[ee])");
    assert_eq!(listing_of(&[game.as_slice(), &[0; 20_000]].concat()), [" B E5"]);
    assert_eq!(listing_of(&[&gzip(&tar(&MEMBERS)), &[0; 3][..]].concat()), GAMES);
    assert_eq!(
        listing_of(&[game.as_slice(), b"\0\0something else"].concat()).pop().unwrap(),
        " damaged or unreadable file"
    );

    let mut twins = zip(&[("a.sgf", b"(;B[aa])"), ("z.sgf", b"(;B[bb])")], zip::CompressionMethod::Stored);
    while let Some(at) = twins.windows(5).position(|name| name == b"z.sgf") {
        twins[at] = b'a';
    }
    assert_eq!(listing_of(&twins), ["a.sgf B A19", "a.sgf B B18"]);

    let mut long = zstd::Encoder::new(Vec::new(), 1).unwrap();
    long.window_log(28).unwrap();
    long.write_all(b"(;SZ[9];B[ee])").unwrap();
    long.flush().unwrap();
    let long = long.finish().unwrap();
    assert!(zstd::decode_all(long.as_slice()).is_err(), "the window is past the default limit");
    assert_eq!(listing_of(&long), [" B E5"]);
}

#[test]
#[cfg(unix)]
fn what_never_ends_is_refused() {
    assert!(read_file("/dev/zero").unwrap_err().to_string().ends_with("it is not a regular file"));
    assert!(
        scan(&["/dev/zero".into()], |_| unreachable!()).unwrap_err().to_string().ends_with("it is a device")
    );
}

#[test]
fn an_archive_without_records_says_so() {
    assert_eq!(listing_of(&tar(&MEMBERS[1..2])), [" no SGF game"]);
    assert_eq!(listing_of(&zip(&[], zip::CompressionMethod::Stored)), [" no SGF game"]);
}

#[test]
fn a_missing_path_is_an_error_before_any_game() {
    let folder = tempfile::tempdir().unwrap();
    let paths = [folder.path().join("a"), folder.path().join("missing.sgf")];
    fs::write(&paths[0], MEMBERS[0].1).unwrap();
    let error = scan(&paths, |_| unreachable!()).unwrap_err();
    assert!(matches!(&error, Error::Open { path, .. } if *path == paths[1]));
    assert!(read_file(folder.path()).unwrap_err().to_string().ends_with("it is not a regular file"));
    assert_eq!(moves(&read_file(&paths[0]).unwrap()), ["B E5"]);
}

#[test]
fn a_visitor_can_stop_and_take_its_entry_to_another_thread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(file.path(), gzip(&tar(&MEMBERS))).unwrap();
    let mut entries: Vec<Entry> = Vec::new();
    scan(&[file.path().to_owned(), file.path().to_owned()], |entry| {
        entries.push(entry);
        ControlFlow::Break(())
    })
    .unwrap();
    assert_eq!(entries.len(), 1);
    let record = std::thread::scope(|scope| scope.spawn(|| entries[0].parse()).join().unwrap());
    assert_eq!(moves(&record.unwrap()), ["B E5"]);
}
