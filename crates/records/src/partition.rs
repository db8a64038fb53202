//! A collection, divided into games to learn from and games to measure on.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry::{Occupied, Vacant};
use std::io;

use sha2::{Digest, Sha256};
use sodan_go::Size;

use crate::GameTree;

/// Copies of a game often differ in their last moves, and must not fall on both sides.
const OPENING: usize = 60;
/// The most lines of a small board.
const SMALL: usize = 13;

/// Where a game belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part {
    purpose: Purpose,
    is_small: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Purpose {
    Train,
    Validation,
    Test,
}

impl Part {
    /// It depends on nothing but the board and the first moves, as they are written. The shipped weights'
    /// bytes depend on it.
    pub fn of(record: &GameTree, size: Size) -> Self {
        let properties = record.line(GameTree::ROOT).flat_map(|node| record[node].properties());
        let moves = properties.filter(|(name, _)| ["B", "W"].contains(name));
        let moves = moves.filter_map(|(name, values)| Some(format!("{name}{}", values.first()?.text())));
        let digest = Sha256::digest(moves.take(OPENING).collect::<String>());
        let lot = u32::from_be_bytes([digest[0], digest[1], digest[2], digest[3]]) % 1000;
        // In thousandths, for each of the two parts that are held back. Other boards are too rare to measure on.
        let share = match size.lines() {
            19 => 30,
            9 | 13 => 80,
            _ => 0,
        };
        let purpose = match lot.checked_div(share) {
            Some(0) => Purpose::Test,
            Some(1) => Purpose::Validation,
            _ => Purpose::Train,
        };
        Self { purpose, is_small: size.lines() <= SMALL }
    }

    /// The name of its archive.
    pub fn file_name(self) -> String {
        let purpose = match self.purpose {
            Purpose::Train => "train",
            Purpose::Validation => "validation",
            Purpose::Test => "test",
        };
        format!("{purpose}-{}.tar.zst", if self.is_small { "small-boards" } else { "19x19" })
    }
}

type Archive = tar::Builder<zstd::Encoder<'static, Vec<u8>>>;

/// The parts' archives, while they are filled. The same games in the same order give the same bytes.
#[derive(Default)]
pub struct Partition(BTreeMap<Part, (usize, Archive)>);

impl Partition {
    /// Adds a record, as a member that is named by its number.
    ///
    /// # Errors
    /// If it cannot be compressed.
    pub fn add(&mut self, part: Part, record: &GameTree) -> io::Result<()> {
        let (games, archive) = match self.0.entry(part) {
            Occupied(it) => it.into_mut(),
            Vacant(it) => it.insert((0, tar::Builder::new(zstd::Encoder::new(Vec::new(), 0)?))),
        };
        *games += 1;
        let (text, mut header) = (record.to_string(), tar::Header::new_gnu());
        header.set_size(text.len() as u64);
        header.set_mode(0o644);
        archive.append_data(&mut header, format!("{games:06}.sgf"), text.as_bytes())
    }

    /// Each part that has games, with their number and its archive.
    ///
    /// # Errors
    /// As for [`add`](Self::add).
    pub fn finish(self) -> io::Result<Vec<(Part, usize, Vec<u8>)>> {
        let finish = |(part, (games, archive)): (Part, (usize, Archive))| {
            Ok((part, games, archive.into_inner()?.finish()?))
        };
        self.0.into_iter().map(finish).collect()
    }
}
