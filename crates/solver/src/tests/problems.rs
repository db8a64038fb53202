//! Seeded problems: a corner or a side, walled in by living stones, with random stones inside.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use sodan_go::{Color, Game, Setup, Size, Vertex};

/// A position with so many `empty` points inside Black's wall, White's largest chain, and the points inside.
pub fn enclosed(seed: u64, empty: usize) -> (Game, Vertex, Vec<Vertex>) {
    let mut random = Pcg32::seed_from_u64(seed << 8 | empty as u64);
    std::iter::repeat_with(|| attempt(&mut random, empty)).flatten().next().expect("attempts never end")
}

fn attempt(random: &mut Pcg32, empty: usize) -> Option<(Game, Vertex, Vec<Vertex>)> {
    let (size, left) = (Size::new(13).ok()?, if random.random_bool(0.7) { 0 } else { 2 });
    let (width, height) = (random.random_range(3..8), random.random_range(2..5));
    let is_within = |it: Vertex, margin| {
        (it.column() + margin >= left) && it.column() < left + width + margin && it.row() < height + margin
    };
    let inside: Vec<_> = size.vertices().filter(|&it| is_within(it, 0)).collect();
    let mut setup = Setup::new(size);
    setup.stones[Color::Black].extend(size.vertices().filter(|&it| is_within(it, 1) && !is_within(it, 0)));
    for &point in &inside {
        // White lines the wall, and so has room for eyes.
        let is_rim = size.neighbours(point).any(|next| !is_within(next, 0));
        match (is_rim, random.random_range(0..100)) {
            (true, ..72) | (false, ..10) => setup.stones[Color::White].push(point),
            (true, ..82) | (false, ..22) => setup.stones[Color::Black].push(point),
            _ => {}
        }
    }
    setup.to_move = Color::ALL[random.random_range(0..2)];
    let game = Game::from_setup(setup).ok()?;
    let length =
        |&it: &Vertex| game.board().point(it).map(|it| game.board().chain_length(game.board().chain(it)));
    let target = game.setup().stones[Color::White].iter().copied().max_by_key(length)?;
    let fits =
        inside.iter().filter(|&&it| game.stone(it).is_none()).count() == empty && length(&target) >= Some(3);
    fits.then_some((game, target, inside))
}
