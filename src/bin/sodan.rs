//! The `sodan` binary.

fn main() -> std::process::ExitCode {
    sodan::cli::sodan()
}
