//! The reference playouts, by which Go programs' boards are compared.

use std::time::{Duration, Instant};

use sodan_go::Size;
use sodan_go::fast::Board;
use sodan_knowledge::MemberWeights;

use crate::playout::{Table, play_out};
use crate::stream::Stream;
use crate::with_stride;

/// What a run of reference playouts came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReferenceRun {
    /// The moves played, passes included.
    pub moves: u64,
    /// The sum of Black's leads, before komi.
    pub lead: i64,
    /// The time that the playouts took.
    pub elapsed: Duration,
}

/// Plays and scores playouts from the empty board on this thread, through the sampler of real play,
/// with [`MemberWeights::reference`] loaded.
pub fn reference_playouts(size: Size, playouts: u64, seed: u64) -> ReferenceRun {
    with_stride!(size, S => run::<S>(size, playouts, seed))
}

fn run<const S: usize>(size: Size, playouts: u64, seed: u64) -> ReferenceRun {
    let table = Table::new(&MemberWeights::reference());
    let empty = Board::<S>::new(size);
    let mut stream = Stream::new(seed, 0, 0);
    let (mut moves, mut lead) = (0, 0);
    let start = Instant::now();
    for _ in 0..playouts {
        let mut board = empty.clone();
        moves += play_out(&mut board, &table, &mut stream, |_, _| {}) as u64;
        lead += i64::from(board.playout_lead());
    }
    ReferenceRun { moves, lead, elapsed: start.elapsed() }
}
