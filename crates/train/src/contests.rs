//! A game's positions as contests between moves, each stored as its difference from an earlier one.
//!
//! From one of a player's turns to the next, only the moves near two stones change their features.
//! So a contest lists the teams that have entered and left since that player's last one.

use sodan_go::fast::{FULL, Grid};
use sodan_go::{ByColor, Color};
use sodan_knowledge::Features;

use crate::corpus::Example;
use crate::team::Team;

/// A position, in which the played move beat all legal moves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contest<'a> {
    pub winner: Team,
    pub entered: &'a [Team],
    pub left: &'a [Team],
}

#[derive(Clone, Copy, Debug)]
struct Head {
    winner: Team,
    entered: u16,
    left: u16,
}

/// One player's contests in one game. All the first one's teams enter.
#[derive(Debug, Default)]
pub(crate) struct Series {
    heads: Vec<Head>,
    /// For each contest, the teams that entered and then those that left.
    changes: Vec<Team>,
}

impl Series {
    pub fn both(game: &Example) -> [Self; 2] {
        let mut players = ByColor::from_fn(|_| (Self::default(), Grid::<_, FULL>::filled(None)));
        let mut left = Vec::new();
        game.for_each_position(|board, color, winner| {
            let (series, field) = &mut players[color];
            let start = series.changes.len();
            for point in board.points() {
                let team = Features::of(board, color, point).map(Team::new);
                if team != field[point] {
                    series.changes.extend(team);
                    left.extend(std::mem::replace(&mut field[point], team));
                }
            }
            let entered = (series.changes.len() - start) as u16;
            series.heads.push(Head { winner, entered, left: left.len() as u16 });
            series.changes.append(&mut left);
        });
        Color::ALL.map(|color| {
            let (series, _) = &players[color];
            // A copy has no spare capacity.
            Self { heads: series.heads.clone(), changes: series.changes.clone() }
        })
    }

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
