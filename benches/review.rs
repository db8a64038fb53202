//! How long `sodan review` takes over a game of 250 moves on 19x19, at the default budget and on two threads.
//!
//! The game is level 5's against itself, so it has as many mistakes to look into as a club player's.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

const SODAN: &str = env!("CARGO_BIN_EXE_sodan");

fn main() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    let run = |arguments: &str, input: &str| {
        let mut sodan = Command::new(SODAN);
        sodan.args(arguments.split(' ')).current_dir(&folder).stdin(Stdio::piped()).stdout(Stdio::null());
        let mut child = sodan.spawn()?;
        child.stdin.take().into_iter().try_for_each(|mut it| it.write_all(input.as_bytes()))?;
        child.wait().map(|status| assert!(status.success()))
    };
    let script = "genmove b\ngenmove w\n".repeat(125) + "printsgf game.sgf\n";
    run("--level 5 --playouts 12 --resign 0 --seed 1 --threads 1 --quiet", &script)?;
    let began = Instant::now();
    run("review game.sgf -o game.html --threads 2 --quiet", "")?;
    println!("250 moves in {:.1} s", began.elapsed().as_secs_f64());
    Ok(())
}
