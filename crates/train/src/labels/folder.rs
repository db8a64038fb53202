//! A folder of labels: `labels.json`, which says how they are made, and one file for each batch.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use sodan_output::{Busy, Lock, Output, Refusal, WriteError};

use crate::labels::format::{self, VERSION};
use crate::labels::{Batch, Error, Source, Teacher};

pub(crate) const MANIFEST: &str = "labels.json";

/// A folder that any number of threads and processes may fill at once.
#[derive(Debug)]
pub struct Folder {
    path: PathBuf,
    source: Source,
    seed: u64,
}

/// What became of a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// It was labelled now.
    Labelled {
        /// How many positions that were.
        positions: usize,
    },
    /// It is there already, or another run is labelling it.
    Skipped,
}

impl Folder {
    /// Makes the folder, or opens one whose labels were made in the same way.
    ///
    /// # Errors
    /// If it holds other files, or labels by another teacher, source or seed.
    pub fn open(path: &Path, teacher: &str, source: Source, seed: u64) -> Result<Self, Error> {
        let wanted =
            json!({ "version": VERSION, "teacher": teacher, "source": source.description(), "seed": seed });
        let manifest = path.join(MANIFEST);
        fs::create_dir_all(path).map_err(Error::io(path))?;
        let _lock = Lock::wait(&path.join(".labels.lock")).map_err(Error::io(path))?;
        let refusal = |path: &Path, reason: String| Err(Error::Content(path.to_owned(), reason));
        match sodan_output::read_within(&manifest, 1).map(|bytes| serde_json::from_slice::<Value>(&bytes)) {
            Ok(Ok(found)) => {
                let mut keys = ["version", "teacher", "source", "seed"].into_iter();
                if let Some(key) = keys.find(|&key| found[key] != wanted[key]) {
                    let (found, wanted) = (&found[key], &wanted[key]);
                    return refusal(
                        path,
                        format!("its labels have the {key} {found}, not {wanted}; name another folder"),
                    );
                }
            }
            Ok(Err(error)) => return refusal(&manifest, format!("it is damaged: {error}")),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(Error::Io(manifest, error)),
            Err(_) if sodan_output::files_under(path).next().is_some() => {
                return refusal(path, "it holds other files than labels; name a new folder".into());
            }
            Err(_) => {
                sodan_output::replace(&manifest, format!("{wanted:#}\n").as_bytes())
                    .map_err(Error::io(&manifest))?;
            }
        }
        Ok(Self { path: path.to_owned(), source, seed })
    }

    /// The file of a batch.
    pub fn file(&self, Batch(batch): Batch) -> PathBuf {
        self.path.join(format!("{:07}.labels", batch + 1))
    }

    /// Labels a batch, unless that is done or being done.
    ///
    /// # Errors
    /// If the teacher fails, or the file cannot be written.
    pub fn label(&self, teacher: &mut dyn Teacher, batch: Batch) -> Result<Progress, Error> {
        let file = self.file(batch);
        if file.exists() {
            return Ok(Progress::Skipped);
        }
        let output = match Output::claim(&file, format::BATCH, None::<&Path>) {
            Err(WriteError { refusal: Refusal::Busy(Busy::Held), .. }) => return Ok(Progress::Skipped),
            // Another run may have finished it between the look and the claim.
            Ok(_) if file.exists() => return Ok(Progress::Skipped),
            output => output?,
        };
        let games = self.source.label(teacher, self.seed, batch)?;
        let positions = games.iter().map(|game| game.labels.len()).sum();
        if positions == 0 && games.len() == Batch::GAMES as usize {
            return Err(Error::Teacher("refused every position of a batch".into()));
        }
        output.write(&format::encode(&games).map_err(Error::io(&file))?)?;
        Ok(Progress::Labelled { positions })
    }
}
