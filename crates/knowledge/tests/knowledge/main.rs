//! The crate's tests, in one binary.

mod features;
mod file;
mod layers;
mod priors;
