//! The Go Text Protocol: a server loop and a client.
