//! The report as text, and the cells that the page shows too.

use std::fmt;

use sodan_output::{aligned, one_line};

use super::content::Report;
use super::council::Council;
use super::figure::{chance, elo, percent, score, seconds};
use super::ratings;
use super::row::{Player, Row};
use super::sweeps::Comparison;
use super::typeset::Table;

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
    /// For the terminal: the tables about each council's members, and what a replay would change.
    pub fn members(&self) -> String {
        let text = plain(self.member_tables());
        if self.matches.is_empty() || text.is_empty() { text } else { format!("\n{text}") }
    }

    pub(super) fn tables(&self, members: bool) -> Vec<Table> {
        let section = |(title, rows): (Option<&str>, &[Row])| {
            let notes =
                rows.iter().flat_map(|row| row.notes().into_iter().map(|it| format!("{}: {it}", row.name)));
            Table { caption: title.map(String::from), cells: cells(rows), notes: notes.collect() }
        };
        let mut tables: Vec<_> = self.sections().map(section).collect();
        if let Some(last) = tables.last_mut() {
            last.notes.extend(self.comparison.iter().map(Comparison::summary));
            last.notes.extend(ratings::obstacle(&self.matches));
        }
        tables.extend(self.crosstable().map(|cells| Table {
            caption: Some("Ratings".into()),
            cells,
            notes: Vec::new(),
        }));
        tables.extend(if members { self.member_tables() } else { Vec::new() });
        tables
    }

    fn member_tables(&self) -> Vec<Table> {
        let of_council = |(title, council): (String, &Council)| {
            let mut tables = council.tables();
            tables[0].0 = format!("{title}: {}", tables[0].0);
            tables.extend(council.replay.iter().map(|it| (it.summary(), it.cells())));
            tables.into_iter().map(|(caption, cells)| Table {
                caption: Some(caption),
                cells,
                notes: Vec::new(),
            })
        };
        self.councils().flat_map(of_council).collect()
    }
}

/// Headings with nothing under them are left out.
fn plain(tables: Vec<Table>) -> String {
    let table = |Table { caption, cells, notes }| {
        let line = |text: &String| one_line(text) + "\n";
        let cells = (cells.len() > 1).then(|| aligned(&cells, 1));
        caption.iter().map(line).chain(cells).chain(notes.iter().map(line)).collect::<String>()
    };
    tables.into_iter().map(table).collect::<Vec<_>>().join("\n")
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&plain(self.tables(false)))
    }
}
