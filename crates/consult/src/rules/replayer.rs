//! A game's minutes under another built-in rule, in time proportional to their length.

use super::variable::Ledger;
use crate::{Minute, MoveNumber, Procedure, RuleName, Ruling};

/// Gives what [`Minute::replay`] would, for each minute of one game in the order written, and with the
/// seats' fixed weights as the minutes have them.
#[derive(Clone, Debug)]
pub struct Replayer {
    procedure: Procedure,
    ledger: Option<Ledger>,
    /// The votes that stand.
    earlier: Vec<MoveNumber>,
}

impl Replayer {
    /// At the start of a game.
    pub fn new(procedure: Procedure) -> Self {
        Self { ledger: procedure.ledger(), procedure, earlier: Vec::new() }
    }

    /// Weighs the next minute. A move number that comes again follows an undo.
    pub fn weigh<M: Clone + PartialEq>(&mut self, minute: &Minute<M>) -> Option<Ruling<M>> {
        let standing = self.earlier.partition_point(|&number| number < minute.move_number());
        self.earlier.truncate(standing);
        self.earlier.push(minute.move_number());
        // Variable ballots are the fixed weights only in a game's first vote.
        if standing == 0 || !matches!(minute.rule().parse(), Ok(RuleName::Adoption | RuleName::Evaluation)) {
            self.procedure.seat_weights = minute.fixed_weights();
        }
        self.ledger.iter_mut().for_each(|ledger| ledger.truncate(standing));
        let ruling = minute.sit_again(&[], |sitting| self.procedure.weigh_by(self.ledger.as_ref(), sitting));
        self.ledger.iter_mut().for_each(|ledger| ledger.enter(minute, &self.procedure));
        ruling
    }
}
