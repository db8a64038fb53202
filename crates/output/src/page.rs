//! The frame of a page, and its tables.

use maud::{DOCTYPE, Markup, PreEscaped, html};

/// A page that runs no script and loads nothing. Its own rules of `style` follow the common ones.
///
/// Near its start it has `<title>TITLE</title>`, by which a [`Kind`](crate::Kind) can know it.
pub fn page(title: &'static str, style: &'static str, content: Markup) -> String {
    let head = html! {
        style { (PreEscaped(include_str!("page.css"))) (PreEscaped(crate::CHART_STYLE)) (PreEscaped(style)) }
    };
    document(title, "", head, content)
}

/// A whole page. It may have styles of its own, and whatever else the directives of `allowed` add to its content
/// security policy.
pub fn document(title: &str, allowed: &str, head: Markup, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content={ "default-src 'none'; style-src 'unsafe-inline'; " (allowed) };
                title { (title) }
                (head)
            }
            body { (body) }
        }
    };
    page.into_string() + "\n"
}

/// Lines of text cells, of which the first are the headings.
pub fn table(lines: &[Vec<String>]) -> Markup {
    html! {
        div.scroll { table {
            @for (index, line) in lines.iter().enumerate() {
                tr { @for cell in line { @if index == 0 { th { (cell) } } @else { td { (cell) } } } }
            }
        } }
    }
}
