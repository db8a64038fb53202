//! A member's weights as integers, looked up by a point's code.

use sodan_go::Color;
use sodan_go::fast::Code;
use sodan_knowledge::{Class, Classes, MemberWeights, Pattern, Proximity};

use crate::params::Params;

/// A weight for each colour, or a sum of such, in the halves of one word: one addition serves both.
///
/// A difference may borrow from the upper half, and adding it to a sum pays that back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Zeroable)]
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

/// Playout weights. Suicide, own eyes and occupied points weigh 0, and every other move at least 1.
pub(super) struct Table {
    /// All members share this, the large half of a look-up, so that ten of them need hardly more cache than one.
    classes: Classes,
    /// By class. The pages past the last are never touched.
    weights: Box<[Pair; Class::LIMIT]>,
    /// What a point beside the last move gets on top of its weight, in sixteenths of it.
    beside: u32,
    /// The same for a point diagonal to it.
    diagonal: u32,
}

impl Table {
    pub fn new(member: &MemberWeights, params: &Params) -> Self {
        let powers: Vec<_> =
            Pattern::all().map(|pattern| power(member.pattern(pattern), params.pattern_power)).collect();
        let played = |code: Code, color| Pattern::of(code, color).filter(|_| !code.is_eye(color));
        let patterns = Classes::examples().filter_map(|code| played(code, Color::Black));
        let scale = f32::from(u16::MAX) / patterns.map(|pattern| powers[pattern.index()]).fold(0.0, f32::max);
        let mut weights: Box<[Pair; Class::LIMIT]> =
            bytemuck::zeroed_slice_box(Class::LIMIT).try_into().expect("the length is right");
        let classes = Classes::get();
        for code in Classes::examples() {
            let weight = |color| {
                played(code, color)
                    .map_or(0, |pattern| u64::from((powers[pattern.index()] * scale + 0.5) as u16).max(1))
            };
            weights[classes.of(code).index()] = Pair(weight(Color::Black) | weight(Color::White) << 32);
        }
        // The cap keeps the total of a whole board under 2^28.
        let bonus = |proximity| {
            let factor =
                power(member.proximity(proximity) / member.proximity(Proximity::Far), params.proximity_power);
            (((factor - 1.0) * 16.0 + 0.5) as u32).min(256 * 16)
        };
        Self { classes, weights, beside: bonus(Proximity::Beside), diagonal: bonus(Proximity::Diagonal) }
    }

    /// What each place around the last move gets on top of its weight, in sixteenths of it.
    #[inline(always)]
    pub(super) fn nearness(&self) -> [u32; 8] {
        let (side, corner) = (self.beside, self.diagonal);
        [side, side, side, side, corner, corner, corner, corner]
    }

    #[inline]
    pub(super) fn weights(&self, code: Code) -> Pair {
        self.lookup()(code)
    }

    /// [`weights`](Self::weights), for several codes in a row: it reads the tables' addresses once.
    #[inline]
    pub(super) fn lookup(&self) -> impl Fn(Code) -> Pair {
        let (classes, weights) = (self.classes, &*self.weights);
        move |code| weights[classes.of(code).index()]
    }
}

/// The same bits on every system, and `base` itself for the power 1.
pub(super) fn power(base: f32, exponent: f32) -> f32 {
    libm::powf(base, exponent)
}
