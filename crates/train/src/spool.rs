//! Runs of 16-bit words, kept in memory while there is room and then in a file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Mutex, PoisonError};

use crate::Error;
use crate::workspace::Claim;

/// Allocators give blocks of this size back to the system, and never touch their unused part.
const SEGMENT_WORDS: usize = 20 << 20;

/// Where a run lies.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Slot {
    Memory { segment: u32, start: u32, words: u32 },
    Disk { offset: u64, words: u32 },
}

#[derive(Debug)]
pub(crate) struct Spool {
    claim: Claim,
    segments: Vec<Vec<u16>>,
    file: Option<Mutex<File>>,
}

impl Spool {
    pub fn new(claim: Claim) -> Self {
        Self { claim, segments: Vec::new(), file: None }
    }

    pub fn push(&mut self, run: &[u16]) -> Result<Slot, Error> {
        let words = run.len() as u32;
        if !self.claim.grow(size_of_val(run)) {
            let offset = self.append(run).map_err(|cause| self.failure(cause))?;
            return Ok(Slot::Disk { offset, words });
        }
        if self.segments.last().is_none_or(|last| last.capacity() - last.len() < run.len()) {
            self.segments.push(Vec::with_capacity(SEGMENT_WORDS.max(run.len())));
        }
        let segment = self.segments.len() - 1;
        let start = self.segments[segment].len() as u32;
        self.segments[segment].extend_from_slice(run);
        Ok(Slot::Memory { segment: segment as u32, start, words })
    }

    fn append(&mut self, run: &[u16]) -> io::Result<u64> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(Mutex::new(tempfile::tempfile_in(self.claim.workspace.folder())?)),
        };
        let file = file.get_mut().unwrap_or_else(PoisonError::into_inner);
        let offset = file.seek(SeekFrom::End(0))?;
        file.write_all(bytemuck::cast_slice(run))?;
        Ok(offset)
    }

    /// Shows a run to `visit`.
    pub fn read<T>(&self, slot: Slot, visit: impl FnOnce(&[u16]) -> T) -> Result<T, Error> {
        match slot {
            Slot::Memory { segment, start, words } => {
                Ok(visit(&self.segments[segment as usize][start as usize..][..words as usize]))
            }
            Slot::Disk { offset, words } => {
                let mut run = vec![0; words as usize];
                self.fetch(offset, &mut run).map_err(|cause| self.failure(cause))?;
                Ok(visit(&run))
            }
        }
    }

    fn fetch(&self, offset: u64, run: &mut [u16]) -> io::Result<()> {
        let file = self.file.as_ref().expect("the slot is this spool's");
        let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(offset))?;
        file.read_exact(bytemuck::cast_slice_mut(run))
    }

    fn failure(&self, cause: io::Error) -> Error {
        Error::Scratch(self.claim.workspace.folder().to_owned(), cause)
    }
}
