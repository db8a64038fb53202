//! Other people's text, on its way in and out.

use std::borrow::Cow;
use std::fmt::Display;
use std::path::Path;

use comfy_table::{CellAlignment, presets};

/// A text file's content: UTF-8, or UTF-16 with a byte order mark. What is invalid becomes U+FFFD.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    encoding_rs::UTF_8.decode(bytes).0
}

/// Text that can neither break a line nor command a terminal: such characters become spaces.
pub fn one_line(text: impl Display) -> String {
    text.to_string().replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}

/// A path, for a message.
pub fn shown(path: &Path) -> String {
    one_line(path.display())
}

/// Lines of cells in columns, for a terminal. The first `left` columns are flush left, the others
/// flush right. Every line ends with a line feed.
pub fn aligned(lines: &[Vec<String>], left: usize) -> String {
    let mut table = comfy_table::Table::new();
    table.load_style(presets::NOTHING).add_rows(lines.iter().map(|line| line.iter().map(one_line)));
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, 2));
        column.set_cell_alignment(if index < left { CellAlignment::Left } else { CellAlignment::Right });
    }
    table.lines().map(|line| format!("{}\n", line.trim_end())).collect()
}
