//! Both ends of the protocol.

#[cfg(unix)]
mod client;
mod server;
