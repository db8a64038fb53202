//! How many generated problems of each size are proved within a second, with a judge's
//! guidance if a file is named: `cargo run --release --example time_proofs [JUDGES]`.

#[path = "../src/tests/problems.rs"]
mod problems;

use std::time::{Duration, Instant};

use sodan_knowledge::judge::Judges;
use sodan_solver::{Fight, Solver};

const PROBLEMS: u64 = 40;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let judges = std::env::args_os().nth(1).map(|path| Judges::load(path.as_ref())).transpose()?;
    let judge = judges.as_ref().map(|it| &it.members()[0]);
    for empty in [6, 8, 10, 12, 14] {
        let mut times = Vec::new();
        for seed in 1000..1000 + PROBLEMS {
            let ((game, target, _), began) = (problems::enclosed(seed, empty), Instant::now());
            let fight = Fight::new(&game, &[target], &|_| 0.0).ok_or("there is no group")?;
            let mut solver =
                Solver::new(&game, game.to_move(), &fight, judge, 1 << 30).ok_or("it is too wide")?;
            let answer = solver.solve(None, &mut || began.elapsed() < Duration::from_secs(1));
            times.extend(answer.filter(|_| fight.is_enclosed()).map(|_| began.elapsed()));
        }
        times.sort();
        let median = times.get(PROBLEMS as usize / 2);
        println!("{empty:2} empty points: {} of {PROBLEMS} proved, median {median:.1?}", times.len());
    }
    Ok(())
}
