//! A game engine as a child process: lines in and out with deadlines, CPU time, and a sure end.
//!
//! | | Linux | other Unix | Windows |
//! |---|---|---|---|
//! | the engine and its children end with the [`Process`] | yes | yes | yes |
//! | and when our own process is killed | yes | yes | yes |
//! | [`Process::cpu_time`] | yes | `None` | yes |
//!
//! On Unix, killing reaches the engine's process group, so a child that leaves it lives on. The
//! group is not the terminal's: an engine gets no Ctrl-C and cannot prompt for a password.
//!
//! What an engine writes on standard error may hold its secrets. So no error's text has any of it:
//! the last words of an engine that ends unasked go to the log.

mod error;
mod launch;
mod pipes;
mod process;
mod stderr;
#[cfg_attr(unix, path = "system/unix.rs")]
#[cfg_attr(windows, path = "system/windows.rs")]
mod system;

pub use error::{CommandLineError, Ending, LineError, MAX_LINE, StartError};
pub use launch::Launch;
pub use process::Process;

/// The CPU time that all threads of our own process have used, if the system tells.
pub fn own_cpu_time() -> Option<std::time::Duration> {
    cpu_time::ProcessTime::try_now().ok().map(|time| time.as_duration())
}
