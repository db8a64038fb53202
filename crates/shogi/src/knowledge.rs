//! The file of all that the searcher has learned.

use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sodan_output::{Kind, decode, shown};

use crate::evaluation::{self, Evaluation};
use crate::probability::{self, Models};

const FORMAT: &str = "sodan-shogi";
const VERSION: u32 = 1;
/// A hundred times what a file takes.
const MAX_MEBIBYTES: u16 = 4;

/// The evaluation's weights and, once they are trained, the probability models.
#[derive(Clone, Debug, PartialEq)]
pub struct Knowledge {
    /// Each training that went into it.
    pub(crate) provenance: Vec<String>,
    pub(crate) evaluation: Evaluation,
    pub(crate) models: Option<Models>,
}

/// What every version of the file has.
#[derive(Serialize, Deserialize)]
struct Label {
    format: String,
    version: u32,
}

/// The file, before it is checked.
#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(flatten)]
    label: Label,
    provenance: Vec<String>,
    evaluation: Evaluation,
    models: Option<Models>,
}

/// Why a knowledge file cannot be loaded.
#[derive(Debug, thiserror::Error)]
pub enum KnowledgeError {
    /// The system would not read the file.
    #[error("cannot read {path}: {1}", path = shown(.0))]
    Read(PathBuf, io::Error),
    /// This file has this fault.
    #[error("{path}: {1}", path = shown(.0))]
    In(PathBuf, Box<KnowledgeError>),
    /// It is in this later version of the format.
    #[error("the shogi knowledge file has format version {0}, and this program reads {VERSION}")]
    Version(u32),
    /// It is foreign or damaged, in this way.
    #[error("not a sound shogi knowledge file: {0}")]
    Unsound(String),
}

/// It counts material, and has no probability models.
impl Default for Knowledge {
    fn default() -> Self {
        Self { provenance: Vec::new(), evaluation: Evaluation::material(), models: None }
    }
}

impl Knowledge {
    /// A knowledge file, as an output.
    pub const FILE: Kind = Kind::new("shogi knowledge file", |bytes| {
        serde_json::from_str::<Label>(&decode(bytes)).is_ok_and(|label| label.format == FORMAT)
    })
    .judged_by_mebibytes(MAX_MEBIBYTES);

    /// Reads the bytes of a file.
    ///
    /// # Errors
    /// If they are foreign, newer or damaged.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, KnowledgeError> {
        let unsound = |reason: &dyn ToString| KnowledgeError::Unsound(reason.to_string());
        let require = |holds: bool, reason: &str| if holds { Ok(()) } else { Err(unsound(&reason)) };
        require(bytes.len() <= usize::from(MAX_MEBIBYTES) << 20, "it is over the limit of 4 MiB")?;
        let text = decode(bytes);
        let label: Label = serde_json::from_str(&text).map_err(|error| unsound(&error))?;
        require(label.format == FORMAT, "it names another format")?;
        if label.version != VERSION {
            return Err(KnowledgeError::Version(label.version));
        }
        let Stored { provenance, evaluation, models, .. } =
            serde_json::from_str(&text).map_err(|error| unsound(&error))?;
        let knowledge = Self { provenance, evaluation, models };
        require(
            knowledge.evaluation.0.len() == evaluation::features::COUNT,
            "the evaluation has the wrong length",
        )?;
        for model in knowledge.models.iter().flat_map(Models::all) {
            require(model.len() == probability::features::COUNT, "a model has the wrong length")?;
            require(model.iter().all(|weight| weight.abs() <= 100.0), "a model's weight is beyond 100")?;
        }
        Ok(knowledge)
    }

    /// Reads a file.
    ///
    /// # Errors
    /// If it is unreadable, foreign, newer or damaged.
    pub fn load(path: &Path) -> Result<Self, KnowledgeError> {
        let read = sodan_output::read_within(path, MAX_MEBIBYTES);
        let bytes = read.map_err(|cause| KnowledgeError::Read(path.to_owned(), cause))?;
        Self::from_bytes(&bytes).map_err(|cause| KnowledgeError::In(path.to_owned(), Box::new(cause)))
    }

    /// The bytes of its file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (Self { provenance, evaluation, models }, label) =
            (self.clone(), Label { format: FORMAT.into(), version: VERSION });
        let text = serde_json::to_string(&Stored { label, provenance, evaluation, models });
        (text.expect("it is plain data") + "\n").into_bytes()
    }

    /// The CRC-32 of [those bytes](Self::to_bytes) in eight hexadecimal digits, which names it in logs.
    /// It is not stored, and stays the same when an editor lays the file out anew.
    pub fn checksum(&self) -> String {
        format!("{:08x}", crc32fast::hash(&self.to_bytes()))
    }
}
