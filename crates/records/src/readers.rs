//! Small readers that archives are read through.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use crate::Skipped;

/// Fails once a member has given more than it may, whatever size its archive stated.
pub(crate) struct Limited<'a> {
    pub source: &'a mut dyn Read,
    pub left: u64,
}

impl Read for Limited<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.source.read(buffer)?;
        let left = self.left.checked_sub(read as u64);
        self.left = left.ok_or_else(|| io::Error::other(Skipped::MemberTooLarge))?;
        Ok(read)
    }
}

/// Fails at its end. A tar closes with a block of zeros, but the `tar` crate takes a cut between two
/// members for a close too.
pub(crate) struct Endless<R>(pub R);

impl<R: Read> Read for Endless<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer)? {
            0 if !buffer.is_empty() => {
                Err(io::Error::new(io::ErrorKind::UnexpectedEof, "the archive is cut short"))
            }
            read => Ok(read),
        }
    }
}

/// One of several readers of a file, each with a position of its own.
pub(crate) struct Bookmark<'a> {
    pub file: &'a File,
    pub position: u64,
}

impl Read for Bookmark<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.seek(SeekFrom::Start(self.position))?;
        self.file.read(buffer).inspect(|&read| self.position += read as u64)
    }
}

impl Seek for Bookmark<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(SeekFrom::Start(self.position))?;
        self.file.seek(to).inspect(|&position| self.position = position)
    }
}
