//! Which points and stones take part in a group's fight for life.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use sodan_go::{ByColor, Color, Game, Size, Vertex};

use crate::local::{Arena, NOWHERE, State};
use crate::points::Window;

type Set = BTreeSet<Vertex>;

/// The most empty points of a space that is searched whole.
const ENCLOSED: usize = 32;
/// A chain that reaches so many empty points beyond the region is in no danger there, unless they are
/// the opponent's territory.
const ROOM: usize = 10;
/// Nor is one that will be its side's so surely, and reaches so many. With fewer it may live in a seki, and have
/// no liberty to spare.
const SURE: f32 = 0.6;
const SPARE: usize = 4;
/// A stone guards the points within so many lines, and a group has a way out if so many are not guarded.
const GUARDED: usize = 2;
const WAYS_OUT: usize = 3;

/// A group, and the region in which its fate is decided.
#[derive(Clone, Debug)]
pub struct Fight {
    defender: Color,
    targets: Vec<Vertex>,
    region: Vec<Vertex>,
    is_enclosed: bool,
}

impl Fight {
    /// Whether the opponent and the edges shut a stone in with at most so many empty points.
    pub fn is_shut_in(game: &Game, stone: Vertex, empty: usize) -> bool {
        let space =
            flood(game.size(), [stone], |it| game.stone(it).is_none() || game.stone(it) == game.stone(stone));
        space.into_iter().filter(|&it| game.stone(it).is_none()).count() <= empty
    }

    /// That of the chains of the `stones` that have the first one's colour; `None` if it is no stone.
    /// `ownership` is Black's, from -1 to 1, and tells which stones nearby are safe.
    pub fn new(game: &Game, stones: &[Vertex], ownership: &dyn Fn(Vertex) -> f32) -> Option<Self> {
        let (size, defender) = (game.size(), game.stone(*stones.first()?)?);
        let is_own = |it: Vertex| game.stone(it) == Some(defender);
        let targets = flood(size, stones.iter().copied().filter(|&it| is_own(it)), is_own);
        let mut region = flood(size, targets.iter().copied(), |it| game.stone(it) != Some(!defender));
        let empties = |points: &Set| points.iter().filter(|&&it| game.stone(it).is_none()).count();
        let mut is_enclosed = empties(&region) <= ENCLOSED;
        if !is_enclosed {
            region = surroundings(game, &targets, defender);
        }
        let safety = game.board().safety(game.rules());
        let mut safe = Set::new();
        // A chain that is not safe joins the region with its liberties, and brings its neighbours into question.
        while let Some((stone, color)) = border(size, &region)
            .into_iter()
            .find_map(|it| game.stone(it).filter(|_| !safe.contains(&it)).map(|color| (it, color)))
        {
            let chain = flood(size, [stone], |it| game.stone(it) == Some(color));
            let is_free = |it: Vertex| game.stone(it).is_none() && !region.contains(&it);
            let liberties: Set = border(size, &chain).into_iter().filter(|&it| is_free(it)).collect();
            let room = flood(size, liberties.iter().copied(), is_free);
            let chance =
                chain.iter().map(|&it| color.sign() * ownership(it)).sum::<f32>() / chain.len() as f32;
            let has_room = room.len() >= ROOM && color != defender && chance > -SURE / 2.0;
            let is_alive = game.board().point(stone).and_then(|it| safety.owner(it)) == Some(color);
            if is_alive || liberties.len() >= 2 && (chance >= SURE && room.len() >= SPARE || has_room) {
                safe.extend(chain);
            } else {
                is_enclosed &= room.len() < ROOM;
                region.extend(chain.into_iter().chain(if room.len() < ROOM { room } else { liberties }));
            }
        }
        let (targets, region) = (targets.into_iter().collect(), region.into_iter().collect());
        Some(Self { defender, targets, region, is_enclosed })
    }

    /// The group's side.
    pub fn defender(&self) -> Color {
        self.defender
    }

    /// The group's stones. It lives if any of them does.
    pub fn targets(&self) -> &[Vertex] {
        &self.targets
    }

    /// The points on which the fight is played, with the stones that may be captured in it.
    pub fn region(&self) -> &[Vertex] {
        &self.region
    }

    /// Whether only stones and edges bound the region. Otherwise it is cut off across empty points, which are
    /// taken to be the attacker's.
    pub fn is_enclosed(&self) -> bool {
        self.is_enclosed
    }

    /// The stones around the region, which are taken to be safe.
    pub fn wall(&self, game: &Game) -> impl Iterator<Item = (Color, Vertex)> {
        let around = border(game.size(), &self.region.iter().copied().collect());
        around.into_iter().filter_map(|it| Some((game.stone(it)?, it)))
    }

    /// The attacker's stones in the region that touch the group: in a seki, the other party.
    pub fn rivals(&self, game: &Game) -> Vec<Vertex> {
        let around = border(game.size(), &self.targets.iter().copied().collect());
        around.into_iter().filter(|&it| game.stone(it).is_some() && self.region.contains(&it)).collect()
    }

    /// Whether the region opens on several points that no stone of the attacker's is near. To cut it off there would
    /// kill any group.
    pub fn has_way_out(&self, game: &Game) -> bool {
        let attackers: Vec<_> =
            game.size().vertices().filter(|&it| game.stone(it) == Some(!self.defender)).collect();
        let is_free = |&it: &Vertex| {
            game.stone(it).is_none() && attackers.iter().all(|stone| stone.distance(it) > GUARDED)
        };
        border(game.size(), &self.region.iter().copied().collect()).into_iter().filter(is_free).count()
            >= WAYS_OUT
    }

    pub(crate) fn cut_out(&self, game: &Game, mover: Color) -> Option<(Arena, State)> {
        let (window, inside) = (Window::around(&self.region)?, || self.region.iter().copied());
        let holder =
            |it: Vertex| (!self.region.contains(&it)).then(|| game.stone(it).unwrap_or(!self.defender));
        let anchors = ByColor::from_fn(|color| {
            window.points(
                inside().filter(|&it| game.size().neighbours(it).any(|next| holder(next) == Some(color))),
            )
        });
        let size = game.size();
        let is_edge = |it: Vertex| size.neighbours(it).count() < 4;
        let spoilers = |it: Vertex| {
            let corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
                .into_iter()
                .filter_map(|(right, up)| it.offset(right, up));
            let walled =
                corners.filter(|&corner| size.contains(corner) && holder(corner) == Some(!self.defender));
            usize::from(is_edge(it)) + walled.count()
        };
        let beyond = |it: Vertex| holder(it).is_some();
        let shore = flood(size, size.vertices().filter(|&it| is_edge(it) && beyond(it)), beyond);
        let [shaky, spoilt] = [1, 2].map(|least| window.points(inside().filter(|&it| spoilers(it) >= least)));
        let falsehood = (shore.len() + self.region.len() == size.area()).then_some((shaky, spoilt));
        let arena =
            Arena { window, region: window.points(inside()), anchors, defender: self.defender, falsehood };
        let ko = game.board().ko(mover).map(|it| window.points([it.vertex()]) & arena.region);
        let state = State {
            stones: ByColor::from_fn(|color| {
                window.points(inside().filter(|&it| game.stone(it) == Some(color)))
            }),
            targets: window.points(self.targets.iter().copied()),
            mover,
            ko: ko.map_or(NOWHERE, |it| it.place()),
            threats: ByColor::default(),
        };
        Some((arena, state))
    }
}

/// The stones of a problem that are meant to live or die: those of the side that is shut in, which has the
/// less of the board nearest to it, around its largest chain that is not alive already.
pub fn likely_group(game: &Game) -> Vec<Vertex> {
    let (size, safety) = (game.size(), game.board().safety(game.rules()));
    let stones = |color| size.vertices().filter(move |&it| game.stone(it) == Some(color));
    let steps = ByColor::from_fn(|color| distances(size, stones(color), |it| game.stone(it).is_none()));
    let reach = |color: Color| {
        let is_nearer =
            |(point, own): &(&Vertex, &usize)| steps[!color].get(point).is_none_or(|other| *own < other);
        steps[color].iter().filter(is_nearer).count()
    };
    let mut sides = Color::ALL;
    sides.sort_by_key(|&color| reach(color));
    let group = |color: Color| {
        let is_safe = |it| game.board().point(it).and_then(|it| safety.owner(it)) == Some(color);
        let chain = |it| flood(size, [it], |next| game.stone(next) == Some(color));
        let largest = stones(color)
            .map(chain)
            .max_by_key(|it| (!it.first().is_some_and(|&it| is_safe(it)), it.len()))?;
        Some(kin(game, &largest, color).into_iter().collect())
    };
    sides.into_iter().find_map(group).unwrap_or_default()
}

/// These stones, and those of their side that lie at most two empty points from any so found.
fn kin(game: &Game, stones: &Set, color: Color) -> Set {
    let mut group = stones.clone();
    loop {
        let near = distances(game.size(), group.iter().copied(), |it| game.stone(it) != Some(!color));
        let near = near.into_iter().filter(|&(it, steps)| steps <= 3 && game.stone(it) == Some(color));
        let grown = flood(game.size(), near.map(|it| it.0), |it| game.stone(it) == Some(color));
        if grown == group {
            return group;
        }
        group = grown;
    }
}

/// The region of a group that is open to the outside: the points next to it, those two steps along the first
/// two lines, where it can still gain eyes, and the pockets that these cut off.
fn surroundings(game: &Game, targets: &Set, defender: Color) -> Set {
    let (size, is_open) = (game.size(), |it: Vertex| game.stone(it) != Some(!defender));
    let line = |it: Vertex| [it.column(), it.row()].map(|at| at.min(size.lines() - 1 - at)).into_iter().min();
    let steps = distances(size, kin(game, targets, defender), is_open);
    let is_near =
        |it: Vertex| steps.get(&it).is_some_and(|&steps| steps <= if line(it) < Some(2) { 2 } else { 1 });
    let (mut region, mut far): (Set, Set) = steps.keys().partition(|&&it| is_near(it));
    let mut parts = Vec::new();
    while let Some(&start) = far.first() {
        let part = flood(size, [start], |it| far.contains(&it));
        far.retain(|it| !part.contains(it));
        parts.push(part);
    }
    parts.sort_by_key(Set::len);
    parts.pop();
    region.extend(parts.into_iter().filter(|part| part.len() < ROOM).flatten());
    region
}

/// The steps from the nearest of `start` to each point that can be reached over those `inside`.
fn distances(
    size: Size,
    start: impl IntoIterator<Item = Vertex>,
    inside: impl Fn(Vertex) -> bool,
) -> BTreeMap<Vertex, usize> {
    let mut steps: BTreeMap<_, _> = start.into_iter().map(|it| (it, 0)).collect();
    let mut open: VecDeque<_> = steps.keys().copied().collect();
    while let Some(point) = open.pop_front() {
        for next in size.neighbours(point).filter(|&it| inside(it)) {
            if !steps.contains_key(&next) {
                steps.insert(next, steps[&point] + 1);
                open.push_back(next);
            }
        }
    }
    steps
}

fn flood(size: Size, start: impl IntoIterator<Item = Vertex>, inside: impl Fn(Vertex) -> bool) -> Set {
    distances(size, start, inside).into_keys().collect()
}

fn border(size: Size, points: &Set) -> Set {
    points.iter().flat_map(|&it| size.neighbours(it)).filter(|it| !points.contains(it)).collect()
}
