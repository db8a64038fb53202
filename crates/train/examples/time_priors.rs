//! Times the loading of a weights file, and its priors on the positions of game records.
//!
//! Usage: `cargo run --release --example time_priors WEIGHTS GAMES...`

use std::collections::BTreeMap;
use std::error::Error;
use std::hint::black_box;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use sodan_go::fast::Board;
use sodan_go::{Game, Rules};
use sodan_knowledge::{MemberWeights, Weights};

/// Enough for a median.
const GAMES: usize = 300;

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let (file, inputs) = paths.split_first().ok_or("usage: time_priors WEIGHTS GAMES...")?;
    let start = Instant::now();
    let weights = Weights::load(file)?;
    println!("loading: {:.1?}", start.elapsed());

    let mut records = Vec::new();
    sodan_records::scan(inputs, |entry| {
        records.extend(entry.parse());
        if records.len() < GAMES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    let (member, mut times) = (&weights.members()[0], BTreeMap::<_, Vec<_>>::new());
    for record in records {
        let mut game = Game::from_setup(record.game().setup().clone())?;
        game.set_rules(Rules::TrompTaylor);
        for &(color, played) in record.game().moves() {
            times.entry(game.size()).or_default().push(match game.size().lines() {
                ..=9 => time(member, &game.board().restride::<10>()),
                _ => time(member, game.board()),
            });
            game.replay(color, played)?;
        }
    }
    for (size, mut times) in times {
        times.sort_unstable();
        println!("{size}x{size}: a median of {:.1?} in {} positions", times[times.len() / 2], times.len());
    }
    Ok(())
}

fn time<const S: usize>(member: &MemberWeights, board: &Board<S>) -> Duration {
    let (start, mut total) = (Instant::now(), 0.0);
    member.priors(board, |_, strength| total += strength);
    black_box(total);
    start.elapsed()
}
