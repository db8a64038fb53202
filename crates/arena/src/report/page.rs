//! The report as one HTML page.

use maud::{Markup, html};
use sodan_output::{Kind, one_line};

use super::content::Report;
use super::council::Council;
use super::row::Row;
use super::{plot, ratings, sweeps, table};
use crate::identity::{ABSENT, USI_CONFIG};
use crate::outcome::Role;

const TITLE: &str = "Sodan match report";

impl Report {
    /// The kind of file that [`page`](Self::page) makes.
    pub const PAGE: Kind = Kind::new("match report", |start| {
        let start = sodan_output::decode(start);
        let title = start.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
        start.starts_with("<!DOCTYPE html>") && title.is_some_and(|(title, _)| title == TITLE)
    });

    /// A page with plots, which needs no other file and runs no script.
    pub fn page(&self) -> String {
        let games: u64 = self.matches.iter().map(|row| u64::from(row.games)).sum();
        let content = html! { main {
            header { h1 { "Match report" } p { "Matches: " (self.matches.len()) ". Games: " (games) "." } }
            @if let Some(cells) = self.crosstable() { section { h2 { "Ratings" } (sodan_output::table(&cells)) } }
            @if let Some(obstacle) = ratings::obstacle(&self.matches) { p.note { (obstacle) } }
            @if let Some(comparison) = &self.comparison { p { (comparison.summary()) } }
            @for (title, rows) in self.sections() {
                section {
                    h2 { (title.unwrap_or("Matches")) }
                    (sodan_output::table(&table::cells(rows)))
                    @for row in rows { @for note in row.notes() { p.note { b { (row.name) } " " (note) } } }
                    @for chart in sweeps::charts(rows) { (chart) }
                    (plot::strength(rows)) (plot::cost(rows)) (plot::votes(rows))
                    h3 { "Engines and settings" }
                    @for row in rows { (details(row, self.matches.len() == 1)) }
                }
            }
            @for (title, it) in self.councils() { (council(&title, it)) }
            footer { (method()) p { "Sodan " (env!("CARGO_PKG_VERSION")) } }
        } };
        sodan_output::page(TITLE, include_str!("page.css"), content)
    }
}

fn method() -> Markup {
    html! { p {
        "Scores are the first engine's, with a draw as half a win. Losses on time and by illegal moves count; a game \
         in which an engine broke down does not, and a repeated game counts once. Intervals are Wilson's at 95%, \
         widened as far as the two games of a pair go the same way. " em { "p" } " is the exact two-sided binomial \
         test of wins against losses; " em { "pairs p" } " is the same test of pairs won against pairs lost, which \
         holds even if openings decide games. After an SPRT, trust its verdict: intervals and p do not allow for the \
         early stop. CPU time includes child processes and leaves out start-up. In a command, … stands for words \
         that could be secret."
    } }
}

fn council(title: &str, council: &Council) -> Markup {
    html! { section {
        h2 { "Members: " (title) }
        @for (caption, cells) in council.tables() { p { (caption) "." } (sodan_output::table(&cells)) }
        @if let Some(chart) = council.weights.as_ref().and_then(plot::members) { (chart) }
        @if let Some(replay) = &council.replay {
            h3 { "Replay" }
            details { summary { (replay.summary()) } (sodan_output::table(&replay.cells())) }
        }
    } }
}

fn details(row: &Row, is_open: bool) -> Markup {
    let kinds = ["lost twice", "lost and drawn", "even", "won and drawn", "won twice"];
    let pairs = row.standing.pairs.into_iter().zip(kinds).rev().filter(|&(count, _)| count > 0);
    html! { details open[is_open] {
        summary { b { (row.name) } " " (row.players.first.name) " against " (row.players.second.name) }
        dl {
            @for (role, engine) in row.settings.engines() {
                dt { (role.side().map_or("referee", |side| side.name())) }
                dd { (one_line(description(row, role))) code { (one_line(&engine.command)) } }
            }
            dt { "game" } dd { (row.conditions()) }
            dt { "pairs" } dd { (list(pairs.map(|(count, kind)| format!("{count} {kind}")))) }
            dt { "endings" } dd { (list(row.endings.iter().map(|(ending, count)| format!("{ending} {count}")))) }
            dt { "seed" } dd { (list(row.seeds.iter().map(u64::to_string))) }
        }
    } }
}

fn description(row: &Row, role: Role) -> String {
    let Some(player) = role.side().map(|side| &row.players[side]) else { return String::new() };
    let config = row.digests.get(&role).and_then(|identity| identity.files.as_ref()?.get(USI_CONFIG));
    let parts = [
        Some(format!(
            "{}; won {} as Black and {} as White",
            player.version, player.wins_as_black, player.wins_as_white
        )),
        player.startup_cpu_seconds.map(|seconds| format!("starts in {seconds:.2} CPU seconds")),
        config.filter(|digest| *digest != ABSENT).map(|_| format!("set up by {USI_CONFIG}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
