//! The rules, and the council over USI.

mod rules;

// Their mock engine is a shell script.
#[cfg(unix)]
mod council;
#[cfg(unix)]
mod faults;
#[cfg(unix)]
mod table;
