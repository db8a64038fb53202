//! Values and depths, and a way to number features.

use std::ops::{Add, Mul, Neg, Sub};

use crate::Score;
use sodan_consult::WinProbability;

macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) struct $name(pub i32);

        impl Add for $name {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl Sub for $name {
            type Output = Self;
            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl Mul<i32> for $name {
            type Output = Self;
            fn mul(self, factor: i32) -> Self {
                Self(self.0 * factor)
            }
        }
    };
}

quantity! {
    /// Centipawns for the side to move.
    Value
}

quantity! {
    /// How much further to search, in eighths of a ply.
    Depth
}

impl Neg for Value {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Value {
    pub const DRAW: Self = Self(0);
    /// The width of a null window.
    pub const STEP: Self = Self(1);
    /// No evaluation reaches it. A repetition that gains material or breaks the rules has it.
    pub const DECISIVE: Self = Self(20_000);
    pub const INFINITE: Self = Self(32_001);
    const MATE: i32 = 32_000;

    pub fn mating_in(plies: usize) -> Self {
        Self(Self::MATE - plies as i32)
    }

    pub fn is_decisive(self) -> bool {
        self.0.abs() >= Self::DECISIVE.0
    }

    /// The plies to a mate by either side.
    pub fn mate_distance(self) -> Option<u32> {
        (self.0.abs() > Self::DECISIVE.0).then(|| (Self::MATE - self.0.abs()).max(0) as u32)
    }

    /// The same, with any mate so many plies further away.
    pub fn delayed(self, plies: i32) -> Self {
        if self.mate_distance().is_some() { Self(self.0 - self.0.signum() * plies) } else { self }
    }

    pub fn chance(self) -> WinProbability {
        let score = match self.mate_distance() {
            Some(plies) if self.0 > 0 => Score::Mates(plies),
            Some(plies) => Score::IsMated(plies),
            None => Score::Centipawns(self.0.into()),
        };
        score.value(Score::DEFAULT_SCALE)
    }
}

impl Depth {
    pub const PLY: Self = Self(8);
    pub const HALF_PLY: Self = Self(4);

    pub fn nearest(plies: f32) -> Self {
        Self((plies * Self::PLY.0 as f32).round() as i32)
    }

    pub fn whole_plies(self) -> i32 {
        self.0.max(0) / Self::PLY.0
    }
}

/// Lays groups of features end to end: each name is the number of its group's first, and `COUNT` of all.
macro_rules! layout {
    (@ $start:expr;) => { pub(crate) const COUNT: usize = $start; };
    (@ $start:expr; $(#[$doc:meta])* $name:ident: $size:expr, $($rest:tt)*) => {
        $(#[$doc])*
        pub(crate) const $name: usize = $start;
        layout!(@ $name + $size; $($rest)*);
    };
    ($($groups:tt)*) => { layout!(@ 0; $($groups)*); };
}
pub(crate) use layout;
