//! The report as one HTML page.

use std::fmt::{Display, Formatter, Result, Write};

use sodan_output::{Escaped, Head, Table};

use super::council::Council;
use super::row::Row;
use super::{Report, members, plot, table};
use crate::outcome::Side;

const METHOD: &str = "Scores are the first engine's, with a draw as half a win and forfeits included. Intervals \
are Wilson's at 95%, widened as far as the two games of a pair go the same way. <em>p</em> is the exact two-sided \
binomial test of wins against losses; <em>pairs p</em> is the same test of pairs won against pairs lost, which \
holds even if openings decide games. After an SPRT, trust its verdict: intervals and p do not allow for the early \
stop. CPU time includes child processes and leaves out start-up.";

pub(super) struct Page<'a>(pub &'a Report);

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let matches = &self.0.matches;
        let games: u64 = matches.iter().map(|row| u64::from(row.games)).sum();
        writeln!(f, "{}\n<main>", Head::new("Sodan match report", include_str!("page.css")))?;
        writeln!(
            f,
            "<header><h1>Match report</h1><p>Matches: {}. Games: {games}.</p></header>",
            matches.len()
        )?;
        for (title, rows) in self.0.sections() {
            writeln!(f, "<section><h2>{}</h2>", Escaped(title.unwrap_or("Matches")))?;
            results(f, rows)?;
            plot::strength(f, rows)?;
            plot::cost(f, rows)?;
            plot::votes(f, rows)?;
            writeln!(f, "<h3>Engines and settings</h3>")?;
            rows.iter().try_for_each(|row| details(f, row, matches.len() == 1))?;
            writeln!(f, "</section>")?;
        }
        self.0.councils().try_for_each(|(title, it)| council(f, &title, it))?;
        writeln!(
            f,
            "<footer><p>{METHOD}</p><p>Sodan {}</p></footer></main></html>",
            env!("CARGO_PKG_VERSION")
        )
    }
}

fn council(f: &mut Formatter<'_>, title: &str, council: &Council) -> Result {
    writeln!(f, "<section><h2>Members: {}</h2><p>{}.</p>", Escaped(title), council.summary())?;
    Table(&members::cells(&council.members)).fmt(f)?;
    council.weights.iter().try_for_each(|weights| plot::weights(f, weights))?;
    if let Some(replay) = &council.replay {
        writeln!(f, "<h3>Replay</h3><details><summary>{}</summary>", replay.summary())?;
        Table(&replay.cells()).fmt(f)?;
        writeln!(f, "</details>")?;
    }
    writeln!(f, "</section>")
}

fn results(f: &mut Formatter<'_>, rows: &[Row]) -> Result {
    Table(&table::cells(rows)).fmt(f)?;
    for row in rows {
        for note in row.notes() {
            writeln!(f, "<p class=\"note\"><b>{}</b> {}</p>", Escaped(&row.name), Escaped(&note))?;
        }
    }
    Ok(())
}

fn details(f: &mut Formatter<'_>, row: &Row, is_open: bool) -> Result {
    let [name, first, second] =
        [&row.name, &row.players.first.name, &row.players.second.name].map(|it| Escaped(it));
    let open = if is_open { " open" } else { "" };
    writeln!(f, "<details{open}><summary><b>{name}</b> {first} against {second}</summary><dl>")?;
    let mut entry = |term: &str, text: &str, command: Option<&str>| {
        write!(f, "<dt>{term}</dt><dd>{}", Escaped(text))?;
        command.iter().try_for_each(|command| write!(f, "<code>{}</code>", Escaped(command)))?;
        writeln!(f, "</dd>")
    };
    for side in Side::ALL {
        let player = &row.players[side];
        let mut text = format!(
            "{}; won {} as Black and {} as White",
            player.version, player.wins_as_black, player.wins_as_white
        );
        if let Some(seconds) = player.startup_cpu_seconds {
            write!(text, "; starts in {seconds:.2} CPU seconds")?;
        }
        entry(side.name(), &text, Some(&row.settings.engine(side).command))?;
    }
    if let Some(referee) = &row.settings.referee {
        entry("referee", "", Some(&referee.command))?;
    }
    entry("game", &row.conditions(), None)?;
    let kinds = ["lost twice", "lost and drawn", "even", "won and drawn", "won twice"];
    let pairs = row.standing.pairs.into_iter().zip(kinds).rev().filter(|&(count, _)| count > 0);
    entry("pairs", &list(pairs.map(|(count, kind)| format!("{count} {kind}"))), None)?;
    entry("endings", &list(row.endings.iter().map(|(ending, count)| format!("{ending} {count}"))), None)?;
    entry("seed", &list(row.seeds.iter().map(u64::to_string)), None)?;
    writeln!(f, "</dl></details>")
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
