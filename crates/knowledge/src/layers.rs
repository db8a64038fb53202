//! Weights files laid over each other: each part comes from the topmost file that holds it.

use std::fmt::Display;

use crate::{Checksum, MemberWeights, Weights};

/// The weights of one file, with what it lacks taken from another.
///
/// A file with the paper's features holds patterns and proximities. One with the full features also
/// holds tactics, replies and a move model, and so leaves nothing to a file under it.
///
/// ```
/// use sodan_knowledge::{Layers, MemberWeights, Provenance, Weights};
///
/// let mine = Weights::new(vec![MemberWeights::reference(); 3], Provenance::default()).unwrap();
/// let shipped = Weights::load("../../patterns/strong.weights".as_ref())?;
/// let layers = Layers::of("mine", &mine).over("shipped", &shipped);
/// assert_eq!(layers.members().len(), 3);
/// assert!(layers.members()[0].move_model().is_some());
/// # Ok::<(), sodan_knowledge::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Layers {
    members: Vec<MemberWeights>,
    top: Source,
    /// The file that gave the tactics, replies and move model, if the top one has none.
    base: Option<Source>,
}

#[derive(Clone, Debug)]
struct Source {
    name: String,
    /// `None` for the flat weights, which are in no file.
    checksum: Option<Checksum>,
    file_length: usize,
}

impl Source {
    fn of(name: impl Display, weights: &Weights) -> Self {
        let name = sodan_output::one_line(name);
        Self { name, checksum: Some(weights.checksum()), file_length: weights.file_length() }
    }

    fn label(&self) -> String {
        format!("{} ({})", self.name, self.checksum())
    }

    fn checksum(&self) -> String {
        self.checksum.map_or("none".into(), |checksum| checksum.to_string())
    }
}

impl Layers {
    /// One file alone. `name` is what [`origins`](Self::origins) calls it.
    pub fn of(name: impl Display, weights: &Weights) -> Self {
        Self { members: weights.members().to_vec(), top: Source::of(name, weights), base: None }
    }

    /// Ten members with the [reference](MemberWeights::reference) weights.
    pub fn flat() -> Self {
        let top = Source { name: "the flat weights".into(), checksum: None, file_length: 0 };
        Self { members: vec![MemberWeights::reference(); 10], top, base: None }
    }

    /// These members, each with what it lacks from one of `base`'s, which are taken in turn.
    #[must_use]
    pub fn over(self, name: impl Display, base: &Weights) -> Self {
        if self.is_full() || base.members()[0].move_model().is_none() {
            return self;
        }
        let pairs = self.members.iter().zip(base.members().iter().cycle());
        let members = pairs.map(|(member, base)| member.over(base)).collect();
        Self { members, top: self.top, base: Some(Source::of(name, base)) }
    }

    /// As many as the top file has; never empty.
    pub fn members(&self) -> &[MemberWeights] {
        &self.members
    }

    /// Whether the members have tactics, replies and a move model.
    pub fn is_full(&self) -> bool {
        self.members[0].move_model().is_some()
    }

    /// The bytes of the files that are in use.
    pub fn file_length(&self) -> usize {
        self.sources().map(|source| source.file_length).sum()
    }

    /// The checksums of the files that are in use, as `TOP` or `TOP over BASE`.
    pub fn checksums(&self) -> String {
        self.sources().map(Source::checksum).collect::<Vec<_>>().join(" over ")
    }

    /// Which part came from which file, in a line.
    pub fn origins(&self) -> String {
        let top = self.top.label();
        match &self.base {
            Some(base) => {
                format!(
                    "patterns and proximities from {top}; tactics, replies and move model from {}",
                    base.label()
                )
            }
            None if self.is_full() => {
                format!("patterns, proximities, tactics, replies and move model from {top}")
            }
            None => format!("patterns and proximities from {top}"),
        }
    }

    fn sources(&self) -> impl Iterator<Item = &Source> {
        [&self.top].into_iter().chain(&self.base)
    }
}
