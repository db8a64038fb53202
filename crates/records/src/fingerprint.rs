//! A hash by which duplicates are found.

use sodan_go::{Color, Game, Move, Symmetry};

/// A hash of the size, the setup stones and the moves that is the same for a game turned or
/// mirrored. Komi, rules and the passes at the end do not count, since copies differ in them.
pub fn fingerprint(game: &Game) -> u64 {
    let last = game.size().lines() - 1;
    let moves = &game.moves()[..game.moves().len() - game.passes()];
    let under = |symmetry: Symmetry| {
        let code = |color: Color, played: Move| {
            let place = played.vertex().map_or(0, |vertex| 1 + symmetry.place(vertex, game.size()));
            (2 * place + color as usize) as u64
        };
        // A sum, because the order of setup stones means nothing.
        let mut hash = mix(!(last as u64));
        for color in Color::ALL {
            for &vertex in &game.setup().stones[color] {
                hash = hash.wrapping_add(mix(code(color, Move::Play(vertex))));
            }
        }
        moves.iter().fold(hash, |hash, &(color, played)| mix(hash ^ code(color, played)))
    };
    Symmetry::ALL.into_iter().map(under).fold(u64::MAX, u64::min)
}

/// MurmurHash3's finaliser, a bijection, after an offset that keeps 0 from being a fixed point.
fn mix(value: u64) -> u64 {
    let stir = |x: u64, factor: u64| (x ^ (x >> 33)).wrapping_mul(factor);
    let x = stir(stir(value.wrapping_add(1), 0xff51_afd7_ed55_8ccd), 0xc4ce_b9fe_1a85_ec53);
    x ^ (x >> 33)
}
