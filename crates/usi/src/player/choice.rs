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

/// The move on the board that the council expects in answer to `played`.
pub(super) fn expected_reply(game: &Game, minute: &Minute<Action>, played: Action) -> Option<Move> {
    let Action::Play(mv) = played else { return None };
    let mut after = game.clone();
    after.play(mv).ok()?;
    match minute.expected_reply(&played, |&reply| matches!(reply, Action::Play(_)) && after.allows(reply)) {
        Some(&Action::Play(reply)) => Some(reply),
        _ => None,
    }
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
