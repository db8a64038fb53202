//! Lines of a stream, in bounded memory.

use std::io::{self, BufRead, Read};

/// One line of a stream.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// Without its LF or CRLF, or a byte order mark. Invalid UTF-8 is U+FFFD.
    pub text: String,
    /// Whether the line is over the limit, so that this is only its start.
    pub is_cut: bool,
}

/// The lines of a stream. One that is over the limit is given at once, since it may never end.
#[derive(Debug)]
pub struct Lines<R> {
    input: R,
    limit: usize,
    is_within_line: bool,
}

impl<R: BufRead> Lines<R> {
    /// With a `limit` in bytes, which does not count the line feed.
    pub fn new(input: R, limit: usize) -> Self {
        Self { input, limit, is_within_line: false }
    }

    fn read(&mut self) -> io::Result<Option<Line>> {
        if self.is_within_line {
            self.input.skip_until(b'\n')?;
        }
        let mut bytes = Vec::new();
        let length = self.input.by_ref().take(self.limit as u64 + 1).read_until(b'\n', &mut bytes)?;
        bytes.pop_if(|byte| *byte == b'\n');
        self.is_within_line = bytes.len() > self.limit;
        let text = encoding_rs::UTF_8.decode_with_bom_removal(&bytes).0.trim_end_matches('\r').to_owned();
        Ok((length > 0).then_some(Line { text, is_cut: self.is_within_line }))
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = io::Result<Line>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}
