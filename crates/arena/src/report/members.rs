//! Each member's part in a council's votes, and what another rule would have made of them.

use std::sync::Arc;

use serde::Serialize;
use sodan_consult::{CommandRule, Minute, MoveNumber, Procedure, Ruling};

use super::figure::percent;
use super::ratings::Anchor;

/// The most changed decisions that are listed for one council.
const MAX_CHANGES: usize = 1000;

/// What a report is to find out beside the scores.
#[derive(Clone, Debug, Default)]
pub struct Inquiry {
    /// A rule to replay every vote under. The seats' fixed weights are taken from the minutes.
    pub replay: Option<Procedure>,
    /// Or a program to replay them under.
    pub command: Option<Arc<CommandRule>>,
    /// The game whose ballot weights are plotted. Default: the first that has a vote.
    pub game: Option<u64>,
    /// Whose rating is fixed.
    pub anchor: Option<Anchor>,
    /// The names of two rows whose scores are to be tested against each other.
    pub compare: Option<[String; 2]>,
}

/// One seat, over all votes.
#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Member {
    pub name: String,
    /// Votes in which its ballot was for the adopted move.
    pub followed: u32,
    /// Votes in which it was for another.
    pub overruled: u32,
    pub faults: u32,
}

/// The ballots of one game.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Weights {
    pub game: u64,
    pub moves: Vec<MoveNumber>,
    pub seats: Vec<SeatWeights>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct SeatWeights {
    pub name: String,
    /// For each of the game's moves; `None` where it had no ballot.
    pub weights: Vec<Option<f64>>,
    /// The chance of winning that it gave its own move.
    pub values: Vec<Option<f64>>,
}

impl Weights {
    pub fn new(game: u64, minutes: &[Minute<String>]) -> Option<Self> {
        let weight = |minute: &Minute<String>, seat: usize| {
            Some(minute.members().get(seat)?.ballot.as_ref()?.weight())
        };
        let value = |minute: &Minute<String>, seat: usize| {
            minute.members().get(seat)?.opinion.as_ref()?.choice().value().map(|value| f64::from(value.get()))
        };
        let seats = (minutes.first()?.members().iter().enumerate()).map(|(seat, member)| SeatWeights {
            name: member.name.clone(),
            weights: minutes.iter().map(|it| weight(it, seat)).collect(),
            values: minutes.iter().map(|it| value(it, seat)).collect(),
        });
        Some(Self { game, moves: minutes.iter().map(Minute::move_number).collect(), seats: seats.collect() })
    }
}

/// A decision that the other rule would change.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Change {
    pub game: u64,
    pub move_number: MoveNumber,
    pub adopted: String,
    pub instead: String,
}

/// The votes under another rule. Each follows the game as it really went.
#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Replay {
    pub rule: String,
    pub votes: u32,
    pub changed: u32,
    /// Votes in which the rule would have asked the members something that nobody did.
    pub open: u32,
    pub changes: Vec<Change>,
    /// Why a program gave no answer, which ends the replay.
    #[serde(skip)]
    pub failure: Option<String>,
}

impl Replay {
    pub fn add(&mut self, ruling: Option<Ruling<String>>, game: u64, minute: &Minute<String>) {
        let Some(ruling) = ruling else { return };
        self.votes += 1;
        if ruling.further.is_some() {
            self.open += 1;
        } else if ruling.decision.mv() != minute.adopted() {
            self.changed += 1;
            let (adopted, instead) = (minute.adopted().clone(), ruling.decision.mv().clone());
            if self.changes.len() < MAX_CHANGES {
                self.changes.push(Change { game, move_number: minute.move_number(), adopted, instead });
            }
        }
    }

    pub fn summary(&self) -> String {
        let Self { rule, changed, votes, open, .. } = self;
        let open = if *open > 0 { format!("; {open} would need a further search") } else { String::new() };
        format!("under {rule}, {changed} of {votes} decisions would change{open}")
    }

    /// The headings, then a line for each change.
    pub fn cells(&self) -> Vec<Vec<String>> {
        let line = |it: &Change| {
            [it.game.to_string(), it.move_number.to_string(), it.adopted.clone(), it.instead.clone()]
        };
        let headings = ["game", "move", "adopted", "instead"].map(String::from);
        [headings].into_iter().chain(self.changes.iter().map(line)).map(Vec::from).collect()
    }
}

/// The headings, then a line for each member.
pub(super) fn cells(members: &[Member]) -> Vec<Vec<String>> {
    let line = |Member { name, followed, overruled, faults }: &Member| {
        let ballots = f64::from(followed + overruled).max(1.0);
        let share = |count: &u32| format!("{count} ({})", percent(f64::from(*count) / ballots));
        [name.clone(), share(followed), share(overruled), faults.to_string()]
    };
    let headings = ["member", "followed", "overruled", "faults"].map(String::from);
    [headings].into_iter().chain(members.iter().map(line)).map(Vec::from).collect()
}
