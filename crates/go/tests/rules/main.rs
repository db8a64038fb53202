//! The rules and the fast board, held against a slow board and worked examples.

mod examples;
mod properties;
mod safety;
mod slow;
mod tactics;
