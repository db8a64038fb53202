//! The voting layer, on a toy game and a simulated clock.

mod deliberation;
mod majority;
mod minutes;
mod outside;
mod rules;
mod toy;
