//! What the other crates share for files, text and pages.
//!
//! | to | use |
//! |---|---|
//! | write a file that the user named | [`Output`], or [`Appender`] for a log |
//! | write a file in a folder that the command owns | [`replace`], and [`sweep`] at the start |
//! | keep a second process out | [`Lock`] |
//! | read | [`read_within`], [`files_under`], [`decode`], [`Lines`] |
//! | show someone else's text | [`one_line`], [`shown`], [`aligned`]; [`page`] and `maud` |

mod appender;
mod chart;
mod draft;
mod kind;
mod lines;
mod lock;
mod output;
mod page;
mod read;
mod text;

pub use appender::Appender;
pub use chart::{Axis, CHART_STYLE, Chart};
pub use draft::{replace, sweep};
pub use kind::Kind;
pub use lines::{Line, Lines};
pub use lock::{Busy, Lock};
pub use output::{Output, Refusal, WriteError, Written, is_stream};
pub use page::{document, page, table};
pub use read::{files_under, read_within};
pub use text::{aligned, decode, one_line, shown};
