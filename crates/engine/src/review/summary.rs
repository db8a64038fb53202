//! A review in a few lines, for a terminal.

use std::fmt;

use sodan_go::Color;

use crate::review::verdicts::{Account, Review, Verdict};
use crate::review::words;

impl fmt::Display for Review {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for color in Color::ALL {
            let Some(Account { moves, agreed, mean_points, .. }) = self.account(color) else { continue };
            let side = words::side(color);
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
