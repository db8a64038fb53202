//! The sentences that the page, the SGF comments and the summary share.

use sodan_go::{Color, Move};

use crate::review::loss::{Looks, Loss, Mark};
use crate::review::verdicts::{Review, Verdict};
use crate::review::vote::{Standing, Vote};

pub(crate) fn side(color: Color) -> &'static str {
    if color == Color::Black { "Black" } else { "White" }
}

pub(crate) fn percent(chance: f32) -> String {
    format!("{:.0}%", 100.0 * chance)
}

pub(crate) fn standing(Standing { chance, lead }: Standing) -> String {
    let leader = if lead < 0.0 { Color::White } else { Color::Black };
    format!("Black's win rate is {}; {} leads by {:.1}.", percent(chance), side(leader), lead.abs())
}

fn amount(loss: Loss) -> String {
    format!("{:.1} points and {} of win rate", loss.points, percent(loss.chance))
}

pub(crate) fn verdict(verdict: &Verdict<'_>) -> String {
    judgement(verdict.vote.choice, verdict.mark, verdict.looks)
}

pub(crate) fn judgement(choice: Move, mark: Option<Mark>, looks: Looks) -> String {
    let choice = if choice == Move::Pass { "a pass".to_owned() } else { choice.to_string() };
    let mark = match (mark, looks) {
        (_, Looks::Agreed) => return "The council's choice.".to_owned(),
        (None, Looks::Once(_)) => {
            return format!("The council chose {choice}, but this move lost little or nothing.");
        }
        (None, _) => {
            return format!("The council chose {choice}, but any loss is within the search's noise.");
        }
        (Some(Mark::Doubtful), _) => "Doubtful",
        (Some(Mark::Mistake), _) => "A mistake",
        (Some(Mark::Blunder), _) => "A blunder",
    };
    format!("{mark}: it loses {} against {choice}.", amount(looks.loss()))
}

/// The measurements behind a verdict.
pub(crate) fn looks(looks: Looks) -> Option<String> {
    // Adding 0 turns the -0 of a rounded figure into 0.
    let one = |it: Loss| {
        let (points, percent) = ((10.0 * it.points).round() / 10.0 + 0.0, (100.0 * it.chance).round() + 0.0);
        format!("{points:.1} points, {percent}%")
    };
    match looks {
        Looks::Agreed => None,
        Looks::Once(loss) => Some(format!("Loss measured once: {}.", one(loss))),
        Looks::Twice(first, second) => Some(format!("Loss measured twice: {}; {}.", one(first), one(second))),
    }
}

pub(crate) fn ballots(vote: &Vote) -> String {
    if vote.is_over() {
        return "The council finds the game over.".to_owned();
    }
    let voted = vote.candidates.iter().filter(|candidate| !candidate.voters.is_empty());
    let tally: Vec<_> = voted.map(|it| format!("{} {}", it.first, it.voters.len())).collect();
    format!("{}: {}.", if vote.is_split { "The council split" } else { "Ballots" }, tally.join(", "))
}

/// Who reviewed what, with what effort, and how far the figures can be trusted.
pub(crate) fn method(review: &Review) -> String {
    let plan = &review.plan;
    let playouts: Vec<_> = review.votes.iter().flatten().map(|vote| vote.playouts).collect();
    let mut text = format!(
        "Reviewed by Sodan {}: {} members, {} playouts a search on average, seed {}. Counted by {}.",
        env!("CARGO_PKG_VERSION"),
        review.members,
        playouts.iter().sum::<u64>() / playouts.len() as u64,
        review.seed,
        plan.conditions(),
    );
    if let Some(color) = plan.color {
        text += &format!(" Only {}'s moves were judged.", side(color));
    }
    if playouts.len() < review.votes.len() {
        text += &format!(" It covers moves {} to {}.", plan.positions.start() + 1, plan.positions.end());
    }
    if let Some(noise) = review.noise {
        text += &format!(" Two measurements of one move's loss typically differed by {}.", amount(noise));
    }
    text
}
