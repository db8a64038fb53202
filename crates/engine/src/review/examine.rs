//! The council's way through a game.

use std::time::Duration;

use sodan_consult::{Job, Manner};
use sodan_go::Game;

use crate::review::error::Error;
use crate::review::loss::Looks;
use crate::review::plan::Plan;
use crate::review::verdicts::Review;
use crate::review::vote::{Standing, Vote};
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
        let mut budget = engine.options().council.budget;
        if budget.work.is_none() {
            budget.time.get_or_insert(SEARCH_TIME);
        }
        let moves = plan.game().moves();
        let (mut votes, mut looks) = (vec![None::<Vote>; moves.len() + 1], vec![None; moves.len() + 1]);
        for number in plan.positions.clone() {
            let game = plan.position(number);
            // A record may have two moves of one side in a row.
            let to_move = moves.get(number).map_or(game.to_move(), |&(color, _)| color);
            let mut assess = |game: &Game| {
                let position = Position { is_true_komi: true, ..Position::new(game, to_move) };
                let job = Job { manner: Manner::Comparable, ..Job::new(position, budget) };
                engine.analyze(job, &mut ()).map_err(|cause| Error::Search(number, cause))
            };
            let vote = Vote::new(&game, to_move, &assess(&game)?);
            let before = number.checked_sub(1).and_then(|before| votes[before].as_ref());
            if let Some(before) = before.filter(|it| plan.color.is_none_or(|color| color == it.color)) {
                let standing = |game: &Game| assess(game).map(|analysis| Standing::of(to_move, &analysis));
                looks[number] = Some(look(&game, before, vote.standing, standing)?);
            }
            votes[number] = Some(vote);
            step();
        }
        Ok(Self::new(plan, engine, votes, looks))
    }
}

/// Measures the last move of `game`, which led to `standing`, against the choice of the vote
/// `before` it.
///
/// That vote's own figures will not do: it hardly searched a move that it disliked, and its
/// choice won partly by luck. So the positions after both moves get equal, fresh searches.
fn look(
    game: &Game,
    before: &Vote,
    standing: Standing,
    mut search: impl FnMut(&Game) -> Result<Standing, Error>,
) -> Result<Looks, Error> {
    if game.moves().last() == Some(&(before.color, before.choice)) {
        return Ok(Looks::Agreed);
    }
    let mut instead = game.clone();
    instead.truncate(game.moves().len() - 1);
    instead.play(before.color, before.choice).expect("the council adopts only legal moves");
    let first = standing.loss_against(search(&instead)?, before.color);
    if !first.is_suspect() {
        return Ok(Looks::Once(first));
    }
    Ok(Looks::Twice(first, search(game)?.loss_against(search(&instead)?, before.color)))
}
