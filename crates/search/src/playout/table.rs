//! A member's weights as integers, in a table that a point's code indexes directly.

use std::sync::LazyLock;

use sodan_go::fast::Code;
use sodan_go::{ByColor, Color};
use sodan_knowledge::{MemberWeights, Pattern, Proximity};

use crate::params::Params;

/// A weight for each colour, or a sum of such, in the halves of one word: one addition serves both.
///
/// A difference may borrow from the upper half, and adding it to a sum pays that back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Pair(u64);

impl Pair {
    #[inline]
    pub fn of(self, color: Color) -> u32 {
        (self.0 >> (32 * color as u32)) as u32
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }

    #[inline]
    pub fn minus(self, other: Self) -> Self {
        Self(self.0.wrapping_sub(other.0))
    }
}

/// Every code, with the pattern that each colour sees there if a playout may play it.
static PLAYABLE: LazyLock<Vec<(Code, ByColor<Option<Pattern>>)>> = LazyLock::new(|| {
    let playable = |code: Code, color| Pattern::of(code, color).filter(|_| !code.is_eye(color));
    Code::all().map(|code| (code, ByColor::from_fn(|color| playable(code, color)))).collect()
});

/// Playout weights. Suicide, own eyes and occupied points weigh 0, and every other move at least 1.
pub(super) struct Table {
    /// Black's weight in the lower 16 bits, White's in the upper.
    weights: Box<[u32; Code::COUNT]>,
    /// What a point beside the last move gets on top of its weight, in sixteenths of it.
    pub(super) beside: u32,
    /// The same for a point diagonal to it.
    pub(super) diagonal: u32,
}

impl Table {
    pub fn new(member: &MemberWeights, params: &Params) -> Self {
        let powers: Vec<_> =
            Pattern::all().map(|pattern| power(member.pattern(pattern), params.pattern_power)).collect();
        let patterns = PLAYABLE.iter().filter_map(|(_, patterns)| patterns[Color::Black]);
        let scale = f32::from(u16::MAX) / patterns.map(|pattern| powers[pattern.index()]).fold(0.0, f32::max);
        // Zeroed pages that no code indexes never become resident.
        let mut weights: Box<[u32; Code::COUNT]> =
            bytemuck::zeroed_slice_box(Code::COUNT).try_into().expect("the length is right");
        for (code, patterns) in PLAYABLE.iter() {
            let weight = |color| {
                patterns[color]
                    .map_or(0, |pattern| u32::from((powers[pattern.index()] * scale + 0.5) as u16).max(1))
            };
            weights[code.index()] = weight(Color::Black) | weight(Color::White) << 16;
        }
        // The cap keeps the total of a whole board under 2^28.
        let bonus = |proximity| {
            let factor =
                power(member.proximity(proximity) / member.proximity(Proximity::Far), params.proximity_power);
            (((factor - 1.0) * 16.0 + 0.5) as u32).min(256 * 16)
        };
        Self { weights, beside: bonus(Proximity::Beside), diagonal: bonus(Proximity::Diagonal) }
    }

    #[inline]
    pub(super) fn weights(&self, code: Code) -> Pair {
        let both = u64::from(self.weights[code.index()]);
        Pair((both | both << 16) & 0xffff_0000_ffff)
    }
}

/// The same bits on every system, and `base` itself for the power 1.
pub(super) fn power(base: f32, exponent: f32) -> f32 {
    libm::powf(base, exponent)
}
