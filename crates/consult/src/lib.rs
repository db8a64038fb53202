//! A council of game players that votes on each move, for any game.
//!
//! A [`Panel`] fills one or more seats of a [`Council`] and reports its members' [`Opinion`]s.
//! A [`Rule`] weighs them into a [`Decision`], and a [`Minute`] records the vote.

mod clock;
mod council;
mod game;
mod hearing;
mod majority;
mod minute;
mod minutes_file;
mod opinion;
mod panel;
mod rule;
mod rule_name;
mod terms;

pub use clock::{Clock, SystemClock};
pub use council::{Council, NoDecision};
pub use game::{Game, MoveNumber, Seat};
pub use majority::{Majority, TieBreak};
pub use minute::{Fault, Member, Minute, Played};
pub use minutes_file::{
    Entry, MAX_MINUTES_LINE, MINUTES_VERSION, MinutesError, MinutesReader, MinutesWriter,
};
pub use opinion::{Candidate, Opinion, WinProbability};
pub use panel::{Panel, Reporter, Request, RequestId, Task};
pub use rule::{Ballot, Decision, Round, Rule, Ruling, Sitting};
pub use rule_name::{RuleName, UnknownRule};
pub use terms::{Flow, Progress, Terms, TimeLimit};
