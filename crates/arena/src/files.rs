//! The files of a folder that a match or an experiment owns.

use std::path::Path;
use std::{fs, io};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sodan_output::Lock;

use crate::Error;

/// The largest file that is read.
const MAX_MEBIBYTES: u16 = 64;

/// A kind of JSON file. Every version up to its own is read.
pub(crate) trait Format {
    const VERSION: u32;
}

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

/// The lines of a list, without `#` comments and empty lines. Commas count as spaces.
pub(crate) fn entries(bytes: &[u8]) -> Vec<String> {
    let entry = |line: &str| line.split('#').next().unwrap_or_default().replace(',', " ").trim().to_owned();
    sodan_output::decode(bytes).split(['\n', '\r']).map(entry).filter(|entry| !entry.is_empty()).collect()
}

/// `None` if there is no such file.
pub(crate) fn read_json<T: Format + DeserializeOwned>(path: &Path) -> Result<Option<T>, Error> {
    let bytes = match read(path) {
        Err(Error::Io(_, error)) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        bytes => bytes?,
    };
    let damaged = |error| Error::content(path, format!("it is damaged: {error}"));
    let Version { version } = serde_json::from_slice(&bytes).map_err(damaged)?;
    if !(1..=T::VERSION).contains(&version) {
        let reason = format!("its format has version {version}, and this release reads up to {}", T::VERSION);
        return Err(Error::content(path, reason));
    }
    serde_json::from_slice(&bytes).map(Some).map_err(damaged)
}

pub(crate) fn json<T: Format + Serialize>(content: &T) -> String {
    let text = serde_json::to_string_pretty(&Versioned { version: T::VERSION, content });
    text.expect("keys and paths are text") + "\n"
}

/// Replaces a file in one step.
pub(crate) fn write(path: &Path, text: &str) -> Result<(), Error> {
    sodan_output::replace(path, text.as_bytes()).map_err(Error::io(path))
}

pub(crate) fn remove(path: &Path) -> Result<(), Error> {
    unless_absent(fs::remove_file(path)).map_err(Error::io(path))
}

pub(crate) fn rename(path: &Path, to: &Path) -> Result<(), Error> {
    unless_absent(fs::rename(path, to)).map_err(Error::io(path))
}

pub(crate) fn lock(path: &Path) -> Result<Lock, Error> {
    Lock::wait(path).map_err(Error::io(path))
}

fn unless_absent(result: io::Result<()>) -> io::Result<()> {
    result.or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })
}
