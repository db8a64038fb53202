//! How each chain stands: its liberties, size, shelter, foes, ladder, and part in the last moves.

use sodan_go::Color;
use sodan_go::fast::Board;

use super::influence::Influence;
use super::plane::{PLACES, Plane};
use super::scene::{ChainId, Layer, OWN, Scene, distinct};
use super::vocabulary::key;

/// A liberty is sheltered if the other side's influence on it is under this.
const SHELTER: u8 = 48;

/// How a chain stands. Of one side's chains, that with fewer liberties is less.
///
/// | bits | meaning |
/// |---|---|
/// | 12 | it is the mover's |
/// | 9 to 11 | its liberties, up to 7 |
/// | 8 | it is, or can be, caught in a ladder |
/// | 6, 7 | its sheltered liberties: 0, 1, up to 3, or more |
/// | 4, 5 | its stones: 1, 2, up to 5, or more |
/// | 2, 3 | the fewest liberties of an opposing chain beside it: 1, 2, 3, or more |
/// | 0, 1 | it holds or touches the last move, and the move before |
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Standing(u16);

impl Standing {
    /// That of no chain.
    pub const NONE: Self = Self(0);
    /// Above that of any chain.
    pub const MAX: Self = Self(u16::MAX);

    #[inline]
    pub fn bits(self) -> u32 {
        self.0.into()
    }

    #[inline]
    pub fn is_own(self) -> bool {
        self.0 >> 12 != 0
    }

    #[inline]
    pub fn is_enemy(self) -> bool {
        !self.is_own() & (self != Self::NONE)
    }

    #[inline]
    pub fn liberties(self) -> u32 {
        self.bits() >> 9 & 7
    }

    #[inline]
    pub fn is_laddered(self) -> bool {
        self.0 >> 8 & 1 != 0
    }

    /// The ten bits that say neither whose it is nor what was played.
    #[inline]
    pub fn health(self) -> u32 {
        self.bits() >> 2 & 0x3ff
    }
}

pub(super) struct Chains {
    /// By chain.
    standings: [Standing; PLACES],
    /// 1 where the mover starts a ladder that works.
    pub ladders: Plane,
}

impl Chains {
    #[inline(always)]
    pub fn blank() -> Self {
        Self { standings: [Standing::NONE; PLACES], ladders: Plane::filled(0) }
    }

    #[inline(never)]
    pub fn observe<const S: usize>(
        &mut self,
        board: &Board<S>,
        color: Color,
        scene: &Scene<S>,
        influence: &Influence,
    ) {
        let frame = scene.frame;
        // The liberties that the opponent hardly reaches in the low half, and the mover in the high.
        let mut sheltered = [0_u32; PLACES];
        for &at in scene.contacts.kept() {
            let [own, enemy] = [0, 1].map(|side| u32::from(influence.0[side][at] < SHELTER));
            for chain in distinct(frame.sides(&scene.chains, at)) {
                sheltered[chain.index()] += enemy | own << 16;
            }
        }
        // Bit n is set if an opposing chain beside it has n liberties, from 1 to 3.
        let mut foes = [0_u8; PLACES];
        for &at in scene.stones.kept() {
            let (cells, few) =
                (frame.sides(scene.cells(), at), frame.sides(scene.layer(Layer::Liberties), at));
            let foe = |side: usize| u8::from(cells[side] != scene.cells()[at]) << few[side];
            foes[scene.chains[at].index()] |= foe(0) | foe(1) | foe(2) | foe(3);
        }

        for &head in scene.heads.kept() {
            let (at, chain) = (frame.place(head), board.chain(head));
            let (id, own) = (scene.chains[at].index(), scene.cells()[at] == OWN);
            let (owner, liberties) = (if own { color } else { !color }, scene.liberties[id]);
            let mut laddered = false;
            if liberties == 1 {
                laddered = board.last_liberty(chain).is_some_and(|liberty| board.is_laddered(owner, liberty));
            } else if liberties == 2 {
                for atari in board.two_liberties(chain).into_iter().flatten() {
                    let works = !(own && laddered) && board.is_ladder_attack(chain, owner, atari);
                    laddered |= works;
                    self.ladders[frame.place(atari)] |= u8::from(works & !own);
                }
            }
            let shelter =
                [0, 1, 2, 2, 3][usize::from((sheltered[id] >> if own { 0 } else { 16 }) as u16).min(4)];
            let size = [0, 0, 1, 2, 2, 2, 3][board.chain_length(chain).min(6)];
            let foe = (foes[id] >> 1 | 8).trailing_zeros() as u16;
            let (own, laddered, liberties) = (u16::from(own), u16::from(laddered), liberties.min(7));
            let bits = key!(own => 1, liberties => 3, laddered => 1, shelter => 2, size => 2, foe => 2);
            self.standings[id] = Standing(bits << 2);
        }
        for (recent, bit) in scene.recent.into_iter().zip([1, 2]) {
            let Some(at) = recent.map(|point| frame.place(point)) else { continue };
            for chain in frame.sides(&scene.chains, at).into_iter().chain([scene.chains[at]]) {
                self.standings[chain.index()].0 |= bit;
            }
        }
        self.standings[ChainId::NONE.index()] = Standing::NONE;
    }

    #[inline]
    pub fn standing(&self, chain: ChainId) -> Standing {
        self.standings[chain.index()]
    }
}
