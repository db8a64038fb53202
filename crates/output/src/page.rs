//! The start of a page, its tables, and its text.

use std::fmt::{Display, Formatter, Result, Write};

use maud::{DOCTYPE, Markup, PreEscaped, html};

/// A page that runs no script and loads nothing. Its own rules of `style` follow the common ones.
///
/// Near its start it has `<title>TITLE</title>`, by which a [`Kind`](crate::Kind) can know it.
pub fn page(title: &'static str, style: &'static str, content: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { (title) }
                style { (PreEscaped(include_str!("page.css"))) (PreEscaped(style)) }
            }
            body { (content) }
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

/// Text that stays text, in an element or a quoted attribute.
#[derive(Clone, Copy, Debug)]
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.0.chars().try_for_each(|c| match c {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(c)),
            c => f.write_char(if c.is_control() { ' ' } else { c }),
        })
    }
}

/// All that comes before the content of a page that runs no script and loads nothing.
#[derive(Clone, Copy, Debug)]
pub struct Head {
    title: &'static str,
    style: &'static str,
}

impl Head {
    /// With the page's own rules of `style`, which follow the common ones.
    pub fn new(title: &'static str, style: &'static str) -> Self {
        Self { title, style }
    }
}

impl Display for Head {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(
            r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
"#,
        )?;
        write!(
            f,
            "<title>{}</title>\n<style>\n{}{}</style>",
            self.title,
            include_str!("page.css"),
            self.style
        )
    }
}

/// Lines of text cells, of which the first are the headings.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a>(pub &'a [Vec<String>]);

impl Display for Table<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        writeln!(f, "<div class=\"scroll\"><table>")?;
        for (index, line) in self.0.iter().enumerate() {
            let tag = if index == 0 { "th" } else { "td" };
            f.write_str("<tr>")?;
            line.iter().try_for_each(|cell| write!(f, "<{tag}>{}</{tag}>", Escaped(cell)))?;
            writeln!(f, "</tr>")?;
        }
        writeln!(f, "</table></div>")
    }
}
