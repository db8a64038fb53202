//! What a weights file holds, and how it is loaded.

use std::io;
use std::path::{Path, PathBuf};

use sodan_output::{Kind, shown};

use crate::{Checksum, FormatError, MemberWeights, Provenance, format};

/// Why a weights file cannot be loaded.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The system would not read the file.
    #[error("cannot read {path}: {1}", path = shown(.0))]
    Read(PathBuf, io::Error),
    /// The file is foreign, newer or damaged.
    #[error("{path}: {1}", path = shown(.0))]
    Format(PathBuf, FormatError),
}

/// The content of a weights file. Clones share the tables.
#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    members: Vec<MemberWeights>,
    provenance: Provenance,
    checksum: Checksum,
    file_length: usize,
}

impl Weights {
    /// The most members that a file holds.
    pub const MAX_MEMBERS: usize = format::MAX_MEMBERS;
    /// A weights file, as an output. An earlier one is kept.
    pub const FILE: Kind = Kind::new("weights file", |start| start.starts_with(format::MAGIC)).kept();

    /// A set of weights, if a file can hold it: 1 to [`MAX_MEMBERS`](Self::MAX_MEMBERS) members, up
    /// to 256 notes, and 64 MiB in all. Either no member has tactics, replies or a move model, or
    /// all have tactics, and the same replies and model.
    pub fn new(members: Vec<MemberWeights>, provenance: Provenance) -> Option<Self> {
        let body = format::encode_body(&members, &provenance);
        let fits = format::fits(&body, members.len(), provenance.notes().count());
        let alike = members.iter().all(|member| member.can_join(&members[0]));
        (fits && alike).then(|| Self::read(members, provenance, Checksum::of(&body), body.len()))
    }

    /// Weights whose file has been checked, and has a body of this checksum and length.
    fn read(members: Vec<MemberWeights>, provenance: Provenance, checksum: Checksum, body: usize) -> Self {
        Self { members, provenance, checksum, file_length: format::HEADER_BYTES + body }
    }

    /// Reads the bytes of a weights file.
    ///
    /// # Errors
    /// If they are foreign, newer or damaged.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FormatError> {
        let (members, provenance, checksum) = format::decode(bytes)?;
        Ok(Self::read(members, provenance, checksum, bytes.len() - format::HEADER_BYTES))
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
        let bytes = sodan_output::read_within(path, format::MAX_MEBIBYTES)
            .map_err(|cause| Error::Read(path.to_owned(), cause))?;
        Self::from_bytes(&bytes).map_err(|cause| Error::Format(path.to_owned(), cause))
    }

    /// The length of the weights file, in bytes.
    pub fn file_length(&self) -> usize {
        self.file_length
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
