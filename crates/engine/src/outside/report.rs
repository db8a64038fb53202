//! Reads the `info` lines of `lz-analyze` and its kin.

use sodan_consult::{Candidate, Opinion, WinProbability};
use sodan_go::Move;

/// The moves of an opinion.
const CANDIDATES: usize = 5;

/// The best few moves of one update, in the engine's order; none if the line is no update.
pub(super) fn candidates(line: &str) -> Vec<Candidate<Move>> {
    let mut found: Vec<_> = line.split("info ").skip(1).filter_map(candidate).collect();
    found.sort_by_key(|&(order, _)| order);
    found.into_iter().take(CANDIDATES).map(|(_, candidate)| candidate).collect()
}

/// The opinion of an engine that plays `choice`, or else its first candidate.
pub(super) fn opinion(choice: Option<Move>, mut candidates: Vec<Candidate<Move>>) -> Option<Opinion<Move>> {
    let choice = choice.or(candidates.first().map(|first| *first.mv()))?;
    let place = candidates.iter().position(|candidate| *candidate.mv() == choice);
    let choice = place.map_or_else(|| Candidate::new(choice), |place| candidates.remove(place));
    Some(Opinion::new(choice).with_runners_up(candidates))
}

fn candidate(text: &str) -> Option<(u32, Candidate<Move>)> {
    let after = |key| text.split_ascii_whitespace().skip_while(move |word| *word != key).skip(1);
    let candidate = Candidate::new(after("move").next()?.parse().ok()?)
        .with_visits(after("visits").next().and_then(|visits| visits.parse().ok()).unwrap_or(0))
        .with_variation(after("pv").map_while(|word| word.parse().ok()).collect());
    // Leela Zero's is an integer to 10000, and KataGo's a fraction.
    let winrate = after("winrate").next()?;
    let value = winrate.parse::<f32>().ok()? / if winrate.contains(['.', 'e']) { 1.0 } else { 10_000.0 };
    let order = after("order").next().and_then(|order| order.parse().ok()).unwrap_or(u32::MAX);
    Some((order, candidate.with_value(WinProbability::clamped(value))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_dialects_are_read_and_damage_is_passed_over() {
        let line = "info move C3 visits 9 winrate 0.25 order 1 pv C3 pass ownership 0.1 \
            info move Z9 visits 1 winrate 1 info move D4 visits 120 winrate 5000 prior 800 order 0 pv D4 E5 info move";
        let read = |it: &Candidate<Move>| {
            (it.mv().to_string(), it.visits(), it.value().unwrap().get(), it.variation().len())
        };
        assert_eq!(
            candidates(line).iter().map(read).collect::<Vec<_>>(),
            [("D4".into(), 120, 0.5, 2), ("C3".into(), 9, 0.25, 2)]
        );
        let opinion = opinion("C3".parse().ok(), candidates(line)).unwrap();
        assert_eq!((opinion.choice().visits(), opinion.runners_up().len()), (9, 1));
    }
}
