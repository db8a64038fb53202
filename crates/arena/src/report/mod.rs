//! The results of one or more folders, merged, for people and for programs.

mod content;
mod council;
mod csv;
mod figure;
mod gather;
mod members;
mod oracle;
mod page;
mod plot;
mod ratings;
mod row;
mod source;
mod sweeps;
mod table;
mod twogtp;
mod typeset;

pub use self::content::Report;
pub use self::members::Inquiry;
pub use self::oracle::Position;
pub use self::ratings::Anchor;
