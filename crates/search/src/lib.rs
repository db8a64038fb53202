//! Monte Carlo tree search for Go, by one member or several.
//!
//! A [`Search`] holds the members' trees. Give it a position, let it [`run`](Search::run), and ask
//! its [`View`] for each member's ranking of the moves. It casts no vote itself.

mod bench;
mod count;
mod expand;
mod finals;
mod focus;
mod formula;
mod iteration;
mod judged;
mod member;
mod outlook;
mod params;
mod playout;
mod position;
mod root;
mod schedule;
mod scoring;
mod search;
mod start;
mod stream;
mod supervisor;
mod team;
mod tree;
mod turns;
mod view;
mod worker;

pub use bench::{Sample, reference_playouts, time_search};
pub use member::Member;
pub use outlook::Outlook;
pub use params::{Preset, Settings, SettingsError, Value, by_size};
pub use playout::Rehearsal;
pub use position::{Fence, Position};
pub use search::{Resources, Search, SearchError, priors};
pub use supervisor::Supervisor;
pub use view::{Line, View};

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
