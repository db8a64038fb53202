//! From a line of input to a command.

/// The longest command, in bytes, without its line feed. A comment may run on past it.
pub const MAX_COMMAND_LINE: usize = 64 << 10;

/// A command, without its id.
///
/// Control characters are dropped, tabs are spaces, and invalid UTF-8 is U+FFFD.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Command {
    name: String,
    /// What follows the name, with any comment.
    tail: String,
}

impl Command {
    /// The command on a line, if it has one.
    ///
    /// ```
    /// let command = sodan_gtp::Command::parse("7 PLAY\tb  D4 # a comment\r").unwrap();
    /// assert_eq!((command.name(), command.args()), ("play", vec!["b", "D4"]));
    /// ```
    pub fn parse(line: &str) -> Option<Self> {
        match Line::parse(line, line.len() > MAX_COMMAND_LINE) {
            Line::Request(request) => request.command.ok(),
            Line::Blank | Line::Interrupt => None,
        }
    }

    /// The name, in lower case.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The arguments, in the case in which they were sent.
    pub fn args(&self) -> Vec<&str> {
        self.rest().split_ascii_whitespace().collect()
    }

    /// The arguments as one text with its inner spaces, for file names.
    pub fn rest(&self) -> &str {
        split_comment(&self.tail).0.trim_ascii()
    }

    /// Like [`rest`](Self::rest), but `#` starts no comment: for a file such as `game #2.sgf`.
    pub fn raw_rest(&self) -> &str {
        &self.tail
    }
}

/// What a line of input is.
pub(crate) enum Line {
    Blank,
    /// GoGui's `# interrupt`.
    Interrupt,
    Request(Request),
}

/// A line that is owed a reply.
pub(crate) struct Request {
    /// Digits, or nothing. It stays text, so that any id is echoed as it came.
    pub id: String,
    /// The command, or why the line is refused.
    pub command: Result<Command, String>,
}

impl Line {
    /// Of a line past the limit, which `is_cut`, only the start is known.
    pub fn parse(line: &str, is_cut: bool) -> Self {
        // As GTP 2 prescribes.
        let text = line.replace('\t', " ").replace(char::is_control, "");
        let (code, comment) = split_comment(&text);
        let (first, after_first) = split_word(code);
        let has_id = first.bytes().all(|byte| byte.is_ascii_digit());
        let (id, (name, rest)) =
            if has_id { (first, split_word(after_first)) } else { ("", (first, after_first)) };
        let command = if is_cut && comment.is_empty() {
            // A line of nothing but digits has no id worth echoing.
            let id = if after_first.is_empty() { "" } else { id };
            let refusal = format!("line longer than {MAX_COMMAND_LINE} bytes");
            return Self::Request(Request { id: id.to_owned(), command: Err(refusal) });
        } else if first.is_empty() {
            let is_interrupt = comment.trim_start_matches('#').trim_ascii() == "interrupt";
            return if is_interrupt { Self::Interrupt } else { Self::Blank };
        } else if name.is_empty() {
            Err("missing command".to_owned())
        } else {
            let tail = format!("{rest}{comment}").trim_ascii().to_owned();
            Ok(Command { name: name.to_ascii_lowercase(), tail })
        };
        Self::Request(Request { id: id.to_owned(), command })
    }
}

fn split_comment(text: &str) -> (&str, &str) {
    text.split_at(text.find('#').unwrap_or(text.len()))
}

fn split_word(text: &str) -> (&str, &str) {
    let text = text.trim_ascii_start();
    text.split_at(text.find(' ').unwrap_or(text.len()))
}
