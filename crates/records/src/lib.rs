//! Go game records in and out of SGF files and archives.
//!
//! [`scan`] streams the games of files, folders and archives as [`Entry`]s, which are cheap to
//! make and can be parsed on any thread. [`read_file`] and [`read_bytes`] are its short forms. A
//! [`Record`] holds a checked game, with a [`Warning`] for any damage or guess; what gives no game
//! is [`Skipped`] with its reason. [`Writer`] goes the other way.
//!
//! ```
//! let record = sodan_records::read_bytes(b"(;SZ[9]KM[6,5];B[ee];W[cc];B[cc])").remove(0)?;
//! assert_eq!(record.game().moves().len(), 2);
//! assert_eq!(record.warnings()[0].move_number(), Some(3));
//! # Ok::<(), sodan_records::Skipped>(())
//! ```

mod census;
mod filter;
mod fingerprint;
mod header;
mod lexer;
mod limits;
mod main_line;
mod point;
mod problem;
mod property;
mod rank;
mod record;
mod replay;
mod scan;
mod split;
mod start;
mod text;
mod unpack;
mod writer;

pub use census::Census;
pub use filter::{Exclusion, Filter};
pub use fingerprint::fingerprint;
pub use problem::{Error, Skipped, Warning};
pub use rank::{Rank, UnknownRank};
pub use record::Record;
pub use scan::{Entry, read_bytes, read_file, scan};
pub use writer::Writer;
