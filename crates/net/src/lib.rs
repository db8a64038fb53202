//! Small residual convolutional nets over square grids, made for one CPU core. It knows no Go.
//!
//! A [`Net`] is a [`Shape`] and its parameters. An [`Evaluator`] runs it on a [`Batch`] of grids. A
//! [`Learner`] also finds its [`Gradient`], which an [`Optimiser`] follows. [`file`] stores nets.
//!
//! Every layer rectifies its input and then maps it affinely:
//!
//! ```text
//! x = conv(planes)
//! x += conv(pool(conv(x)))     for each block; the first does not pool
//! h = dense(x)
//! for each cell:  dense(h)
//! for the grid:   dense(dense(mean h, max h, side * mean h))
//! ```
//!
//! Pooling gives each cell, in the first 16 channels, the maximum over its region, or in every other block over its
//! grid. Convolutions and their gradients are in 16-bit integers, or in 16-bit floats if a learner is given [`Tiles`].
//! Floats are summed in one order whatever the [`Vectors`], so without tiles all processors with a fused multiply-add
//! give the same bits.

mod backward;
mod batch;
mod buffer;
mod direct;
pub mod file;
mod forward;
mod integer;
mod matrix;
mod net;
mod optimiser;
mod pooling;
mod shape;
#[cfg(test)]
mod tests;
mod tiles;
mod vectors;
mod winograd;

pub use backward::{Gradient, Learner, Tape};
pub use batch::{Batch, Cell, Outputs};
pub use forward::{Evaluator, Workspace};
pub use net::Net;
pub use optimiser::Optimiser;
pub use shape::{Shape, ShapeError};
pub use tiles::Tiles;
pub use vectors::Vectors;
