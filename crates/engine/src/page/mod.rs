//! What the review's page and the board share: their frame, style and scripts, and the form in which
//! moves and votes reach those.

mod data;

use maud::{Markup, PreEscaped, html};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Map, Value, json};

pub(crate) use self::data::round;
pub use self::data::{ownership, ply, point, prisoners, standing, stones, vote};

/// The name by which an ES module is imported, and its source.
pub type Module = (&'static str, &'static str);

const MODULES: [Module; 5] = [
    ("sodan/dom.js", include_str!("dom.js")),
    ("sodan/go.js", include_str!("go.js")),
    ("sodan/parts.js", include_str!("parts.js")),
    ("sodan/board.js", include_str!("board.js")),
    ("sodan/graph.js", include_str!("graph.js")),
];

/// A page in one piece, which loads nothing and connects only to where it came from. It has the shared
/// style and modules beside its own, and runs the last of those. Its title is near its start.
pub fn render(title: &str, style: &'static str, modules: &[Module], body: Markup) -> String {
    const ALLOWED: &str = "script-src 'unsafe-inline' data:; img-src data:; connect-src 'self'";
    let head = html! {
        link rel="icon" href="data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 8 8'%3E%3Crect width='8' height='8' rx='1.5' fill='%23e8c384'/%3E%3Ccircle cx='4' cy='4' r='2.8'/%3E%3C/svg%3E";
        style { (PreEscaped(include_str!("page.css"))) (PreEscaped(style)) }
        script type="importmap" { (embedded(&import_map(modules))) }
        @if let Some((main, _)) = modules.last() {
            script type="module" { (PreEscaped(format!("import {main:?};"))) }
        }
    };
    sodan_output::document(title, ALLOWED, head, body)
}

/// Puts each module in an address of its own, so that the page stays one file.
fn import_map(own: &[Module]) -> Value {
    const SPECIAL: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'?');
    let address = |source| format!("data:text/javascript,{}", utf8_percent_encode(source, SPECIAL));
    let imports: Map<_, _> =
        MODULES.iter().chain(own).map(|(name, source)| ((*name).into(), address(source).into())).collect();
    json!({"imports": imports})
}

/// Without a `<`, nothing can end the element that holds the JSON.
pub(crate) fn embedded(json: &Value) -> PreEscaped<String> {
    PreEscaped(json.to_string().replace('<', "\\u003c"))
}
