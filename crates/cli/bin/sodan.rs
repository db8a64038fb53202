//! The `sodan` binary.

fn main() -> std::process::ExitCode {
    sodan::sodan()
}
