//! The memory that a training may use, and the folder for what does not fit.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::OptionsError;

/// For all that does not grow with the games: the program, the reader, the models and their sums.
const RESERVE_MEGABYTES: usize = 192;

/// A limit on memory, which its clones share. Past it, games and contests go to nameless files, which
/// end with the process.
#[derive(Clone, Debug)]
pub struct Workspace(Arc<Account>);

#[derive(Debug)]
struct Account {
    folder: PathBuf,
    allowance: usize,
    claimed: AtomicUsize,
}

impl Workspace {
    /// The least memory that will do.
    pub const MIN_MEGABYTES: usize = 256;
    /// The memory of the default workspace, whose folder is the system's temporary one.
    pub const DEFAULT_MEGABYTES: usize = 1024;

    /// So much memory for the whole process, and then files in `folder`.
    ///
    /// # Errors
    /// If that is under [`MIN_MEGABYTES`](Self::MIN_MEGABYTES).
    pub fn new(megabytes: usize, folder: &Path) -> Result<Self, OptionsError> {
        if megabytes < Self::MIN_MEGABYTES {
            return Err(OptionsError::Memory);
        }
        Ok(Self::allowing((megabytes - RESERVE_MEGABYTES).saturating_mul(1 << 20), folder))
    }

    pub(crate) fn allowing(allowance: usize, folder: &Path) -> Self {
        Self(Arc::new(Account { folder: folder.to_owned(), allowance, claimed: AtomicUsize::new(0) }))
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.0.folder
    }

    /// An empty claim, which can grow until all claims together take `share` of the memory.
    pub(crate) fn claim(&self, share: f64) -> Claim {
        Claim { workspace: self.clone(), ceiling: (self.0.allowance as f64 * share) as usize, bytes: 0 }
    }
}

impl Default for Workspace {
    fn default() -> Self {
        Self::new(Self::DEFAULT_MEGABYTES, &std::env::temp_dir()).expect("the default is enough")
    }
}

/// Memory that is taken until this is dropped.
#[derive(Debug)]
pub(crate) struct Claim {
    pub workspace: Workspace,
    ceiling: usize,
    bytes: usize,
}

impl Claim {
    /// Takes so many more bytes, if they are free.
    #[must_use]
    pub fn grow(&mut self, bytes: usize) -> bool {
        let grown = |claimed: usize| claimed.checked_add(bytes).filter(|&sum| sum <= self.ceiling);
        let is_free = self.workspace.0.claimed.fetch_update(Relaxed, Relaxed, grown).is_ok();
        self.bytes += if is_free { bytes } else { 0 };
        is_free
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.workspace.0.claimed.fetch_sub(self.bytes, Relaxed);
    }
}
