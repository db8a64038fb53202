//! A game's positions as contests between moves, each stored as its difference from an earlier one.
//!
//! From one of a player's turns to the next, only the moves near two stones change their features.
//! So a contest lists the teams that have entered and left since that player's last one.

use rayon::prelude::*;
use sodan_go::fast::{FULL, Grid};
use sodan_go::{ByColor, Color};

use crate::FeatureSet;
use crate::corpus::Example;
use crate::team::{Entrant, Roster, Team};

/// How many games are replayed together, before their teams are entered in the roster.
const BATCH: usize = 256;

/// The contests of some games.
#[derive(Debug)]
pub(crate) struct Tournament {
    pub features: FeatureSet,
    pub roster: Roster,
    pub series: Vec<Series>,
}

impl Tournament {
    pub fn new(games: &[&Example], features: FeatureSet) -> Self {
        let (mut roster, mut series) = (Roster::new(), Vec::new());
        for batch in games.chunks(BATCH) {
            let both: Vec<_> = batch.par_iter().map(|game| Series::both(game, features)).collect();
            series.extend(both.iter().flatten().map(|series| series.entered_in(&mut roster)));
        }
        Self { features, roster, series }
    }
}

/// A position, in which the played move beat all legal moves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contest<'a> {
    pub winner: Entrant,
    pub entered: &'a [Entrant],
    pub left: &'a [Entrant],
}

#[derive(Clone, Copy, Debug)]
struct Head<T> {
    winner: T,
    entered: u16,
    left: u16,
}

/// One player's contests in one game. All the first one's teams enter.
#[derive(Debug)]
pub(crate) struct Series<T = Entrant> {
    heads: Vec<Head<T>>,
    /// For each contest, the teams that entered and then those that left.
    changes: Vec<T>,
}

impl Series<Team> {
    fn both(game: &Example, features: FeatureSet) -> [Self; 2] {
        let mut both = Color::ALL.map(|_| Self { heads: Vec::new(), changes: Vec::new() });
        let mut fields = ByColor::from_fn(|_| Grid::<_, FULL>::filled(None));
        let mut left = Vec::new();
        game.for_each_position(|board, color, played| {
            let (series, field) = (&mut both[color as usize], &mut fields[color]);
            let team_of = Team::finder(board, color, features);
            let winner = team_of(played).expect("the played move is legal");
            let start = series.changes.len();
            for point in board.points() {
                let team = team_of(point);
                if team != field[point] {
                    series.changes.extend(team);
                    left.extend(std::mem::replace(&mut field[point], team));
                }
            }
            let entered = (series.changes.len() - start) as u16;
            series.heads.push(Head { winner, entered, left: left.len() as u16 });
            series.changes.append(&mut left);
        });
        both
    }

    fn entered_in(&self, roster: &mut Roster) -> Series {
        let head = |&Head { winner, entered, left }| Head { winner: roster.enter(winner), entered, left };
        let heads = self.heads.iter().map(head).collect();
        Series { heads, changes: self.changes.iter().map(|&team| roster.enter(team)).collect() }
    }
}

impl Series {
    pub fn contests(&self) -> impl Iterator<Item = Contest<'_>> {
        let mut rest = &self.changes[..];
        let mut take = move |count: u16| rest.split_off(..usize::from(count)).expect("heads count changes");
        self.heads.iter().map(move |head| Contest {
            winner: head.winner,
            entered: take(head.entered),
            left: take(head.left),
        })
    }
}
