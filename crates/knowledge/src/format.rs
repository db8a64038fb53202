//! The bytes of a weights file, as docs/training.md lays them out.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use crate::member::TACTICAL_WEIGHTS;
use crate::moves::{Level, MoveModel, Vocabulary};
use crate::{MemberWeights, Pattern, Provenance, Proximity, Replies, Reply, Tactic};

pub(crate) const MAGIC: &[u8; 8] = b"SODANWTS";
pub(crate) const MAX_MEMBERS: usize = 256;
/// Weights with the paper's features are written in version 1, which every release reads.
const VERSION: u32 = 2;
/// The magic, the version, the body's length and the body's checksum.
pub(crate) const HEADER_BYTES: usize = 20;
/// Many times what the most members and the longest provenance take.
pub(crate) const MAX_MEBIBYTES: u16 = 64;
const MAX_BYTES: usize = (MAX_MEBIBYTES as usize) << 20;
const MAX_NOTES: usize = 256;

/// Why some bytes are no weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FormatError {
    /// They do not start as a weights file does.
    #[error("not a Sodan weights file (a foreign format)")]
    Foreign,
    /// They are in a later version of the format, the one given.
    #[error("the weights file has format version {0}, newer than this program's {VERSION}; upgrade Sodan")]
    Newer(u32),
    /// They are a weights file with this fault.
    #[error("the weights file is damaged: {0}")]
    Damaged(&'static str),
}

use FormatError::Damaged;

const CUT_SHORT: FormatError = Damaged("it is cut short");

/// The CRC-32 of a file's body, which names a set of weights in logs and results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Checksum(pub(crate) u32);

impl Checksum {
    pub(crate) fn of(body: &[u8]) -> Self {
        Self(crc32fast::hash(body))
    }
}

/// Eight hexadecimal digits.
impl fmt::Display for Checksum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:08x}", self.0)
    }
}

pub(crate) fn encode_body(members: &[MemberWeights], provenance: &Provenance) -> Vec<u8> {
    let count = |count: usize| (count as u32).to_le_bytes();
    let mut body = count(provenance.notes().count()).to_vec();
    for text in provenance.notes().flat_map(|(name, value)| [name, value]) {
        body.extend(count(text.len()));
        body.extend(text.bytes());
    }
    body.extend(count(members.len()));
    body.extend(members.iter().flat_map(MemberWeights::values).flat_map(f32::to_le_bytes));
    if let Some(model) = members.first().and_then(MemberWeights::move_model) {
        let (table_bits, buckets) = model.vocabulary().parts();
        body.extend([table_bits.to_le_bytes(), count(buckets.len())].as_flattened());
        body.extend(buckets.as_flattened().iter().flat_map(|tag| tag.to_le_bytes()));
        let accents = members.iter().flat_map(|member| Pattern::all().map(|pattern| member.accent(pattern)));
        let replies = members[0].replies().levels().iter().copied();
        body.extend(model.levels().iter().copied().chain(accents).chain(replies).map(|level| level.0 as u8));
    }
    body
}

/// Whether a file with this body and these members and notes is within the limits of [`decode`].
pub(crate) fn fits(body: &[u8], members: usize, notes: usize) -> bool {
    HEADER_BYTES + body.len() <= MAX_BYTES && (1..=MAX_MEMBERS).contains(&members) && notes <= MAX_NOTES
}

pub(crate) fn with_header(body: &[u8], members: &[MemberWeights]) -> Vec<u8> {
    let version = if members[0].move_model().is_some() { VERSION } else { 1 };
    let numbers = [version, body.len() as u32, Checksum::of(body).0].map(u32::to_le_bytes);
    [MAGIC, numbers.as_flattened(), body].concat()
}

pub(crate) fn decode(bytes: &[u8]) -> Result<(Vec<MemberWeights>, Provenance, Checksum), FormatError> {
    let (version, checksum, mut body) = checked_body(bytes)?;
    let mut provenance = Provenance::default();
    for _ in 0..body.count(MAX_NOTES, "it has too many notes")? {
        provenance.note(body.text()?, body.text()?);
    }
    let members = body.count(MAX_MEMBERS, "it has too many members")?;
    if members == 0 {
        return Err(Damaged("it has no members"));
    }
    let mut members = (0..members).map(|_| body.member(version)).collect::<Result<Vec<_>, _>>()?;
    if version > 1 {
        let model = Arc::new(body.move_model()?);
        for member in &mut members {
            let accents = body.levels(Pattern::COUNT)?;
            *member = member.clone().with_move_model(model.clone(), |pattern| accents[pattern.index()]);
        }
        let levels = body.levels(Reply::COUNT)?;
        let replies = Replies::from_fn(|reply| levels[reply.index()]);
        members = members.into_iter().map(|member| member.with_replies(replies.clone())).collect();
    }
    if !body.0.is_empty() {
        return Err(Damaged("bytes follow the last member"));
    }
    Ok((members, provenance, checksum))
}

fn checked_body(bytes: &[u8]) -> Result<(u32, Checksum, Reader<'_>), FormatError> {
    let mut rest = match bytes.strip_prefix(MAGIC) {
        Some(rest) => Reader(rest),
        None if bytes.is_empty() => return Err(Damaged("it is empty")),
        None if MAGIC.starts_with(bytes) => return Err(CUT_SHORT),
        None => return Err(FormatError::Foreign),
    };
    let version = match rest.number()? {
        0 => return Err(Damaged("its format version is 0")),
        known @ ..=VERSION => known,
        newer => return Err(FormatError::Newer(newer)),
    };
    let length = rest.count(MAX_BYTES - HEADER_BYTES, "its length is over the limit of 64 MiB")?;
    let checksum = Checksum(rest.number()?);
    match rest.0.len().cmp(&length) {
        Ordering::Less => Err(CUT_SHORT),
        Ordering::Greater => Err(Damaged("it is longer than its header says")),
        Ordering::Equal if Checksum::of(rest.0) != checksum => Err(Damaged("its checksum does not match")),
        Ordering::Equal => Ok((version, checksum, rest)),
    }
}

/// The bytes that are still to be read.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8], FormatError> {
        self.0.split_off(..length).ok_or(CUT_SHORT)
    }

    fn number(&mut self) -> Result<u32, FormatError> {
        Ok(u32::from_le_bytes(self.take(4)?.try_into().expect("four bytes were taken")))
    }

    fn count(&mut self, limit: usize, fault: &'static str) -> Result<usize, FormatError> {
        Some(self.number()? as usize).filter(|&count| count <= limit).ok_or(Damaged(fault))
    }

    fn text(&mut self) -> Result<&'a str, FormatError> {
        let length = self.number()? as usize;
        str::from_utf8(self.take(length)?).map_err(|_| Damaged("a note is not UTF-8"))
    }

    fn levels(&mut self, count: usize) -> Result<Box<[Level]>, FormatError> {
        Ok(self.take(count)?.iter().map(|&byte| Level(byte as i8)).collect())
    }

    fn move_model(&mut self) -> Result<MoveModel, FormatError> {
        const WRONG_SIZE: &str = "a table of the move model has an impossible size";
        let (table_bits, buckets) = (self.number()?, self.count(Vocabulary::MAX_BUCKETS, WRONG_SIZE)?);
        let (tags, _) = self.take(16 * buckets)?.as_chunks::<2>();
        let bucket = |tags: &[[u8; 2]; 8]| std::array::from_fn(|slot| u16::from_le_bytes(tags[slot]));
        let buckets = tags.as_chunks().0.iter().map(bucket).collect();
        let vocabulary = Vocabulary::new(table_bits, buckets).ok_or(Damaged(WRONG_SIZE))?;
        let levels = self.levels(vocabulary.features())?;
        MoveModel::new(vocabulary, levels).ok_or(Damaged("the move model has a weight for no feature"))
    }

    fn member(&mut self, version: u32) -> Result<MemberWeights, FormatError> {
        let (patterns, _) = self.take(4 * Pattern::COUNT)?.as_chunks();
        let (proximities, _) = self.take(4 * Proximity::ALL.len())?.as_chunks();
        let mut member = MemberWeights::from_fn(
            |pattern| f32::from_le_bytes(patterns[pattern.index()]),
            |proximity| f32::from_le_bytes(proximities[proximity as usize]),
        );
        if version > 1 {
            let (tactical, _) = self.take(4 * TACTICAL_WEIGHTS)?.as_chunks();
            let weight = |place: usize| f32::from_le_bytes(tactical[place]);
            member = member.and_then(|member| {
                member.with_tactics(
                    |tactic| weight(tactic as usize),
                    |kind| weight(Tactic::ALL.len() + kind as usize),
                )
            });
        }
        member.ok_or(Damaged("a weight is not a number from 1e-9 to 1e9"))
    }
}
