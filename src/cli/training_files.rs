//! The files that a training writes.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use sodan_output::{Kind, Output, is_stream};
use sodan_train::{Report, Training};

pub struct Outputs {
    pub result: Output,
    pub report: Option<Output>,
    /// The claim on the result keeps a second training from it.
    pub checkpoint: Option<PathBuf>,
}

impl Outputs {
    /// What a training goes on from is not among its `inputs`: it may be the result, which is then kept.
    pub fn claim(
        result: &Path,
        kind: Kind,
        report: Option<&Path>,
        inputs: [&[PathBuf]; 2],
    ) -> anyhow::Result<Self> {
        let checkpoint = (!is_stream(result)).then(|| result.with_added_extension("resume"));
        let place = |path: &Path| {
            let path = std::path::absolute(path).ok()?;
            path.canonicalize()
                .ok()
                .or_else(|| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
        };
        if let Some(report) = report.filter(|it| !is_stream(it)).and_then(place) {
            let clashes = checkpoint
                .as_deref()
                .into_iter()
                .chain([result])
                .any(|it| place(it).as_ref() == Some(&report));
            ensure!(!clashes, "the report, the result and its checkpoint need a file each");
        }
        let claim = |path, kind| Output::claim(path, kind, inputs.into_iter().flatten());
        let result = claim(result, kind)?;
        let report = report.map(|path| claim(path, Report::FILE)).transpose()?;
        checkpoint.as_deref().map(|path| claim(path, Training::CHECKPOINT)).transpose()?;
        Ok(Self { result, report, checkpoint })
    }
}
