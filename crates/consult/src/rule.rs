//! What a voting rule is given, and what it gives back.

use std::time::Duration;

use crate::{Decision, Minute, MoveNumber, Opinion, Round, Seat, Task};

/// A way to turn opinions into a move.
///
/// A rule must be a pure function of the [`Sitting`]. Undo is then a truncation of the minutes,
/// and recorded minutes, whose moves are `String`s, can be replayed under another rule.
pub trait Rule<M>: Send {
    /// The rule's name in the minutes.
    fn name(&self) -> String;

    /// Weighs the opinions; `None` if there is nothing to decide on.
    fn weigh(&self, sitting: &Sitting<'_, M>) -> Option<Ruling<M>>;

    /// How much of a move's `time` is kept back for it to weigh in, which matters only to a rule that waits for
    /// another program.
    fn time_to_weigh(&self, _time: Duration) -> Duration {
        Duration::ZERO
    }

    /// As [`weigh`](Self::weigh), with that much time if the move's is limited.
    fn weigh_within(&self, sitting: &Sitting<'_, M>, _time: Option<Duration>) -> Option<Ruling<M>> {
        self.weigh(sitting)
    }

    /// The seats' fixed weights, for the minutes, if its ballots do not tell them.
    fn seat_weights(&self) -> Vec<f64> {
        Vec::new()
    }

    /// The decision to show, and to pace the search by, while the members still think. It is asked for a hundred
    /// times a second.
    fn preview(&self, sitting: &Sitting<'_, M>) -> Option<Decision<M>> {
        self.weigh(sitting).map(|ruling| ruling.decision)
    }

    /// The most rounds that it asks for on one move, the first included, so that time is kept for them.
    /// A council that sees it ask for more keeps time for those from then on, and has the members search on
    /// in any that it then leaves unused.
    fn rounds(&self) -> usize {
        1
    }
}

/// All that a rule may depend on.
#[derive(Debug)]
pub struct Sitting<'a, M> {
    /// The move to decide.
    pub move_number: MoveNumber,
    /// Each seat's latest opinion. Answers to [`Task::Verify`] are in `rounds` only.
    pub opinions: &'a [Option<Opinion<M>>],
    /// The finished rounds on this move: the first search, then what the rule asked for.
    pub rounds: &'a [Round<M>],
    /// The minutes of this game so far, oldest first.
    pub earlier: &'a [Minute<M>],
    /// The council's seed, for rules that draw lots.
    pub seed: u64,
}

impl<'a, M> Sitting<'a, M> {
    /// A sitting with no rounds, no earlier minutes and seed 0.
    pub fn new(move_number: MoveNumber, opinions: &'a [Option<Opinion<M>>]) -> Self {
        Self { move_number, opinions, rounds: &[], earlier: &[], seed: 0 }
    }
}

/// A rule's answer: a decision, and perhaps a further request.
///
/// There is always a decision, because the council may have no time left for the request.
#[derive(Clone, Debug, PartialEq)]
pub struct Ruling<M> {
    /// What to play if nothing more is heard.
    pub decision: Decision<M>,
    /// What the rule would ask first, and of whom.
    pub further: Option<(Task<M>, Vec<Seat>)>,
}

impl<M> Ruling<M> {
    /// The rule has heard enough.
    pub fn decided(decision: Decision<M>) -> Self {
        Self { decision, further: None }
    }

    /// The rule wants `seats` to do `task`, and then to weigh again.
    pub fn ask(task: Task<M>, seats: Vec<Seat>, meanwhile: Decision<M>) -> Self {
        Self { decision: meanwhile, further: Some((task, seats)) }
    }
}

impl<M: Clone + PartialEq> Minute<M> {
    /// What `rule` makes of these opinions, after the `earlier` minutes of the same game.
    pub fn replay(&self, rule: &dyn Rule<M>, earlier: &[Self]) -> Option<Ruling<M>> {
        self.sit_again(earlier, |sitting| rule.weigh(sitting))
    }

    pub(crate) fn sit_again<T>(&self, earlier: &[Self], weigh: impl FnOnce(&Sitting<'_, M>) -> T) -> T {
        let opinions = self.opinions();
        let first = [Round { task: Task::Search, opinions: opinions.clone() }];
        let rounds = if self.rounds.is_empty() { &first[..] } else { &self.rounds };
        weigh(&Sitting {
            move_number: self.move_number,
            opinions: &opinions,
            rounds,
            earlier,
            seed: self.seed,
        })
    }
}
