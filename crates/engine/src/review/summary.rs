//! Many reviews summed up for one player: loss by phase, kinds of mistake, and the trend.

use std::collections::BTreeMap;

use maud::{Markup, html};
use sodan_go::Color;
use sodan_output::{Chart, table};

use crate::review::cause::Cause;
use crate::review::loss::Mark;
use crate::review::verdicts::{Review, Verdict};
use crate::review::{page, words};

/// Each phase ends after so many moves for each point of the board: 54 and 180 on 19x19.
const PHASES: [(&str, f32); 3] = [("opening", 0.15), ("middle game", 0.5), ("endgame", f32::INFINITY)];
const WORST: usize = 10;
/// The games of which the trend is the mean.
const TREND: usize = 5;

/// The player's part in one game.
struct Part<'a> {
    /// Its place among the reviews.
    game: usize,
    review: &'a Review,
    verdicts: Vec<Verdict<'a>>,
}

/// Whether a record's name for somebody is the one that was asked for.
pub(crate) fn is_same_name(recorded: &str, asked: &str) -> bool {
    recorded.trim().to_lowercase() == asked.trim().to_lowercase()
}

/// A page of its own. `link` gives the address of a game's page.
pub(crate) fn page(reviews: &[Review], player: Option<&str>, link: &dyn Fn(usize) -> String) -> String {
    sodan_output::page(
        page::TITLE,
        "td:last-child { text-align: left; white-space: normal }",
        html! { main { (sections(reviews, player, link)) } },
    )
}

/// Of the `player`'s moves, or those of whoever played more games than anybody else, or else of all.
pub(crate) fn sections(reviews: &[Review], player: Option<&str>, link: &dyn Fn(usize) -> String) -> Markup {
    let player = player.or_else(|| most_frequent(reviews));
    let part = |(game, review): (usize, _)| {
        let review: &Review = review;
        let is_own = |it: &Verdict<'_>| {
            player.is_none_or(|asked| {
                review.plan.record.player(it.vote.color).is_some_and(|it| is_same_name(it, asked))
            })
        };
        Part { game, review, verdicts: review.verdicts().filter(is_own).collect() }
    };
    let mut parts: Vec<_> =
        reviews.iter().enumerate().map(part).filter(|it| !it.verdicts.is_empty()).collect();
    let date = |part: &Part<'_>| part.review.plan.record.day();
    let is_dated = parts.iter().all(|it| date(it).is_some());
    parts.sort_by_key(|it| date(it).filter(|_| is_dated));
    let all = || parts.iter().flat_map(|part| part.verdicts.iter().map(move |it| (part, it)));
    let mut worst: Vec<_> = all().filter(|it| it.1.mark.is_some()).collect();
    worst.sort_by(|a, b| b.1.case.looks.loss().cost().total_cmp(&a.1.case.looks.loss().cost()));
    html! {
        h1 { @if let Some(name) = player { bdi { (name) } } @else { "Both sides" } ": " (parts.len()) " of " (reviews.len()) " games" }
        p { (format!("{:.1}", mean_loss(all().map(|it| it.1)))) " points lost a move, over " (all().count()) " moves." }
        h2 { "Loss by phase" } (phases(&parts))
        h2 { "Kinds of mistake" } (kinds(&parts))
        h2 { "The trend" } (trend(&parts, is_dated)) (games(&parts, link))
        h2 { "The worst moves" }
        div.scroll { table {
            @for (part, verdict) in worst.into_iter().take(WORST) {
                tr {
                    td { a href={ (link(part.game)) "#" (verdict.number) } { (title(part.review)) ", move " (verdict.number) } }
                    td { (words::verdict(verdict)) }
                }
            }
        } }
    }
}

fn most_frequent(reviews: &[Review]) -> Option<&str> {
    let mut games = BTreeMap::new();
    for name in reviews.iter().flat_map(|it| Color::ALL.map(|color| it.plan.record.player(color))).flatten() {
        games.entry(name.trim().to_lowercase()).or_insert((0, name)).0 += 1;
    }
    let mut counts: Vec<_> = games.into_values().collect();
    counts.sort();
    counts.pop().filter(|most| most.0 > counts.last().map_or(1, |next| next.0)).map(|it| it.1)
}

fn mean_loss<'a>(verdicts: impl Iterator<Item = &'a Verdict<'a>>) -> f32 {
    let losses: Vec<_> = verdicts.map(|it| it.case.looks.mean().points).collect();
    (losses.iter().sum::<f32>() / losses.len().max(1) as f32).max(0.0) + 0.0
}

/// The moves, the mean loss, and the count of each mark.
fn figures(verdicts: &[&Verdict<'_>]) -> impl Iterator<Item = String> + use<> {
    let marks = Mark::ALL.map(|mark| verdicts.iter().filter(|it| it.mark == Some(mark)).count().to_string());
    [verdicts.len().to_string(), format!("{:.1}", mean_loss(verdicts.iter().copied()))]
        .into_iter()
        .chain(marks)
}

const FIGURES: [&str; 5] = ["Moves", "Points lost a move", "Doubtful", "Mistakes", "Blunders"];

fn phases(parts: &[Part<'_>]) -> Markup {
    let phase = |part: &Part<'_>, verdict: &Verdict<'_>| {
        PHASES
            .into_iter()
            .find(|it| verdict.number as f32 <= it.1 * part.review.plan.game().size().area() as f32)
    };
    let row = |own: (&str, f32)| {
        let within =
            parts.iter().flat_map(|part| part.verdicts.iter().filter(move |it| phase(part, it) == Some(own)));
        [own.0.to_owned()].into_iter().chain(figures(&within.collect::<Vec<_>>())).collect()
    };
    let heads = [""].into_iter().chain(FIGURES).map(String::from).collect();
    table(&[heads].into_iter().chain(PHASES.map(row)).collect::<Vec<_>>())
}

fn kinds(parts: &[Part<'_>]) -> Markup {
    let marked = || parts.iter().flat_map(|it| &it.verdicts).filter(|it| it.mark.is_some());
    let points = |it: &Verdict<'_>| it.case.looks.loss().points;
    let mut kinds = Cause::KINDS.map(|kind| {
        let own = || marked().filter(|it| it.case.cause.is_some_and(|it| it.kind() == kind));
        (kind, own().count(), own().map(points).sum::<f32>() + 0.0)
    });
    kinds.sort_by(|a, b| b.2.total_cmp(&a.2));
    let all = marked().map(points).sum::<f32>().max(f32::MIN_POSITIVE);
    let row = |(kind, moves, points): (&str, usize, f32)| {
        vec![kind.to_owned(), moves.to_string(), format!("{points:.0}"), words::percent(points / all)]
    };
    let heads = ["", "Marked moves", "Points lost", "Share"].map(String::from).into();
    table(&[heads].into_iter().chain(kinds.map(row)).collect::<Vec<_>>())
}

fn trend(parts: &[Part<'_>], is_dated: bool) -> Chart {
    let order = if is_dated { "by date" } else { "in the order given" };
    let mut chart = Chart::new(format!("Points lost a move in each game, {order}")).showing_zero();
    for (name, games) in [("each game".to_owned(), 1), (format!("the last {TREND}"), TREND)] {
        let recent = |last: usize| {
            mean_loss(parts[last.saturating_sub(games)..last].iter().flat_map(|it| &it.verdicts))
        };
        chart.draw(name, (1..=parts.len()).map(|last| (last as f64, Some(recent(last).into()))));
    }
    chart
}

fn title(review: &Review) -> Markup {
    let name = |color: Color| review.plan.record.player(color).unwrap_or(color.name());
    html! { bdi { (name(Color::Black)) } " vs " bdi { (name(Color::White)) } }
}

fn games(parts: &[Part<'_>], link: &dyn Fn(usize) -> String) -> Markup {
    html! {
        div.scroll { table {
            tr { @for head in ["", "Game", "Date", "Result"].into_iter().chain(FIGURES) { th { (head) } } }
            @for (number, Part { game, review, verdicts }) in (1..).zip(parts) {
                tr {
                    td { (number) }
                    td { a href=(link(*game)) { (title(review)) } }
                    @for fact in [review.plan.record.date(), review.plan.record.result()] { td { bdi { (fact.unwrap_or_default()) } } }
                    @for figure in figures(&verdicts.iter().collect::<Vec<_>>()) { td { (figure) } }
                }
            }
        } }
    }
}
