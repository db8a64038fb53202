//! The voting layer, on a toy game and a simulated clock.

mod clocks;
mod deliberation;
mod majority;
mod minutes;
mod pacing;
mod queue;
mod rules;
mod toy;
mod worker;
