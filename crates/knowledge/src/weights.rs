//! What a weights file holds, and how it is loaded and saved.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Checksum, FormatError, MemberWeights, format};

/// Why a weights file cannot be loaded or saved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system would not read the file.
    #[error("cannot read {0}: {1}")]
    Read(PathBuf, io::Error),
    /// The file is foreign, newer or damaged.
    #[error("{0}: {1}")]
    Format(PathBuf, FormatError),
    /// The system would not write the file.
    #[error("cannot write {0}: {1}")]
    Write(PathBuf, io::Error),
}

/// How a set of weights was made, as named notes for people to read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Provenance(Vec<(String, String)>);

impl Provenance {
    /// Adds a note.
    pub fn note(&mut self, name: &str, value: impl ToString) {
        self.0.push((name.to_owned(), value.to_string()));
    }

    /// Each note's name and value, in the order in which they were added.
    pub fn notes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }
}

/// The content of a weights file. Clones share the tables.
#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    members: Vec<MemberWeights>,
    provenance: Provenance,
    checksum: Checksum,
}

impl Weights {
    /// The most members that a file holds.
    pub const MAX_MEMBERS: usize = 256;

    /// A set of weights, if a file can hold it: 1 to [`MAX_MEMBERS`](Self::MAX_MEMBERS) members, up
    /// to 256 notes, and 64 MiB in all. Either no member has tactics or a move model, or all have
    /// tactics and the same model.
    pub fn new(members: Vec<MemberWeights>, provenance: Provenance) -> Option<Self> {
        let body = format::encode_body(&members, &provenance);
        let fits = format::fits(&body, members.len(), provenance.0.len());
        let alike = members.iter().all(|member| member.can_join(&members[0]));
        (fits && alike).then(|| Self { members, provenance, checksum: Checksum::of(&body) })
    }

    /// Weights from a file that has been checked.
    pub(crate) fn read(members: Vec<MemberWeights>, provenance: Provenance, checksum: Checksum) -> Self {
        Self { members, provenance, checksum }
    }

    /// Reads the bytes of a weights file.
    ///
    /// # Errors
    /// If they are foreign, newer or damaged.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FormatError> {
        format::decode(bytes)
    }

    /// The bytes of the weights file.
    pub fn to_bytes(&self) -> Vec<u8> {
        format::with_header(&format::encode_body(&self.members, &self.provenance), &self.members)
    }

    /// Reads a weights file.
    ///
    /// # Errors
    /// If it is unreadable, foreign, newer or damaged.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(format::MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|cause| Error::Read(path.to_owned(), cause))?;
        Self::from_bytes(&bytes).map_err(|cause| Error::Format(path.to_owned(), cause))
    }

    /// Writes a weights file, which takes the place of any old one only once it is whole.
    ///
    /// # Errors
    /// If the system refuses; an old file is then as it was.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let write = || {
            let (mut draft, target) = draft_for(path)?;
            draft.write_all(&self.to_bytes())?;
            draft.as_file().sync_all()?;
            draft.persist(target)?;
            Ok(())
        };
        write().map_err(|cause| Error::Write(path.to_owned(), cause))
    }

    /// Finds out, before a long training, whether [`save`](Self::save) could start. Changes nothing.
    ///
    /// # Errors
    /// If no file can be made there.
    pub fn check_destination(path: &Path) -> Result<(), Error> {
        draft_for(path).map(drop).map_err(|cause| Error::Write(path.to_owned(), cause))
    }

    /// Each member's weights; never empty.
    pub fn members(&self) -> &[MemberWeights] {
        &self.members
    }

    /// How the weights were made.
    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    /// The checksum in the file's header.
    pub fn checksum(&self) -> Checksum {
        self.checksum
    }
}

/// A temporary file, and the path beside it to rename it to: where `path` leads, if it is a link.
fn draft_for(path: &Path) -> io::Result<(NamedTempFile, PathBuf)> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    let replaceable = !names_folder && (target.is_file() || !target.exists());
    let folder = target.parent().filter(|_| replaceable);
    let folder = folder.ok_or_else(|| io::Error::other("it is not a regular file"))?;
    // Unlike a plain temporary file, this one gets the permissions of any other new file.
    let draft = tempfile::Builder::new().prefix(".weights").make_in(folder, |path| File::create_new(path))?;
    Ok((draft, target))
}
