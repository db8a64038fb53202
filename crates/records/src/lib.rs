//! Go game records in and out of SGF files and archives, and in from the GIB, NGF and UGF of servers.
//!
//! [`scan`] streams the games of files, folders and archives as [`Entry`]s, which are cheap to
//! make and can be parsed on any thread. [`read_file`] and [`read_bytes`] are its short forms. An
//! entry is read in two ways:
//!
//! - A [`Record`] is its main line as a checked game, with its [`Conditions`] (rules and komi) and a
//!   [`Warning`] for any damage. What gives no game is [`Skipped`] with its reason.
//! - A [`GameTree`] is all of it, to be edited and written again.
//!
//! [`Writer`] makes a record of a game that has none.
//!
//! ```
//! let record = sodan_records::read_bytes(b"(;SZ[9]KM[6,5];B[ee];W[cc];B[cc])").remove(0)?;
//! assert_eq!(record.game().moves().len(), 2);
//! assert_eq!(record.warnings()[0].move_number(), Some(3));
//! # Ok::<(), sodan_records::Skipped>(())
//! ```

mod census;
mod conditions;
mod damage;
mod encoding;
mod entry;
mod filter;
mod fingerprint;
mod gzip;
mod header;
mod komi;
mod lexer;
mod limits;
mod main_line;
mod node;
mod parse;
mod partition;
mod point;
mod problems;
mod property;
mod rank;
mod readers;
mod record;
mod replay;
mod rule_names;
mod scan;
mod servers;
mod split;
mod start;
mod tree;
mod unpack;
mod value;
mod writer;

pub use census::Census;
pub use conditions::{Conditions, Source, Stated};
pub use damage::{Error, Skipped, Warning};
pub use entry::Entry;
pub use filter::{Exclusion, Filter};
pub use fingerprint::fingerprint;
pub use node::Node;
pub use partition::{Part, Partition};
pub use problems::Problem;
pub use rank::{Rank, UnknownRank};
pub use record::Record;
pub use rule_names::read as rules_named;
pub use scan::{entries, first_entry, read_bytes, read_file, salvage, scan, scan_bytes};
pub use tree::{GameTree, NodeId};
pub use value::Value;
pub use writer::Writer;
