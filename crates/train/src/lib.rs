//! Learns the weights of Go move features from game records.
