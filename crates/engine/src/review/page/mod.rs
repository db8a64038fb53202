//! Reviews as one HTML page, which its scripts draw from the data inside it.

mod body;
mod data;

use maud::html;

use crate::page::{self, Module};
use crate::review::verdicts::Review;

pub(super) const TITLE: &str = "Sodan game review";
const MODULES: [Module; 2] =
    [("sodan/data.js", include_str!("data.js")), ("sodan/review.js", include_str!("review.js"))];

/// The record's text reaches the scripts only as JSON, and they only ever show it as text.
pub(crate) fn render(reviews: &[Review], player: Option<&str>) -> String {
    let body = html! {
        (body::of(reviews, player))
        @for review in reviews {
            script.data type="application/json" { (page::embedded(&data::of(review))) }
        }
    };
    page::render(TITLE, sodan_output::CHART_STYLE, &MODULES, body)
}

/// Whether a file that starts so is such a page.
pub(crate) fn is_ours(start: &[u8]) -> bool {
    let head = sodan_output::decode(&start[..start.len().min(1024)]);
    head.starts_with("<!DOCTYPE html>") && head.contains(&format!("<title>{TITLE}</title>"))
}
