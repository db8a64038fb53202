//! A game engine as a child process.
