//! The review as one HTML page, which its script draws from the data inside it.

mod data;

use crate::Review;

/// The record's text reaches the page only as JSON, and the script only ever shows it as text.
pub(crate) fn render(review: &Review) -> String {
    // Without a `<`, nothing can end the element that holds the data.
    let data = data::of(review).to_string().replace('<', "\\u003c");
    format!(
        "{}<style>\n{}</style>\n<script type=\"application/json\" id=\"data\">{data}</script>\n\
         {}<script>\n\"use strict\";\n{}{}{}{}</script>\n",
        include_str!("head.html"),
        include_str!("page.css"),
        include_str!("body.html"),
        include_str!("data.js"),
        include_str!("board.js"),
        include_str!("graph.js"),
        include_str!("page.js"),
    )
}
