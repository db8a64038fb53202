//! Which games a run has yet to play, and when it must give up.

use std::collections::{BTreeMap, VecDeque};

use crate::folder::Folder;
use crate::outcome::{GameNumber, Outcome, Outcomes, Seen, Side, broken_side};
use crate::sprt::Trial;
use crate::standing::Standing;
use crate::{Error, Sprt};

/// How often one run plays a game that breaks down.
const ATTEMPTS: u32 = 2;
/// So many breakdowns with no finished game between them end the run.
const MAX_STREAK: u32 = 4;
/// A test that has passed over so many pairs in a row will get no further.
const MAX_STALE_PAIRS: u32 = 50;

/// What the jobs share.
pub(crate) struct Schedule {
    pub results: Outcomes,
    trial: Option<Trial>,
    open: VecDeque<GameNumber>,
    /// Games that another process was playing. They are waited for last, in case it dies.
    taken: VecDeque<GameNumber>,
    /// For each game without a result: its breakdowns in this run, and the latest's side and cause.
    breakdowns: BTreeMap<GameNumber, (u32, Side, String)>,
    streak: u32,
    /// The engine that was found to forfeit every game.
    pub broken: Option<Side>,
}

impl Schedule {
    pub fn new(games: impl Iterator<Item = GameNumber>, results: Outcomes, test: Option<Sprt>) -> Self {
        let open = games.filter(|game| !results.contains_key(game)).collect();
        let (taken, breakdowns) = Default::default();
        Self { results, trial: test.map(Trial::new), open, taken, breakdowns, streak: 0, broken: None }
    }

    pub fn open_games(&self) -> usize {
        self.open.len()
    }

    /// The next game, and whether another process had it.
    pub fn next(&mut self) -> Option<(GameNumber, bool)> {
        let open = self.open.pop_front().map(|game| (game, false));
        open.or_else(|| self.taken.pop_front().map(|game| (game, true)))
    }

    pub fn put_off(&mut self, game: GameNumber) {
        self.taken.push_back(game);
    }

    pub fn stop(&mut self) {
        self.open.clear();
        self.taken.clear();
    }

    /// Takes in a game, whose `cause` of any forfeit may be shown.
    pub fn add(&mut self, outcome: Outcome, cause: String) -> Result<(), Error> {
        let game = outcome.game;
        let Some(side) = outcome.forfeiter().filter(|_| outcome.ending.is_breakdown()) else {
            self.streak = 0;
            self.breakdowns.remove(&game);
            self.results.insert(game, outcome);
            self.broken = self.broken.or(broken_side(&self.results));
            let fail = |side| give_up(side, "it forfeits every game", &cause);
            return self.broken.map(fail).map_or(Ok(()), Err);
        };
        let attempts = self.breakdowns.get(&game).map_or(0, |earlier| earlier.0) + 1;
        self.streak += 1;
        // A test takes the pairs in order, and cannot go past a gap.
        if self.streak >= MAX_STREAK || attempts == ATTEMPTS && self.trial.is_some() {
            return Err(give_up(side, "it keeps breaking down", &cause));
        }
        self.breakdowns.insert(game, (attempts, side, cause));
        if attempts < ATTEMPTS {
            self.open.push_front(game);
        }
        Ok(())
    }

    /// An error if games are left without a result.
    pub fn conclude(&self) -> Result<(), Error> {
        let left: Vec<_> = self.breakdowns.iter().filter(|&(&game, _)| self.counts(game)).collect();
        let Some((game, (_, side, cause))) = left.last() else { return Ok(()) };
        let others = if left.len() > 1 {
            format!(", and {} more lack a result", left.len() - 1)
        } else {
            String::new()
        };
        Err(give_up(*side, &format!("it broke down in game {}{others}", game.0), cause))
    }

    /// Carries the test forward, over other shards' games too.
    pub fn advance(&mut self, folder: &Folder) -> Result<(), Error> {
        let Self { results, trial: Some(trial), open, taken, .. } = self else { return Ok(()) };
        loop {
            for game in trial.next_pair() {
                if !results.contains_key(&game) {
                    results.extend(folder.result(game)?.map(|outcome| (game, outcome)));
                }
            }
            if !trial.step(results) {
                break;
            }
        }
        open.retain(|&game| trial.counts(game));
        taken.retain(|&game| trial.counts(game));
        if trial.stale_pairs >= MAX_STALE_PAIRS {
            let reason = "the engines only repeat their games; give them more openings, or {seed}";
            return Err(Error::program("the SPRT cannot decide", reason));
        }
        Ok(())
    }

    /// The score and its interval, as a line of text.
    pub fn summary(&self) -> String {
        let (mut standing, mut seen) = (Standing::default(), Seen::default());
        let counted = self.results.values().filter(|outcome| self.counts(outcome.game));
        standing.add(counted.clone().filter(|outcome| seen.is_new(outcome)));
        let repeats = counted.count() - standing.games() as usize;
        let repeats = (repeats > 0).then(|| format!("repeats left out: {repeats}"));
        let parts = [Some(standing.to_string()), repeats, self.trial.as_ref().map(Trial::to_string)];
        parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }

    fn counts(&self, game: GameNumber) -> bool {
        self.trial.as_ref().is_none_or(|trial| trial.counts(game))
    }
}

fn give_up(side: Side, what: &str, cause: &str) -> Error {
    let reason = format!("{what} ({cause}). Such games are no results, and the next run plays them again");
    Error::program(side.role(), reason)
}
