//! The page's dialogs.

use maud::{Markup, html};

const RULES: [(&str, &str); 5] = [
    ("chinese", "Chinese"),
    ("japanese", "Japanese"),
    ("aga", "AGA"),
    ("tromp-taylor", "Tromp-Taylor"),
    ("ing", "Ing"),
];

pub(super) fn all() -> Markup {
    let open = html! {
        label { "An SGF file" input #file type="file"; }
        label { "Or paste a record" textarea name="text" rows="7" required {} }
    };
    let games =
        html! { div #stored {} p #folder .faint {} button #older type="button" { "Show older games" } };
    html! {
        (dialog("new-dialog", "New game", new_game(), Some("Start")))
        (dialog("open-dialog", "Open a record", open, Some("Open")))
        (dialog("games-dialog", "Your games", games, None))
        (dialog("conditions-dialog", "Rules and komi", html! { div.fields { (conditions()) } }, Some("Change")))
        (dialog("confirm-dialog", "Are you sure?", html! { p #question {} }, Some("Yes")))
    }
}

fn dialog(id: &str, title: &str, content: Markup, action: Option<&str>) -> Markup {
    html! {
        dialog id=(id) aria-label=(title) {
            form {
                h2 { (title) }
                (content)
                p.refusal role="alert" {}
                nav { button.close type="button" { "Close" } @if let Some(action) = action { button.primary { (action) } } }
            }
        }
    }
}

fn select<V: maud::Render, T: maud::Render>(
    label: &str,
    name: &str,
    options: impl IntoIterator<Item = (V, T)>,
) -> Markup {
    html! { label { (label) select name=(name) { @for (value, text) in options { option value=(value) { (text) } } } } }
}

fn number(label: &str, name: &str, value: u32, [least, most]: [u32; 2]) -> Markup {
    html! { label { (label) input name=(name) type="number" value=(value) min=(least) max=(most) required; } }
}

fn conditions() -> Markup {
    html! {
        (select("Rules", "rules", RULES))
        label { "Komi" input name="komi" type="number" step="0.5" value="7.5" min="-1000" max="1000" required; }
    }
}

fn new_game() -> Markup {
    let formats = [
        ("alone", "Play the council"),
        ("three-hirn", "3-Hirn: choose among its proposals"),
        ("seat", "Take a seat: vote beside the members"),
        ("study", "Study on an empty board"),
    ];
    let sizes = [9, 13, 19].into_iter().chain((2..19).filter(|it| ![9, 13].contains(it)));
    let level = |it: u8| {
        (
            it,
            match it {
                1 => "1, beginner".into(),
                10 => "10, strongest".into(),
                _ => it.to_string(),
            },
        )
    };
    let clocks =
        [("none", "None"), ("absolute", "Sudden death"), ("fischer", "Fischer"), ("byo-yomi", "Byo-yomi")];
    html! {
        (select("How", "format", formats))
        label.check { input name="here" type="checkbox"; "From the position shown" }
        div.fields {
            (select("Board", "size", sizes.map(|it| (it, format!("{it}×{it}")))))
            (select("Handicap", "handicap", [(0, "None".to_owned())].into_iter().chain((2..=9).map(|it| (it, format!("{it} stones"))))))
            (conditions())
            (select("You play", "color", [("B", "Black"), ("W", "White"), ("any", "Either")]))
            (select("Opponent's level", "level", (1..=10).map(level)))
            (number("Your ballot's weight", "weight", 5, [1, 255]))
            (select("Clock", "clock", clocks))
            (number("Minutes", "minutes", 10, [0, 1440]))
            (number("Seconds a move", "extra", 20, [1, 3600]))
            (number("Periods", "periods", 3, [1, 99]))
        }
    }
}
