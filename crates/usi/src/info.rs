//! An engine's `info` lines, gathered into an opinion.

use std::collections::BTreeMap;

use sodan_consult::{Candidate, Opinion, WinProbability};
use sodan_shogi::{Action, Score};

/// The most of an engine's variations that are kept, and the most moves of each.
pub(crate) const MAX_LINES: u32 = 16;
const MAX_VARIATION: usize = 24;

struct Line {
    score: Option<Score>,
    depth: Option<u16>,
    /// Never empty.
    variation: Vec<Action>,
}

/// What an engine has said during one search.
#[derive(Default)]
pub(crate) struct Analysis {
    nodes: u64,
    /// The latest line of each `multipv` rank.
    lines: BTreeMap<u32, Line>,
}

impl Analysis {
    /// Takes in what follows `info`. Whatever it does not understand is skipped.
    pub fn hear(&mut self, info: &str) {
        let mut words = info.split_whitespace().take_while(|&word| word != "string");
        let (mut rank, mut score, mut is_bound, mut variation) = (1, None, false, Vec::new());
        let mut depth = None;
        while let Some(word) = words.next() {
            match word {
                "depth" => depth = words.next().and_then(|it| it.parse().ok()),
                "nodes" => self.nodes = words.next().and_then(|it| it.parse().ok()).unwrap_or(self.nodes),
                "multipv" => rank = words.next().and_then(|it| it.parse().ok()).unwrap_or(rank),
                "cp" => score = words.next().and_then(|it| it.parse().ok()).map(Score::Centipawns),
                "mate" => score = words.next().and_then(mate),
                "lowerbound" | "upperbound" => is_bound = true,
                "pv" => {
                    variation = words.by_ref().map_while(|it| it.parse().ok()).take(MAX_VARIATION).collect()
                }
                _ => {}
            }
        }
        // A bound says less than the last exact score of the same move.
        let is_known = self.lines.get(&rank).is_some_and(|line| line.variation.first() == variation.first());
        if !variation.is_empty() && rank <= MAX_LINES && !(is_known && (is_bound || score.is_none())) {
            self.lines.insert(rank, Line { score, depth, variation });
        }
    }

    /// The move that it would play so far.
    pub fn favourite(&self) -> Option<Action> {
        self.lines.values().next().map(|line| line.variation[0])
    }

    /// Its opinion, given what it chose and the reply that it expects. USI does not say how the
    /// nodes were divided, so the choice gets them all.
    pub fn opinion(&self, choice: Action, reply: Option<Action>, scale: f64) -> Opinion<Action> {
        let candidate = |line: &Line| {
            let bare = Candidate::new(line.variation[0])
                .with_depth(line.depth)
                .with_variation(line.variation.clone());
            line.score.iter().fold(bare, |candidate, score| candidate.with_value(score.value(scale)))
        };
        let mut others: Vec<Candidate<Action>> = Vec::new();
        for line in self.lines.values() {
            if others.iter().all(|known| *known.mv() != line.variation[0]) {
                others.push(candidate(line));
            }
        }
        let own = others.iter().position(|it| *it.mv() == choice).map(|index| others.remove(index));
        let mut own = match choice {
            Action::Resign => Candidate::new(choice).with_value(WinProbability::clamped(0.0)),
            Action::Declare => Candidate::new(choice).with_value(WinProbability::clamped(1.0)),
            Action::Play(_) => own.unwrap_or_else(|| Candidate::new(choice)),
        };
        if let Some(reply) = reply.filter(|reply| own.variation().get(1) != Some(reply)) {
            own = own.with_variation(vec![choice, reply]);
        }
        Opinion::new(own.with_visits(self.nodes)).with_runners_up(others)
    }
}

/// `5`, `-4`, or a bare sign if the length is unknown. `0` is said by one who is mated.
fn mate(text: &str) -> Option<Score> {
    match text {
        "+" => Some(Score::Mates(Score::UNKNOWN_LENGTH)),
        "-" => Some(Score::IsMated(Score::UNKNOWN_LENGTH)),
        _ => text.parse::<i32>().ok().map(|plies| match plies {
            1.. => Score::Mates(plies.unsigned_abs()),
            _ => Score::IsMated(plies.unsigned_abs()),
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each candidate as its variation and score.
    fn heard(lines: &[&str], choice: &str) -> Vec<String> {
        let mut analysis = Analysis::default();
        lines.iter().for_each(|line| analysis.hear(line));
        let opinion = analysis.opinion(choice.parse().unwrap(), None, 600.0);
        let show = |it: &Candidate<Action>| {
            let score = it.value().map_or("none".into(), |value| Score::from_value(value).to_string());
            format!("{} {score} {}", it.mv(), it.variation().len())
        };
        opinion.candidates().map(show).collect()
    }

    #[test]
    fn the_latest_exact_line_of_each_rank_counts() {
        let lines = [
            "depth 1 score cp 5 pv 2g2f",
            "depth 2 multipv 1 score cp 30 nodes 9 pv 7g7f 3c3d",
            "depth 2 multipv 2 score mate -4 pv 2g2f 8c8d (57%)",
            "depth 3 score cp 900 lowerbound pv 7g7f",
            "string score cp 1 pv 1g1f",
            "score cp",
        ];
        assert_eq!(heard(&lines, "7g7f"), ["7g7f cp 30 2", "2g2f mate -4 2"]);
        assert_eq!(heard(&lines[..1], "7g7f"), ["7g7f none 0", "2g2f cp 5 1"]);
        assert_eq!(heard(&["score mate + pv G*5b"], "G*5b"), ["G*5b mate + 1"]);
    }
}
