//! Any bytes are weights that write back as they were and can rate moves, or are refused.
#![no_main]

use sodan_go::{Color, Game, Size};
use sodan_knowledge::Weights;

/// The header's length and checksum are made right, or nothing would reach the body's reader.
fn sealed(bytes: &[u8]) -> Option<Vec<u8>> {
    let (header, body) = bytes.split_at_checked(20)?;
    Some(
        [&header[..12], &(body.len() as u32).to_le_bytes(), &crc32fast::hash(body).to_le_bytes(), body]
            .concat(),
    )
}

fn check(bytes: &[u8]) {
    let Ok(weights) = Weights::from_bytes(bytes) else { return };
    assert!(weights.to_bytes() == bytes);
    let mut game = Game::new(Size::new(5).unwrap());
    game.play(Color::Black, "C3".parse().unwrap()).unwrap();
    weights.members()[0].priors(game.board(), |_, strength| assert!(strength.is_finite() && strength > 0.0));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(bytes);
    sealed(bytes).iter().for_each(|sealed| check(sealed));
});
