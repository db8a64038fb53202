//! The game within a fight's region. Beyond it stand stones that cannot be captured.

use arrayvec::ArrayVec;
use sodan_go::{ByColor, Color};

use crate::points::{Points, Window};

/// The place of no point, which as a move is a pass.
pub(crate) const NOWHERE: u8 = 128;

/// What never changes.
#[derive(Clone, Debug)]
pub(crate) struct Arena {
    pub window: Window,
    pub region: Points,
    /// The points of the region that touch a side's stones beyond it.
    pub anchors: ByColor<Points>,
    pub defender: Color,
    /// The points that one more of the attacker's safe stones on a diagonal would make false eyes, and those
    /// that are so already. `None` if the defender could surround safe stones, and so live by false eyes.
    pub falsehood: Option<(Points, Points)>,
}

/// What can be told of a position without any search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prospect {
    /// The targets are captured, or can never get two eyes. The attacker then risks nothing by filling
    /// their liberties, however often its stones are taken.
    Dead,
    Alive,
    /// With a guess at how hard each is to show.
    Open {
        to_capture: u32,
        to_life: u32,
    },
}

/// A position. No history but the ko counts, so play may go round in circles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub stones: ByColor<Points>,
    /// The group's stones that have not been captured.
    pub targets: Points,
    pub mover: Color,
    /// The place of the ko that the mover may retake only after a threat.
    pub ko: u8,
    /// The threats that each side has elsewhere.
    pub threats: ByColor<u8>,
}

impl Arena {
    #[inline]
    pub fn empty(&self, state: &State) -> Points {
        self.region - state.stones[Color::Black] - state.stones[Color::White]
    }

    /// The position after a move, if it is legal. A threat and its answer go before the retaking of a ko.
    pub fn after(&self, state: &State, place: u8) -> Option<State> {
        let (Self { window, anchors, .. }, color) = (self, state.mover);
        let mut next = State { mover: !color, ko: NOWHERE, ..*state };
        if place == NOWHERE {
            return Some(next);
        }
        if place == state.ko {
            next.threats[color] = state.threats[color].checked_sub(1)?;
        }
        let (point, enemies) = (Points::at(place), state.stones[!color]);
        let (around, empty) = (window.beside(point), self.empty(state) - point);
        let breathing = window.beside(empty);
        let is_lost = |chain: &Points| !chain.meets(breathing | anchors[!color]);
        let captured =
            window.parts(enemies, around - breathing).filter(is_lost).fold(Points::NONE, |a, b| a | b);
        next.stones[color] = state.stones[color] | point;
        (next.stones[!color], next.targets) = (enemies - captured, state.targets - captured);
        if captured.is_empty() {
            let holds = breathing | anchors[color];
            return (point.meets(holds) || window.flood(point, next.stones[color]).meets(holds))
                .then_some(next);
        }
        if captured.is_single() && !around.meets(empty | state.stones[color]) && !point.meets(anchors[color])
        {
            next.ko = captured.place();
        }
        Some(next)
    }

    /// Whether one of the targets could not be captured even if the defender never moved again: Benson's
    /// algorithm, in which a chain that reaches safe stones is safe too.
    fn lives(&self, state: &State) -> bool {
        let (window, own, empty) = (&self.window, state.stones[self.defender], self.empty(state));
        let anchored = window.flood(own & self.anchors[self.defender], own);
        if anchored.meets(state.targets) {
            return true;
        }
        // An eye has no empty point away from the defender, and no way to the attacker's safe stones.
        let rest = self.region - own;
        let open = window.flood(rest & self.anchors[!self.defender] | (empty - window.beside(own)), rest);
        let closed = rest - open;
        if closed.len() < 2 {
            return false;
        }
        let mut eyes: ArrayVec<_, 64> = window.parts(closed, closed).collect();
        let mut standing = own;
        while eyes.len() >= 2 && standing.meets(state.targets) {
            let has_two = |chain: &Points| {
                let liberties = window.beside(*chain);
                eyes.iter()
                    .filter(|&&eye| eye.meets(liberties) && ((eye & empty) - liberties).is_empty())
                    .count()
                    >= 2
            };
            let kept = window.parts(standing - anchored, own).filter(has_two).fold(anchored, |a, b| a | b);
            let (fallen, before) = (window.beside(own - kept), eyes.len());
            eyes.retain(|eye| !eye.meets(fallen));
            if eyes.len() == before {
                return kept.meets(state.targets);
            }
            standing = kept;
        }
        false
    }

    pub fn prospect(&self, state: &State) -> Prospect {
        let (window, attacker) = (&self.window, !self.defender);
        let (own, enemies) = (state.stones[self.defender], state.stones[attacker]);
        let wall = window.flood(enemies & self.anchors[attacker], enemies);
        let mut eyes = self.region - wall - window.beside(wall) - self.anchors[attacker];
        if let Some((mut shaky, mut spoilt)) = self.falsehood {
            for diagonal in window.diagonals(wall) {
                (shaky, spoilt) = (shaky | diagonal, spoilt | (shaky & diagonal));
            }
            eyes = eyes - spoilt;
        }
        // Other stones may yet be captured and leave an eye, but not a chain of all the targets.
        let chain = window.flood(state.targets.first(), own);
        if (state.targets - chain).is_empty() {
            eyes = eyes - chain;
        }
        let can_join = !(self.anchors[self.defender] - wall).is_empty();
        let has_room = !(eyes - eyes.first() - window.beside(eyes.first())).is_empty() || eyes.len() > 2;
        if state.targets.is_empty() || !has_room && !can_join {
            return Prospect::Dead;
        } else if self.lives(state) {
            return Prospect::Alive;
        }
        let space = eyes - own;
        let (room, apart) = (space.len().min(8), window.parts(space, space).take(2).count() as u32);
        let liberties = (window.beside(chain) & self.empty(state)).len().min(3);
        Prospect::Open {
            to_capture: liberties + 3 * room + 4 * apart,
            to_life: (20 - room - 5 * apart).max(1),
        }
    }
}
