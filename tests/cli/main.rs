//! The binaries, tested from outside.

mod records;
mod training;
