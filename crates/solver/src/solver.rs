//! From proofs about one goal at a time to a group's fate.
//!
//! | the group is | if | while the ko threats are |
//! |---|---|---|
//! | alive | the defender can make it unconditionally alive | the attacker's |
//! | in seki | else if the attacker cannot capture it | the attacker's |
//! | dead | the attacker can capture it | the defender's |
//! | in ko | otherwise | |

use std::fmt;

use sodan_go::{ByColor, Color, Game, Move};
use sodan_knowledge::judge::Judge;

use crate::Fight;
use crate::guide::Guide;
use crate::local::{Arena, NOWHERE, Prospect, State};
use crate::points::Points;
use crate::proof::{Goal, Means, Proof};

/// Enough for a ko of two steps, and finite, so that a double ko uses them up.
pub(crate) const THREATS: u8 = 2;
/// The positions between two looks at the clock, and between turns of the questions.
const SLICE: u64 = 2048;
/// What a position may take in the tables, while they grow.
const POSITION_BYTES: usize = 80;
const MAX_VARIATION: usize = 21;
/// The slices that each move of a variation may take beyond the proof.
const VARIATION_SLICES: usize = 4;

/// What becomes of a group, from the worst for it to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// It is captured, whoever has the ko threats.
    Dead,
    /// It depends on the ko threats.
    Ko,
    /// It can neither be captured nor make two eyes.
    Seki,
    /// It makes two eyes, or joins safe stones.
    Alive,
}

impl fmt::Display for Fate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Dead => "dead",
            Self::Ko => "ko",
            Self::Seki => "seki",
            Self::Alive => "alive",
        })
    }
}

/// A group's fate under the best play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    /// What becomes of it.
    pub fate: Fate,
    /// The moves of both sides in turn that bring that about, as far as they are of interest.
    pub variation: Vec<Move>,
}

/// A goal, and whose the ko threats are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Question {
    Lives,
    Dies,
    DiesInKo,
    LivesInKo,
    DiesUnthreatened,
}

/// Proves the fate of one group, after any first move. It keeps what it has found.
pub struct Solver<'a> {
    arena: Arena,
    start: State,
    /// The first moves that the rules forbid, for a reason that lies in the game's history.
    barred: Points,
    counts_territory: bool,
    capture: Proof,
    life: Proof,
    guide: Option<Guide<'a>>,
    bytes: usize,
}

impl<'a> Solver<'a> {
    /// For `mover`'s turn in `game`, within so many `bytes`. `None` if the fight is too wide: its region must
    /// fit in a rectangle of 128 points.
    pub fn new(
        game: &Game,
        mover: Color,
        fight: &Fight,
        judge: Option<&'a Judge>,
        bytes: usize,
    ) -> Option<Self> {
        let (arena, start) = fight.cut_out(game, mover)?;
        let barred = fight.region().iter().copied().filter(|&it| game.check(mover, Move::Play(it)).is_err());
        Some(Self {
            barred: arena.window.points(barred),
            guide: judge.map(|judge| Guide::new(judge, game, &arena)),
            counts_territory: game.rules().counts_territory(),
            capture: Proof::new(Goal::Capture),
            life: Proof::new(Goal::Life),
            arena,
            start,
            bytes,
        })
    }

    /// The fate after the `first` move, or after the best. `goes_on` is asked every few milliseconds.
    /// `None` if it or the memory ends the search, or if the move cannot be played in the region.
    pub fn solve(&mut self, first: Option<Move>, goes_on: &mut dyn FnMut() -> bool) -> Option<Answer> {
        let mut state = self.start;
        if let Some(played) = first {
            let point = self.arena.window.points(played.vertex());
            (played == Move::Pass || point.meets(self.arena.empty(&state))).then_some(())?;
            state = self.arena.after(&state, point.place())?;
        }
        let (fate, question) = self.examine(&state, goes_on)?;
        let variation = first.into_iter().chain(self.variation(&state, question, fate)).collect();
        Some(Answer { fate, variation })
    }

    /// The fate alone, after the best move.
    pub fn fate(&mut self, goes_on: &mut dyn FnMut() -> bool) -> Option<Fate> {
        self.examine(&{ self.start }, goes_on).map(|it| it.0)
    }

    /// The fate, with the question whose best moves show it.
    fn examine(&mut self, state: &State, goes_on: &mut dyn FnMut() -> bool) -> Option<(Fate, Question)> {
        use Question::{Dies, DiesInKo, DiesUnthreatened, Lives, LivesInKo};
        // Either of the usual answers ends the matter, and a failure is often much harder to show.
        let mut open = vec![Lives, Dies];
        for turn in 0.. {
            let Some(&question) = open.get(turn % open.len().max(1)) else { break };
            match self.work_on(state, question) {
                Some(true) => {
                    return Some((if question == Lives { Fate::Alive } else { Fate::Dead }, question));
                }
                Some(false) => open.retain(|&it| it != question),
                None => self.has_room(goes_on)?,
            }
        }
        let is_defending = state.mover == self.arena.defender;
        if !self.ask(state, DiesInKo, goes_on)? {
            return Some((Fate::Seki, if is_defending { DiesInKo } else { Lives }));
        }
        // Bent four in the corner: a ko that the attacker can put off until no threat is left.
        if self.counts_territory
            && self.ask(state, DiesUnthreatened, goes_on)?
            && !self.ask(state, LivesInKo, goes_on)?
        {
            return Some((Fate::Dead, DiesUnthreatened));
        }
        Some((Fate::Ko, if is_defending { Dies } else { DiesInKo }))
    }

    fn ask(&mut self, state: &State, question: Question, goes_on: &mut dyn FnMut() -> bool) -> Option<bool> {
        loop {
            match self.work_on(state, question) {
                None => self.has_room(goes_on)?,
                answer => return answer,
            }
        }
    }

    fn has_room(&self, goes_on: &mut dyn FnMut() -> bool) -> Option<()> {
        ((self.capture.len() + self.life.len()) * POSITION_BYTES < self.bytes && goes_on()).then_some(())
    }

    fn work_on(&mut self, state: &State, question: Question) -> Option<bool> {
        self.settle(&self.posed(state, question), question)
    }

    fn settle(&mut self, state: &State, question: Question) -> Option<bool> {
        let proof = if question.goal() == Goal::Life { &mut self.life } else { &mut self.capture };
        proof.settle(&self.arena, state, &mut Means { left: SLICE, guide: self.guide.as_mut() })
    }

    fn posed(&self, state: &State, question: Question) -> State {
        let threatener = match question {
            Question::Lives | Question::DiesInKo => Some(!self.arena.defender),
            Question::Dies | Question::LivesInKo => Some(self.arena.defender),
            Question::DiesUnthreatened => None,
        };
        State {
            threats: ByColor::from_fn(|side| if threatener == Some(side) { THREATS } else { 0 }),
            ..*state
        }
    }

    /// It ends where the loser could as well pass, or where a ko has to be fought.
    fn variation(&mut self, from: &State, question: Question, fate: Fate) -> Vec<Move> {
        let (mut state, mut line) = (self.posed(from, question), Vec::new());
        let mut seen = vec![state];
        while line.len() < MAX_VARIATION && matches!(self.arena.prospect(&state), Prospect::Open { .. }) {
            if (0..VARIATION_SLICES).find_map(|_| self.settle(&state, question)).is_none() {
                break;
            }
            let proof = if question.goal() == Goal::Life { &self.life } else { &self.capture };
            let barred = if line.is_empty() && *from == self.start { self.barred } else { Points::NONE };
            let Some(place) = proof.best_move(&self.arena, &state, |it| !Points::at(it).meets(barred)) else {
                break;
            };
            let Some(next) = self.arena.after(&state, place).filter(|it| !seen.contains(it)) else { break };
            if place == NOWHERE || place == state.ko {
                line.extend(line.is_empty().then_some(Move::Pass));
                break;
            }
            line.extend(self.arena.window.vertices(Points::at(place)).map(Move::Play));
            let is_winner = (state.mover == self.arena.defender) == (fate > Fate::Dead);
            state = *seen.push_mut(next);
            if fate == Fate::Ko && state.ko != NOWHERE || is_winner && self.is_plain(&state, question) {
                break;
            }
        }
        line
    }

    /// Whether the loser, who is to move, would lose even with two moves in a row.
    fn is_plain(&mut self, state: &State, question: Question) -> bool {
        let proof = if question.goal() == Goal::Life { &self.life } else { &self.capture };
        let best = proof.best_move(&self.arena, state, |_| true).and_then(|it| self.arena.after(state, it));
        let again = best.and_then(|next| self.arena.after(&next, NOWHERE));
        again.is_some_and(|again| {
            self.settle(&again, question).is_some_and(|it| Some(it) == self.settle(state, question))
        })
    }
}

impl Question {
    fn goal(self) -> Goal {
        if matches!(self, Self::Lives | Self::LivesInKo) { Goal::Life } else { Goal::Capture }
    }
}
