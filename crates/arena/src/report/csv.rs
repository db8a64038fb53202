//! The report as CSV (RFC 4180), safe to open in a spreadsheet.

use std::collections::BTreeSet;

use sodan_consult::Member;

use super::content::Report;
use super::row::{Player, Row};
use super::source::Scope;
use crate::outcome::{Outcome, Side};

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
        let headings = OF_MATCH.iter().map(|(heading, _)| heading.to_string());
        let headings = headings.chain(of_players().map(|(side, it)| format!("{}_{}", side.name(), it.0)));
        let line = |row: &Row| {
            let cells = OF_MATCH.iter().map(move |(_, cell)| cell(row));
            cells
                .chain(of_players().map(move |(side, (_, cell))| cell(&row.players[side])))
                .collect::<Vec<_>>()
        };
        write(headings, self.matches.iter().map(line))
    }

    /// A line for each game that counts, with a column for each value of a sweep.
    pub fn games_csv(&self) -> String {
        let keys: BTreeSet<_> =
            self.matches.iter().flat_map(|row| &row.sweep).flat_map(|it| it.values.keys()).collect();
        let headings = "experiment match seed game first second black score result ending first_moves second_moves \
            first_cpu_seconds second_cpu_seconds";
        let line = |(row, (seed, game)): (&Row, &(u64, Outcome))| {
            let (players, cost) = (&row.players, game.cost);
            let own = [
                text(row.experiment.as_deref().unwrap_or_default()),
                text(&row.name),
                row.seeds.first().map(|_| seed.to_string()).unwrap_or_default(),
                game.game.0.to_string(),
                text(&players.first.name),
                text(&players.second.name),
                game.black.name().into(),
                number(Some(game.half_points() as f64 / 2.0)),
                text(&game.result),
                serde_json::json!(game.ending).as_str().unwrap_or_default().into(),
                cost.first.moves.to_string(),
                cost.second.moves.to_string(),
                number(cost.first.cpu_seconds),
                number(cost.second.cpu_seconds),
            ];
            let value = |key: &&String| {
                row.sweep.as_ref().and_then(|it| it.values.get(*key)).map_or("", String::as_str)
            };
            let values =
                keys.iter().map(value).map(|it| if it.parse::<f64>().is_ok() { it.into() } else { text(it) });
            own.into_iter().chain(values).collect::<Vec<_>>()
        };
        let games = self.matches.iter().flat_map(|row| row.outcomes.iter().map(move |game| (row, game)));
        write(
            headings.split(' ').map(String::from).chain(keys.iter().map(|key| text(&format!("sweep_{key}")))),
            games.map(line),
        )
    }

    /// A line for each ballot in the minutes.
    pub fn ballots_csv(&self) -> String {
        let headings =
            "experiment match seed side game move_number seat member move weight value visits decision";
        let lines = self.sides().flat_map(|(name, side, council)| {
            let minutes =
                council.sources.iter().flat_map(|it| it.minutes().flatten().map(move |minute| (it, minute)));
            minutes.flat_map(move |(source, (game, minute))| {
                let seed = if let Scope::Game { seed, .. } = source.scope {
                    seed.to_string()
                } else {
                    String::new()
                };
                let line = |(seat, member): (usize, &Member<String>)| {
                    let (ballot, choice) = (member.ballot.as_ref()?, member.opinion.as_ref()?.choice());
                    Some([
                        text(side.and_then(|it| it.0.experiment.as_deref()).unwrap_or_default()),
                        text(name),
                        seed.clone(),
                        side.map_or("", |it| it.1.name()).into(),
                        game.to_string(),
                        minute.move_number().to_string(),
                        seat.to_string(),
                        text(&member.name),
                        text(ballot.mv()),
                        number(Some(ballot.weight())),
                        choice.value().map(|it| it.get().to_string()).unwrap_or_default(),
                        choice.visits().to_string(),
                        text(minute.adopted()),
                    ])
                };
                (1..).zip(minute.members()).filter_map(line).collect::<Vec<_>>()
            })
        });
        write(headings.split(' ').map(String::from), lines)
    }
}

fn write(
    headings: impl Iterator<Item = String>,
    lines: impl Iterator<Item: IntoIterator<Item = String>>,
) -> String {
    let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    csv.write_record(headings).expect("memory takes any line");
    lines.for_each(|cells| csv.write_record(cells).expect("every line has every column"));
    String::from_utf8(csv.into_inner().expect("memory takes any line")).expect("the cells are text")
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
