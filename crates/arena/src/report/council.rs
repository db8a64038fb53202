//! How often a council split, from its minutes.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

use serde::Serialize;
use sodan_consult::{Minute, MinutesReader};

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
}

impl Council {
    /// A side that keeps no minutes has no such file.
    pub fn read(&mut self, minutes: &Path) {
        for entry in File::open(minutes).into_iter().flat_map(MinutesReader::new) {
            match entry {
                Ok(entry) => self.count(entry.minute()),
                Err(_) => self.damaged_lines += 1,
            }
        }
    }

    fn count(&mut self, minute: &Minute<String>) {
        let ballots = minute.members().iter().filter_map(|member| member.ballot.as_ref());
        let moves: Vec<_> = ballots.map(|ballot| ballot.mv()).collect();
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

    pub fn split_share(&self) -> Option<f64> {
        self.share(self.split)
    }
}
