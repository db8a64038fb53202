//! Go positions labelled by a teacher engine, and the folder that holds them.
//!
//! A [`Source`] gives games in batches: records, or the [`Teacher`]'s own. A [`Folder`] keeps one file
//! for each batch, so a run can be stopped, resumed and shared out. `docs/labels.md` has the format.

mod error;
mod folder;
mod format;
mod katago;
mod label;
mod self_play;
mod source;

pub use error::Error;
pub(crate) use folder::MANIFEST;
pub use folder::{Folder, Progress};
pub use format::read_batch;
pub use katago::KataGo;
pub use label::{Label, LabelledGame, Teacher};
pub use source::{Batch, Collection, Source};
