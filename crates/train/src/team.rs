//! The playout model's features of one move as one number, and the list of those that occur.

use sodan_go::Color;
use sodan_go::fast::{Board, FULL, Point};
use sodan_knowledge::{Answers, Features, Pattern, Proximity, SELF_ATARIS, Tactic};

use crate::FeatureSet;

/// Features that exclude each other, and so can be updated in one step. Every move has one of each
/// group; in the last two, feature 0 stands for none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    Proximities,
    Patterns,
    Tactics,
    SelfAtaris,
}

impl Group {
    pub const ALL: [Self; 4] = [Self::Proximities, Self::Patterns, Self::Tactics, Self::SelfAtaris];
    /// Each group's number of features.
    pub const SIZES: [usize; 4] =
        [Proximity::ALL.len(), Pattern::COUNT, Tactic::ALL.len() + 1, SELF_ATARIS.len() + 1];

    /// The groups that are learned, in the order of their steps.
    pub fn of(features: FeatureSet) -> &'static [Self] {
        match features {
            FeatureSet::Paper => &[Self::Patterns, Self::Proximities],
            FeatureSet::Full => &[Self::Patterns, Self::Proximities, Self::Tactics, Self::SelfAtaris],
        }
    }
}

/// The features that play together for one move, as the digits of a number with the radices
/// [`Group::SIZES`], lowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Team(u32);

impl Team {
    /// The teams without a tactic or a self-atari, which come first.
    const PLAIN: usize = Group::SIZES[0] * Group::SIZES[1];
    const COUNT: usize = Self::PLAIN * Group::SIZES[2] * Group::SIZES[3];

    /// The function that gives the team of each legal move by `color`.
    pub fn finder(
        board: &Board<FULL>,
        color: Color,
        features: FeatureSet,
    ) -> impl Fn(Point<FULL>) -> Option<Self> {
        let answers = (features == FeatureSet::Full).then(|| Answers::of(board, color));
        move |point| {
            let Features { pattern, proximity, .. } = Features::of(board, color, point)?;
            let tactical = answers.as_ref().map_or(0, |answers| {
                let tactic = answers.tactic(point).map_or(0, |tactic| tactic as usize + 1);
                tactic + Group::SIZES[2] * board.self_atari(color, point).map_or(0, |kind| kind as usize + 1)
            });
            Some(Self(
                (proximity as usize + Group::SIZES[0] * pattern.index() + Self::PLAIN * tactical) as u32,
            ))
        }
    }

    /// Its feature in each group.
    pub fn features(self) -> [usize; 4] {
        let mut rest = self.0 as usize;
        Group::SIZES.map(|size| {
            let feature = rest % size;
            rest /= size;
            feature
        })
    }
}

/// A team's place in a [`Roster`].
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct Entrant(pub u16);

impl Entrant {
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// All plain teams, and the others in the order in which they first occur. Few of those ever do.
#[derive(Debug)]
pub(crate) struct Roster {
    teams: Vec<Team>,
    entrants: Vec<Option<Entrant>>,
}

impl Roster {
    pub fn new() -> Self {
        let mut roster = Self { teams: Vec::new(), entrants: vec![None; Team::COUNT] };
        (0..Team::PLAIN as u32).for_each(|team| _ = roster.enter(Team(team)));
        roster
    }

    /// A team so rare that it finds the roster full counts as the plain one with its pattern.
    pub fn enter(&mut self, team: Team) -> Entrant {
        *self.entrants[team.0 as usize].get_or_insert_with(|| match u16::try_from(self.teams.len()) {
            Ok(place) => {
                self.teams.push(team);
                Entrant(place)
            }
            Err(_) => Entrant((team.0 as usize % Team::PLAIN) as u16),
        })
    }

    pub fn teams(&self) -> &[Team] {
        &self.teams
    }
}
