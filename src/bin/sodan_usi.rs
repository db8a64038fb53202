//! `sodan usi` as a binary of its own, for shogi programs, which cannot pass arguments.

fn main() -> std::process::ExitCode {
    sodan::cli::usi()
}
