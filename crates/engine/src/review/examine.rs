//! The council's way through a game: a look at every move, and longer ones where a verdict is in doubt.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use sodan_consult::{NoAnalysis, Observer};
use sodan_go::{Color, Game, Move, Vertex};

use crate::Engine;
use crate::review::cause::Cause;
use crate::review::error::Error;
use crate::review::loss::{Look, Looks, Loss, Mark};
use crate::review::plan::Plan;
use crate::review::search::{Brief, search};
use crate::review::vote::Vote;
use crate::review::words;

/// The searches of each look at a move are so many times as long as a usual one.
const EFFORTS: [u32; 3] = [1, 3, 9];
/// A verdict that lies so many times its error from another is left alone.
const SAFE: f32 = 2.0;
/// A big point stays open for as long as both sides miss it. So the few that cost most within so many moves of a
/// position are searched there too.
const BIG_POINTS: usize = 3;
const NEARBY: usize = 10;
/// The safety of a move whose only look did not know of such a point.
const UNWARNED: f32 = 1.25;

/// What is found out about one move.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Case {
    /// What it is measured against, unless that is the move itself.
    pub rival: Option<Move>,
    /// The vote that chose that, or else the move itself. A longer one may have been held since, for the move before.
    pub vote: Option<Vote>,
    pub looks: Looks,
    pub cause: Option<Cause>,
    /// How many of the [`EFFORTS`] have been made.
    #[serde(skip)]
    stage: usize,
    /// For a move that the council chose too: what the next search found lost after all.
    #[serde(skip)]
    surprise: Loss,
    /// The hints of its latest look.
    #[serde(skip)]
    hints: Vec<Vertex>,
}

/// All that a review learns from the council.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Findings {
    /// By the number of moves that lead to the position.
    pub votes: Vec<Option<Vote>>,
    /// By the move's number.
    pub cases: Vec<Option<Case>>,
}

/// Searches the positions of one game.
struct Examiner<'a> {
    engine: &'a mut Engine,
    observer: &'a mut dyn Observer<Move>,
    game: &'a Game,
    /// The longest search so far of the position after so many moves, with its effort.
    votes: BTreeMap<usize, (u32, Vote)>,
    /// In usual searches.
    spent: u64,
    /// What the searches for the move at hand know.
    brief: Brief,
}

impl Findings {
    /// `advance` is told of the effort as it is spent, which comes to the plan's in the end.
    pub fn of(plan: &Plan, engine: &mut Engine, advance: &mut dyn FnMut(u64)) -> Result<Self, Error> {
        engine.reseat()?;
        let (game, mut told, mut quiet) = (plan.game(), 0, ());
        let mut examiner = Examiner::new(engine, &mut quiet, game);
        let mut tell = |spent: u64| {
            advance(spent.min(plan.effort()) - std::mem::replace(&mut told, spent.min(plan.effort())))
        };
        let mut cases = vec![None::<Case>; game.moves().len() + 1];
        for number in plan.positions.clone() {
            let failed = |cause| Error::Search(number, cause);
            examiner.prepare(number, &cases);
            examiner.vote(number, 1).map_err(failed)?;
            if number > *plan.positions.start()
                && plan.color.is_none_or(|it| it == game.moves()[number - 1].0)
            {
                examiner.look(number, cases[number].insert(Case::default())).map_err(failed)?;
            }
            tell(examiner.spent);
        }
        while examiner.spent < plan.effort() {
            let safety = |(number, case): (usize, &Option<Case>)| {
                Some((number, case.as_ref()?.safety(&big_points(number, &cases))))
            };
            let open = cases.iter().enumerate().filter_map(safety).filter(|it| it.1 < SAFE);
            let Some((number, _)) = open.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            examiner.prepare(number, &cases);
            let case = cases[number].as_mut().expect("it has a safety");
            examiner.look(number, case).map_err(|cause| Error::Search(number, cause))?;
            tell(examiner.spent);
        }
        tell(plan.effort());
        let votes = (0..cases.len()).map(|number| examiner.votes.remove(&number).map(|it| it.1)).collect();
        Ok(Self { votes, cases })
    }
}

/// The points whose neglect cost most in the mistakes around a move.
fn big_points(number: usize, cases: &[Option<Case>]) -> Vec<Vertex> {
    let near = cases.iter().take(number + NEARBY + 1).skip(number.saturating_sub(NEARBY)).flatten();
    let mut missed: Vec<_> =
        near.filter_map(|it| Some((it.looks.mean().points, it.rival?.vertex()?))).collect();
    missed.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut points = Vec::new();
    for (_, point) in missed.into_iter().filter(|it| it.0 >= Mark::Mistake.threshold()) {
        if points.len() < BIG_POINTS && !points.contains(&point) {
            points.push(point);
        }
    }
    points
}

impl Case {
    /// A longer look costs more, and so must be more needed.
    fn safety(&self, big_points: &[Vertex]) -> f32 {
        let is_unwarned = self.stage == 1 && big_points.first().is_some_and(|it| !self.hints.contains(it));
        self.own_safety().min(if is_unwarned { UNWARNED } else { f32::MAX })
    }

    fn own_safety(&self) -> f32 {
        let surprise = || Looks(vec![Look { effort: 1, loss: self.surprise }]).safety();
        match self.stage {
            1 if self.looks.is_agreed() => surprise() + 0.5,
            1 => self.looks.safety(),
            2 if !self.looks.is_agreed() => self.looks.safety() + 0.75,
            _ => f32::MAX,
        }
    }
}

impl<'a> Examiner<'a> {
    fn new(engine: &'a mut Engine, observer: &'a mut dyn Observer<Move>, game: &'a Game) -> Self {
        Self { engine, observer, game, votes: BTreeMap::new(), spent: 0, brief: Brief::default() }
    }

    /// For the searches before and after a move, counted from 1.
    fn prepare(&mut self, number: usize, cases: &[Option<Case>]) {
        let before = self.votes.range(..number).next_back();
        let expected_lead = before.map(|(_, (_, vote))| vote.standing.lead);
        self.brief = Brief { expected_lead, hints: big_points(number, cases) };
    }

    fn position(&self, moves: usize) -> Game {
        let mut game = self.game.clone();
        game.truncate(moves);
        game
    }

    /// On the position after so many moves. A record may have two moves of one side in a row.
    fn vote(&mut self, number: usize, effort: u32) -> Result<Vote, NoAnalysis> {
        if self.votes.get(&number).is_none_or(|known| known.0 < effort) {
            let game = self.position(number);
            let color = self.game.moves().get(number).map_or(game.to_move(), |&(color, _)| color);
            let vote = self.search(&game, color, effort)?;
            self.votes.insert(number, (effort, vote));
        }
        Ok(self.votes[&number].1.clone())
    }

    fn search(&mut self, game: &Game, color: Color, effort: u32) -> Result<Vote, NoAnalysis> {
        self.spent += u64::from(effort);
        search(self.engine, game, color, effort, self.brief.clone(), self.observer)
            .map(|it| Vote::new(game, color, &it))
    }

    /// Takes the next look at a move, counted from 1, against the choice of a vote as long.
    fn look(&mut self, number: usize, case: &mut Case) -> Result<(), NoAnalysis> {
        let ((color, played), vote) =
            (self.game.moves()[number - 1], self.vote(number - 1, EFFORTS[case.stage])?);
        case.hints.clone_from(&self.brief.hints);
        // A game that only seems over is so because of the adopted move, which a pass must be measured against.
        let rival = vote.candidates().next().filter(|&it| it != played);
        if rival.or(case.rival).is_none() {
            let after = self.votes.get(&number).map(|it| it.1.standing);
            case.surprise = after.map(|it| it.loss_against(vote.standing, color)).unwrap_or_default();
        }
        if rival.is_some() || case.rival.is_none() {
            (case.rival, case.vote) = (rival, Some(vote));
        }
        self.measure(number, case)
    }

    /// The vote's own figures will not do: it hardly searched a move that it disliked, and its choice won
    /// partly by luck. So the positions after both moves get equal, fresh searches.
    fn measure(&mut self, number: usize, case: &mut Case) -> Result<(), NoAnalysis> {
        let (effort, (color, played)) = (EFFORTS[case.stage], self.game.moves()[number - 1]);
        case.stage += 1;
        let (Some(rival), before) = (case.rival, self.position(number - 1)) else { return Ok(()) };
        let after = |first| {
            let mut game = before.clone();
            game.replay(color, first).expect("it was played, or the council adopted it");
            game
        };
        let is_plain = self.game.moves().get(number).is_none_or(|next| next.0 != color)
            && self.game.edits().iter().all(|it| it.after != number);
        let real =
            if is_plain { self.vote(number, effort)? } else { self.search(&after(played), !color, effort)? };
        let other = self.search(&after(rival), !color, effort)?;
        case.looks.0.push(Look { effort, loss: real.standing.loss_against(other.standing, color) });
        let [real, other] = [real, other].map(|vote| vote.owners(before.size()));
        case.cause =
            Some(Cause::of(&before, color, [(played, &real), (rival, &other)], case.looks.loss().points));
        Ok(())
    }
}

/// The verdict on one move, outside a whole review.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judgement {
    /// `doubtful`, `mistake` or `blunder`.
    pub mark: Option<String>,
    /// The points that it loses.
    pub points: f32,
    /// The chance of winning that it loses.
    pub chance: f32,
    /// Sentences that say so.
    pub text: String,
}

impl Judgement {
    /// Measures the last move of `game` against the `choice` for the same side before it.
    ///
    /// # Errors
    /// If the members fail.
    ///
    /// # Panics
    /// If the game has no move, or the choice was illegal.
    pub fn of(
        engine: &mut Engine,
        game: &Game,
        choice: Move,
        observer: &mut dyn Observer<Move>,
    ) -> Result<Self, NoAnalysis> {
        let &(mover, played) = game.moves().last().expect("there is a move to judge");
        let mut examiner = Examiner::new(engine, observer, game);
        let mut case = Case { rival: Some(choice).filter(|&it| it != played), ..Case::default() };
        while case.rival.is_some() && (case.stage == 0 || case.own_safety() < SAFE / 2.0 + 0.1) {
            examiner.measure(game.moves().len(), &mut case)?;
        }
        let (mark, Loss { points, chance }) = (case.looks.mark(0.0), case.looks.loss());
        Ok(Self {
            mark: mark.map(Mark::name).map(String::from),
            points,
            chance,
            text: words::judgement(&case, mover, mark),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn missed(point: &str, points: f32) -> Option<Case> {
        let looks = Looks(vec![Look { effort: 1, loss: Loss { points, chance: 0.0 } }]);
        Some(Case { rival: Some(point.parse().unwrap()), looks, stage: 1, ..Case::default() })
    }

    #[test]
    fn a_point_that_cost_much_nearby_earns_a_sound_move_a_second_look_unless_the_first_knew_it() {
        let mut cases = vec![None; 30];
        for (number, point, points) in
            [(1, "A1", 40.0), (4, "B2", 7.0), (6, "C3", 9.0), (8, "C3", 8.0), (20, "D4", 5.0)]
        {
            cases[number] = missed(point, points);
        }
        let points = big_points(12, &cases);
        assert_eq!(points, ["C3", "B2"].map(|it| it.parse().unwrap()));
        let sound = missed("E5", 0.0).unwrap();
        assert!(sound.safety(&points) < SAFE && sound.safety(&[]) > SAFE);
        assert!(Case { hints: points.clone(), ..sound }.safety(&points) > SAFE);
    }
}
