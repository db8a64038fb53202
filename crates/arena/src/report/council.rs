//! What a council's minutes tell: how often it split, and the figures of its members.

use std::collections::BTreeMap;
use std::fs::File;

use serde::Serialize;
use sodan_consult::{Minute, MinutesReader};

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
    /// By seat. Faults count in every minute, and ballots only in votes.
    pub members: Vec<Member>,
    pub weights: Option<Weights>,
    pub replay: Option<Replay>,
}

impl Council {
    /// Adds a file's votes. A match gives the number of the `game`; otherwise the file's own count.
    pub fn read(&mut self, file: File, game: Option<u64>, inquiry: &Inquiry) {
        let (mut current, mut earlier) = (0, Vec::<Minute<String>>::new());
        for entry in MinutesReader::new(file) {
            let Ok(entry) = entry else {
                self.damaged_lines += 1;
                continue;
            };
            if current != entry.game_number() {
                self.plot(game.unwrap_or(current), &std::mem::take(&mut earlier), inquiry);
                current = entry.game_number();
            }
            let minute = entry.minute();
            // A move number that comes again follows an undo.
            earlier.truncate(earlier.partition_point(|it| it.move_number() < minute.move_number()));
            self.count(minute);
            if let Some(procedure) = &inquiry.replay {
                let fresh = || Replay { rule: procedure.rule.to_string(), ..Replay::default() };
                self.replay.get_or_insert_with(fresh).add(
                    procedure,
                    game.unwrap_or(current),
                    minute,
                    &earlier,
                );
            }
            earlier.push(minute.clone());
        }
        self.plot(game.unwrap_or(current), &earlier, inquiry);
    }

    fn plot(&mut self, game: u64, minutes: &[Minute<String>], inquiry: &Inquiry) {
        if self.weights.is_none() && inquiry.game.is_none_or(|wanted| wanted == game) {
            self.weights = Weights::new(game, minutes);
        }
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
        let Self { votes, split, damaged_lines, .. } = self;
        let damage =
            if *damaged_lines > 0 { format!("; damaged lines: {damaged_lines}") } else { String::new() };
        format!("{split} of {votes} votes split{damage}")
    }

    pub fn split_share(&self) -> Option<f64> {
        self.share(self.split)
    }
}
