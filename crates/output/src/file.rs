//! Files that are read within a limit, and take the place of an old one only once they are whole.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

const MAX_LINKS: usize = 64;

/// Reads a whole file of at most so many `mebibytes`. A longer one, or an endless device, is refused
/// as soon as it passes them.
///
/// # Errors
/// If the system refuses, or with [`io::ErrorKind::FileTooLarge`].
pub fn read_within(path: &Path, mebibytes: u16) -> io::Result<Vec<u8>> {
    let (mut bytes, limit) = (Vec::new(), u64::from(mebibytes) << 20);
    if File::open(path)?.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        let reason = format!("it is over the limit of {mebibytes} MiB");
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, reason));
    }
    Ok(bytes)
}

/// Writes a file in one step. A link is followed, and stays a link; an old file's permissions are kept.
///
/// # Errors
/// If the path names no regular file that may be written, or the system refuses. An old file is then
/// as it was.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (mut draft, target) = draft_beside(path)?;
    if let Ok(old) = fs::metadata(&target) {
        // Some file systems have no permissions to set.
        let _ = draft.as_file().set_permissions(old.permissions());
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok(draft.persist(target).map(drop)?)
}

/// Finds out, before long work, whether [`replace`] could start. Leaves nothing behind.
///
/// # Errors
/// If no file can be made there.
pub fn check_destination(path: &Path) -> io::Result<()> {
    draft_beside(path).map(drop)
}

/// A temporary file, and the name that it is to take.
fn draft_beside(path: &Path) -> io::Result<(NamedTempFile, PathBuf)> {
    // A link may lead to a file that does not exist yet. One that loops is an error below.
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let target = std::iter::successors(Some(std::path::absolute(path)?), follow).take(MAX_LINKS).last();
    let target = target.expect("the path itself is the first");
    let refusal = match fs::metadata(&target) {
        _ if path.to_string_lossy().ends_with(std::path::is_separator) => "it names a folder",
        Ok(old) if !old.is_file() => "it is not a regular file",
        Ok(old) if old.permissions().readonly() => "it is read-only",
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        _ => {
            let folder = target.parent().unwrap_or(&target);
            // Unlike a plain temporary file, this one gets the permissions of any other new file.
            return Ok((tempfile::Builder::new().make_in(folder, |it| File::create_new(it))?, target));
        }
    };
    Err(io::Error::other(refusal))
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    #[test]
    fn a_file_is_read_up_to_its_limit_and_no_further() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(1 << 20).unwrap();
        assert_eq!(super::read_within(file.path(), 1).unwrap().len(), 1 << 20);
        file.as_file().set_len((1 << 20) + 1).unwrap();
        for path in [file.path(), "/dev/zero".as_ref()] {
            assert_eq!(super::read_within(path, 1).unwrap_err().to_string(), "it is over the limit of 1 MiB");
        }
    }

    #[test]
    fn a_replaced_file_keeps_its_permissions() {
        let file = tempfile::NamedTempFile::new().unwrap();
        for mode in [0o600, 0o664] {
            fs::set_permissions(&file, fs::Permissions::from_mode(mode)).unwrap();
            super::replace(file.path(), b"new").unwrap();
            assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, mode);
        }
    }

    #[test]
    fn links_are_followed_to_old_and_new_files_but_not_in_circles() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        for (link, target) in [("a", "b"), ("b", "file"), ("x", "y"), ("y", "x")] {
            symlink(target, path(link)).unwrap();
        }
        for text in ["new", "newer"] {
            super::replace(&path("a"), text.as_bytes()).unwrap();
            assert_eq!(fs::read_to_string(path("file")).unwrap(), text);
        }
        assert!(super::replace(&path("x"), b"").is_err());
        assert!(["a", "b", "x", "y"].iter().all(|link| path(link).is_symlink()));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 5);
    }
}
