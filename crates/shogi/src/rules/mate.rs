//! Mate by checks alone, as a mate problem asks for it.
//!
//! The search deepens two plies at a time, so the first mate that it finds is a shortest one. There is no mate
//! once the escapes that it has found lead only to positions from which every check has an escape too.

use std::collections::{HashMap, HashSet};

use rsshogi::board::zobrist::ZobristKey;

use super::board::Board;
use super::{Action, Game, Move};

/// The longest mate that is looked for, in plies.
const MAX_PLIES: u16 = 255;
/// The positions that are remembered: about 100 MB.
const MAX_POSITIONS: usize = 1 << 20;
/// The positions between two questions whether to give up.
const PULSE: u64 = 256;

/// What a search for a mate finds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mate {
    /// A shortest mate, against the longest defence.
    By(Vec<Move>),
    /// There is none.
    None,
    /// It was given up.
    Unknown,
}

impl Game {
    /// Searches for a mate by the side to move, until it `gives_up` after so many positions.
    pub fn mate(&self, gives_up: &mut dyn FnMut(u64) -> bool) -> Mate {
        Search::new(self, gives_up).solve().unwrap_or(Mate::Unknown)
    }

    /// The move of a mate problem: the first of the mate, or the longest defence. An attacker who finds no mate
    /// resigns.
    pub fn solution(&self, gives_up: &mut dyn FnMut(u64) -> bool) -> Action {
        if self.board.kingless() == Some(self.to_move()) {
            return match self.mate(gives_up) {
                Mate::By(line) => Action::Play(line[0]),
                _ => Action::Resign,
            };
        }
        let mut search = Search::new(self, gives_up);
        let mut best = search.board.legal_moves().first().copied();
        for plies in (2..MAX_PLIES).step_by(2) {
            let Ok(Some(escape)) = search.escape(plies) else { break };
            best = Some(escape);
        }
        best.map_or(Action::Resign, Action::Play)
    }
}

struct GivenUp;

/// What is known of a position after a check.
#[derive(Clone, Copy, Default)]
struct Defence {
    /// The latest reply that held, and for how many plies.
    escape: Option<(Move, u16)>,
    /// The plies within which every reply is mated.
    fails_in: Option<u16>,
}

struct Search<'a> {
    board: Board,
    defences: HashMap<ZobristKey, Defence>,
    positions: u64,
    gives_up: &'a mut dyn FnMut(u64) -> bool,
}

impl<'a> Search<'a> {
    fn new(game: &Game, gives_up: &'a mut dyn FnMut(u64) -> bool) -> Self {
        Self { board: game.board.clone(), defences: HashMap::new(), positions: 0, gives_up }
    }

    fn solve(mut self) -> Result<Mate, GivenUp> {
        if self.board.kingless() == Some(!self.board.to_move()) {
            return Ok(Mate::None);
        }
        for plies in (1..=MAX_PLIES).step_by(2) {
            if self.mating_check(plies)?.is_some() {
                return self.line(plies).map(Mate::By);
            }
            if self.is_closed(&mut HashSet::new(), 0)? {
                return Ok(Mate::None);
            }
        }
        Err(GivenUp)
    }

    /// The moves of the mate, which takes exactly so many plies.
    fn line(mut self, plies: u16) -> Result<Vec<Move>, GivenUp> {
        let mut line = Vec::new();
        for left in (1..=plies).rev() {
            let mv = match left {
                2 => self.board.legal_moves().first().copied(),
                _ if left % 2 == 0 => self.escape(left - 2)?,
                _ => self.mating_check(left)?,
            };
            let mv = mv.expect("no shorter mate was found");
            self.board.play(mv);
            line.push(mv);
        }
        Ok(line)
    }

    fn after<T>(
        &mut self,
        mv: Move,
        look: impl FnOnce(&mut Self) -> Result<T, GivenUp>,
    ) -> Result<T, GivenUp> {
        self.positions += 1;
        if self.positions.is_multiple_of(PULSE) && (self.gives_up)(self.positions) {
            return Err(GivenUp);
        }
        self.board.play(mv);
        let seen = look(self);
        self.board.undo(mv);
        seen
    }

    /// A check that mates within an odd number of plies.
    fn mating_check(&mut self, plies: u16) -> Result<Option<Move>, GivenUp> {
        for check in self.board.checks() {
            if self.after(check, |search| search.escape(plies - 1))?.is_none() {
                return Ok(Some(check));
            }
        }
        Ok(None)
    }

    /// A reply that is not mated within an even number of plies.
    fn escape(&mut self, plies: u16) -> Result<Option<Move>, GivenUp> {
        let key = self.board.key();
        let mut known = self.defences.get(&key).copied().unwrap_or_default();
        match known {
            Defence { escape: Some((reply, held)), .. } if held >= plies => return Ok(Some(reply)),
            Defence { fails_in: Some(fails), .. } if fails <= plies => return Ok(None),
            _ => {}
        }
        let mut replies = self.board.legal_moves();
        replies.sort_by_key(|&mv| {
            (known.escape.is_none_or(|it| it.0 != mv), !self.board.captures(mv), mv.0.is_drop())
        });
        let mut escape = None;
        for reply in replies {
            if plies == 0 || self.after(reply, |search| search.mating_check(plies - 1))?.is_none() {
                escape = Some(reply);
                break;
            }
        }
        match escape {
            Some(reply) => known.escape = Some((reply, plies)),
            None => known.fails_in = Some(plies),
        }
        if self.defences.len() >= MAX_POSITIONS {
            self.defences.clear();
        }
        self.defences.insert(key, known);
        Ok(escape)
    }

    /// Whether the known escapes answer every check from here on, for ever.
    fn is_closed(&mut self, seen: &mut HashSet<ZobristKey>, plies: u16) -> Result<bool, GivenUp> {
        if !seen.insert(self.board.key()) {
            return Ok(true);
        }
        for check in self.board.checks() {
            let is_answered = self.after(check, |search| match search.defences.get(&search.board.key()) {
                Some(&Defence { escape: Some((reply, _)), fails_in: None }) if plies < 4 * MAX_PLIES => {
                    search.after(reply, |search| search.is_closed(seen, plies + 2))
                }
                _ => Ok(false),
            })?;
            if !is_answered {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
