//! How the search, without judges and with them, scales with threads, members and playouts.
//!
//! A shared machine's speed drifts, so the two sides of each ratio run in turn, round after round.
//! Two searches that share nothing show what the machine itself gives for a second core. Words on the command line
//! choose the rows that have them all.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::thread;
use std::time::Instant;

use sodan_go::{Game, Size};
use sodan_knowledge::judge::Judges;
use sodan_knowledge::{MemberWeights, Weights};
use sodan_search::{Member, Position, Resources, Search, Settings};

const ROUNDS: usize = 21;

#[derive(Clone, Copy)]
struct Load<'a> {
    judges: Option<&'a Judges>,
    /// That run at once, each with all that follows.
    searches: usize,
    threads: usize,
    members: usize,
    /// Of all members together.
    playouts: u64,
}

/// A function that gives the playouts a second of all the load's searches. Members' playouts differ in cost, so fewer
/// than all take the rounds in turn.
fn timer(weights: &Weights, size: Size, load: Load<'_>) -> impl FnMut() -> f64 {
    let searches = |members| (0..load.searches).map(|_| search_timer(members, size, load)).collect();
    let mut casts: VecDeque<Vec<_>> = weights.members().chunks(load.members).map(searches).collect();
    // The first search of a tree waits for its memory.
    casts.iter_mut().flatten().for_each(|search| _ = search());
    move || {
        casts.rotate_left(1);
        thread::scope(|scope| {
            let running: Vec<_> = casts[0].iter_mut().map(|search| scope.spawn(search)).collect();
            running.into_iter().map(|search| search.join().unwrap()).sum()
        })
    }
}

/// A function that searches the empty board afresh, and gives the playouts a second.
fn search_timer(members: &[MemberWeights], size: Size, load: Load<'_>) -> impl FnMut() -> f64 + Send + use<> {
    let settings = Settings::default();
    let mut judges = load.judges.into_iter().flat_map(Judges::by_member);
    let member = |weights| Member::new(weights, &settings).judging(judges.next());
    let (members, each) = (members.iter().map(member).collect(), load.playouts / load.members as u64);
    let resources =
        Resources { threads: NonZeroUsize::new(load.threads).unwrap(), tree_bytes: 512 << 20, seed: 0 };
    let mut search = Search::new(members, resources).unwrap();
    move || {
        search.forget();
        search.set_position(&Position::from(&Game::new(size)));
        let start = Instant::now();
        search.run(&each);
        search.view().outlook().playouts() as f64 / start.elapsed().as_secs_f64()
    }
}

fn main() {
    let weights = Weights::load("patterns/strong.weights".as_ref()).unwrap();
    let judges = Judges::load("crates/judges/shipped.judges".as_ref()).unwrap();
    println!("playouts a second, as a ratio: the median of {ROUNDS} rounds, and their range");
    for (preset, judges, lines, playouts) in [
        ("playouts", None, 9, 10_000),
        ("playouts", None, 19, 3000),
        ("strong", Some(&judges), 9, 1000),
        ("strong", Some(&judges), 19, 200),
    ] {
        let (size, base) =
            (Size::new(lines).unwrap(), Load { judges, searches: 1, threads: 1, members: 10, playouts });
        for (name, over, under) in [
            ("two threads to one", Load { threads: 2, ..base }, base),
            ("two searches to one", Load { searches: 2, ..base }, base),
            ("ten members to one", base, Load { members: 1, ..base }),
            ("ten times the playouts", Load { playouts: 10 * playouts, ..base }, base),
        ] {
            let row = format!("{preset:8} {lines:2}x{lines:<2} {name:23}");
            if !std::env::args().skip(1).all(|word| word.starts_with("--") || row.contains(&word)) {
                continue;
            }
            let (mut over, mut under) = (timer(&weights, size, over), timer(&weights, size, under));
            let mut ratios = [(); ROUNDS].map(|()| over() / under());
            ratios.sort_by(f64::total_cmp);
            let [least, median, most] = [0, ROUNDS / 2, ROUNDS - 1].map(|rank| ratios[rank]);
            println!("{row} {median:.2} ({least:.2} to {most:.2})");
        }
    }
}
