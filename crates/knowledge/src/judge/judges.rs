//! A file of judges, and one judge ready for play.

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use sodan_go::fast::Board;
use sodan_go::{Rules, Size, Symmetry};
use sodan_net::{Batch, Evaluator, Net, Outputs, Shape, Vectors, file};
use sodan_output::{Kind, shown};

use crate::judge::{Field, MemberJudges, Verdict, describe};
use crate::{Checksum, Provenance};

/// The note that lists each net's field. Without it, all serve any position.
const FIELDS: &str = "fields";

/// Why a judges file cannot be loaded.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The system would not read the file.
    #[error("cannot read {path}: {1}", path = shown(.0))]
    Read(PathBuf, io::Error),
    /// The file is foreign, newer or damaged.
    #[error("cannot read judges from {path}: {1}", path = shown(.0))]
    Format(PathBuf, file::Error),
}

/// One member's net. Clones share it.
#[derive(Clone, Debug)]
pub struct Judge(Arc<(file::Packed<'static>, OnceLock<Evaluator>)>, Field);

/// One thread's working memory for any judge.
#[derive(Debug, Default)]
pub struct Workspace(Batch, sodan_net::Workspace, Outputs);

/// The content of a judges file.
#[derive(Clone, Debug)]
pub struct Judges {
    members: Vec<Judge>,
    provenance: Provenance,
    checksum: Checksum,
    copied: usize,
}

impl Judge {
    /// Its parameters.
    pub fn net(&self) -> Net {
        self.0.0.unpack()
    }

    /// Its channels and blocks.
    pub fn shape(&self) -> Shape {
        self.0.0.shape()
    }

    /// The positions that it has specialised in.
    pub fn field(&self) -> Field {
        self.1
    }

    /// What runs it, which is made when it is first needed.
    pub fn evaluator(&self) -> &Evaluator {
        self.0.1.get_or_init(|| Evaluator::new(&self.net(), Vectors::default()))
    }

    /// Its verdict on each of the `boards`, which have one size, as each looks under its symmetry.
    ///
    /// # Panics
    /// If there is no board.
    pub fn consider<'a, 'b, const S: usize>(
        &self,
        boards: impl IntoIterator<Item = (&'b Board<S>, Symmetry)>,
        rules: Rules,
        Workspace(batch, workspace, outputs): &'a mut Workspace,
    ) -> Verdicts<'a> {
        let mut boards = boards.into_iter().peekable();
        let size = boards.peek().expect("there is a board").0.size();
        batch.reset(size.lines());
        let count = boards.map(|(board, symmetry)| describe(board, rules, symmetry, batch.push())).count();
        self.evaluator().run(batch, workspace, outputs);
        Verdicts { outputs, size, boards: 0..count }
    }

    /// The memory that it takes in play.
    pub fn bytes(&self) -> usize {
        self.shape().evaluator_bytes() + self.0.0.bytes()
    }
}

/// What [`Judge::consider`] gives.
pub struct Verdicts<'a> {
    outputs: &'a Outputs,
    size: Size,
    boards: Range<usize>,
}

impl<'a> Iterator for Verdicts<'a> {
    type Item = Verdict<'a>;

    fn next(&mut self) -> Option<Verdict<'a>> {
        self.boards.next().map(|board| Verdict::new(self.outputs.of(board), self.size))
    }
}

/// Whether one is a clone of the other.
impl PartialEq for Judge {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Judges {
    /// The most judges that a file holds.
    pub const MAX_MEMBERS: usize = file::MAX_NETS;
    /// A judges file, as an output. An earlier one is kept.
    pub const FILE: Kind = Kind::new("judges file", |start| start.starts_with(file::MARK)).kept();
    /// So many of the largest nets take 475 MiB.
    const MAX_MEBIBYTES: u16 = 512;

    /// The bytes of a file with these nets.
    pub fn encode(nets: &[Net], provenance: &Provenance) -> Vec<u8> {
        file::encode(&provenance.notes().map(|(name, value)| (name.into(), value.into())).collect(), nets)
    }

    /// Adds the note that gives each net of a file its field.
    pub fn note_fields(provenance: &mut Provenance, fields: &[Field]) {
        provenance.note(FIELDS, fields.iter().map(Field::to_string).collect::<Vec<_>>().join(" "));
    }

    /// Reads the bytes of a judges file.
    ///
    /// # Errors
    /// If they are foreign, newer or damaged.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, file::Error> {
        let judges = Self::new(file::decode(bytes)?, file::Packed::into_owned)?;
        Ok(Self { copied: bytes.len(), ..judges })
    }

    /// The same for bytes that a test has read so. They are neither checked again nor copied.
    ///
    /// # Errors
    /// As for [`from_bytes`](Self::from_bytes).
    pub fn embedded(bytes: &'static [u8]) -> Result<Self, file::Error> {
        Self::new(file::skim(bytes)?, |net| net)
    }

    fn new<'a>(
        (notes, nets, checksum): file::Content<'a>,
        keep: fn(file::Packed<'a>) -> file::Packed<'static>,
    ) -> Result<Self, file::Error> {
        let mut provenance = Provenance::default();
        notes.iter().for_each(|(name, value)| provenance.note(name, value));
        let fields = match notes.iter().find(|(name, _)| name == FIELDS) {
            Some((_, list)) => list.split(' ').map(|it| it.parse().ok()).collect(),
            None => Some(vec![Field::ANY; nets.len()]),
        };
        let fields = fields
            .filter(|it| it.len() == nets.len())
            .ok_or(file::Error::Damaged("its fields are impossible"))?;
        let judge = |(net, field)| Judge(Arc::new((keep(net), OnceLock::new())), field);
        let members = nets.into_iter().zip(fields).map(judge).collect();
        Ok(Self { members, provenance, checksum: Checksum(checksum), copied: 0 })
    }

    /// Reads a judges file.
    ///
    /// # Errors
    /// If it is unreadable, foreign, newer or damaged.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let bytes = sodan_output::read_within(path, Self::MAX_MEBIBYTES)
            .map_err(|it| Error::Read(path.to_owned(), it))?;
        Self::from_bytes(&bytes).map_err(|cause| Error::Format(path.to_owned(), cause))
    }

    /// Each member's judge; never empty.
    pub fn members(&self) -> &[Judge] {
        &self.members
    }

    /// What each member asks, if all sit together.
    pub fn by_member(&self) -> impl Iterator<Item = MemberJudges> + Clone {
        self.members.iter().map(|own| MemberJudges::new(own, &self.members))
    }

    /// The memory that they take before any is in play.
    pub fn bytes(&self) -> usize {
        self.copied
    }

    /// How they were made.
    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    /// The checksum in the file's header.
    pub fn checksum(&self) -> Checksum {
        self.checksum
    }
}
