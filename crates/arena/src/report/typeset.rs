//! The report's tables for a paper: as Markdown and as LaTeX.

use sodan_output::one_line;

use super::content::Report;

/// A table under its caption, with the notes that follow it.
pub(super) struct Table {
    pub caption: Option<String>,
    /// The headings come first.
    pub cells: Vec<Vec<String>>,
    pub notes: Vec<String>,
}

impl Report {
    /// Its tables in Markdown, with the `members`' too if they are asked for.
    pub fn markdown(&self, members: bool) -> String {
        let text = |text: &String| {
            let escape = |c: char| if "\\`*_[]<>|#&~$!".contains(c) { format!("\\{c}") } else { c.into() };
            one_line(text).chars().map(escape).collect::<String>()
        };
        let table = |Table { caption, cells, notes }| {
            let mut lines: Vec<_> = cells.iter().map(|it| it.iter().map(text).collect::<Vec<_>>()).collect();
            lines.insert(
                1,
                (0..lines[0].len()).map(|column| if column == 0 { "---" } else { "--:" }.into()).collect(),
            );
            let lines = lines.iter().map(|cells| format!("| {} |\n", cells.join(" | ")));
            let caption = caption.iter().map(|it| format!("**{}**\n\n", text(it)));
            caption.chain(lines).chain(notes.iter().map(|it| format!("\n{}\n", text(it)))).collect::<String>()
        };
        self.tables(members).into_iter().map(table).collect::<Vec<_>>().join("\n")
    }

    /// The same in LaTeX, with no package.
    pub fn latex(&self, members: bool) -> String {
        let text = |text: &String| {
            let escape = |c: char| match c {
                '\\' => "\\textbackslash{}".into(),
                '~' => "\\textasciitilde{}".into(),
                '^' => "\\textasciicircum{}".into(),
                '<' | '>' | '|' => format!("${c}$"),
                // They would be arguments of the end of the line before.
                '[' | '*' => format!("{{{c}}}"),
                '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
                _ => c.into(),
            };
            one_line(text).chars().map(escape).collect::<String>()
        };
        let table = |Table { caption, cells, notes }| {
            let mut lines: Vec<_> = cells
                .iter()
                .map(|it| it.iter().map(text).collect::<Vec<_>>().join(" & ") + " \\\\\n")
                .collect();
            lines.insert(1, "\\hline\n".into());
            let caption: String = caption.iter().map(|it| format!("\\caption{{{}}}\n", text(it))).collect();
            let notes: String = notes.iter().map(|it| format!("\\par {}\n", text(it))).collect();
            let (columns, lines) = ("r".repeat(cells[0].len() - 1), lines.concat());
            format!(
                "\\begin{{table}}\n{caption}\\begin{{tabular}}{{l{columns}}}\n{lines}\\end{{tabular}}\n{notes}\\end{{table}}\n"
            )
        };
        self.tables(members).into_iter().map(table).collect::<Vec<_>>().join("\n")
    }
}
