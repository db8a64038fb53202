//! Digests of files and folders.

use std::fs::File;
use std::path::Path;
use std::time::SystemTime;

use argon2::Argon2;
use sodan_output::files_under;

use crate::Error;

/// A digest that may be stored. It is Argon2id, so that trying passwords against it is slow. The salt
/// is fixed, since folders that were filled apart must agree.
pub(crate) fn digest(bytes: &[u8]) -> String {
    let mut digest = [0; 16];
    Argon2::default().hash_password_into(bytes, b"sodan match", &mut digest).expect("the lengths are valid");
    format!("{:032x}", u128::from_be_bytes(digest))
}

/// A fast hash of a file, or of the files under a folder in their order. No path enters it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Content(blake3::Hash);

impl Content {
    pub fn of(path: &Path, counts: impl Fn(&Path) -> bool) -> Result<Self, Error> {
        let mut all = blake3::Hasher::new();
        for file in files_under(path) {
            let file = file.map_err(|(path, error)| Error::Io(path, error))?;
            if counts(&file) {
                let hash =
                    File::open(&file).and_then(|it| Ok(blake3::Hasher::new().update_reader(it)?.finalize()));
                all.update(hash.map_err(Error::io(&file))?.as_bytes());
            }
        }
        Ok(Self(all.finalize()))
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

/// Each file's length and time of writing, which tell cheaply that it has not been touched.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Stamp(Vec<(u64, Option<SystemTime>)>);

impl Stamp {
    pub fn of(path: &Path) -> Self {
        let files = files_under(path).flatten().flat_map(|file| file.metadata());
        Self(files.map(|file| (file.len(), file.modified().ok())).collect())
    }

    pub fn latest(&self) -> Option<SystemTime> {
        self.0.iter().filter_map(|&(_, time)| time).max()
    }
}
