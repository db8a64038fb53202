//! From the council's decision to `bestmove`: resignation, the reply to ponder on, and what is shown.

use std::fmt::Write;
use std::time::Duration;

use sodan_consult::{Candidate, Decision, Minute, Opinion};

use crate::score::Score;
use crate::{Action, Game, Move};

/// The adopted move, unless it is hopeless. To give up takes more than half of the ballots' weight:
/// members that differ on how to play on still agree to do so.
pub(super) fn action(minute: &Minute<Action>, resign_under: f32) -> Action {
    let decision = minute.decision();
    let tally = decision.tally();
    match tally[..] {
        [(Action::Resign, weight), (other, _), ..] if 2.0 * weight <= tally.iter().map(|it| it.1).sum() => {
            *other
        }
        _ if minute.value().is_some_and(|value| value.get() < resign_under) => Action::Resign,
        _ => *minute.adopted(),
    }
}

/// The legal reply to `played` that has most ballot weight behind it, among the members whose
/// variations give one. A tie goes to the earlier seat.
pub(super) fn expected_reply(game: &Game, minute: &Minute<Action>, played: Action) -> Option<Move> {
    let Action::Play(mv) = played else { return None };
    let mut after = game.clone();
    after.play(mv).ok()?;
    let mut votes: Vec<(Move, f64)> = Vec::new();
    for member in minute.members() {
        let candidate = member.opinion.iter().flat_map(Opinion::candidates).find(|it| *it.mv() == played);
        let Some(&Action::Play(reply)) = candidate.and_then(|it| it.variation().get(1)) else { continue };
        let weight = member.ballot.as_ref().map_or(0.0, |ballot| ballot.weight());
        match votes.iter_mut().find(|(known, _)| *known == reply) {
            Some((_, total)) => *total += weight,
            None => votes.push((reply, weight)),
        }
    }
    votes.retain(|&(reply, _)| after.allows(Action::Play(reply)));
    // Of equals, `max_by` takes the last.
    votes.into_iter().rev().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(reply, _)| reply)
}

/// An `info` line with all members' nodes, and the score and variation of the first that is for the move.
pub(super) fn info(
    game: &Game,
    decision: &Decision<Action>,
    opinions: &[Option<Opinion<Action>>],
    elapsed: Duration,
) -> String {
    let choices = || opinions.iter().flatten().map(Opinion::choice);
    let nodes = choices().map(Candidate::visits).fold(0, u64::saturating_add);
    let mut line = format!("info time {} nodes {nodes}", elapsed.as_millis());
    let supporters = || choices().filter(|choice| choice.mv() == decision.mv());
    let speaker = supporters().find(|choice| choice.value().is_some());
    // Writing to a `String` cannot fail.
    if let Some(value) = speaker.and_then(Candidate::value) {
        let _ = write!(line, " score {}", Score::from_value(value));
    }
    let sequel = speaker.into_iter().flat_map(|choice| choice.variation().iter().skip(1));
    let mut future = game.clone();
    for (index, action) in [decision.mv()].into_iter().chain(sequel).enumerate() {
        if !matches!(*action, Action::Play(mv) if future.play(mv).is_ok()) {
            break;
        }
        let _ = write!(line, "{} {action}", if index == 0 { " pv" } else { "" });
    }
    line
}
