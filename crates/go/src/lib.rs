//! The rules of Go, and a fast board for playouts.
