//! How each chain stands: its liberties, size, shelter, foes, ladder, and part in the last moves.

use sodan_go::Color;
use sodan_go::fast::Board;

use super::influence::Influence;
use super::plane::{PLACES, Plane};
use super::scene::{ChainId, EMPTY, OWN, Scene, distinct};

/// A liberty is sheltered if the other side's influence on it is under this.
const SHELTER: u8 = 48;

/// A chain's standing in 13 bits, by which the chain with fewer liberties is less. No chain has 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Standing(pub u16);

impl Standing {
    const OWN: u16 = 1 << 12;
    const LIBERTIES: u32 = 9;
    const LADDERED: u32 = 8;
    const SHELTER: u32 = 6;
    const SIZE: u32 = 4;
    const FOE: u32 = 2;

    #[inline]
    pub fn is_own(self) -> bool {
        self.0 & Self::OWN != 0
    }

    /// Up to 7.
    #[inline]
    pub fn liberties(self) -> u32 {
        u32::from(self.0) >> Self::LIBERTIES & 7
    }

    #[inline]
    pub fn is_laddered(self) -> bool {
        self.0 >> Self::LADDERED & 1 != 0
    }
}

pub(super) struct Chains {
    /// By chain.
    standings: [Standing; PLACES],
    /// 1 where the mover starts a ladder that works.
    pub ladders: Plane,
    /// The cells of the chains that have little shelter and few liberties.
    pub frail: Plane,
}

impl Chains {
    #[inline(always)]
    pub fn blank() -> Self {
        Self { standings: [Standing(0); PLACES], ladders: Plane::filled(0), frail: Plane::filled(EMPTY) }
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
        let mut foes = [0_u8; PLACES];
        for &at in scene.stones.kept() {
            let (cells, few) = (
                frame.sides(scene.cells(), at),
                frame.sides(scene.layer(super::scene::Layer::Liberties), at),
            );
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
            self.standings[id] = Standing(
                (u16::from(own) * Standing::OWN)
                    | liberties.min(7) << Standing::LIBERTIES
                    | u16::from(laddered) << Standing::LADDERED
                    | shelter << Standing::SHELTER
                    | size << Standing::SIZE
                    | foe << Standing::FOE,
            );
        }
        // The low bits: 1 for the last move's chain and those beside it, and 2 for the move before.
        for (recent, bit) in scene.recent.into_iter().zip([1, 2]) {
            let Some(at) = recent.map(|point| frame.place(point)) else { continue };
            for chain in frame.sides(&scene.chains, at).into_iter().chain([scene.chains[at]]) {
                self.standings[chain.index()].0 |= bit;
            }
        }
        self.standings[ChainId::NONE.index()] = Standing(0);
        for &at in scene.stones.kept() {
            let standing = self.standing(scene.chains[at]);
            let frail = (standing.0 >> Standing::SHELTER & 3 == 0) & (standing.liberties() < 6);
            self.frail[at] = scene.cells()[at] * u8::from(frail);
        }
    }

    #[inline]
    pub fn standing(&self, chain: ChainId) -> Standing {
        self.standings[chain.index()]
    }
}
