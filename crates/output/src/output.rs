//! The one way to write to a path that the user named.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::draft::Draft;
use crate::{Busy, Kind, shown, sweep};

/// The sole right to write one file. Claim it before the work, so that a refusal costs nothing.
///
/// It never replaces an input, or a file of another [`Kind`]. The file is whole or absent at every
/// moment, and dropping the claim leaves nothing behind. A device, or a pipe that somebody reads, is
/// written to as it is.
///
/// ```
/// use sodan_output::{Kind, Output};
///
/// const POEM: Kind = Kind::new("poem", |start| start.starts_with(b"O "));
/// let folder = tempfile::tempdir()?;
/// let (prose, ode) = (folder.path().join("prose"), folder.path().join("ode"));
/// std::fs::write(&prose, "It was")?;
/// assert!(Output::claim(&prose, POEM, [&ode]).is_err());
/// println!("{}", Output::claim(&ode, POEM, [&prose])?.write(b"O stone")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Output {
    path: PathBuf,
    kind: Kind,
    sink: Sink,
}

#[derive(Debug)]
enum Sink {
    File(Draft),
    Stream(File),
}

/// Why a file was not written. What was there is as it was.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {refusal}", shown(path))]
pub struct WriteError {
    /// As the user named it.
    pub path: PathBuf,
    /// The cause.
    pub refusal: Refusal,
}

/// The cause of a [`WriteError`].
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    /// The command reads the same file.
    #[error("it is also an input, and is left as it is; name another output")]
    Input,
    /// The file there is not of this kind.
    #[error("it is no {0}, and is left as it is; name another output")]
    Stranger(&'static str),
    /// Somebody else has claimed it.
    #[error(transparent)]
    Busy(#[from] Busy),
    /// The system refused.
    #[error(transparent)]
    System(#[from] io::Error),
}

/// What was written. It shows as `wrote PATH`, and names the earlier file if one was kept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Written {
    /// As the user named it.
    pub path: PathBuf,
    /// Where the file that was there is now.
    pub earlier: Option<PathBuf>,
}

impl Output {
    /// Claims `path` for a command that reads `inputs`.
    ///
    /// # Errors
    /// If it is an input, another kind's file, claimed already, or cannot be written.
    pub fn claim(
        path: &Path,
        kind: Kind,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, WriteError> {
        let claim = || {
            if is_stream(path) {
                return Ok(Sink::Stream(open_stream(path)?));
            }
            check(path, kind, inputs)?;
            let draft = Draft::attempt(path)??;
            sweep(draft.target.parent().unwrap_or(&draft.target));
            Ok(Sink::File(draft))
        };
        Ok(Self { path: path.to_owned(), kind, sink: claim().map_err(WriteError::at(path))? })
    }

    /// The path, as the user named it.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes the whole file.
    ///
    /// # Errors
    /// If the system refuses. A stranger's file that has appeared since the claim is kept beside it.
    pub fn write(self, bytes: &[u8]) -> Result<Written, WriteError> {
        let Self { path, kind, sink } = self;
        let earlier = match sink {
            Sink::Stream(mut stream) => stream.write_all(bytes).map(|()| None),
            Sink::File(draft) => publish(draft, kind, bytes),
        };
        let earlier = earlier.map_err(Refusal::System).map_err(WriteError::at(&path))?;
        // Unless a link led elsewhere, it is named as the user named its successor.
        let earlier = earlier.map(|whole| {
            let beside = path.with_file_name(whole.file_name().unwrap_or_default());
            if std::path::absolute(&beside).is_ok_and(|it| it == whole) { beside } else { whole }
        });
        Ok(Written { path, earlier })
    }
}

pub(crate) fn check(
    path: &Path,
    kind: Kind,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Refusal> {
    // Comparing opens both, which would take from a pipe or wait for it.
    let is_same = |input: &Path| input.is_file() && same_file::is_same_file(path, input).unwrap_or(false);
    if !path.is_file() {
        Ok(())
    } else if inputs.into_iter().any(|input| is_same(input.as_ref())) {
        Err(Refusal::Input)
    } else if !kind.admits(path)? {
        Err(Refusal::Stranger(kind.name))
    } else {
        Ok(())
    }
}

fn publish(mut draft: Draft, kind: Kind, bytes: &[u8]) -> io::Result<Option<PathBuf>> {
    draft.fill(bytes)?;
    let target = &draft.target;
    let length = fs::metadata(target).map_or(0, |old| old.len());
    let is_same = || length == bytes.len() as u64 && fs::read(target).is_ok_and(|old| old == bytes);
    let mut earlier = None;
    if length > 0 && ((kind.is_kept && !is_same()) || !kind.admits(target)?) {
        let named = |number: u32| {
            let stem = target.with_extension(format!("earlier-{number}"));
            stem.with_added_extension(target.extension().unwrap_or_default())
        };
        let free = (1..).map(named).find(|it| it.symlink_metadata().is_err()).expect("numbers never end");
        fs::rename(target, &free)?;
        earlier = Some(free);
    }
    draft.publish().map(|()| earlier)
}

/// Whether `path` is a device or a pipe, which takes one file and has no place beside it.
pub fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}

pub(crate) fn open_stream(path: &Path) -> io::Result<File> {
    // Opening a pipe waits for a reader, unless it is told not to. The probe stays open meanwhile,
    // or the reader would see the end.
    #[cfg(unix)]
    let _probe = {
        use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
        let file_type = fs::metadata(path)?.file_type();
        if !file_type.is_fifo() && !file_type.is_char_device() {
            return Err(io::Error::other("it is neither a file, a pipe nor a terminal"));
        }
        match File::options().write(true).custom_flags(libc::O_NONBLOCK).open(path) {
            Err(_) if file_type.is_fifo() => return Err(io::Error::other("it is a pipe that nobody reads")),
            probe => probe?,
        }
    };
    File::options().append(true).open(path)
}

impl WriteError {
    pub(crate) fn at(path: &Path) -> impl FnOnce(Refusal) -> Self {
        move |refusal| Self { path: path.to_owned(), refusal }
    }
}

impl fmt::Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "wrote {}", shown(&self.path))?;
        self.earlier.iter().try_for_each(|it| write!(f, "; the earlier file is now {}", shown(it)))
    }
}
