//! The one large table behind patterns, replies and playouts, which sorts the points' codes into classes.

use std::collections::HashMap;
use std::sync::LazyLock;

use sodan_go::Color;
use sodan_go::fast::{Code, Neighbour, Neighbourhood};

use crate::ring::{Ring, Symmetry};

/// The codes of empty points that differ only by a symmetry. One more class, the first, has the codes of all other
/// cells, and those that no position has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class(usize);

impl Class {
    /// A bound on the [`index`](Self::index) that the compiler can prove. About a quarter are in use.
    pub const LIMIT: usize = 1 << 13;

    /// Its place in a table.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0
    }
}

/// One of the eight places of a class's least ring, as Black sees it.
#[derive(Clone, Copy)]
pub(crate) struct Spot(pub usize);

/// For each code its class, and in three bits under that the symmetry that takes the board to the class's least ring.
/// Most pages stay untouched.
#[derive(Clone, Copy)]
pub struct Classes(&'static [u16; Code::COUNT]);

impl Classes {
    /// The table, which is built at the first call.
    #[inline]
    pub fn get() -> Self {
        Self(&TABLE.by_code)
    }

    /// One code of each class of empty points, in the order of the classes.
    pub fn examples() -> impl ExactSizeIterator<Item = Code> + Clone {
        TABLE.examples.iter().copied()
    }

    /// The class of a code.
    #[inline(always)]
    pub fn of(self, code: Code) -> Class {
        Class(usize::from(self.0[code.index()] >> 3))
    }

    /// That of the neighbour at `place`, clockwise from north.
    #[inline(always)]
    pub(crate) fn spot(self, code: Code, place: usize) -> Spot {
        let entry = usize::from(self.0[code.index()]);
        Spot(entry & !7 | Symmetry(entry & 7).image(place))
    }
}

/// Whether no chain that is marked as in atari shows a second liberty, or a stone without the mark.
fn can_occur(Neighbourhood(places): Neighbourhood) -> bool {
    (0..8).step_by(2).all(|side| {
        let stone = match places[side] {
            Neighbour::OwnInAtari => Neighbour::Own,
            Neighbour::EnemyInAtari => Neighbour::Enemy,
            _ => return true,
        };
        [1, 7].into_iter().all(|step| {
            let (corner, beyond) = (places[(side + step) % 8], places[(side + 2 * step) % 8]);
            corner != Neighbour::Empty && (corner != stone || beyond != Neighbour::Empty && beyond != stone)
        })
    })
}

struct Table {
    by_code: Box<[u16; Code::COUNT]>,
    examples: Vec<Code>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let by_code = bytemuck::zeroed_slice_box(Code::COUNT).try_into().expect("the length is right");
    let (mut table, mut known) = (Table { by_code, examples: Vec::new() }, HashMap::new());
    for code in Code::all().filter(|code| can_occur(code.neighbourhood(Color::Black))) {
        let (ring, Symmetry(symmetry)) = Ring::new(code.neighbourhood(Color::Black)).canonical();
        let class = *known.entry(ring).or_insert_with(|| {
            table.examples.push(code);
            table.examples.len()
        });
        table.by_code[code.index()] = (class << 3 | symmetry) as u16;
    }
    table
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_class_has_its_example_and_a_spot_is_the_same_neighbour_in_every_code_of_it() {
        let (classes, ring) = (Classes::get(), |code: Code| Ring::new(code.neighbourhood(Color::Black)));
        let examples: Vec<_> = Classes::examples().collect();
        assert!(examples.iter().map(|&it| classes.of(it).index()).eq(1..=examples.len()));
        assert!(examples.len() < Class::LIMIT / 3, "{}", examples.len());
        for code in Code::all().filter(|&it| classes.of(it).index() > 0) {
            let (least, _) = ring(examples[classes.of(code).index() - 1]).canonical();
            for place in 0..8 {
                assert_eq!(
                    least.symbol(classes.spot(code, place).0 % 8),
                    ring(code).symbol(place),
                    "{code:?}"
                );
            }
        }
    }
}
