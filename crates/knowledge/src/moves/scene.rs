//! The stones and their liberties, as planes and as the mover sees them.

use sodan_go::Color;
use sodan_go::fast::{Board, Point};
use wide::{bytemuck, u8x16, u16x8};

use super::plane::{Frame, Offset, PLACES, Place, Plane, coordinates};
use crate::Pattern;

pub(super) const EMPTY: u8 = 0;
pub(super) const OWN: u8 = 1;
pub(super) const ENEMY: u8 = 2;
const EDGE: u8 = 3;

/// What a feature reads at a point, in two bits.
#[derive(Clone, Copy)]
pub(super) enum Layer {
    /// Empty, own, enemy or off the board.
    Stones,
    /// The liberties of a chain that has up to three, and otherwise 0.
    Liberties,
}

/// Four points around a place, whose two-bit values make a byte, the first lowest.
pub(super) type Quad = [(Layer, Offset); 4];

/// A quad's image under a symmetry.
pub(super) const fn quad_under(mut quad: Quad, symmetry: usize) -> Quad {
    let mut point = 0;
    while point < quad.len() {
        quad[point].1 = quad[point].1.under(symmetry);
        point += 1;
    }
    quad
}

/// A list whose items are kept or dropped without a branch.
pub(super) struct Sieve<T> {
    items: [T; PLACES],
    kept: usize,
}

impl<T: Copy> Sieve<T> {
    #[inline]
    pub fn new(filler: T) -> Self {
        Self { items: [filler; PLACES], kept: 0 }
    }

    #[inline]
    pub fn offer(&mut self, item: T, keep: bool) {
        self.items[self.kept % PLACES] = item;
        self.kept += usize::from(keep);
    }

    #[inline]
    pub fn kept(&self) -> &[T] {
        &self.items[..self.kept]
    }
}

/// The distance to a recent move that was a pass, or that there was not.
pub(super) const NO_MOVE: u8 = 255;

/// A legal move in an [`Extractor`](super::Extractor).
#[derive(Clone, Copy, Debug)]
pub struct Candidate<const S: usize> {
    point: Point<S>,
    pattern: Pattern,
    pub(super) at: Place,
    /// The step to it from the first corner.
    pub(super) corner: Offset,
    /// The lengths of the steps to the last move and to the one before it.
    pub(super) distances: [u8; 2],
}

impl<const S: usize> Candidate<S> {
    pub(super) fn filler() -> Self {
        let point = Point::from_index(S + 1);
        Self { point, pattern: Pattern::FIRST, at: Place::default(), corner: Offset(0, 0), distances: [0; 2] }
    }

    /// Where it is played.
    #[inline]
    pub fn point(self) -> Point<S> {
        self.point
    }

    /// Its 3x3 pattern.
    #[inline]
    pub fn pattern(self) -> Pattern {
        self.pattern
    }
}

/// A number for each chain on the board; 0 stands for no chain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ChainId(u16);

impl ChainId {
    pub const NONE: Self = Self(0);

    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0) % PLACES
    }
}

pub(super) struct Scene<const S: usize> {
    pub frame: Frame,
    /// By [`Layer`].
    layers: [Plane; 2],
    pub chains: Plane<ChainId>,
    /// By chain.
    pub liberties: [u16; PLACES],
    pub stones: Sieve<Place>,
    /// The stone that stands for each chain.
    pub heads: Sieve<Point<S>>,
    /// The empty points beside stones.
    pub contacts: Sieve<Place>,
    /// The last move and the one before it.
    pub recent: [Option<Point<S>>; 2],
}

impl<const S: usize> Scene<S> {
    /// A scene for [`observe`](Self::observe) to fill in, since moving a full one would be costly.
    #[inline(always)]
    pub fn blank(board: &Board<S>) -> Self {
        Self {
            frame: Frame::new(board.size().lines()),
            layers: [Plane::filled(EDGE), Plane::filled(0)],
            chains: Plane::filled(ChainId::NONE),
            liberties: [0; PLACES],
            stones: Sieve::new(Place::default()),
            heads: Sieve::new(Point::from_index(S + 1)),
            contacts: Sieve::new(Place::default()),
            recent: [board.last_move(), board.move_before_last()],
        }
    }

    #[inline(never)]
    pub fn observe(&mut self, board: &Board<S>, color: Color) {
        let (frame, mut occupied) = (self.frame, Sieve::new(Point::from_index(S + 1)));
        frame.scan(board.size().lines(), |point, at| {
            let code = board.code(point);
            let cell = OWN * u8::from(code.holds(color)) + ENEMY * u8::from(code.holds(!color));
            self.layers[Layer::Stones as usize][at] = cell;
            occupied.offer(point, cell != EMPTY);
        });
        for &point in occupied.kept() {
            let (at, chain) = (frame.place(point), board.chain(point));
            let (head, liberties) = (board.stones(chain).next().unwrap_or(point), board.liberty_count(chain));
            self.liberties[head.index()] = liberties as u16;
            self.layers[Layer::Liberties as usize][at] = if liberties < 4 { liberties as u8 } else { 0 };
            self.chains[at] = ChainId(head.index() as u16);
            self.stones.offer(at, true);
            self.heads.offer(point, point == head);
        }
        self.find_contacts();
    }

    fn find_contacts(&mut self) {
        let at = |x, y| self.frame.shifted(&self.layers[Layer::Stones as usize], Offset(x, y));
        let (here, sides) = (at(0, 0), [at(1, 0), at(-1, 0), at(0, 1), at(0, -1)]);
        for (vector, &here) in here.iter().enumerate() {
            // Adding 1 sets the second bit of a stone, and of nothing else.
            let stone = |side: usize| u8x16::from_array(sides[side][vector]) + u8x16::splat(1);
            let touched = (stone(0) | stone(1) | stone(2) | stone(3)) & u8x16::splat(2);
            let mut lanes = (touched.simd_eq(u8x16::splat(2))
                & u8x16::from_array(here).simd_eq(u8x16::splat(EMPTY)))
            .to_bitmask();
            while lanes != 0 {
                self.contacts.offer(Place::in_vector(vector, lanes.trailing_zeros()), true);
                lanes &= lanes - 1;
            }
        }
    }

    #[inline]
    pub fn layer(&self, layer: Layer) -> &Plane {
        &self.layers[layer as usize]
    }

    #[inline]
    pub fn cells(&self) -> &Plane {
        self.layer(Layer::Stones)
    }

    /// The function that gives a quad's bytes at the places of a vector.
    #[inline(always)]
    pub fn packer(&self, quad: &Quad) -> impl Fn(usize) -> u8x16 {
        let input = |point: usize| self.frame.shifted(self.layer(quad[point].0), quad[point].1);
        let inputs = [input(0), input(1), input(2), input(3)];
        move |vector| {
            // No bit crosses into the next byte, so wider lanes will do, and they can be shifted.
            let value =
                |point: usize| bytemuck::cast::<_, u16x8>(inputs[point][vector]) << (2 * point as u32);
            bytemuck::cast(value(0) | value(1) | value(2) | value(3))
        }
    }

    /// A legal move, with the lengths of its steps to the recent moves.
    #[inline(always)]
    pub fn candidate(&self, point: Point<S>, at: Place, pattern: Pattern) -> Candidate<S> {
        let corner = coordinates(point);
        let length = |recent: Option<Point<S>>| {
            recent.map_or(NO_MOVE, |recent| corner.to(coordinates(recent)).length())
        };
        Candidate { point, at, pattern, corner, distances: [length(self.recent[0]), length(self.recent[1])] }
    }
}

/// The chains, with [`ChainId::NONE`] in the place of each repetition.
#[inline]
pub(super) fn distinct([a, b, c, d]: [ChainId; 4]) -> [ChainId; 4] {
    let unless = |repeated: bool, chain: ChainId| ChainId(chain.0 * u16::from(!repeated));
    [a, unless(b == a, b), unless((c == a) | (c == b), c), unless((d == a) | (d == b) | (d == c), d)]
}
