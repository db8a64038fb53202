//! What is shown of a vote.

use std::fmt::Write;
use std::time::Duration;

use sodan_consult::{Analysis, Candidate, Opinion};
use sodan_shogi::{Action, Game, Score};

/// An `info` line with all members' nodes, and the score and variation of the first that is for the move.
pub(super) fn info(game: &Game, analysis: &Analysis<Action>, elapsed: Duration) -> String {
    let choices = || analysis.members.iter().flat_map(|member| &member.opinion).map(Opinion::choice);
    let nodes = choices().map(Candidate::visits).fold(0, u64::saturating_add);
    let mut line = format!("info time {} nodes {nodes}", elapsed.as_millis());
    let supporters = || choices().filter(|choice| *choice.mv() == analysis.choice);
    let speaker = supporters().find(|choice| choice.value().is_some());
    // Writing to a `String` cannot fail.
    if let Some(value) = speaker.and_then(Candidate::value) {
        let _ = write!(line, " score {}", Score::from_value(value));
    }
    let sequel = speaker.into_iter().flat_map(|choice| choice.variation().iter().skip(1));
    let mut future = game.clone();
    for (index, action) in [&analysis.choice].into_iter().chain(sequel).enumerate() {
        if !matches!(*action, Action::Play(mv) if future.play(mv).is_ok()) {
            break;
        }
        let _ = write!(line, "{} {action}", if index == 0 { " pv" } else { "" });
    }
    line
}
