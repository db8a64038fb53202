//! Unconditional life, by Benson's algorithm: what a side keeps even if it never moves again.

use super::{Board, Grid, Point};
use crate::{Color, Rules};

/// The points that are decided whatever is played: chains that cannot be captured, and the regions inside
/// them in which the opponent cannot live.
#[derive(Clone, Debug)]
pub struct Safety<const S: usize> {
    owners: Grid<Option<Color>, S>,
    /// Each safe region, with its owner.
    regions: Vec<(Color, Vec<Point<S>>)>,
}

/// Points without a stone of one colour, which hang together. Chains go by their heads.
struct Region<const S: usize> {
    points: Vec<Point<S>>,
    border: Vec<Point<S>>,
    /// The chains to which it gives a liberty for as long as the opponent has a stone or none in it.
    vital_to: Vec<Point<S>>,
    /// The points that touch no chain of the border. An enemy group would need two for its eyes.
    inner: usize,
}

impl<const S: usize> Safety<S> {
    /// Whose the point is for good.
    #[inline]
    pub fn owner(&self, point: Point<S>) -> Option<Color> {
        self.owners[point]
    }

    /// Each safe region, with its owner.
    pub fn regions(&self) -> &[(Color, Vec<Point<S>>)] {
        &self.regions
    }
}

impl<const S: usize> Board<S> {
    /// What is decided on it. Where `rules` allow suicide, the opponent can also empty points again.
    pub fn safety(&self, rules: Rules) -> Safety<S> {
        let mut safety = Safety { owners: Grid::filled(None), regions: Vec::new() };
        for color in Color::ALL {
            let mut regions = self.regions(color, rules);
            let mut eyes;
            loop {
                eyes = Grid::<u16, S>::filled(0);
                regions.iter().flat_map(|it| &it.vital_to).for_each(|&head| eyes[head] += 1);
                let before = regions.len();
                regions.retain(|it| it.border.iter().all(|&head| eyes[head] >= 2));
                if regions.len() == before {
                    break;
                }
            }
            let stones =
                self.points().filter(|&it| self.stone(it) == Some(color) && eyes[self.heads[it]] >= 2);
            stones.for_each(|stone| safety.owners[stone] = Some(color));
            for region in regions.into_iter().filter(|it| !it.vital_to.is_empty() || it.inner <= 1) {
                region.points.iter().for_each(|&point| safety.owners[point] = Some(color));
                safety.regions.push((color, region.points));
            }
        }
        safety
    }

    /// The same position with each safe region played out: its dead stones are gone, and its owner has
    /// filled all but one eye. Nothing can then be played there but that eye, and it counts as it should.
    pub fn sealed(&self, safety: &Safety<S>) -> Self {
        let mut stones = Grid::<Option<Color>, S>::filled(None);
        self.points().for_each(|point| stones[point] = safety.owner(point).or(self.stone(point)));
        // An empty point of a vital region touches every chain that needs it.
        let eyes = safety.regions.iter().filter_map(|it| it.1.iter().find(|&&it| self.stone(it).is_none()));
        eyes.for_each(|&eye| stones[eye] = None);
        let mut board = Self::new(self.size());
        for (point, color) in self.points().filter_map(|point| Some((point, stones[point]?))) {
            board.play(color, point);
        }
        (board.to_move, board.last, board.before_last) = (self.to_move, self.last, self.before_last);
        board.ko = self.ko.filter(|&it| safety.owner(it).is_none());
        board
    }

    /// Those that have a border.
    fn regions(&self, color: Color, rules: Rules) -> Vec<Region<S>> {
        let mut seen = Grid::<bool, S>::filled(true);
        self.points().for_each(|point| seen[point] = self.stone(point) == Some(color));
        let mut regions = Vec::new();
        for start in self.points() {
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            let (mut points, mut border, mut inner) = (vec![start], Vec::new(), 0);
            for done in 0.. {
                let Some(&point) = points.get(done) else { break };
                let unseen = point.sides().into_iter().filter(|&it| !std::mem::replace(&mut seen[it], true));
                points.extend(unseen.map(|side| side.point()));
                inner += usize::from(self.chains_beside(point, color).next().is_none());
                border.extend(self.chains_beside(point, color).map(|chain| chain.0));
            }
            border.sort_unstable();
            border.dedup();
            let open = || points.iter().filter(|&&it| rules.allows_suicide() || self.stone(it).is_none());
            let is_vital = |&head: &Point<S>| open().all(|&point| self.sides_in(point, head) != 0);
            let vital_to = border.iter().copied().filter(is_vital).collect();
            regions.extend((!border.is_empty()).then_some(Region { points, border, vital_to, inner }));
        }
        regions
    }
}
