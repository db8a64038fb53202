//! The record with the review added: comments, variations, and the properties that Sabaki shows.

use sodan_go::{Color, Move};
use sodan_records::{GameTree, Node};

use crate::review::loss::Mark;
use crate::review::verdicts::{Review, Verdict};
use crate::review::{additions, words};

pub(crate) fn annotated(review: &Review) -> GameTree {
    let mut tree = review.plan.tree.clone();
    let nodes = review.plan.record.nodes(&tree);
    let has_any = |node: &Node, names: &[&str]| names.iter().any(|name| !node.values(name).is_empty());
    for (number, (&id, vote)) in nodes.iter().zip(&review.votes).enumerate() {
        let lines = comment(review, number);
        if !lines.is_empty() {
            additions::comment(&mut tree[id], &lines.join("\n"));
        }
        // An odd record has a move in its root, or two in a node.
        if let Some(vote) = vote.as_ref().filter(|_| nodes.get(number + 1) != Some(&id)) {
            additions::property(&mut tree[id], "SBKV", &format!("{:.2}", 100.0 * vote.standing.chance));
        }
        let Some(verdict) = review.verdict(number) else { continue };
        // SGF allows a move one judgement, and the record's own stands.
        match verdict.mark.filter(|_| !has_any(&tree[id], &["BM", "DO", "IT", "TE"])) {
            None => {}
            Some(Mark::Doubtful) => additions::property(&mut tree[id], "DO", ""),
            Some(Mark::Mistake) => additions::property(&mut tree[id], "BM", "1"),
            Some(Mark::Blunder) => additions::property(&mut tree[id], "BM", "2"),
        }
        // A variation starts from the parent's position, which must be the one that was voted on.
        let is_plain = nodes[number - 1] != id && !has_any(&tree[id], &["AB", "AW", "AE"]);
        let Some(parent) = tree.parent(id).filter(|_| is_plain) else { continue };
        for (moves, comment) in variations(&verdict) {
            additions::line(&mut tree, parent, &moves, review.plan.game().size(), &comment);
        }
    }
    tree
}

/// The lines on the position after so many moves.
fn comment(review: &Review, number: usize) -> Vec<String> {
    let mut lines = Vec::new();
    if number == 0 {
        lines.push(words::method(review));
        lines.extend(review.plan.warnings().iter().map(|warning| format!("Warning: {warning}")));
    }
    if let Some(verdict) = review.verdict(number) {
        lines.push(words::verdict(&verdict));
        lines.extend(words::looks(&verdict.case.looks));
        lines.push(words::ballots(verdict.vote));
    }
    lines.extend(review.votes[number].as_ref().map(|vote| words::standing(vote.standing)));
    if let Some(next) = review.next().filter(|_| number + 1 == review.votes.len()) {
        lines.push(format!("{} to play. {}", next.color.name(), words::ballots(next)));
    }
    lines
}

/// The council's choice where it was not played, and at a marked move the other moves with a ballot.
fn variations(verdict: &Verdict<'_>) -> Vec<(Vec<(Color, Move)>, String)> {
    let Verdict { played, vote, .. } = *verdict;
    if verdict.case.looks.is_agreed() {
        return Vec::new();
    }
    if vote.is_over() {
        return vec![(vec![(vote.color, Move::Pass)], words::ballots(vote))];
    }
    let voted = vote.candidates.iter().filter(|it| it.first != played && !it.voters.is_empty());
    let shown = voted.filter(|it| Some(it.first) == verdict.case.rival || verdict.mark.is_some());
    let lines = shown.map(|candidate| {
        let comment = format!(
            "{} Ballots: {}. {}'s win rate is {}.",
            if candidate.first == vote.choice { "The council's choice." } else { "A minority's choice." },
            candidate.voters.len(),
            vote.color.name(),
            words::percent(candidate.chance),
        );
        (candidate.variation.clone(), comment)
    });
    lines.collect()
}
