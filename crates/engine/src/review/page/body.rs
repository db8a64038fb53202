//! The page's fixed parts, which its script fills.

use maud::{Markup, html};
use sodan_go::Color;

use crate::review::summary;
use crate::review::verdicts::Review;

pub(super) fn of(reviews: &[Review], player: Option<&str>) -> Markup {
    html! {
        main {
            @if reviews.len() > 1 {
                (games(reviews))
                details #summary {
                    summary { "Summary" }
                    (summary::sections(reviews, player, &|game| format!("?game={}", game + 1)))
                }
            }
            header { h1 #title {} p #facts {} div #warnings {} }
            noscript { p.note { "This review needs JavaScript to draw its board." } }
            div.columns {
                div.table { svg #board role="img" {} (buttons()) }
                div {
                    section #turn {
                        div aria-live="polite" { h2 #move {} p #verdict {} }
                        p #looks .faint {}
                        div #ballots {}
                        blockquote #comment dir="auto" {}
                    }
                    section #course {
                        p #standing {}
                        svg #graph role="img" aria-label="Black's win rate and lead, move by move" {}
                        p.faint.legend {
                            span { i.chance {} "Black's win rate" } " " span { i.lead {} "lead" } " "
                            span { i.dot.mistake {} "marked move" } " " span { i.tick {} "the council split" }
                        }
                    }
                    section { h2 { "Biggest mistakes" } div #biggest .scroll {} }
                    section { h2 { "The players" } div #accounts .scroll {} }
                }
            }
            (footer())
        }
    }
}

fn games(reviews: &[Review]) -> Markup {
    html! {
        details #games {
            summary { "Game " span #game {} " of " (reviews.len()) }
            ol {
                @for (number, Review { plan, .. }) in (1..).zip(reviews) {
                    @let name = |color| plan.record.player(color).unwrap_or(color.name());
                    li {
                        a href={ "?game=" (number) } { bdi { (name(Color::Black)) } " vs " bdi { (name(Color::White)) } }
                        @for fact in [plan.record.date(), plan.record.result()].into_iter().flatten() {
                            span.faint { " · " bdi { (fact) } }
                        }
                    }
                }
            }
        }
    }
}

fn buttons() -> Markup {
    html! {
        nav aria-label="Moves" {
            button #first title="Start (Home)" aria-label="Start" { "«" }
            button #back title="Back (←)" aria-label="Back" { "‹" }
            button #forward title="Forward (→)" aria-label="Forward" { "›" }
            button #last title="End (End)" aria-label="End" { "»" }
            button #mistake title="Next mistake (M)" { "Next mistake" }
            button #show-ballots title="B" { "Ballots" }
            button #show-ownership title="O" { "Ownership" }
        }
    }
}

fn footer() -> Markup {
    let key = |name: &str| html! { kbd { (name) } };
    html! {
        footer {
            p {
                (key("←")) " " (key("→")) " one move, with " (key("Shift")) " ten · " (key("Home")) " " (key("End"))
                " · " (key("M")) " next mistake and " (key("S")) " next split, with " (key("Shift"))
                " the one before · " (key("1")) "–" (key("9")) " or " (key("V")) " a variation, " (key("Esc"))
                " none · " (key("B")) " ballots · " (key("O")) " ownership"
            }
            p {
                span #method {}
                " A loss compares two equal searches, one after the move and one after the council's choice. \
                  Longer pairs follow where the verdict is in doubt. A move is "
                span #thresholds {}
                " points lost, which count up to half as much again where the game is at stake. \
                  The figures are estimates by a short search, which can misjudge life and \
                  death; the win rates beside the ballots come from the vote itself and are rougher. The \
                  council is split when its choice has less than two thirds of the ballots."
            }
        }
    }
}
