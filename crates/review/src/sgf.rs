//! The review as SGF: comments, variations, and the properties that Sabaki shows.

use sodan_go::{Color, Move};
use sodan_records::Writer;

use crate::loss::{Looks, Mark};
use crate::review::Verdict;
use crate::{Review, words};

pub(crate) fn render(review: &Review) -> String {
    let mut writer = header(review);
    for (number, vote) in review.votes.iter().enumerate() {
        let verdict = review.verdict(number);
        let mut lines = Vec::new();
        if number == 0 {
            lines.push(words::method(review));
            lines.extend(review.plan.warnings().iter().map(|warning| format!("Warning: {warning}")));
        }
        if let Some(verdict) = &verdict {
            lines.push(words::verdict(verdict));
            lines.extend(words::looks(verdict.looks));
            lines.push(words::ballots(verdict.vote));
            writer = variations(writer, verdict);
        }
        lines.extend(vote.as_ref().map(|vote| words::standing(vote.standing)));
        if let Some(next) = review.next().filter(|_| number + 1 == review.votes.len()) {
            lines.push(format!("{} to play. {}", words::side(next.color), words::ballots(next)));
        }
        let ours = (!lines.is_empty()).then(|| format!("Sodan: {}", lines.join("\n")));
        let comments: Vec<_> =
            review.plan.record.comment(number).into_iter().chain(ours.as_deref()).collect();
        writer = writer.comment(number, comments.join("\n\n"));

        if let Some(vote) = vote {
            writer = writer.property(number, "SBKV", format_args!("{:.2}", 100.0 * vote.standing.chance));
        }
        writer = match verdict.and_then(|verdict| verdict.mark) {
            None => writer,
            Some(Mark::Doubtful) => writer.property(number, "DO", ""),
            Some(Mark::Mistake) => writer.property(number, "BM", 1),
            Some(Mark::Blunder) => writer.property(number, "BM", 2),
        };
    }
    writer.to_string()
}

fn header(review: &Review) -> Writer<'_> {
    let record = &review.plan.record;
    // The writer leaves out what is empty.
    let mut writer = Writer::new(&review.plan.game)
        .result(record.result().unwrap_or_default())
        .date(record.date().unwrap_or_default())
        .event(record.event().unwrap_or_default());
    for color in Color::ALL {
        let (name, rank) = (record.player(color), record.rank(color));
        writer = writer.player(color, name.unwrap_or_default()).rank(color, rank.unwrap_or_default());
    }
    writer
}

/// The council's choice where it was not played, and at a marked move the other moves with a ballot.
fn variations<'a>(mut writer: Writer<'a>, verdict: &Verdict<'_>) -> Writer<'a> {
    let Verdict { number, played, vote, .. } = *verdict;
    if verdict.looks == Looks::Agreed {
        return writer;
    }
    if vote.is_over() {
        return writer.variation(number, &[(vote.color, Move::Pass)], words::ballots(vote));
    }
    for candidate in vote.candidates.iter().filter(|it| it.first != played && !it.voters.is_empty()) {
        let is_choice = candidate.first == vote.choice;
        if is_choice || verdict.mark.is_some() {
            let comment = format!(
                "{} Ballots: {}. {}'s win rate is {}.",
                if is_choice { "The council's choice." } else { "A minority's choice." },
                candidate.voters.len(),
                words::side(vote.color),
                words::percent(candidate.chance),
            );
            writer = writer.variation(number, &candidate.variation, comment);
        }
    }
    writer
}
