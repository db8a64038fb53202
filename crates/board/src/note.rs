//! What is kept with the record of the council's findings on one position.

use serde::{Deserialize, Serialize};
use sodan_engine::review::{Judgement, Standing};
use sodan_go::Move;

use crate::protocol::Text;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Note {
    /// By the longest search so far, and its playouts.
    pub standing: Option<(Standing, u64)>,
    /// The choice and standing by a search that can be compared with others.
    pub assessment: Option<(Text<Move>, Standing)>,
    /// That search's vote on the next move.
    pub tally: Option<Tally>,
    /// In a game, the vote that led here.
    pub decided_by: Option<Tally>,
    /// On the move that led here.
    pub judgement: Option<Judgement>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    /// Each move's weight of ballots, the adopted move first.
    pub ballots: Vec<(Text<Move>, f64)>,
    /// The rules that would have played something else, and what.
    pub others: Vec<(String, Text<Move>)>,
    /// The person's own ballot.
    pub yours: Option<Text<Move>>,
}

impl Note {
    /// Takes a search's standing if it is much surer, and tells whether it was.
    pub fn refine(&mut self, standing: Standing, playouts: u64) -> bool {
        let is_surer = self.standing.is_none_or(|(_, known)| playouts / 2 > known);
        if is_surer {
            self.standing = Some((standing, playouts));
        }
        is_surer
    }
}
