//! Files that are whole or absent, and locks that end with their process.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Error;

/// The version of every JSON file that this crate writes.
pub(crate) const VERSION: u32 = 1;
/// The largest file that is read, in bytes.
const MAX_MEBIBYTES: u16 = 64;

#[derive(Serialize)]
struct Versioned<'a, T> {
    version: u32,
    #[serde(flatten)]
    content: &'a T,
}

#[derive(Deserialize)]
struct Version {
    version: u32,
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    sodan_output::read_within(path, MAX_MEBIBYTES).map_err(Error::io(path))
}

/// `None` if there is no such file.
pub(crate) fn read_json<T: DeserializeOwned>(path: &Path) -> Result<Option<T>, Error> {
    let bytes = match read(path) {
        Err(Error::Io(_, error)) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        bytes => bytes?,
    };
    let damaged = |error| Error::content(path, format!("it is damaged: {error}"));
    match serde_json::from_slice::<Version>(&bytes).map_err(damaged)?.version {
        VERSION => serde_json::from_slice(&bytes).map(Some).map_err(damaged),
        other => Err(Error::content(path, format!("its format has version {other}, not {VERSION}"))),
    }
}

pub(crate) fn json(content: &impl Serialize) -> String {
    let text = serde_json::to_string_pretty(&Versioned { version: VERSION, content });
    text.expect("keys and paths are text") + "\n"
}

/// Replaces a file in one step. A device or a pipe, such as `/dev/stdout`, is written to instead.
pub(crate) fn write(path: &Path, text: &str) -> Result<(), Error> {
    let is_special = path.metadata().is_ok_and(|it| !it.is_file());
    let written =
        if is_special { fs::write(path, text) } else { sodan_output::replace(path, text.as_bytes()) };
    written.map_err(Error::io(path))
}

pub(crate) fn remove(path: &Path) -> Result<(), Error> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Error::io(path)(error)),
        _ => Ok(()),
    }
}

/// Held until it is dropped or its process ends.
pub(crate) struct Lock {
    file: File,
    path: PathBuf,
}

impl Lock {
    pub fn wait(path: &Path) -> Result<Self, Error> {
        let lock = Self::open(path)?;
        match lock.file.lock() {
            Err(error) if error.kind() != io::ErrorKind::Unsupported => Err(Error::io(path)(error)),
            _ => Ok(lock),
        }
    }

    /// `None` if it is taken. On a file system without locks it never is.
    pub fn attempt(path: &Path) -> Result<Option<Self>, Error> {
        let lock = Self::open(path)?;
        match lock.file.try_lock() {
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) if error.kind() != io::ErrorKind::Unsupported => {
                Err(Error::io(path)(error))
            }
            _ => Ok(Some(lock)),
        }
    }

    /// Removes the lock's file. Two can then hold the lock at once, so call this only when the work
    /// that it guards is done for good.
    pub fn retire(self) {
        let _ = fs::remove_file(&self.path);
    }

    fn open(path: &Path) -> Result<Self, Error> {
        let file = File::options().write(true).create(true).truncate(false).open(path);
        Ok(Self { file: file.map_err(Error::io(path))?, path: path.to_owned() })
    }
}
