//! Locks between processes, as files that are there only while they are held.
//!
//! Whoever creates the file holds the lock, and has the system lock it too. So a file that the
//! system has not locked was left by a process that died, and is removed. A file system without
//! locks cannot tell that: there the file's presence alone counts, and a person removes a stale one.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use same_file::Handle;
use tempfile::{NamedTempFile, TempPath};

use crate::shown;

const PULSE: Duration = Duration::from_millis(20);
/// How many pulses [`Lock::wait`] waits for a holder that may be dead.
const PATIENCE: u32 = 500;

/// Held until it is dropped or its process ends.
#[derive(Debug)]
pub struct Lock(pub(crate) NamedTempFile);

/// Why a lock is not to be had.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Busy {
    /// A living process holds it.
    #[error("another run is writing it")]
    Held,
    /// This lock file is on a file system without locks, so its holder may be dead.
    #[error("another run is writing it, or was killed; if none is at work, delete {}", shown(.0))]
    Unsure(PathBuf),
}

impl Lock {
    /// Takes the lock whose file is `path`, if it is free.
    ///
    /// # Errors
    /// If the file cannot be made.
    pub fn attempt(path: &Path) -> io::Result<Result<Self, Busy>> {
        Self::attempt_by(path, File::try_lock)
    }

    /// Waits for a lock that is held only briefly.
    ///
    /// # Errors
    /// If the file cannot be made, or after ten seconds of [`Busy::Unsure`].
    pub fn wait(path: &Path) -> io::Result<Self> {
        let mut doubts = 0;
        loop {
            match Self::attempt(path)? {
                Ok(lock) => return Ok(lock),
                Err(busy) if doubts == PATIENCE => return Err(io::Error::new(ErrorKind::ResourceBusy, busy)),
                Err(Busy::Unsure(_)) => doubts += 1,
                Err(Busy::Held) => {}
            }
            thread::sleep(PULSE);
        }
    }

    fn attempt_by(
        path: &Path,
        try_lock: fn(&File) -> Result<(), TryLockError>,
    ) -> io::Result<Result<Self, Busy>> {
        let path = std::path::absolute(path)?;
        loop {
            let (file, is_new) = match File::create_new(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                    match File::options().write(true).open(&path) {
                        Err(error) if error.kind() == ErrorKind::NotFound && !path.is_symlink() => continue,
                        file => (file?, false),
                    }
                }
                file => (file?, true),
            };
            match try_lock(&file) {
                // Another process takes our new file for a stale one, and is removing it.
                Err(TryLockError::WouldBlock) if is_new => continue,
                Err(TryLockError::WouldBlock) => return Ok(Err(Busy::Held)),
                Err(TryLockError::Error(_)) if !is_new => return Ok(Err(Busy::Unsure(path))),
                _ => {}
            }
            // Its holder may have removed or renamed the file since it was opened.
            if Handle::from_path(&path).ok() != Some(Handle::from_file(file.try_clone()?)?) {
                continue;
            }
            if is_new {
                return Ok(Ok(Self(NamedTempFile::from_parts(file, TempPath::try_from_path(path)?))));
            }
            fs::remove_file(&path)?;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

    use super::*;

    #[test]
    fn a_dead_holders_lock_is_taken_over_only_where_the_system_can_tell() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("lock");
        let without_locks = |_: &File| Err(TryLockError::Error(ErrorKind::Unsupported.into()));
        let held = Lock::attempt_by(&path, without_locks).unwrap().unwrap();
        assert_eq!(Lock::attempt_by(&path, without_locks).unwrap().unwrap_err(), Busy::Unsure(path.clone()));
        drop(held);
        assert!(!path.exists());

        fs::write(&path, "").unwrap();
        assert_eq!(Lock::attempt_by(&path, without_locks).unwrap().unwrap_err(), Busy::Unsure(path.clone()));
        let _held = Lock::attempt(&path).unwrap().unwrap();
        assert_eq!(Lock::attempt(&path).unwrap().unwrap_err(), Busy::Held);
    }

    #[test]
    fn no_two_hold_a_lock_at_once() {
        let (folder, is_held) = (tempfile::tempdir().unwrap(), AtomicBool::new(false));
        let contend = || {
            for _ in 0..2000 {
                if let Ok(_lock) = Lock::attempt(&folder.path().join("lock")).unwrap() {
                    assert!(!is_held.swap(true, SeqCst));
                    thread::yield_now();
                    is_held.store(false, SeqCst);
                }
            }
        };
        thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(contend))));
    }
}
