//! Nodes a second on one thread, and a signature that shows whether the search has changed.

use std::sync::Arc;
use std::time::Instant;

use crate::evaluation::mix;
use crate::search::{NoSearcher, Searcher};
use crate::{Knowledge, Settings, Style, board};

const TABLE_BYTES: usize = 16 << 20;

/// One style's figures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Benchmark {
    /// Every position entered counts, those of the quiescence search too.
    pub nodes_per_second: f64,
    /// The mean depth of the last finished iteration, in plies.
    pub depth: f64,
    /// A hash of the moves and values found.
    pub signature: u64,
}

impl Benchmark {
    /// The start, and stages of games that the searcher played, as USI's `position` takes them.
    pub const POSITIONS: [&str; 6] = [
        "startpos",
        "sfen ln1gk1snl/3r2g2/ppp1pp1pp/4sb3/3p5/1P5RP/P1PPPPP2/1B1G5/LNS1KGSNL b 2P 25",
        "sfen 1n2k2nl/1r1sggs2/l1p1pp1p1/1p4p1p/p2p5/1PP1S4/P1N1PPPPP/1R2GK3/L4GSNL b Bpb 31",
        "sfen ln1g1kg+Rl/5s3/ppprpp2p/5b3/4s4/PPPp4P/3SPPP2/1B1G1S3/LN2KG1NL b N2P2p 49",
        "sfen 5k3/2b1ggs2/+Bsp1ppnp1/l2P2p1l/p2S4p/2P6/P3PPPPP/4G1K2/L4GSNL b NRn3pr 57",
        "sfen ln1g1ks1l/3r5/ppp1pp2p/9/4n4/PPP5P/3SPPP2/1G1G1S1G1/LN2K3L b N4PSBprb 73",
    ];

    /// Searches each position afresh for so many nodes.
    ///
    /// # Errors
    /// If `knowledge` lacks the style's models or the system refuses the memory.
    pub fn run(knowledge: &Knowledge, style: Style, mut nodes: u64) -> Result<Self, NoSearcher> {
        let mut searcher = Searcher::new(&Arc::new(knowledge.clone()), &Settings::of(style), 0, TABLE_BYTES)?;
        let (mut searched, mut seconds, mut plies, mut signature) = (0, 0.0, 0, 0);
        for text in Self::POSITIONS {
            let mut position = board::position(&text.parse().expect("it is a position")).expect("it is 9x9");
            searcher.forget();
            let began = Instant::now();
            let finding = searcher.search(&mut position, &mut nodes).expect("it has a move");
            seconds += began.elapsed().as_secs_f64();
            (searched, plies) = (searched + finding.nodes, plies + finding.depth.whole_plies());
            signature =
                mix(signature ^ u64::from(finding.line[0].raw()) << 32 ^ u64::from(finding.value.0 as u32));
        }
        let depth = f64::from(plies) / Self::POSITIONS.len() as f64;
        Ok(Self { nodes_per_second: searched as f64 / seconds, depth, signature })
    }
}
