//! What the other crates share for files and pages: bounded reads, writes that are whole or absent,
//! and self-contained pages with charts.

mod chart;
mod file;
mod page;

pub use chart::Chart;
pub use file::{check_destination, read_within, replace};
pub use page::{Escaped, Head, Table};
