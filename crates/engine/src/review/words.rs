//! The sentences that the page, the SGF comments and the summary share.

use sodan_go::{Color, Move};

use crate::review::cause::{Cause, Group};
use crate::review::examine::Case;
use crate::review::loss::{Look, Looks, Loss, Mark};
use crate::review::verdicts::{Review, Verdict};
use crate::review::vote::{Standing, Vote};

pub(crate) fn percent(chance: f32) -> String {
    format!("{:.0}%", 100.0 * chance)
}

pub(crate) fn standing(Standing { chance, lead }: Standing) -> String {
    let leader = if lead < 0.0 { Color::White } else { Color::Black };
    format!("Black's win rate is {}; {} leads by {:.1}.", percent(chance), leader.name(), lead.abs())
}

fn amount(loss: Loss) -> String {
    format!("{:.1} points and {} of win rate", loss.points, percent(loss.chance))
}

pub(crate) fn verdict(verdict: &Verdict<'_>) -> String {
    judgement(verdict.case, verdict.vote.color, verdict.mark)
}

pub(crate) fn judgement(case: &Case, mover: Color, mark: Option<Mark>) -> String {
    let Some(rival) = case.rival else { return "The council's choice.".to_owned() };
    let choice = if rival == Move::Pass { "a pass".to_owned() } else { rival.to_string() };
    let mark = match mark {
        None if case.looks.loss().cost() < Mark::Doubtful.threshold() => {
            return format!("The council chose {choice}, but this move lost little or nothing.");
        }
        None => return format!("The council chose {choice}, but any loss is within the search's noise."),
        Some(Mark::Doubtful) => "Doubtful",
        Some(Mark::Mistake) => "A mistake",
        Some(Mark::Blunder) => "A blunder",
    };
    let cause = case.cause.map(|it| cause(it, mover, &choice)).unwrap_or_default();
    format!("{mark}: it loses {} against {choice}. {cause}", amount(case.looks.loss()))
}

fn cause(cause: Cause, mover: Color, choice: &str) -> String {
    let stones = |side: Color, Group { stones, at }| match stones {
        1 => format!("{}'s stone at {at}", side.name()),
        _ => format!("{}'s group of {stones} stones at {at}", side.name()),
    };
    match cause {
        Cause::Lost { group, is_dead: true } => format!("{} dies.", stones(mover, group)),
        Cause::Lost { group, .. } => format!("{} is left in danger.", stones(mover, group)),
        Cause::Spared { group, was_dead: true } => {
            format!("{} could have been killed.", stones(!mover, group))
        }
        Cause::Spared { group, .. } => format!("{} gets away from an attack.", stones(!mover, group)),
        Cause::Elsewhere => format!("A bigger point was open at {choice}."),
        Cause::Local => format!("It is the right part of the board, but {choice} does more there."),
        Cause::EarlyPass => "The game was not over.".into(),
        Cause::Needless => "Nothing was left to play.".into(),
    }
}

/// The measurements behind a verdict.
pub(crate) fn looks(looks: &Looks) -> Option<String> {
    // Adding 0 turns the -0 of a rounded figure into 0.
    let one = |Look { loss, .. }: &Look| {
        let (points, percent) =
            ((10.0 * loss.points).round() / 10.0 + 0.0, (100.0 * loss.chance).round() + 0.0);
        format!("{points:.1} points, {percent}%")
    };
    let times = ["once", "twice", "three times"].get(looks.0.len().checked_sub(1)?)?;
    Some(format!("Loss measured {times}: {}.", looks.0.iter().map(one).collect::<Vec<_>>().join("; ")))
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
        text += &format!(" Only {}'s moves were judged.", color.name());
    }
    if playouts.len() < review.votes.len() {
        text += &format!(" It covers moves {} to {}.", plan.positions.start() + 1, plan.positions.end());
    }
    if let Some(noise) = review.noise {
        text += &format!(" Two measurements of one move's loss typically differed by {noise:.1} points.");
    }
    text
}
