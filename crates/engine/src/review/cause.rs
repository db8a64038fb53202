//! What went wrong with a move, told from who owns what after it and after the council's choice.

use serde::{Deserialize, Serialize};
use sodan_go::{Color, Game, Move, Vertex};

use crate::ending::Ownership;

/// A chain whose ownership, from -1 to 1, differs by so much has changed hands.
const SWING: f32 = 0.6;
/// The share of the loss that its stones and the points under them must account for.
const SHARE: f32 = 0.3;
/// A move further than so many lines from the choice is in another part of the board, as are 3 on 9x9.
const NEAR: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Cause {
    /// The mover's stones, which are then dead or only in danger.
    Lost {
        group: Group,
        is_dead: bool,
    },
    /// The opponent's, which the choice would have killed or only attacked.
    Spared {
        group: Group,
        was_dead: bool,
    },
    Elsewhere,
    Local,
    EarlyPass,
    /// The game was over.
    Needless,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Group {
    pub stones: usize,
    /// One of its largest chain.
    pub at: Vertex,
}

impl Cause {
    /// The names of the kinds, by which a player's mistakes are counted.
    pub const KINDS: [&str; 5] = ["group lost", "attack missed", "bigger point", "local mistake", "passing"];

    /// `before` is the position of the move, and `points` its loss.
    pub fn of(
        before: &Game,
        mover: Color,
        [(played, after), (choice, instead)]: [(Move, &Ownership); 2],
        points: f32,
    ) -> Self {
        let swing = |stones: &[Vertex]| instead.of_all(stones, mover) - after.of_all(stones, mover);
        let changed = |side| {
            let chains = before.chains().filter(|it| it.0 == side && swing(&it.1) >= SWING).map(|it| it.1);
            let chains: Vec<_> = chains.collect();
            let (largest, all) = (chains.iter().max_by_key(|it| it.len())?.clone(), chains.concat());
            let group = Group { stones: all.len(), at: largest[largest.len() / 2] };
            Some((group, all.len() as f32 * swing(&all), largest)).filter(|it| 2.0 * it.1 >= SHARE * points)
        };
        let (lost, spared) = (changed(mover), changed(!mover));
        match (
            played,
            choice,
            lost.filter(|own| spared.as_ref().is_none_or(|other| own.1 >= other.1)),
            spared,
        ) {
            (_, _, Some((group, _, chain)), _) => {
                Self::Lost { group, is_dead: after.of_all(&chain, mover) < -0.4 }
            }
            (.., Some((group, _, chain))) => {
                Self::Spared { group, was_dead: instead.of_all(&chain, mover) > 0.4 }
            }
            (Move::Pass, ..) => Self::EarlyPass,
            (_, Move::Pass, ..) => Self::Needless,
            (Move::Play(a), Move::Play(b), ..) if a.distance(b) > NEAR.min(before.size().lines() / 3) => {
                Self::Elsewhere
            }
            _ => Self::Local,
        }
    }

    pub fn kind(self) -> &'static str {
        Self::KINDS[match self {
            Self::Lost { .. } => 0,
            Self::Spared { .. } => 1,
            Self::Elsewhere => 2,
            Self::Local => 3,
            Self::EarlyPass | Self::Needless => 4,
        }]
    }
}
