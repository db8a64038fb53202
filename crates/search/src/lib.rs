//! Monte Carlo tree search for Go.
