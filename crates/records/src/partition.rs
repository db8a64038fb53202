//! A collection, divided into games to learn from and games to measure on.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry::{Occupied, Vacant};
use std::io;

use sodan_go::Game;

use crate::GameTree;
use crate::fingerprint::of_opening;

/// Copies of a game often differ in their last moves, and must not fall on both sides.
const OPENING: usize = 60;
/// One game in so many is for validation.
const SHARE: u64 = 32;

/// Where a game belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part {
    is_validation: bool,
    is_small: bool,
}

impl Part {
    /// It depends on nothing but the game's board, set-up stones and first moves.
    pub fn of(game: &Game) -> Self {
        // The least of eight hashes leans to small numbers, but its low bits do not.
        Self {
            is_validation: of_opening(game, OPENING).is_multiple_of(SHARE),
            is_small: game.size().lines() < 19,
        }
    }

    /// The name of its archive.
    pub fn file_name(self) -> String {
        let purpose = if self.is_validation { "validation" } else { "train" };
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
