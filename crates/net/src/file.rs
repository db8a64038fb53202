//! A file of nets: a mark, a version, a CRC-32 of the rest, and then in postcard's encoding the notes
//! and each net's shape and parameters. Those are in groups of 16: a step as a little-endian `f32`'s
//! upper half, and then for each a count of steps in 12 bits, two in three bytes.

use std::borrow::Cow;

use crate::buffer::{Buffer, LANES};
use crate::{Net, Shape};

/// What every such file starts with.
pub const MARK: &[u8] = b"SODANNET";
/// The version of the format, which covers the nets' architecture and the meaning of their planes.
const VERSION: u32 = 2;
/// The most nets in one file.
pub const MAX_NETS: usize = 64;

/// No training that has not diverged comes near this.
const LONGEST_STEP: f32 = 0.6;
const GROUP_BYTES: usize = 2 + LANES / 2 * 3;
/// The largest count. With 8 bits a judge's error in the chance of winning is up to a tenth larger.
const MOST: f32 = 2047.0;

const IMPOSSIBLE: Error = Error::Damaged("its nets are impossible");

/// Names and values that say how the nets were made.
pub type Notes = Vec<(String, String)>;

/// The notes, at least one net, and the checksum.
pub type Content<'a> = (Notes, Vec<Packed<'a>>, u32);

/// Why bytes are no file of nets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The mark is missing.
    #[error("it is another kind of file")]
    Foreign,
    /// It has this other version.
    #[error("its format has version {0}; this release reads {VERSION}")]
    Version(u32),
    /// It is cut short or changed.
    #[error("it is damaged: {0}")]
    Damaged(&'static str),
}

/// A net as the file has it, in two fifths of the memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packed<'a>(Shape, Cow<'a, [u8]>);

impl Packed<'_> {
    /// A copy that outlives the file's bytes.
    pub fn into_owned(self) -> Packed<'static> {
        Packed(self.0, self.1.into_owned().into())
    }

    /// The net's shape.
    pub fn shape(&self) -> Shape {
        self.0
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        self.1.len()
    }

    /// The net.
    pub fn unpack(&self) -> Net {
        let mut parameters = Buffer::zeros(self.0.parameters());
        for ([low, high, counts @ ..], group) in self.groups().iter().zip(parameters.chunks_mut(LANES)) {
            let step = step([*low, *high]);
            for (two, &[a, b, c]) in group.as_chunks_mut().0.iter_mut().zip(counts.as_chunks().0) {
                let both = i32::from_le_bytes([0, a, b, c]);
                *two = [both << 12 >> 20, both >> 20].map(|count| step * count as f32);
            }
        }
        Net { shape: self.0, parameters }
    }

    fn is_sound(&self) -> bool {
        self.1.len() == self.0.parameters() / LANES * GROUP_BYTES
            && self.groups().iter().all(|[low, high, ..]| step([*low, *high]).abs() < LONGEST_STEP)
    }

    fn groups(&self) -> &[[u8; GROUP_BYTES]] {
        self.1.as_chunks().0
    }
}

/// The file's bytes.
pub fn encode(notes: &Notes, nets: &[Net]) -> Vec<u8> {
    let nets: Vec<(Shape, Vec<u8>)> =
        nets.iter().map(|net| (net.shape, net.parameters.chunks(LANES).flat_map(pack).collect())).collect();
    let body = postcard::to_stdvec(&(notes, nets)).expect("it is plain data");
    [MARK, &VERSION.to_le_bytes(), &crc32fast::hash(&body).to_le_bytes(), &body].concat()
}

/// Reads a file's bytes.
///
/// # Errors
/// If the bytes are not a whole file of this version.
pub fn decode(bytes: &[u8]) -> Result<Content<'_>, Error> {
    let (checksum, body) = open(bytes)?;
    if crc32fast::hash(body) != checksum {
        return Err(Error::Damaged("its checksum is wrong"));
    }
    skim(bytes).ok().filter(|(_, nets, _)| nets.iter().all(Packed::is_sound)).ok_or(IMPOSSIBLE)
}

/// The same for bytes that are known to [`decode`]. It leaves the parameters unread, so that those in a program's
/// own file take no memory until they are used.
///
/// # Errors
/// If the bytes are not laid out as a file of this version.
pub fn skim(bytes: &[u8]) -> Result<Content<'_>, Error> {
    let (checksum, body) = open(bytes)?;
    let (notes, nets): (Notes, Vec<(Shape, &[u8])>) = postcard::from_bytes(body).map_err(|_| IMPOSSIBLE)?;
    (1..=MAX_NETS).contains(&nets.len()).then_some(()).ok_or(IMPOSSIBLE)?;
    Ok((notes, nets.into_iter().map(|(shape, bytes)| Packed(shape, bytes.into())).collect(), checksum))
}

/// The checksum, and what it is of.
fn open(bytes: &[u8]) -> Result<(u32, &[u8]), Error> {
    let short = Error::Damaged("it is cut short");
    let (version, rest) = bytes.strip_prefix(MARK).ok_or(Error::Foreign)?.split_first_chunk().ok_or(short)?;
    if u32::from_le_bytes(*version) != VERSION {
        return Err(Error::Version(u32::from_le_bytes(*version)));
    }
    rest.split_first_chunk().map(|(checksum, body)| (u32::from_le_bytes(*checksum), body)).ok_or(short)
}

fn pack(group: &[f32]) -> impl Iterator<Item = u8> {
    // In this order a number that is none counts as the largest.
    let most = group.iter().map(|it| it.abs()).max_by(f32::total_cmp).unwrap_or_default();
    let half = ((most / MOST).to_bits().div_ceil(1 << 16) as u16).to_le_bytes();
    let bytes = move |two: &[f32; 2]| {
        let [first, second] = two.map(|it| (it / step(half)).round() as i32 & 0xfff);
        (first | second << 12).to_le_bytes().into_iter().take(3)
    };
    half.into_iter().chain(group.as_chunks().0.iter().flat_map(bytes))
}

fn step([low, high]: [u8; 2]) -> f32 {
    f32::from_le_bytes([0, 0, low, high])
}
