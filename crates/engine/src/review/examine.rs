//! The council's way through a game, and its measure of one move.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use sodan_consult::{Analysis, Job, Manner, NoAnalysis, Observer};
use sodan_go::{Color, Game, Move};

use crate::review::error::Error;
use crate::review::loss::{Looks, Loss};
use crate::review::plan::Plan;
use crate::review::verdicts::Review;
use crate::review::vote::{Standing, Vote};
use crate::review::words;
use crate::{Engine, Position};

/// The time of one search where the options give no budget. A move takes one to four searches.
const SEARCH_TIME: Duration = Duration::from_millis(400);

impl Review {
    /// Has the council go through the game. The engine's budget is that of each search, 0.4 seconds if it
    /// has none. `step` is called after each position.
    ///
    /// # Errors
    /// If the members fail.
    pub fn of(plan: Plan, engine: &mut Engine, mut step: impl FnMut()) -> Result<Self, Error> {
        let moves = plan.game().moves();
        let (mut votes, mut looks) = (vec![None::<Vote>; moves.len() + 1], vec![None; moves.len() + 1]);
        for number in plan.positions.clone() {
            let game = plan.position(number);
            // A record may have two moves of one side in a row.
            let to_move = moves.get(number).map_or(game.to_move(), |&(color, _)| color);
            let mut assess = |game: &Game| {
                assess(engine, game, to_move, &mut ()).map_err(|cause| Error::Search(number, cause))
            };
            let vote = Vote::new(&game, to_move, &assess(&game)?);
            let before = number.checked_sub(1).and_then(|before| votes[before].as_ref());
            if let Some(before) = before.filter(|it| plan.color.is_none_or(|color| color == it.color)) {
                let standing = |game: &Game| assess(game).map(|analysis| Standing::of(to_move, &analysis));
                looks[number] = Some(look(&game, (before.color, before.choice), vote.standing, standing)?);
            }
            votes[number] = Some(vote);
            step();
        }
        Ok(Self::new(plan, engine, votes, looks))
    }
}

/// One search of `color`'s move, which can be compared with any other such.
///
/// # Errors
/// If the members fail.
pub fn assess(
    engine: &mut Engine,
    game: &Game,
    color: Color,
    observer: &mut dyn Observer<Move>,
) -> Result<Analysis<Move>, NoAnalysis> {
    let mut budget = engine.options().council.budget;
    if budget.work.is_none() {
        budget.time.get_or_insert(SEARCH_TIME);
    }
    let position = Position { is_true_komi: true, ..Position::new(game, color) };
    engine.analyze(Job { manner: Manner::Comparable, ..Job::new(position, budget) }, observer)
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
    /// A sentence that says so.
    pub text: String,
}

impl Judgement {
    /// Measures the last move of `game`, after which [`assess`] found this `standing`, against the
    /// `choice` for the same side before it.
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
        standing: Standing,
        observer: &mut dyn Observer<Move>,
    ) -> Result<Self, NoAnalysis> {
        let &(mover, _) = game.moves().last().expect("there is a move to judge");
        let search = |game: &Game| assess(engine, game, !mover, observer).map(|it| Standing::of(!mover, &it));
        let looks = look(game, (mover, choice), standing, search)?;
        let (mark, Loss { points, chance }) = (looks.mark(Loss::default()), looks.loss());
        Ok(Self {
            mark: mark.map(|it| it.name().into()),
            points,
            chance,
            text: words::judgement(choice, mark, looks),
        })
    }
}

/// Measures the last move of `game`, which led to `standing`, against the `choice` of the vote
/// before it.
///
/// That vote's own figures will not do: it hardly searched a move that it disliked, and its
/// choice won partly by luck. So the positions after both moves get equal, fresh searches.
fn look<E>(
    game: &Game,
    (color, choice): (Color, Move),
    standing: Standing,
    mut search: impl FnMut(&Game) -> Result<Standing, E>,
) -> Result<Looks, E> {
    if game.moves().last() == Some(&(color, choice)) {
        return Ok(Looks::Agreed);
    }
    let mut instead = game.clone();
    instead.truncate(game.moves().len() - 1);
    instead.play(color, choice).expect("the council adopts only legal moves");
    let first = standing.loss_against(search(&instead)?, color);
    if !first.is_suspect() {
        return Ok(Looks::Once(first));
    }
    Ok(Looks::Twice(first, search(game)?.loss_against(search(&instead)?, color)))
}
