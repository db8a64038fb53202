//! Walks files and folders, and hands over their games one by one.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::unpack::{self, Unpacker};
use crate::{Entry, Error, Record, Skipped};

/// Visits every game in files, folders and archives, in bounded memory, until `visit` breaks.
///
/// `-` is standard input. The paths are taken in the order given, a folder's contents sorted by
/// name, and an archive's as they are stored.
///
/// # Errors
/// If a path does not exist, before any game is visited. At a file or archive that cannot be read to
/// its end, since a result from an unknown part of the games would mislead. A single record that
/// gives no game is an [`Entry`] with its reason.
pub fn scan(paths: &[PathBuf], mut visit: impl FnMut(Entry) -> ControlFlow<()>) -> Result<(), Error> {
    let mut outcome = Ok(());
    let is_named = |entry: &Entry| paths.iter().any(|path| path.as_os_str() == entry.name());
    salvage(paths, |entry| match &entry.game {
        // In a folder, a `.7z` or the like often lies beside what was unpacked from it.
        Err(reason) if reason.hides_games() || matches!(reason, Skipped::Format(_)) && is_named(&entry) => {
            outcome = Err(Error::Unreadable { path: entry.name().into(), reason: reason.clone() });
            ControlFlow::Break(())
        }
        _ => visit(entry),
    })?;
    outcome
}

/// Like [`scan`], but a damaged file or archive is one more [`Entry`], after the games before the damage.
///
/// # Errors
/// If a path does not exist, before any game is visited.
pub fn salvage(paths: &[PathBuf], mut visit: impl FnMut(Entry) -> ControlFlow<()>) -> Result<(), Error> {
    let is_stdin = |path: &Path| path.as_os_str() == "-";
    for path in paths.iter().filter(|path| !is_stdin(path)) {
        check(path, |kind| !is_device(kind), "it is a device")?;
    }
    let mut unpacker = Unpacker::new(&mut visit);
    let _ = paths.iter().try_for_each(|path| {
        if is_stdin(path) {
            unpacker.stream("-", &mut io::stdin().lock())
        } else if path.is_dir() {
            walk(path, &mut unpacker)
        } else {
            unpacker.file(path)
        }
    });
    Ok(())
}

/// The first game of a regular file. A pipe or a device, which may never end, is refused.
///
/// # Errors
/// If the file cannot be opened.
pub fn first_entry(path: &Path) -> Result<Entry, Error> {
    check(path, |kind| kind.is_file(), "it is not a regular file")?;
    let mut first = None;
    let _ = Unpacker::new(&mut |entry| {
        first = Some(entry);
        ControlFlow::Break(())
    })
    .file(path);
    first.ok_or_else(|| Error::Unreadable { path: path.to_owned(), reason: Skipped::NoGame })
}

/// Reads the [first game](first_entry) of a file.
///
/// # Errors
/// If the file cannot be opened, or its first game cannot be read.
pub fn read_file(path: impl AsRef<Path>) -> Result<Record, Error> {
    let path = path.as_ref();
    first_entry(path)?.parse().map_err(|reason| Error::Unreadable { path: path.to_owned(), reason })
}

/// Every game in the contents of a file. If there is none, the one entry says so.
pub fn entries(bytes: &[u8]) -> Vec<Entry> {
    let mut entries = Vec::new();
    scan_bytes(bytes, |entry| {
        entries.push(entry);
        ControlFlow::Continue(())
    });
    entries
}

/// Visits those [`entries`] in turn, so that the caller can stop an archive that holds too many.
pub fn scan_bytes(mut bytes: &[u8], mut visit: impl FnMut(Entry) -> ControlFlow<()>) {
    let _ = Unpacker::new(&mut visit).stream("", &mut bytes);
}

/// Reads each of the [`entries`].
pub fn read_bytes(bytes: &[u8]) -> Vec<Result<Record, Skipped>> {
    entries(bytes).iter().map(Entry::parse).collect()
}

fn check(path: &Path, will_do: fn(fs::FileType) -> bool, refusal: &str) -> Result<(), Error> {
    let judge =
        |found: fs::Metadata| will_do(found.file_type()).then_some(()).ok_or(io::Error::other(refusal));
    fs::metadata(path).and_then(judge).map_err(|cause| Error::Open { path: path.to_owned(), cause })
}

#[cfg(unix)]
fn is_device(kind: fs::FileType) -> bool {
    std::os::unix::fs::FileTypeExt::is_char_device(&kind)
}

#[cfg(not(unix))]
fn is_device(_: fs::FileType) -> bool {
    false
}

fn walk(folder: &Path, unpacker: &mut Unpacker) -> ControlFlow<()> {
    let is_wanted = |path: &Path| unpack::is_wanted(&path.to_string_lossy());
    sodan_output::files_under(folder).try_for_each(|found| match found {
        Ok(path) if is_wanted(&path) => unpacker.file(&path),
        Err((path, error)) if is_wanted(&path) || path.is_dir() => unpacker.failed(&path, error),
        _ => ControlFlow::Continue(()),
    })
}
