//! A file is written under a hidden name, and takes its real one only once it is whole.
//!
//! The draft of `NAME` is `.NAME.sodan-draft`, and is also its [`Lock`]. So a kill leaves one file at
//! most, which the next writer in that folder removes.

use std::ffi::OsString;
use std::fs;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::{Busy, Lock};

const ENDING: &str = ".sodan-draft";
/// The most bytes of a file's name on common systems.
const MAX_NAME: usize = 255;
const MAX_LINKS: usize = 64;

#[derive(Debug)]
pub(crate) struct Draft {
    lock: Lock,
    /// Absolute, and no link.
    pub target: PathBuf,
}

impl Draft {
    pub fn attempt(path: &Path) -> io::Result<Result<Self, Busy>> {
        let target = target_of(path)?;
        Ok(Lock::attempt(&draft_of(&target))?.map(|lock| Self { lock, target }))
    }

    pub fn fill(&mut self, bytes: &[u8]) -> io::Result<()> {
        let file = self.lock.0.as_file_mut();
        if let Ok(old) = fs::metadata(&self.target) {
            // Some file systems have no permissions to set.
            let _ = file.set_permissions(old.permissions());
        }
        file.write_all(bytes)?;
        file.sync_all()
    }

    pub fn publish(self) -> io::Result<()> {
        Ok(self.lock.0.persist(self.target).map(drop)?)
    }
}

/// Writes a file in one step, whatever was there. A link is followed, and stays a link; an old file's
/// permissions are kept. For a path that the user named, use [`Output`](crate::Output).
///
/// # Errors
/// If the path names no regular file that may be written, or the system refuses. An old file is then
/// as it was.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = target_of(path)?;
    let mut draft = Draft { lock: Lock::wait(&draft_of(&target))?, target };
    draft.fill(bytes)?;
    draft.publish()
}

/// Removes the drafts that killed processes left in a folder.
pub fn sweep(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let name = name.as_encoded_bytes();
        if name.starts_with(b".") && name.ends_with(ENDING.as_bytes()) {
            // Taking a lock removes a stale file, and dropping it the new one.
            drop(Lock::attempt(&entry.path()));
        }
    }
}

fn draft_of(target: &Path) -> PathBuf {
    let mut name = OsString::from(".");
    name.extend([target.file_name().unwrap_or_default(), ENDING.as_ref()]);
    if name.len() > MAX_NAME {
        name =
            format!(".{:x}{ENDING}", BuildHasherDefault::<DefaultHasher>::default().hash_one(&name)).into();
    }
    target.with_file_name(name)
}

/// The file that writing to `path` would make or replace.
pub(crate) fn target_of(path: &Path) -> io::Result<PathBuf> {
    // A link may lead to a file that does not exist yet. One that loops is an error below.
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let target = std::iter::successors(Some(std::path::absolute(path)?), follow).take(MAX_LINKS).last();
    let target = target.expect("the path itself is the first");
    Err(io::Error::other(match fs::metadata(&target) {
        _ if path.to_string_lossy().ends_with(std::path::is_separator) => "it names a folder",
        Ok(old) if !old.is_file() => "it is not a regular file",
        Ok(old) if old.permissions().readonly() => "it is read-only",
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        _ => return Ok(target),
    }))
}
