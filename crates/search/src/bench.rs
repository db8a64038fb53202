//! The benchmark: reference playouts, by which Go programs' boards are compared, and whole searches.

use std::num::NonZeroU64;
use std::time::Instant;

use sodan_go::fast::Board;
use sodan_go::{Game, Size};
use sodan_knowledge::MemberWeights;

use crate::stream::Stream;
use crate::{Member, Position, Preset, Resources, Search, SearchError, Settings, with_stride};

const SEED: u64 = 1;

/// Work done on one thread from the empty board.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    /// Its speed.
    pub playouts_per_second: f64,
    /// Its results. Those of reference playouts are their moves, passes included, and Black's leads.
    pub results: Vec<u64>,
}

impl Sample {
    /// A hash of the samples' results. A change that keeps it has not changed their play.
    pub fn signature<'a>(samples: impl IntoIterator<Item = &'a Self>) -> u64 {
        let fnv = |hash: u64, word: &u64| (hash ^ word).wrapping_mul(0x100_0000_01b3);
        samples.into_iter().flat_map(|sample| &sample.results).fold(0xcbf2_9ce4_8422_2325, fnv)
    }
}

/// The sampler of real play with [`MemberWeights::reference`], and scoring.
pub fn reference_playouts(size: Size, playouts: NonZeroU64) -> Sample {
    with_stride!(size, S => reference::<S>(size, playouts.get()))
}

fn reference<const S: usize>(size: Size, playouts: u64) -> Sample {
    let member = Member::new(&MemberWeights::reference(), &Settings::new(Preset::Paper));
    let policy = member.policy(size);
    let empty = Board::<S>::new(size);
    let mut stream = Stream::new(SEED, 0, 0);
    let (mut moves, mut lead) = (0, 0);
    let start = Instant::now();
    for _ in 0..playouts {
        let mut board = empty.clone();
        moves += policy.play_out(&mut board, &mut stream, |_, _| {}) as u64;
        lead += i64::from(board.playout_lead());
    }
    Sample {
        playouts_per_second: playouts as f64 / start.elapsed().as_secs_f64(),
        results: vec![moves, lead.cast_unsigned()],
    }
}

/// A search in which the `members` share about so many playouts.
///
/// # Errors
/// If there are no members, or the system refuses the memory for the trees.
pub fn time_search(size: Size, playouts: NonZeroU64, members: Vec<Member>) -> Result<Sample, SearchError> {
    let each = playouts.get().div_ceil(members.len().max(1) as u64);
    let mut search =
        Search::new(members, Resources { seed: SEED, tree_bytes: 512 << 20, ..Resources::default() })?;
    search.set_position(&Position::from(&Game::new(size)));
    let start = Instant::now();
    search.run(&each);
    let playouts_per_second = search.view().outlook().playouts() as f64 / start.elapsed().as_secs_f64();
    let lines = search.view().rankings(usize::MAX, |_| true).into_iter().flatten();
    Ok(Sample {
        playouts_per_second,
        results: lines.flat_map(|line| [line.visits, line.value.to_bits().into()]).collect(),
    })
}
