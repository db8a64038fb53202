//! The minutes file: one JSON line a move. `docs/minutes.md` describes the format.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use sodan_output::{Appender, Kind, Lines, WriteError};

use crate::Minute;

/// The version of the format that is written, and the newest that is read.
const MINUTES_VERSION: u32 = 1;
/// The longest line of a minutes file, in bytes, with its line feed.
const MAX_MINUTES_LINE: usize = 4 << 20;

/// How every line that we write begins.
const OPENING: &[u8] = br#"{"version":1,"game":""#;
const MINUTES: Kind =
    Kind::new("minutes file", |start| start.starts_with(OPENING) || OPENING.starts_with(start));

/// Why minutes could not be read or written. Lines count from 1.
#[derive(Debug, thiserror::Error)]
pub enum MinutesError {
    /// The system refused.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file cannot be appended to, or holds something else.
    #[error(transparent)]
    Open(#[from] WriteError),
    /// A vote would not fit in 4 MiB.
    #[error("the vote takes more than {MAX_MINUTES_LINE} bytes")]
    VoteTooLarge,
    /// A line is longer than 4 MiB.
    #[error("line {line} is longer than {MAX_MINUTES_LINE} bytes")]
    LineTooLong {
        /// Which line.
        line: u64,
    },
    /// A line is in a version of the format that this program does not know.
    #[error(
        "line {line} is in version {version} of the minutes format; this program reads version {MINUTES_VERSION}"
    )]
    Version {
        /// Which line.
        line: u64,
        /// Its version.
        version: u32,
    },
    /// A line is damaged, or was never a minute.
    #[error("line {line} is not a minute: {reason}")]
    Malformed {
        /// Which line.
        line: u64,
        /// What is wrong with it.
        reason: String,
    },
}

/// One line of a minutes file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    version: u32,
    game: String,
    game_number: u64,
    #[serde(flatten)]
    minute: Minute<String>,
}

impl Entry {
    /// The game's name, such as `go`.
    pub fn game(&self) -> &str {
        &self.game
    }

    /// Which game of the file this is, from 1.
    pub fn game_number(&self) -> u64 {
        self.game_number
    }

    /// The vote.
    pub fn minute(&self) -> &Minute<String> {
        &self.minute
    }
}

/// A minutes file that is open for a [`Council`](crate::Council) to append to. Many may share one.
#[derive(Debug)]
pub struct MinutesWriter {
    file: Appender,
    /// Taken at a game's first vote, since clients clear the board several times before a game.
    game_number: Option<u64>,
    last_game_number: u64,
}

impl MinutesWriter {
    /// Opens or creates a file. Games are numbered on from its latest entries.
    ///
    /// # Errors
    /// If the file cannot be opened, or holds something other than minutes.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, MinutesError> {
        let file = Appender::open(path.as_ref(), MINUTES, None::<&Path>)?;
        Ok(Self { file, game_number: None, last_game_number: 0 })
    }

    pub(crate) fn new_game(&mut self) {
        self.game_number = None;
    }

    pub(crate) fn append(&mut self, game: &str, minute: Minute<String>) -> Result<(), MinutesError> {
        // Where there are no locks, or this is a pipe, the vote is still worth writing.
        let _ = self.file.follow().lock();
        let appended = self.append_alone(game, minute);
        let _ = self.file.file().unlock();
        appended
    }

    fn append_alone(&mut self, game: &str, minute: Minute<String>) -> Result<(), MinutesError> {
        let length = self.file.file().metadata()?.len();
        // Room for a whole line before a torn one.
        let tail = self.tail(if self.game_number.is_none() { 2 * MAX_MINUTES_LINE } else { 1 });
        let game_number = *self.game_number.get_or_insert_with(|| {
            let numbers = tail.split(|&byte| byte == b'\n').filter_map(game_number_of);
            numbers.fold(self.last_game_number, u64::max).saturating_add(1)
        });
        self.last_game_number = game_number;
        let entry = Entry { version: MINUTES_VERSION, game: game.to_owned(), game_number, minute };
        let mut line = serde_json::to_vec(&entry).map_err(io::Error::from)?;
        line.push(b'\n');
        if line.len() > MAX_MINUTES_LINE {
            return Err(MinutesError::VoteTooLarge);
        }
        // A crash may have left part of a line, which this one must not join.
        if tail.last().is_some_and(|&byte| byte != b'\n') {
            line.insert(0, b'\n');
        }
        // A full disk may take part of the line.
        Ok(self.file.file().write_all(&line).inspect_err(|_| drop(self.file.file().set_len(length)))?)
    }

    /// The file's last bytes; none of a pipe, or of a file that was moved away.
    fn tail(&self, most: usize) -> Vec<u8> {
        let mut bytes = Vec::new();
        if self.file.path().is_file() {
            let _ = File::open(self.file.path()).and_then(|mut file| {
                file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(most as u64)))?;
                file.take(most as u64).read_to_end(&mut bytes)
            });
        }
        bytes
    }
}

/// From the start of a line as we write it, so that megabytes of votes need not be parsed.
fn game_number_of(line: &[u8]) -> Option<u64> {
    let start = sodan_output::decode(line.strip_prefix(OPENING)?.get(..64)?);
    start.split_once(r#""game_number":"#)?.1.split_once(',')?.0.parse().ok()
}

/// Reads a minutes file line by line.
///
/// A damaged line gives an error, and reading goes on. An I/O error or an overlong line ends it.
#[derive(Debug)]
pub struct MinutesReader<R> {
    lines: Option<Lines<BufReader<R>>>,
    line: u64,
}

impl<R: Read> MinutesReader<R> {
    /// Reads from a file, or from anything else.
    pub fn new(input: R) -> Self {
        Self { lines: Some(Lines::new(BufReader::new(input), MAX_MINUTES_LINE - 1)), line: 0 }
    }
}

impl<R: Read> Iterator for MinutesReader<R> {
    type Item = Result<Entry, MinutesError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.line += 1;
            let error = match self.lines.as_mut()?.next()? {
                Ok(line) if line.is_cut => MinutesError::LineTooLong { line: self.line },
                Ok(line) if line.text.trim().is_empty() => continue,
                Ok(line) => return Some(parse(line.text.as_bytes(), self.line)),
                Err(error) => error.into(),
            };
            self.lines = None;
            return Some(Err(error));
        }
    }
}

fn parse(bytes: &[u8], line: u64) -> Result<Entry, MinutesError> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let malformed = |error: serde_json::Error| MinutesError::Malformed {
        line,
        reason: error.to_string().replace(" at line 1 column ", " at column "),
    };
    let bytes = bytes.trim_ascii_end();
    let Versioned { version } = serde_json::from_slice(bytes).map_err(malformed)?;
    if version != MINUTES_VERSION {
        return Err(MinutesError::Version { line, version });
    }
    let entry: Entry = serde_json::from_slice(bytes).map_err(malformed)?;
    let seats = entry.minute.members.len();
    if entry.minute.rounds.iter().any(|round| round.opinions.len() != seats) {
        let reason = "a round does not have one entry for each member".to_owned();
        return Err(MinutesError::Malformed { line, reason });
    }
    Ok(entry)
}
