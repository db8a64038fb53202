//! Finding files, and reading them within a limit.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

/// Reads a whole file of at most so many `mebibytes`. A longer one is refused unread, and a stream as soon as
/// it passes them.
///
/// # Errors
/// If the system refuses, or with [`io::ErrorKind::FileTooLarge`].
pub fn read_within(path: &Path, mebibytes: u16) -> io::Result<Vec<u8>> {
    let (file, mut bytes, limit) = (File::open(path)?, Vec::new(), u64::from(mebibytes) << 20);
    if file.metadata()?.len() > limit || file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        let reason = format!("it is over the limit of {mebibytes} MiB");
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, reason));
    }
    Ok(bytes)
}

/// The regular files in a folder and all below it, in the order of their names, or the path itself
/// if it is no folder. Links are followed, and each folder is read once; hidden entries are left out.
///
/// An error comes with the path that could not be read.
pub fn files_under(path: &Path) -> impl Iterator<Item = Result<PathBuf, (PathBuf, io::Error)>> + use<> {
    let walk = WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
    let mut folders = HashSet::new();
    let walk = walk.filter_entry(move |it| {
        (it.depth() == 0 || !it.file_name().as_encoded_bytes().starts_with(b"."))
            && (!it.file_type().is_dir() || it.path().canonicalize().ok().is_none_or(|it| folders.insert(it)))
    });
    let root = path.to_owned();
    walk.filter_map(move |entry| match entry {
        Ok(entry) => {
            let is_named = entry.depth() == 0 && !entry.file_type().is_dir();
            (is_named || entry.file_type().is_file()).then(|| Ok(entry.into_path()))
        }
        // Only a circle of links has no cause in the system, and its files are all seen anyway.
        Err(error) => Some(Err((error.path().unwrap_or(&root).to_owned(), error.into_io_error()?))),
    })
}
