//! The report as text, and the cells that the page shows too.

use std::fmt;

use super::row::{Estimate, Player, Row};
use super::{Report, members};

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

pub(super) fn score(share: Estimate) -> String {
    let Estimate { value, low, high } = share.map(|share| 100.0 * share);
    format!("{value:.1} ({low:.1} to {high:.1})")
}

pub(super) fn elo(Estimate { value, low, high }: Estimate) -> String {
    // Adding 0 turns -0 into 0.
    let [value, low, high] = [value, low, high].map(|elo| elo.round() + 0.0);
    format!("{value:+} ({low:+} to {high:+})")
}

pub(super) fn percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

pub(super) fn seconds(seconds: f64) -> String {
    format!("{seconds:.0$}", if seconds < 0.01 { 4 } else { 3 })
}

fn chance(p: f64) -> String {
    if p < 0.001 { format!("{p:.0e}") } else { format!("{p:.3}") }
}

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

fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn align(f: &mut fmt::Formatter<'_>, lines: &[Vec<String>]) -> fmt::Result {
    let width = |column: usize| {
        let widest = lines.iter().map(|line| line[column].chars().count()).max();
        widest.unwrap_or(0).min(u8::MAX.into())
    };
    for line in lines {
        write!(f, "{:<1$}", printable(&line[0]), width(0))?;
        (1..line.len())
            .try_for_each(|column| write!(f, "  {:>1$}", printable(&line[column]), width(column)))?;
        writeln!(f)?;
    }
    Ok(())
}

/// The tables of each council's members.
pub(super) struct Members<'a>(pub &'a Report);

impl fmt::Display for Members<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (title, council)) in self.0.councils().enumerate() {
            f.write_str(if index > 0 || !self.0.matches.is_empty() { "\n" } else { "" })?;
            writeln!(f, "{}: {}", printable(&title), council.summary())?;
            align(f, &members::cells(&council.members))?;
            if let Some(replay) = &council.replay {
                writeln!(f, "\n{}", replay.summary())?;
                if replay.changed > 0 {
                    align(f, &replay.cells())?;
                }
            }
        }
        Ok(())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (title, rows)) in self.sections().enumerate() {
            f.write_str(if index > 0 { "\n" } else { "" })?;
            title.iter().try_for_each(|title| writeln!(f, "{}", printable(title)))?;
            align(f, &cells(rows))?;
            for row in rows {
                row.notes().iter().try_for_each(|note| writeln!(f, "{}: {note}", printable(&row.name)))?;
            }
        }
        Ok(())
    }
}
