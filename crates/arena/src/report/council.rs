//! What a council's minutes tell: how often it split, and the figures of its members.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

use serde::Serialize;
use sodan_consult::{Minute, MinutesReader, Replayer};

use super::members::{Inquiry, Member, Replay, Weights};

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
}

impl Council {
    /// Adds a file's votes. A match gives the number of the `game`; otherwise the file's own count.
    pub fn read(&mut self, path: &Path, game: Option<u64>, inquiry: &Inquiry) {
        // Engines that share a file write their games in between each other.
        let mut replayers = BTreeMap::new();
        let (mut plotted, mut votes) = (inquiry.game, Vec::<Minute<String>>::new());
        let file = match File::open(path) {
            Ok(file) => file,
            Err(error) => return self.note_damage(game, &error),
        };
        for entry in MinutesReader::new(file) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    self.note_damage(game, &error);
                    continue;
                }
            };
            let (game, minute) = (game.unwrap_or(entry.game_number()), entry.minute());
            self.count(minute);
            if let Some(procedure) = &inquiry.replay {
                let replayer = replayers.entry(game).or_insert_with(|| Replayer::new(procedure.clone()));
                let fresh = || Replay { rule: procedure.rule.to_string(), ..Replay::default() };
                self.replay.get_or_insert_with(fresh).add(replayer, game, minute);
            }
            if self.weights.is_none() && *plotted.get_or_insert(game) == game {
                // A move number that comes again follows an undo.
                votes.truncate(votes.partition_point(|it| it.move_number() < minute.move_number()));
                votes.push(minute.clone());
            }
        }
        self.weights = self.weights.take().or_else(|| Weights::new(plotted?, &votes));
    }

    fn note_damage(&mut self, game: Option<u64>, cause: &dyn std::error::Error) {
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
        let support = moves.iter().filter(|&&mv| mv == minute.adopted()).count();
        self.votes += 1;
        self.split += u32::from(moves.iter().any(|&mv| mv != moves[0]));
        self.without_majority += u32::from(2 * support <= moves.len());
        *self.support.entry(support).or_default() += 1;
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
