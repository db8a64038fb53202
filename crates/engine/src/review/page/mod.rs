//! Reviews as one HTML page, which its scripts draw from the data inside it.

mod body;
mod data;

use maud::{DOCTYPE, PreEscaped, html};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Map, Value, json};

use crate::review::verdicts::Review;

const TITLE: &str = "Sodan game review";
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline' data:";

/// ES modules, by the names that they import each other by. The first four know nothing of this page.
const MODULES: [(&str, &str); 6] = [
    ("sodan/dom.js", include_str!("dom.js")),
    ("sodan/go.js", include_str!("go.js")),
    ("sodan/board.js", include_str!("board.js")),
    ("sodan/graph.js", include_str!("graph.js")),
    ("sodan/data.js", include_str!("data.js")),
    ("sodan/page.js", include_str!("page.js")),
];

/// The record's text reaches the scripts only as JSON, and they only ever show it as text.
pub(crate) fn render(reviews: &[Review]) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (TITLE) }
                style { (PreEscaped(include_str!("page.css"))) }
                script type="importmap" { (embedded(&import_map())) }
                script type="module" { (PreEscaped(r#"import "sodan/page.js";"#)) }
            }
            body {
                (body::of(reviews))
                @for review in reviews {
                    script.data type="application/json" { (embedded(&data::of(review))) }
                }
            }
        }
    };
    page.into_string() + "\n"
}

/// Whether a file that starts so is such a page.
pub(crate) fn is_ours(start: &[u8]) -> bool {
    let head = sodan_output::decode(&start[..start.len().min(1024)]);
    head.starts_with("<!DOCTYPE html>") && head.contains(&format!("<title>{TITLE}</title>"))
}

/// Puts each module in an address of its own, so that the page stays one file.
fn import_map() -> Value {
    const SPECIAL: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'?');
    let address = |source| format!("data:text/javascript,{}", utf8_percent_encode(source, SPECIAL));
    let imports: Map<_, _> =
        MODULES.iter().map(|(name, source)| ((*name).into(), address(source).into())).collect();
    json!({"imports": imports})
}

/// Without a `<`, nothing can end the element that holds the JSON.
fn embedded(json: &Value) -> PreEscaped<String> {
    PreEscaped(json.to_string().replace('<', "\\u003c"))
}
