//! What the other crates share when they write for people: files that are whole or absent, and
//! self-contained pages with charts.

mod chart;
mod file;
mod page;

pub use chart::Chart;
pub use file::{check_destination, replace};
pub use page::{Escaped, Head, Table};
