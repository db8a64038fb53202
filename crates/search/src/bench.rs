//! The benchmark: reference playouts, by which Go programs' boards are compared, and whole searches.

use std::num::NonZeroU64;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use sodan_go::fast::Board;
use sodan_go::{Color, Game, Size};
use sodan_knowledge::{MemberWeights, Weights};

use crate::stream::Stream;
use crate::{Member, Preset, Resources, Search, SearchError, Settings, with_stride};

const SEED: u64 = 1;

/// Speeds on one thread from the empty board, and a signature of the work done.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Benchmark {
    /// Reference playouts: the sampler of real play with [`MemberWeights::reference`], and scoring.
    pub playouts_per_second: f64,
    /// Their mean length, passes included.
    pub moves_per_playout: f64,
    /// Iterations of the paper preset's search.
    pub search_playouts_per_second: f64,
    /// Iterations of the strong preset's search.
    pub strong_playouts_per_second: f64,
    /// A hash of the results of the reference playouts and the paper preset's search. A change that
    /// keeps it has not changed their play.
    pub signature: u64,
}

impl Benchmark {
    /// Runs about so many `playouts` of each of the three kinds. The searches share them among all
    /// members of each preset's weights.
    ///
    /// # Errors
    /// If the system refuses the memory for the trees.
    pub fn run(
        size: Size,
        playouts: NonZeroU64,
        paper: &Weights,
        strong: &Weights,
    ) -> Result<Self, SearchError> {
        let playouts = playouts.get();
        let (moves, lead, elapsed) = with_stride!(size, S => reference::<S>(size, playouts));
        let (paper, search_playouts_per_second) = search(size, playouts, Preset::Paper, paper)?;
        let (_, strong_playouts_per_second) = search(size, playouts, Preset::Strong, strong)?;

        let lines = (0..paper.members()).flat_map(|member| paper.ranking(member, usize::MAX));
        let results = lines.flat_map(|line| [line.visits, line.value.to_bits().into()]);
        let fnv = |hash: u64, word: u64| (hash ^ word).wrapping_mul(0x100_0000_01b3);
        Ok(Self {
            playouts_per_second: playouts as f64 / elapsed.as_secs_f64(),
            moves_per_playout: moves as f64 / playouts as f64,
            search_playouts_per_second,
            strong_playouts_per_second,
            signature: [moves, lead.cast_unsigned()]
                .into_iter()
                .chain(results)
                .fold(0xcbf2_9ce4_8422_2325, fnv),
        })
    }
}

/// The moves played, the sum of Black's leads, and the time taken.
fn reference<const S: usize>(size: Size, playouts: u64) -> (u64, i64, Duration) {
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
    (moves, lead, start.elapsed())
}

/// The finished search, and its playouts a second.
fn search(
    size: Size,
    playouts: u64,
    preset: Preset,
    weights: &Weights,
) -> Result<(Search, f64), SearchError> {
    let mut settings = Settings::new(preset);
    settings.set("early_stop", "0").expect("the table has this parameter");
    let members: Vec<_> = weights.members().iter().map(|weights| Member::new(weights, &settings)).collect();
    let each = playouts.div_ceil(members.len() as u64);
    let resources = Resources { seed: SEED, tree_bytes: 512 << 20, ..Resources::default() };
    let mut search = Search::new(members, settings, resources)?;
    search.set_position(&Game::new(size), Color::Black, |_| true);
    let start = Instant::now();
    search.run(Some(each), || false, |_| ControlFlow::Continue(()));
    let speed = search.outlook().playouts() as f64 / start.elapsed().as_secs_f64();
    Ok((search, speed))
}
