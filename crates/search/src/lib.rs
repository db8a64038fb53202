//! Monte Carlo tree search for Go, by one member or several.
//!
//! A [`Search`] holds the members' trees. Give it a position, let it [`run`](Search::run), and ask
//! for each member's [`ranking`](Search::ranking) of the moves. It casts no vote itself.

mod bench;
mod expand;
mod focus;
mod formula;
mod grove;
mod iteration;
mod member;
mod outlook;
mod params;
mod playout;
mod ranking;
mod root;
mod schedule;
mod scoring;
mod search;
mod stream;
mod tree;
mod worker;

pub use bench::Benchmark;
pub use member::Member;
pub use outlook::Outlook;
pub use params::{Parameter, Preset, Settings, SettingsError};
pub use playout::Rehearsal;
pub use ranking::Line;
pub use search::{Resources, Search, SearchError};

/// Evaluates `$body` with the constant `$stride` set to the narrowest of the three strides for
/// which the search is compiled that holds `$size`.
macro_rules! with_stride {
    ($size:expr, $stride:ident => $body:expr) => {
        match $size.lines() {
            ..=9 => {
                const $stride: usize = 10;
                $body
            }
            10..=13 => {
                const $stride: usize = 14;
                $body
            }
            _ => {
                const $stride: usize = sodan_go::fast::FULL;
                $body
            }
        }
    };
}
use with_stride;
