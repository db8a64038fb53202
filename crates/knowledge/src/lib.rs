//! Features of Go moves, their learned weights, and the weights file.
