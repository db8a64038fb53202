//! A game's positions as contests between moves, each stored as its difference from an earlier one.
//!
//! From one of a player's turns to the next, only the moves near two stones change their features.
//! So a contest lists the teams that have entered and left since that player's last one.

use rayon::prelude::*;
use sodan_go::fast::{FULL, Grid};
use sodan_go::{ByColor, Color};

use crate::corpus::Listing;
use crate::example::Example;
use crate::spool::{Slot, Spool};
use crate::team::{Entrant, Roster, Team};
use crate::{Corpus, Error, FeatureSet};

/// How many games are stored and summed together. It is fixed, and blocks are added in order, so that
/// rounding depends on neither threads nor memory.
const BLOCK: usize = 64;
/// How many games are replayed together, before their teams are entered in the roster.
const BATCH: usize = 4 * BLOCK;

/// The contests of some games.
#[derive(Debug)]
pub(crate) struct Tournament {
    pub features: FeatureSet,
    pub roster: Roster,
    /// The number of contests.
    pub contests: usize,
    pub blocks: Vec<Slot>,
    spool: Spool,
}

impl Tournament {
    pub fn new(corpus: &Corpus, games: &[&Listing], features: FeatureSet) -> Result<Self, Error> {
        let spool = Spool::new(corpus.workspace().claim(1.0));
        let mut tournament = Self { features, roster: Roster::new(), contests: 0, blocks: Vec::new(), spool };
        let mut words = Vec::new();
        for batch in games.chunks(BATCH) {
            let batch = corpus.load(batch.iter().copied())?;
            let both: Vec<_> = batch.par_iter().map(|game| Series::both(game, features)).collect();
            for block in both.chunks(BLOCK) {
                words.clear();
                for series in block.as_flattened() {
                    series.write(&mut tournament.roster, &mut words);
                    tournament.contests += series.heads.len();
                }
                tournament.blocks.push(tournament.spool.push(&words)?);
            }
        }
        Ok(tournament)
    }

    /// Shows the contests of each player in each game of a block.
    pub fn for_each_series(&self, block: Slot, mut visit: impl FnMut(&[Contest<'_>])) -> Result<(), Error> {
        self.spool.read(block, |mut rest| {
            let mut contests = Vec::new();
            while let Some(&count) = rest.split_off_first() {
                let mut take = |words: usize| rest.split_off(..words).expect("the counts are right");
                let (heads, _) = take(3 * usize::from(count)).as_chunks();
                contests.clear();
                contests.extend(heads.iter().map(|&[winner, entered, left]| Contest {
                    winner: Entrant(winner),
                    entered: bytemuck::cast_slice(take(entered.into())),
                    left: bytemuck::cast_slice(take(left.into())),
                }));
                visit(&contests);
            }
        })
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
struct Head {
    winner: Team,
    entered: u16,
    left: u16,
}

/// One player's contests in one game. All the first one's teams enter.
#[derive(Debug)]
struct Series {
    heads: Vec<Head>,
    /// For each contest, the teams that entered and then those that left.
    changes: Vec<Team>,
}

impl Series {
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

    /// Appends the number of contests, three words for each head, and the changes.
    fn write(&self, roster: &mut Roster, words: &mut Vec<u16>) {
        words.push(self.heads.len() as u16);
        words.extend(
            self.heads.iter().flat_map(|head| [roster.enter(head.winner).0, head.entered, head.left]),
        );
        words.extend(self.changes.iter().map(|&team| roster.enter(team).0));
    }
}
