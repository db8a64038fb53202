//! Walks files and folders, and hands over their games one by one.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::split::RawGame;
use crate::unpack::{self, Unpacker};
use crate::{Error, Record, Skipped, replay};

/// One game's text, not yet parsed, or the reason why a file gave none.
#[derive(Clone, Debug)]
pub struct Entry {
    pub(crate) name: String,
    pub(crate) game: Result<RawGame, Skipped>,
}

impl Entry {
    /// The file, or `archive/member`. The games of one file share their name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes of text that it holds, by which to bound a batch of entries.
    pub fn bytes(&self) -> usize {
        self.game.as_ref().map_or(0, |game| game.bytes.len())
    }

    /// Reads and checks the game.
    ///
    /// # Errors
    /// With the reason why there is no game of Go here.
    pub fn parse(&self) -> Result<Record, Skipped> {
        replay::read(self.game.as_ref().map_err(Skipped::clone)?)
    }
}

/// Visits every game in files, folders and archives, in bounded memory, until `visit` breaks.
///
/// `-` is standard input. The paths are taken in the order given, a folder's contents sorted by
/// name, and an archive's as they are stored.
///
/// # Errors
/// If a path does not exist, before any game is visited. All other trouble is an [`Entry`].
pub fn scan(paths: &[PathBuf], mut visit: impl FnMut(Entry) -> ControlFlow<()>) -> Result<(), Error> {
    let is_stdin = |path: &Path| path.as_os_str() == "-";
    for path in paths.iter().filter(|path| !is_stdin(path)) {
        check_exists(path)?;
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

/// Reads the first game of a file. Here `-` is a file like any other.
///
/// # Errors
/// If the file cannot be opened, or its first game cannot be read.
pub fn read_file(path: impl AsRef<Path>) -> Result<Record, Error> {
    let path = path.as_ref();
    check_exists(path)?;
    let mut first = Err(Skipped::NoGame);
    let _ = Unpacker::new(&mut |entry| {
        first = entry.parse();
        ControlFlow::Break(())
    })
    .file(path);
    first.map_err(|reason| Error::Unreadable { path: path.to_owned(), reason })
}

/// Reads every game in the contents of a file. If there is none, the one item says so.
pub fn read_bytes(mut bytes: &[u8]) -> Vec<Result<Record, Skipped>> {
    let mut records = Vec::new();
    let _ = Unpacker::new(&mut |entry| {
        records.push(entry.parse());
        ControlFlow::Continue(())
    })
    .stream("", &mut bytes);
    records
}

fn check_exists(path: &Path) -> Result<(), Error> {
    fs::metadata(path).map(drop).map_err(|cause| Error::Open { path: path.to_owned(), cause })
}

/// Reads the records under a folder, and each folder once, however many links lead to it.
fn walk(root: &Path, unpacker: &mut Unpacker) -> ControlFlow<()> {
    let mut seen = HashSet::new();
    let mut pending = vec![root.to_owned()];
    while let Some(path) = pending.pop() {
        let is_wanted = || unpack::is_wanted(&path.file_name().unwrap_or_default().to_string_lossy());
        match fs::metadata(&path) {
            Ok(found) if found.is_dir() => match contents(&path, &mut seen) {
                Ok(contents) => pending.extend(contents.into_iter().rev()),
                Err(error) => unpacker.skip(&path.to_string_lossy(), Skipped::from_io(error))?,
            },
            Ok(found) if found.is_file() && is_wanted() => unpacker.file(&path)?,
            Err(error) if is_wanted() => unpacker.skip(&path.to_string_lossy(), Skipped::from_io(error))?,
            _ => {}
        }
    }
    ControlFlow::Continue(())
}

/// The sorted paths in a folder; none if it has been seen.
fn contents(folder: &Path, seen: &mut HashSet<PathBuf>) -> io::Result<Vec<PathBuf>> {
    if !seen.insert(fs::canonicalize(folder)?) {
        return Ok(Vec::new());
    }
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    Ok(paths)
}
