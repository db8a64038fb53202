//! What a council's minutes tell: how often it split, and the figures of its members.

use std::collections::BTreeMap;

use serde::Serialize;
use sodan_consult::{Minute, Replayer};

use super::figure::percent;
use super::members::{self, Inquiry, Member, Replay, Weights};
use super::oracle::Appraisal;
use super::source::Source;

/// The votes of one side in a match. Those with a single ballot are no votes.
#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Council {
    pub votes: u32,
    /// Votes in which the ballots were not all for one move.
    pub split: u32,
    /// Votes in which the adopted move had at most half of the members' ballots.
    pub without_majority: u32,
    /// The votes, by how many members were for the adopted move.
    pub support: BTreeMap<usize, u32>,
    pub damaged_lines: u32,
    /// The line and the cause; in a match, the game too.
    pub first_damage: Option<String>,
    /// By seat. Faults count in every minute, and ballots only in votes.
    pub members: Vec<Member>,
    pub weights: Option<Weights>,
    pub replay: Option<Replay>,
    /// For each two seats, the votes in which both had a ballot, and those in which the two differed.
    pub pairs: Vec<Vec<Pair>>,
    pub oracle: Option<Appraisal>,
    #[serde(skip)]
    pub sources: Vec<Source>,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(super) struct Pair {
    pub votes: u32,
    pub differed: u32,
}

impl Council {
    /// Adds a file's votes.
    pub fn read(&mut self, source: Source, inquiry: &Inquiry) {
        // Engines that share a file write their games in between each other.
        let (mut replayers, mut histories) = (BTreeMap::new(), BTreeMap::new());
        let (mut plotted, mut votes) = (inquiry.game, Vec::<Minute<String>>::new());
        for entry in source.minutes() {
            let (game, minute) = match entry {
                Ok((game, ref minute)) => (game, minute),
                Err(cause) => {
                    self.note_damage(source.game(), &cause);
                    continue;
                }
            };
            self.count(minute);
            if let Some(procedure) = &inquiry.replay {
                let replayer = replayers.entry(game).or_insert_with(|| Replayer::new(procedure.clone()));
                let fresh = || Replay { rule: procedure.rule.to_string(), ..Replay::default() };
                self.replay.get_or_insert_with(fresh).add(replayer.weigh(minute), game, minute);
            } else if let Some(command) = &inquiry.command {
                let replay = self
                    .replay
                    .get_or_insert_with(|| Replay { rule: "the command".into(), ..Replay::default() });
                let earlier: &mut Vec<Minute<String>> = histories.entry(game).or_default();
                match replay.failure.is_none().then(|| command.replay(minute, earlier)).transpose() {
                    Ok(ruling) => replay.add(ruling, game, minute),
                    Err(reason) => {
                        replay.failure = Some(format!("game {game}, move {}: {reason}", minute.move_number()))
                    }
                }
                earlier.push(minute.clone());
            }
            if self.weights.is_none() && *plotted.get_or_insert(game) == game {
                votes.push(minute.clone());
            }
        }
        self.weights = self.weights.take().or_else(|| Weights::new(plotted?, &votes));
        self.sources.push(source);
    }

    fn note_damage(&mut self, game: Option<u64>, cause: &str) {
        let place = game.map(|game| format!("game {game}, ")).unwrap_or_default();
        self.damaged_lines += 1;
        self.first_damage.get_or_insert_with(|| format!("{place}{:.300}", sodan_output::one_line(cause)));
    }

    fn count(&mut self, minute: &Minute<String>) {
        let ballots = minute.members().iter().filter_map(|member| member.ballot.as_ref());
        let moves: Vec<_> = ballots.map(|ballot| ballot.mv()).collect();
        for (seat, member) in minute.members().iter().enumerate() {
            if seat == self.members.len() {
                self.members.push(Member { name: member.name.clone(), ..Member::default() });
            }
            let ballot = member.ballot.as_ref().filter(|_| moves.len() >= 2);
            let is_followed = ballot.map(|ballot| ballot.mv() == minute.adopted());
            self.members[seat].followed += u32::from(is_followed == Some(true));
            self.members[seat].overruled += u32::from(is_followed == Some(false));
            self.members[seat].faults += u32::from(member.fault.is_some());
        }
        if moves.len() < 2 {
            return;
        }
        let seats = self.members.len();
        self.pairs.resize(seats, Vec::new());
        for (row, member) in self.pairs.iter_mut().zip(minute.members()) {
            row.resize(seats, Pair::default());
            for (pair, other) in row.iter_mut().zip(minute.members()) {
                if let Some((own, others)) = member.ballot.as_ref().zip(other.ballot.as_ref()) {
                    *pair = Pair {
                        votes: pair.votes + 1,
                        differed: pair.differed + u32::from(own.mv() != others.mv()),
                    };
                }
            }
        }
        let support = moves.iter().filter(|&&mv| mv == minute.adopted()).count();
        self.votes += 1;
        self.split += u32::from(moves.iter().any(|&mv| mv != moves[0]));
        self.without_majority += u32::from(2 * support <= moves.len());
        *self.support.entry(support).or_default() += 1;
    }

    /// Tables about its members, each under a caption.
    pub fn tables(&self) -> Vec<(String, Vec<Vec<String>>)> {
        let disagreement = self.square(|one, other| {
            let pair = self.pairs.get(one)?.get(other).filter(|it| it.votes > 0)?;
            Some(percent(f64::from(pair.differed) / f64::from(pair.votes)))
        });
        let mut tables = vec![(self.summary(), members::cells(&self.members))];
        tables.extend((self.split > 0).then(|| ("how often two members disagree".into(), disagreement)));
        if let Some(oracle) = &self.oracle {
            let correlation = |one: usize, other: usize| {
                Some(format!("{:.2}", (*oracle.correlations.get(one)?.get(other)?)?))
            };
            tables.push((oracle.summary(), oracle.cells(&self.members)));
            tables.push(("how the errors of their values correlate".into(), self.square(correlation)));
        }
        tables
    }

    /// A cell for each two seats, which are numbered across.
    fn square(&self, cell: impl Fn(usize, usize) -> Option<String>) -> Vec<Vec<String>> {
        let seats = || 0..self.members.len();
        let line = |one: usize| {
            let cells =
                seats().map(|other| cell(one, other).filter(|_| one != other).unwrap_or_else(|| "-".into()));
            [format!("{}. {}", one + 1, self.members[one].name)].into_iter().chain(cells).collect()
        };
        let headings = [String::new()].into_iter().chain(seats().map(|it| (it + 1).to_string())).collect();
        [headings].into_iter().chain(seats().map(line)).collect()
    }

    /// A count of votes as a share of all, if there were any.
    pub fn share(&self, votes: u32) -> Option<f64> {
        (self.votes > 0).then(|| f64::from(votes) / f64::from(self.votes))
    }

    pub fn summary(&self) -> String {
        let damage = self.damage().map(|damage| format!("; damaged lines: {damage}")).unwrap_or_default();
        format!("{} of {} votes split{damage}", self.split, self.votes)
    }

    /// The number of damaged lines, and the first.
    pub fn damage(&self) -> Option<String> {
        self.first_damage.as_ref().map(|first| format!("{} ({first})", self.damaged_lines))
    }

    pub fn split_share(&self) -> Option<f64> {
        self.share(self.split)
    }
}
