//! The binaries, tested from outside.

mod engine;
mod gnugo;
mod gtp;
mod records;
mod training;
