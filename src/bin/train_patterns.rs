//! `sodan train-patterns` as a binary of its own.

fn main() -> std::process::ExitCode {
    sodan::cli::train_patterns()
}
