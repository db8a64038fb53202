//! Life and death for people: a proof where the time allows one, and else the council's estimate.

use std::fmt;
use std::time::Duration;

use sodan_consult::{Budget, Job, Manner, NoAnalysis, Seating, SeatingError, Shell};
use sodan_go::{Color, IllegalMove, Move, Vertex};
use sodan_search::Position;
use sodan_solver::{Answer, Fate, Fight, Solver, likely_group};

use crate::ending::Ownership;
use crate::{Engine, Go};

/// For one answer with its other moves, where the options set no time.
const TIME: Duration = Duration::from_secs(10);
/// The likeliest other moves that are explained unasked.
const OTHERS: usize = 2;
/// Enough to tell which stones nearby are safe.
const GLANCE: u64 = 16;
/// An estimate of a group's ownership within this of 0 is called a ko.
const UNDECIDED: f32 = 0.25;

/// A question of life and death.
#[derive(Clone, Debug)]
pub struct Tsumego {
    /// The board, and whose turn it is.
    pub position: Position,
    /// Stones of the group. With none, it is the one that is shut in.
    pub group: Vec<Vertex>,
    /// First moves whose outcomes are wanted too. With none, those of a pass and the likeliest moves.
    pub tries: Vec<Move>,
}

/// What comes of one first move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The group's fate.
    pub fate: Fate,
    /// The move and the best answers, in turn. It is empty where no move matters.
    pub variation: Vec<Move>,
    /// Whether every line was searched, in a region that only stones and edges bound.
    pub is_proven: bool,
}

/// The answer to a [`Tsumego`]. It displays as a few sentences.
#[derive(Clone, Debug)]
pub struct Solution {
    /// Whose turn it is.
    pub mover: Color,
    /// The group, and where it is fought over.
    pub fight: Fight,
    /// Under the best play.
    pub best: Outcome,
    /// After other first moves.
    pub others: Vec<Outcome>,
}

/// Why a tsumego has no answer.
#[derive(Debug, thiserror::Error)]
pub enum NoSolution {
    /// No stone was named, and the board has none.
    #[error("there is no group to solve")]
    NoGroup,
    /// A point that was named as the group's is empty.
    #[error("there is no stone on {0}")]
    NoStone(Vertex),
    /// A move that was to be tried cannot be played.
    #[error("{0} cannot be tried: {1}")]
    Illegal(Move, IllegalMove),
    /// The members failed.
    #[error(transparent)]
    Council(#[from] NoAnalysis),
    /// No member could be seated for an estimate.
    #[error(transparent)]
    Seating(#[from] SeatingError),
}

impl Engine {
    /// Solves a tsumego within the options' time for a move, or ten seconds, unless it `is_called_off`.
    ///
    /// # Errors
    /// If the tsumego names no group or an illegal move, or the members fail.
    pub fn solve(
        &mut self,
        tsumego: &Tsumego,
        is_called_off: &dyn Fn() -> bool,
    ) -> Result<Solution, NoSolution> {
        let Tsumego { position: position @ Position { game, color, .. }, group, tries } = tsumego;
        tries
            .iter()
            .try_for_each(|&it| game.check(*color, it).map_err(|why| NoSolution::Illegal(it, why)))?;
        group.iter().try_for_each(|&it| game.stone(it).map(drop).ok_or(NoSolution::NoStone(it)))?;
        let (clock, time) =
            (self.shell.council.clock().clone(), self.options().council.budget.time.unwrap_or(TIME));
        let (began, judges) = (clock.now(), self.roster.judges.clone());
        let within = |share: f32| clock.now() < began + time.mul_f32(share) && !is_called_off();

        let group = if group.is_empty() { likely_group(game) } else { group.clone() };
        let estimate = self.scorer.estimate(game, GLANCE, &|| true);
        let fight =
            Fight::new(game, &group, &|it| estimate.of(it, Color::Black)).ok_or(NoSolution::NoGroup)?;
        if fight.has_way_out(game) && estimate.of_all(fight.targets(), fight.defender()) > 0.0 {
            let alive = |variation| Outcome { fate: Fate::Alive, variation, is_proven: false };
            let others = tries.iter().map(|&first| alive(vec![first])).collect();
            return Ok(Solution { mover: *color, fight, best: alive(Vec::new()), others });
        }
        let (judge, bytes) = (judges.as_ref().map(|it| it.on(game.board())), self.roster.proof_bytes());
        let solver = |fight: &Fight, parts| Solver::new(game, *color, fight, judge, bytes / 4 * parts);
        let (mut own, mut rivals) = (solver(&fight, 3), None);
        let find_rivals = || {
            let rivals = Fight::new(game, &fight.rivals(game), &|it| estimate.of(it, Color::Black))?;
            Some((solver(&rivals, 1)?, rivals.is_enclosed()))
        };
        let mut prove = |first, share| {
            let Answer { fate, variation } = own.as_mut()?.solve(first, &mut || within(share))?;
            // Stones in the eye of a dead group can neither be captured nor make eyes, and are in no seki.
            let rivals =
                (fate == Fate::Seki).then(|| rivals.get_or_insert_with(find_rivals).as_mut()).flatten();
            Some(
                match rivals
                    .map(|(solver, is_closed)| (solver.solve(first, &mut || within(share)), *is_closed))
                {
                    Some((Some(Answer { fate: Fate::Dead, variation }), is_closed)) => {
                        Outcome { fate: Fate::Alive, variation, is_proven: is_closed && fight.is_enclosed() }
                    }
                    Some((None, _)) => Outcome { fate, variation, is_proven: false },
                    _ => Outcome { fate, variation, is_proven: fight.is_enclosed() },
                },
            )
        };
        let best = match prove(None, 0.5) {
            Some(best) => best,
            None => self.estimate(position, &fight, None, time / 4, is_called_off)?,
        };
        let mut solution = Solution { mover: *color, fight: fight.clone(), best, others: Vec::new() };
        for &first in tries {
            let known = (solution.best.variation.first() == Some(&first)).then(|| solution.best.clone());
            solution.add(match known.or_else(|| prove(Some(first), 0.85)) {
                Some(outcome) => outcome,
                None => self.estimate(
                    position,
                    &fight,
                    Some(first),
                    time / 8 / tries.len() as u32,
                    is_called_off,
                )?,
            });
        }
        if tries.is_empty() && solution.key_move().is_some() {
            let inside = Position { allowed: Some(fight.region().to_vec()), ..position.clone() };
            let likely =
                sodan_search::priors(&inside, &[&self.scorer.member]).into_iter().map(|it| Move::Play(it.0));
            let likely = likely.filter(|&it| Some(it) != solution.key_move()).take(OTHERS);
            // They are a courtesy, and get no longer than a second or so.
            let share = ((clock.now() - began).as_secs_f32() * 2.0 + 1.0) / time.as_secs_f32();
            let others: Vec<_> =
                likely.chain([Move::Pass]).filter_map(|it| prove(Some(it), share.min(1.0))).collect();
            others.into_iter().for_each(|other| solution.add(other));
        }
        Ok(solution)
    }

    /// By a search in which both sides keep to the region, at a komi that lets the fight decide the game.
    fn estimate(
        &mut self,
        Position { game, color, .. }: &Position,
        fight: &Fight,
        first: Option<Move>,
        time: Duration,
        is_called_off: &dyn Fn() -> bool,
    ) -> Result<Outcome, NoSolution> {
        let (mut game, mover) = (game.clone(), if first.is_some() { !*color } else { *color });
        first
            .into_iter()
            .try_for_each(|it| game.play(*color, it).map_err(|why| NoSolution::Illegal(it, why)))?;
        let mut position = Position { maps_each_move: true, ..self.scorer.evened(&game, mover) };
        position.confine(fight.region());
        position.may_pass = false;
        let budget = Budget { time: Some(time), ..self.options().council.budget };
        let job = Job { manner: Manner::Comparable, ..Job::new(position, budget) };
        let mut own = (!self.is_alone).then(|| self.counter()).transpose()?;
        let mut analysis = own.as_mut().unwrap_or(&mut self.shell).analyze(job, &mut || is_called_off())?;
        let best = analysis.lines.first().cloned();
        if let Some(best) = best.as_ref().filter(|it| !it.ownership.is_empty()) {
            analysis.ownership.clone_from(&best.ownership);
        }
        let held =
            Ownership::of_analysis(game.size(), mover, &analysis).of_all(fight.targets(), fight.defender());
        let fate = match held {
            UNDECIDED.. => Fate::Alive,
            _ if held > -UNDECIDED => Fate::Ko,
            _ => Fate::Dead,
        };
        let line = best.into_iter().flat_map(|it| it.variation).take_while(|&it| it != Move::Pass);
        Ok(Outcome { fate, variation: first.into_iter().chain(line).collect(), is_proven: false })
    }

    /// The member that counts games, alone. An outside engine would keep neither to a region nor to an evened komi.
    fn counter(&self) -> Result<Shell<Go>, SeatingError> {
        let panel = self.roster.start_alone(self.scorer.member.clone())?;
        Shell::new(&sodan_consult::Options::default(), Seating::default().panel(panel))
    }
}

impl Solution {
    /// No other move does better than the best. One that seems to takes its place, unless that is proven.
    fn add(&mut self, mut other: Outcome) {
        let is_better = match self.mover == self.fight.defender() {
            true => other.fate > self.best.fate,
            false => other.fate < self.best.fate,
        };
        if is_better && self.best.is_proven {
            other.fate = self.best.fate;
        } else if is_better {
            self.best = other.clone();
        }
        self.others.push(other);
    }

    /// The move that brings the fate about, unless the mover loses whatever it plays, or need not play.
    pub fn key_move(&self) -> Option<Move> {
        let loss = if self.mover == self.fight.defender() { Fate::Dead } else { Fate::Alive };
        self.best.variation.first().copied().filter(|&it| it != Move::Pass && self.best.fate != loss)
    }

    /// The best outcome or one of the others, in words.
    pub fn sentence(&self, outcome: &Outcome) -> String {
        let (fate, basis) = (phrase(outcome.fate), if outcome.is_proven { "proven" } else { "estimated" });
        let moves = |moves: &[Move]| moves.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        if std::ptr::eq(outcome, &self.best) {
            let (side, targets) = (self.fight.defender().name(), self.fight.targets());
            let group =
                format!("{} to play: {side}'s group at {}", self.mover.name(), targets[targets.len() / 2]);
            return match (self.key_move(), moves(&outcome.variation)) {
                (Some(_), line) => format!("{group} {fate} after {line} ({basis})."),
                (None, _) => format!("{group} {fate} as it stands ({basis})."),
            };
        }
        let (first, rest) = outcome.variation.split_first().unwrap_or((&Move::Pass, &[]));
        let first = first.vertex().map_or("Playing elsewhere".into(), |it| it.to_string());
        let verdict = if outcome.fate == self.best.fate { "comes to the same" } else { "fails" };
        let answer =
            if matches!(rest, [] | [Move::Pass]) { String::new() } else { format!(" after {}", moves(rest)) };
        format!("{first} {verdict}: the group {fate}{answer} ({basis}).")
    }
}

fn phrase(fate: Fate) -> &'static str {
    match fate {
        Fate::Dead => "dies",
        Fate::Ko => "depends on a ko",
        Fate::Seki => "lives in seki",
        Fate::Alive => "lives",
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.sentence(&self.best))?;
        self.others.iter().try_for_each(|other| write!(f, "\n{}", self.sentence(other)))
    }
}
