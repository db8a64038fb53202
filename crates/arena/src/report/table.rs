//! The report as text, and the cells that the page shows too.

use std::fmt;

use sodan_output::{aligned, one_line};

use super::content::Report;
use super::figure::{chance, elo, percent, score, seconds};
use super::members;
use super::row::{Player, Row};

const ABSENT: &str = "-";

/// A heading, and how to fill in the cell under it.
type Column = (&'static str, fn(&Row) -> Option<String>);

const COLUMNS: &[Column] = &[
    ("match", |row| Some(row.name.clone())),
    ("games", |row| Some(row.games.to_string())),
    ("won-lost-drawn", |row| {
        Some(format!("{}-{}-{}", row.standing.wins, row.standing.losses, row.standing.draws))
    }),
    ("score % (95%)", |row| row.score.map(score)),
    ("paper %", |row| row.paper.map(|paper| format!("{:.1}", 100.0 * paper.score.value))),
    ("Elo (95%)", |row| row.elo.map(elo)),
    ("p", |row| Some(chance(row.p))),
    ("pairs p", |row| Some(chance(row.pairs_p))),
    ("CPU s/move", |row| both(row, |player| player.cpu_seconds_per_move.map(seconds))),
    ("split", |row| both(row, |player| player.council.split_share().map(percent))),
];

fn both(row: &Row, cell: fn(&Player) -> Option<String>) -> Option<String> {
    let cells = [&row.players.first, &row.players.second].map(cell);
    cells.iter().any(Option::is_some).then(|| cells.map(|it| it.unwrap_or_else(|| ABSENT.into())).join(" / "))
}

/// The headings, then a line for each row. Columns with nothing in them are left out.
pub(super) fn cells(rows: &[Row]) -> Vec<Vec<String>> {
    let columns = COLUMNS.iter().filter(|(_, cell)| rows.iter().any(|row| cell(row).is_some()));
    let line = |row| columns.clone().map(|(_, cell)| cell(row).unwrap_or_else(|| ABSENT.into())).collect();
    let headings = columns.clone().map(|(heading, _)| heading.to_string()).collect();
    [headings].into_iter().chain(rows.iter().map(line)).collect()
}

impl Report {
    /// For the terminal: how often each member was followed, and what a replay would change.
    pub fn members(&self) -> String {
        let mut text = String::new();
        for (title, council) in self.councils() {
            text += if text.is_empty() && self.matches.is_empty() { "" } else { "\n" };
            text += &format!("{}: {}\n", one_line(title), council.summary());
            text += &aligned(&members::cells(&council.members), 1);
            if let Some(replay) = &council.replay {
                text += &format!("\n{}\n", replay.summary());
                text.extend((replay.changed > 0).then(|| aligned(&replay.cells(), 1)));
            }
        }
        text
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (title, rows)) in self.sections().enumerate() {
            f.write_str(if index > 0 { "\n" } else { "" })?;
            title.iter().try_for_each(|title| writeln!(f, "{}", one_line(title)))?;
            f.write_str(&aligned(&cells(rows), 1))?;
            for row in rows {
                row.notes().iter().try_for_each(|note| writeln!(f, "{}: {note}", one_line(&row.name)))?;
            }
        }
        Ok(())
    }
}
