//! A review on standard output: in a few lines for people, or as JSON.

use std::fmt;

use serde_json::{Value, json};
use sodan_go::Color;

use crate::review::loss::Mark;
use crate::review::verdicts::{Account, Review, Verdict};
use crate::review::words;

impl fmt::Display for Review {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for color in Color::ALL {
            let Some(Account { moves, agreed, mean_points, .. }) = self.account(color) else { continue };
            let side = color.name();
            writeln!(
                f,
                "{side}: the council's choice on {agreed} of {moves} moves, {mean_points:.1} points lost a move"
            )?;
        }
        let mistakes = self.biggest_mistakes();
        writeln!(f, "{}", if mistakes.is_empty() { "No move is marked." } else { "Biggest mistakes:" })?;
        mistakes.iter().try_for_each(|verdict| {
            let Verdict { number, played, vote, .. } = verdict;
            writeln!(f, "{number:5} {} {:4}  {}", vote.color, played.to_string(), words::verdict(verdict))
        })
    }
}

impl Review {
    /// The game, and the verdict on each move that was judged.
    pub fn json(&self) -> Value {
        let (record, game, round) = (&self.plan.record, self.plan.game(), crate::page::round);
        let verdict = |verdict: Verdict<'_>| {
            let (Verdict { number, played, vote, case, mark }, loss) = (verdict, verdict.case.looks.loss());
            let after = self.votes[number].as_ref().map(|it| it.standing);
            json!({
                "number": number, "color": vote.color, "move": played, "choice": case.rival.unwrap_or(played),
                "points": round(loss.points), "chance": round(loss.chance), "looks": case.looks.0.len(),
                "mark": mark.map(Mark::name), "kind": mark.and(case.cause).map(|it| it.kind()),
                "text": words::verdict(&verdict),
                "black_chance": after.map(|it| round(it.chance)), "black_lead": after.map(|it| round(it.lead)),
            })
        };
        json!({
            "file": self.plan.name(), "black": record.player(Color::Black), "white": record.player(Color::White),
            "size": game.size().lines(), "rules": game.rules().to_string(), "komi": game.komi().points(),
            "moves": self.verdicts().map(verdict).collect::<Vec<_>>(),
        })
    }
}
