//! The results of one or more folders, merged, for people and for programs.

mod content;
mod council;
mod csv;
mod figure;
mod gather;
mod members;
mod page;
mod plot;
mod row;
mod table;
mod twogtp;

pub use self::content::Report;
pub use self::members::Inquiry;
