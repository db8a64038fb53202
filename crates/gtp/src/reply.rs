//! Writes one reply so that no text can break its framing.

use std::io::{self, Write};

use sodan_output::one_line;

pub(crate) struct Reply<'a> {
    output: &'a mut dyn Write,
    id: &'a str,
    begun: bool,
    error: Option<io::Error>,
}

impl<'a> Reply<'a> {
    pub fn new(output: &'a mut dyn Write, id: &'a str) -> Self {
        Self { output, id, begun: false, error: None }
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// Sends whole lines now, after a success line of their own.
    pub fn stream(&mut self, text: &str) {
        let head = if self.begun { String::new() } else { format!("={} \n", self.id) };
        self.begun = true;
        self.send(&(head + &lines(text)));
    }

    pub fn finish(mut self, result: Result<String, String>) -> io::Result<()> {
        let (sign, text) = match &result {
            Ok(text) => ('=', text),
            Err(text) => ('?', text),
        };
        let body = if self.begun {
            lines(text)
        } else {
            // The first line is never blank, so a board may start below it.
            let (first, others) = text.split_once('\n').unwrap_or((text, ""));
            format!("{sign}{} {}\n{}", self.id, one_line(first), lines(others))
        };
        self.send(&(body + "\n"));
        self.error.map_or(Ok(()), Err)
    }

    fn send(&mut self, text: &str) {
        if self.error.is_none() {
            self.error = self.output.write_all(text.as_bytes()).and_then(|()| self.output.flush()).err();
        }
    }
}

/// The lines that a client could not take for the end of the reply, each with its line feed.
fn lines(text: &str) -> String {
    text.split('\n').map(one_line).filter(|line| !line.trim().is_empty()).map(|line| line + "\n").collect()
}
