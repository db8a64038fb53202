//! The report as CSV (RFC 4180), safe to open in a spreadsheet.

use super::content::Report;
use super::row::{Player, Row};
use crate::outcome::Side;

/// A heading, and how to fill in the cell under it.
type Column<T> = (&'static str, fn(&T) -> String);

const OF_MATCH: &[Column<Row>] = &[
    ("experiment", |row| text(row.experiment.as_deref().unwrap_or_default())),
    ("name", |row| text(&row.name)),
    ("games", |row| row.games.to_string()),
    ("wins", |row| row.standing.wins.to_string()),
    ("losses", |row| row.standing.losses.to_string()),
    ("draws", |row| row.standing.draws.to_string()),
    ("disputed", |row| row.disputed().to_string()),
    ("score", |row| number(row.score.map(|it| it.value))),
    ("score_low", |row| number(row.score.map(|it| it.low))),
    ("score_high", |row| number(row.score.map(|it| it.high))),
    ("paper_score", |row| number(row.paper.map(|paper| paper.score.value))),
    ("elo", |row| number(row.elo.map(|it| it.value))),
    ("elo_low", |row| number(row.elo.map(|it| it.low))),
    ("elo_high", |row| number(row.elo.map(|it| it.high))),
    ("p", |row| number(Some(row.p))),
    ("pairs_p", |row| number(Some(row.pairs_p))),
];

const OF_PLAYER: &[Column<Player>] = &[
    ("name", |player| text(&player.name)),
    ("version", |player| text(&player.version)),
    ("forfeits", |player| player.forfeits.values().sum::<usize>().to_string()),
    ("cpu_seconds_per_move", |player| number(player.cpu_seconds_per_move)),
    ("startup_cpu_seconds", |player| number(player.startup_cpu_seconds)),
    ("split", |player| number(player.council.split_share())),
];

impl Report {
    /// The main figures, with a line for each match.
    pub fn csv(&self) -> String {
        let of_players = || Side::ALL.into_iter().flat_map(|side| OF_PLAYER.iter().map(move |it| (side, it)));
        let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
        let headings = OF_MATCH.iter().map(|(heading, _)| heading.to_string());
        let headings = headings.chain(of_players().map(|(side, it)| format!("{}_{}", side.name(), it.0)));
        csv.write_record(headings).expect("memory takes any line");
        for row in &self.matches {
            let cells = OF_MATCH.iter().map(|(_, cell)| cell(row));
            let cells = cells.chain(of_players().map(|(side, (_, cell))| cell(&row.players[side])));
            csv.write_record(cells).expect("every line has every column");
        }
        String::from_utf8(csv.into_inner().expect("memory takes any line")).expect("the cells are text")
    }
}

/// Empty if unknown or infinite.
fn number(value: Option<f64>) -> String {
    value.filter(|value| value.is_finite()).map(|value| format!("{value:?}")).unwrap_or_default()
}

/// An apostrophe keeps a spreadsheet from running what looks like a formula. Where semicolons
/// separate cells, one can begin after each of them.
fn text(text: &str) -> String {
    let guarded = |part: &str| {
        let is_formula = part
            .trim_start_matches(|c: char| c.is_whitespace() || c == '"')
            .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        format!("{}{part}", if is_formula { "'" } else { "" })
    };
    sodan_output::one_line(text).split_inclusive(';').map(guarded).collect()
}
