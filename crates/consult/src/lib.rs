//! A council of game players that votes on each move, for any game.
//!
//! A [`Panel`] fills one or more seats of a [`Council`] and reports its members' [`Opinion`]s.
//! A [`Rule`] weighs them into a [`Decision`], and a [`Minute`] records the vote. A game's engine
//! is built on a [`Shell`], which adds a move's time and a [`Queue`] of analyses.
//!
//! ```
//! use sodan_consult::*;
//!
//! /// Take one to three stones; whoever takes the last wins. A position is the moves so far.
//! struct Nim;
//!
//! impl Game for Nim {
//!     const NAME: &'static str = "nim";
//!     type Position = Vec<u32>;
//!     type Move = u32;
//!
//!     fn move_number(taken: &Vec<u32>) -> MoveNumber { MoveNumber(taken.len() as u32 + 1) }
//!     fn is_legal(taken: &Vec<u32>, take: &u32) -> bool { (1..=left(taken).min(3)).contains(take) }
//!     fn notation(_: &Vec<u32>, take: &u32) -> String { take.to_string() }
//! }
//!
//! fn left(taken: &[u32]) -> u32 { 10 - taken.iter().sum::<u32>() }
//!
//! struct Player(&'static str, fn(u32) -> u32);
//!
//! impl Panel<Nim> for Player {
//!     fn seats(&self) -> Vec<String> { vec![self.0.into()] }
//!     fn start(&mut self, request: Request<Nim>) {
//!         let think = self.1;
//!         std::thread::spawn(move || {
//!             let take = think(left(&request.position));
//!             request.reporter.finish([Opinion::new(Candidate::new(take))]);
//!         });
//!     }
//!     fn stop(&mut self, _: RequestId) {}
//! }
//!
//! let mut council = Council::new(RuleName::Majority.rule(), 0);
//! council.seat(Player("greedy", |left| left.min(3)));
//! council.seat(Player("wise", |left| (left % 4).max(1)));
//! council.seat(Player("even", |left| left.min(2)));
//! let minute = council.deliberate(vec![], Terms::default(), |_| Flow::Continue)?;
//! assert_eq!(minute.decision().tally(), [(&2, 2.0), (&3, 1.0)]);
//! council.record(&vec![], minute)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analysis;
mod ballot;
mod clock;
mod council;
mod game;
mod hearing;
mod minute;
mod minutes_file;
mod observer;
mod opinion;
mod options;
mod pacing;
mod panel;
mod progress;
mod queue;
mod rule;
mod rules;
mod seating;
mod shell;
mod time_control;
mod turn;
mod worker;

pub use analysis::{Analysis, Line, Overview};
pub use ballot::{Ballot, Decision, Fault, Member};
pub use clock::{Clock, SystemClock};
pub use council::{Council, NoDecision};
pub use game::{Game, MoveNumber, Seat};
pub use minute::{Minute, Played, Round};
pub use minutes_file::{Entry, MinutesError, MinutesReader, MinutesWriter};
pub use observer::Observer;
pub use opinion::{Candidate, Opinion, WinProbability};
pub use options::{Budget, Options, Seconds};
pub use pacing::{Allowance, Quota, Terms};
pub use panel::{Panel, Report, Reporter, Request, RequestId, Task};
pub use progress::{Flow, Progress};
pub use queue::{Job, Manner, NoAnalysis, Queue, Ticket, Update};
pub use rule::{Rule, Ruling, Sitting};
pub use rules::{CommandRule, Procedure, Replayer, RuleName, UnknownRule};
pub use seating::{OutsideSeat, Seating, SeatingError};
pub use shell::Shell;
pub use time_control::{Remaining, TimeControl};
pub use turn::{Conduct, Turn};
pub use worker::{Order, Player, Signal, Worker};
