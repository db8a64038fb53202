//! The one page: its fixed parts, which its scripts fill.

mod dialogs;

use maud::{Markup, html};
use sodan_engine::page::{self, Module};

const MODULES: [Module; 11] = [
    ("sodan/link.js", include_str!("link.js")),
    ("sodan/state.js", include_str!("state.js")),
    ("sodan/goban.js", include_str!("goban.js")),
    ("sodan/game.js", include_str!("game.js")),
    ("sodan/council.js", include_str!("council.js")),
    ("sodan/moves.js", include_str!("moves.js")),
    ("sodan/verdicts.js", include_str!("verdicts.js")),
    ("sodan/life.js", include_str!("life.js")),
    ("sodan/files.js", include_str!("files.js")),
    ("sodan/setup.js", include_str!("setup.js")),
    ("sodan/main.js", include_str!("main.js")),
];

pub(crate) fn render() -> String {
    let body = html! {
        main {
            header.bar {
                h1 { "Sodan" }
                p #facts dir="auto" {}
                nav aria-label="Games" {
                    button #new-game title="N" { "New game" }
                    button #open { "Open" }
                    button #list { "Games" }
                    button #save { "Save SGF" }
                }
            }
            noscript { p.note { "The board needs JavaScript." } }
            p #trouble role="alert" {}
            div.columns { div.table { (board()) } div { (game()) (course()) (panels()) } }
            (footer())
        }
        p #message role="alert" {}
        p #announcement .unseen aria-live="polite" {}
        (dialogs::all())
    };
    page::render("Sodan", include_str!("board.css"), &MODULES, body)
}

fn board() -> Markup {
    html! {
        svg #board tabindex="0" role="application" aria-label="The board. The arrow keys choose a point, and Enter plays there." {}
        nav aria-label="Moves" {
            @for (id, name, key, sign) in [("first", "Start", "Home", "«"), ("back", "Back", "←", "‹"), ("forward", "Forward", "→", "›"), ("last", "End", "End", "»")] {
                button id=(id) title={ (name) " (" (key) ")" } aria-label=(name) { (sign) }
            }
            button #show-ballots title="B" { "Ballots" }
            button #show-ownership title="O" { "Ownership" }
            button #analyse title="A" { "Analysis" }
        }
    }
}

fn game() -> Markup {
    html! {
        section #game aria-label="The game" {
            div.players {
                @for color in ["B", "W"] {
                    div.player id={ "player-" (color) } { div.who {} span.clock role="timer" {} div.faint.captures {} }
                }
            }
            div #remarks {}
            p #prompt role="status" {}
            p #aside .faint {}
            nav #actions aria-label="Actions" {
                @for (id, name) in [("pass", "Pass"), ("undo", "Undo"), ("hint", "Hint"), ("resign", "Resign"), ("play-on", "Play on"), ("pause", "Study")] {
                    button id=(id) hidden { (name) }
                }
                @for (id, name) in [("accept", "Accept the count"), ("resume", "Back to the game"), ("again", "New game")] {
                    button.primary id=(id) hidden { (name) }
                }
            }
        }
    }
}

fn course() -> Markup {
    html! {
        section #course aria-label="The course of the game" {
            p #standing {}
            svg #graph role="img" aria-label="Black's win rate and lead, move by move" {}
        }
    }
}

fn panels() -> Markup {
    let panels = [
        ("council", "Council", html! { div #vote {} div #members {} div #rules {} div #splits {} }),
        ("moves", "Moves", moves()),
        (
            "review",
            "Review",
            html! { nav { button #start-review { "Review this line" } progress #progress aria-label="The review" hidden {} } div #retry {} div #mistakes {} },
        ),
        ("life", "Life and death", html! { div #fates role="status" {} }),
    ];
    html! {
        section {
            div role="tablist" aria-label="Panels" {
                @for (id, name, _) in &panels { button role="tab" id={ "tab-" (id) } aria-controls=(id) { (name) } }
            }
            @for (id, _, content) in &panels { div role="tabpanel" id=(id) aria-labelledby={ "tab-" (id) } { (content) } }
        }
    }
}

fn moves() -> Markup {
    html! {
        div #tree role="group" aria-label="Variations" {}
        div #editing {
            nav aria-label="This variation" { button #promote { "Make main line" } button #delete { "Delete from here" } button #conditions { "Rules and komi" } }
            nav #tools aria-label="A click on the board" {
                @for (tool, name) in [("play", "Plays"), ("B", "Adds black"), ("W", "Adds white"), ("erase", "Erases")] {
                    button data-tool=(tool) { (name) }
                }
                button #swap { "Change turn" }
            }
        }
        label { span.faint { "Comment" } textarea #comment rows="4" dir="auto" {} }
    }
}

fn footer() -> Markup {
    let keys = [
        ("← →", "a move, with Shift ten"),
        ("↑ ↓", "another variation"),
        ("1–9", "a candidate's line"),
        ("M", "next mistake"),
        ("S", "next split"),
        ("P", "pass"),
        ("U", "undo"),
        ("H", "hint"),
        ("A", "analysis"),
        ("B", "ballots"),
        ("O", "ownership"),
        ("N", "new game"),
        ("Tab", "to the board, to play by arrows and Enter"),
    ];
    html! { footer { p { @for (key, meaning) in keys { span { kbd { (key) } " " (meaning) } " " } } } }
}
