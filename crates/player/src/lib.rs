//! The Sodan council as a Go player.
