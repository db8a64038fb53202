//! Our rules against GNU Go's.

use std::collections::BTreeSet;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use sodan_go::{Game, Move, Rules, Size, Vertex};

use crate::gtp::Engine;

fn vertices(reply: &str) -> Vec<Vertex> {
    let sorted: BTreeSet<_> = reply.split_whitespace().map(|name| name.parse().unwrap()).collect();
    sorted.into_iter().collect()
}

#[test]
#[ignore = "needs gnugo"]
fn the_legal_moves_are_gnu_gos_throughout_random_games() {
    let mut rng = Pcg32::seed_from_u64(1);
    for (rules, flag) in [(Rules::Chinese, "--positional-superko"), (Rules::Japanese, "--simple-ko")] {
        let mut gnugo = Engine::start("gnugo", &format!("--mode gtp {flag}"));
        for lines in [2, 3, 3, 3, 4, 4, 5, 5, 7, 9, 9, 13, 19] {
            let mut game = Game::new(Size::new(lines).unwrap());
            game.set_rules(rules);
            gnugo.ask(&format!("boardsize {lines} / clear_board"));
            for _ in 0..450 {
                let color = game.to_move();
                let is_legal = |&vertex: &Vertex| game.check(color, Move::Play(vertex)).is_ok();
                let legal: Vec<_> = game.size().vertices().filter(is_legal).collect();
                assert_eq!(legal, vertices(&gnugo.ask(&format!("all_legal {color}"))), "{rules}\n{game}");
                let chosen = legal.choose(&mut rng).filter(|_| rng.random_ratio(29, 30));
                let played = chosen.map_or(Move::Pass, |&vertex| Move::Play(vertex));
                game.play(color, played).unwrap();
                let captures = gnugo.ask(&format!("play {color} {played} / captures {color}"));
                assert_eq!(captures, game.prisoners(color).to_string());
            }
        }
    }
}

#[test]
#[ignore = "needs gnugo"]
fn fixed_handicaps_are_gnu_gos() {
    let mut gnugo = Engine::start("gnugo", "--mode gtp");
    for size in (7..=19).map(|lines| Size::new(lines).unwrap()) {
        for stones in 2..=size.max_fixed_handicap() {
            let mut ours = size.fixed_handicap(stones).unwrap();
            ours.sort();
            let theirs = gnugo.ask(&format!("boardsize {size} / clear_board / fixed_handicap {stones}"));
            assert_eq!(ours, vertices(&theirs), "{stones} stones on {size}");
        }
    }
}
