//! What is shown of a vote.

use std::fmt::Write;
use std::time::Duration;

use sodan_consult::{Analysis, Candidate, Opinion};
use sodan_shogi::{Action, Game, Score};

/// An `info` line for the adopted move, and for so many others: those with votes, and then the best valued.
/// Each has all members' nodes, and the depth, score and variation of the first member that chose the move, or
/// else ranked it.
pub(super) fn info(
    game: &Game,
    analysis: &Analysis<Action>,
    runners_up: usize,
    elapsed: Duration,
) -> Vec<String> {
    let opinions = || analysis.members.iter().flat_map(|member| &member.opinion);
    let nodes = opinions().map(|it| it.choice().visits()).fold(0, u64::saturating_add);
    let speed = u128::from(nodes) * 1_000_000 / elapsed.as_micros().max(1);
    let speaker = |action: Action| {
        let mut candidates = opinions().map(Opinion::choice).chain(opinions().flat_map(Opinion::runners_up));
        candidates.find(|it| *it.mv() == action && it.value().is_some())
    };
    let mut others: Vec<_> =
        analysis.lines.iter().map(|it| it.first).filter(|&it| it != analysis.choice).collect();
    others.retain(|it| matches!(it, Action::Play(_)));
    let worth = |action| match opinions().any(|it| *it.choice().mv() == action) {
        true => f32::INFINITY,
        false => speaker(action).and_then(Candidate::value).map_or(-1.0, |it| it.get()),
    };
    others.sort_by(|&a, &b| worth(b).total_cmp(&worth(a)));
    let line = |(action, rank): (Action, usize)| {
        let (speaker, mut line) = (speaker(action), "info".to_owned());
        // Writing to a `String` cannot fail.
        if let Some(depth) = speaker.and_then(Candidate::depth) {
            let _ = write!(line, " depth {depth}");
        }
        let _ = write!(line, " time {} nodes {nodes} nps {speed}", elapsed.as_millis());
        if runners_up > 0 {
            let _ = write!(line, " multipv {rank}");
        }
        if let Some(value) = speaker.and_then(Candidate::value) {
            let _ = write!(line, " score {}", Score::from_value(value));
        }
        let sequel = speaker.into_iter().flat_map(|choice| choice.variation().iter().skip(1));
        let mut future = game.clone();
        for (index, action) in [&action].into_iter().chain(sequel).enumerate() {
            if !matches!(*action, Action::Play(mv) if future.play(mv).is_ok()) {
                break;
            }
            let _ = write!(line, "{} {action}", if index == 0 { " pv" } else { "" });
        }
        line
    };
    [analysis.choice].into_iter().chain(others.into_iter().take(runners_up)).zip(1..).map(line).collect()
}
