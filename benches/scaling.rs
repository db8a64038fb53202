//! How the search of the preset `playouts` scales with threads, members and playouts.
//!
//! A shared machine's speed drifts, so the two sides of each ratio run in turn, round after round.
//! Two searches that share nothing show what the machine itself gives for a second core.

use std::num::NonZeroUsize;
use std::thread;
use std::time::Instant;

use sodan_go::{Game, Size};
use sodan_knowledge::Weights;
use sodan_search::{Member, Position, Resources, Search, Settings};

const ROUNDS: usize = 21;

#[derive(Clone, Copy)]
struct Load {
    /// That run at once, each with all that follows.
    searches: usize,
    threads: usize,
    members: usize,
    /// Of all members together.
    playouts: u64,
}

/// A function that gives the playouts a second of all the load's searches.
fn timer(weights: &Weights, size: Size, load: Load) -> impl FnMut() -> f64 {
    let mut searches: Vec<_> = (0..load.searches).map(|_| search_timer(weights, size, load)).collect();
    move || {
        thread::scope(|scope| {
            let running: Vec<_> = searches.iter_mut().map(|search| scope.spawn(search)).collect();
            running.into_iter().map(|search| search.join().unwrap()).sum()
        })
    }
}

/// A function that searches the empty board afresh, and gives the playouts a second.
fn search_timer(weights: &Weights, size: Size, load: Load) -> impl FnMut() -> f64 + Send {
    let settings = Settings::default();
    let members = weights.members()[..load.members].iter().map(|it| Member::new(it, &settings)).collect();
    let resources =
        Resources { threads: NonZeroUsize::new(load.threads).unwrap(), tree_bytes: 512 << 20, seed: 0 };
    let mut search = Search::new(members, resources).unwrap();
    move || {
        search.clear();
        search.set_position(&Position::from(&Game::new(size)));
        let start = Instant::now();
        search.run(&(load.playouts / load.members as u64));
        search.view().outlook().playouts() as f64 / start.elapsed().as_secs_f64()
    }
}

fn main() {
    let weights = Weights::load("patterns/strong.weights".as_ref()).unwrap();
    println!("playouts a second, as a ratio: the median of {ROUNDS} rounds, and their range");
    for (lines, playouts) in [(9, 10_000), (19, 3000)] {
        let (size, base) =
            (Size::new(lines).unwrap(), Load { searches: 1, threads: 1, members: 10, playouts });
        for (name, over, under) in [
            ("two threads to one", Load { threads: 2, ..base }, base),
            ("two searches to one", Load { searches: 2, ..base }, base),
            ("ten members to one", base, Load { members: 1, ..base }),
            ("ten times the playouts", Load { playouts: 10 * playouts, ..base }, base),
        ] {
            let (mut over, mut under) = (timer(&weights, size, over), timer(&weights, size, under));
            let mut ratios = [(); ROUNDS].map(|()| over() / under());
            ratios.sort_by(f64::total_cmp);
            let [least, median, most] = [0, ROUNDS / 2, ROUNDS - 1].map(|rank| ratios[rank]);
            println!("{lines:2}x{lines:<2} {name:23} {median:.2} ({least:.2} to {most:.2})");
        }
    }
}
