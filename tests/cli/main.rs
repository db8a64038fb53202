//! The binaries, tested from outside.

mod analysis;
mod bot;
mod clients;
mod commands;
mod conditions;
mod config;
mod endings;
mod engine;
mod faults;
mod fuzz;
mod gnugo;
mod gtp;
mod judges;
mod kifu;
mod play;
mod queries;
mod records;
mod reported;
mod review;
mod review_files;
mod seats;
mod shogi_member;
mod solve;
mod training;
mod training_files;
mod training_on;

// Their mock engine is a shell script.
#[cfg(unix)]
mod arena;
#[cfg(unix)]
mod experiments;
#[cfg(unix)]
mod labels;
#[cfg(unix)]
mod laboratory;
#[cfg(unix)]
mod matches;
#[cfg(unix)]
mod members;
#[cfg(unix)]
mod outputs;
#[cfg(unix)]
mod reports;
#[cfg(unix)]
mod resuming;
#[cfg(unix)]
mod secrets;
#[cfg(unix)]
mod shogi;

// It finds processes in /proc.
#[cfg(target_os = "linux")]
mod chaos;

// Elsewhere `ulimit -d` caps nothing, or a file with holes takes its whole size.
#[cfg(target_os = "linux")]
mod limits;
