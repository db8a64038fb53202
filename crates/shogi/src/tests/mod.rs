//! The searcher against slow references, and its training on planted weights.

mod files;
mod learning;
mod moves;
mod search;

use std::sync::{Arc, LazyLock};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rsshogi::board::{Move32List, Position, generate_legal_all_move32};
use rsshogi::types::Move32;

use crate::search::Searcher;
use crate::{Knowledge, Settings, Style, board};

const STYLES: [Style; 3] = [Style::FullWidth, Style::Probability, Style::Narrow];

/// It is a file of version 1, and stays one when the shipped knowledge changes.
static KNOWLEDGE: LazyLock<Arc<Knowledge>> =
    LazyLock::new(|| Arc::new(Knowledge::from_bytes(include_bytes!("version-1.json")).unwrap()));

fn searcher(style: Style) -> Searcher {
    Searcher::new(&KNOWLEDGE, &Settings::of(style), 1, 1 << 20).unwrap()
}

fn parse(text: &str) -> Position {
    board::position(&text.parse().unwrap()).unwrap()
}

fn legal(position: &Position) -> Vec<Move32> {
    let mut moves = Move32List::new();
    generate_legal_all_move32(position, &mut moves);
    moves.as_slice().to_vec()
}

/// The positions of random games that are keen on captures, so that hands fill and kings are hunted.
fn positions(games: u64) -> impl Iterator<Item = Position> {
    (0..games).flat_map(|seed| {
        let mut random = Pcg64::seed_from_u64(seed);
        let next = move |position: &Position| {
            let mut moves = legal(position);
            if random.random_bool(0.4) && moves.iter().any(|&mv| position.is_capture_move32(mv)) {
                moves.retain(|&mv| position.is_capture_move32(mv));
            }
            let mut next = position.clone();
            next.apply_move32(*moves.choose(&mut random)?);
            Some(next)
        };
        std::iter::successors(Some(board::start()), next).take(150)
    })
}
