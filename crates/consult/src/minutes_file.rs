//! The minutes file: one JSON line a move. `docs/minutes.md` describes the format.

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::Minute;

/// The version of the format that is written, and the newest that is read.
const MINUTES_VERSION: u32 = 1;
/// The longest line of a minutes file, in bytes, with its line feed.
const MAX_MINUTES_LINE: usize = 4 << 20;

/// How every line that we write begins.
const OPENING: &[u8] = br#"{"version":"#;

/// Why minutes could not be read or written. Lines count from 1.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum MinutesError {
    /// The system refused.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file to append to holds something else.
    #[error("the file exists and does not hold minutes")]
    Foreign,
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

/// A minutes file that is open for a [`Council`](crate::Council) to append to.
#[derive(Debug)]
pub struct MinutesWriter {
    file: File,
    game_number: u64,
    game_has_votes: bool,
    /// The file may end in part of a line, which the next must not join.
    torn: bool,
}

impl MinutesWriter {
    /// Opens or creates a file. Games are numbered on from its last entry.
    ///
    /// # Errors
    /// If the file cannot be opened, or holds something other than minutes.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, MinutesError> {
        let file = OpenOptions::new().append(true).create(true).open(&path)?;
        let mut writer = Self { file, game_number: 1, game_has_votes: false, torn: false };
        let metadata = writer.file.metadata()?;
        if metadata.is_file() && metadata.len() > 0 {
            let mut existing = File::open(&path)?;
            let mut bytes = Vec::new();
            (&existing).take(OPENING.len() as u64).read_to_end(&mut bytes)?;
            if !OPENING.starts_with(&bytes) {
                return Err(MinutesError::Foreign);
            }
            // Room for a whole line before a torn one.
            let tail = 2 * MAX_MINUTES_LINE as u64;
            existing.seek(SeekFrom::Start(metadata.len().saturating_sub(tail)))?;
            bytes.clear();
            existing.take(tail).read_to_end(&mut bytes)?;
            writer.torn = !bytes.ends_with(b"\n");
            let last = bytes.rsplit(|&byte| byte == b'\n').find_map(|line| parse(line, 0).ok());
            writer.game_number = last.map_or(1, |entry| entry.game_number.saturating_add(1));
        }
        Ok(writer)
    }

    /// Clients clear the board several times before a game, so only games with votes count.
    pub(crate) fn new_game(&mut self) {
        if std::mem::take(&mut self.game_has_votes) {
            self.game_number = self.game_number.saturating_add(1);
        }
    }

    pub(crate) fn append(&mut self, game: &str, minute: Minute<String>) -> Result<(), MinutesError> {
        let entry =
            Entry { version: MINUTES_VERSION, game: game.to_owned(), game_number: self.game_number, minute };
        let mut line = serde_json::to_vec(&entry).map_err(io::Error::from)?;
        line.push(b'\n');
        if line.len() > MAX_MINUTES_LINE {
            return Err(MinutesError::VoteTooLarge);
        }
        if self.torn {
            line.insert(0, b'\n');
        }
        self.game_has_votes = true;
        let length = self.file.metadata()?.len();
        if let Err(error) = self.file.write_all(&line) {
            // A full disk may have taken part of the line.
            self.torn |= self.file.set_len(length).is_err();
            return Err(error.into());
        }
        self.torn = false;
        Ok(())
    }
}

/// Reads a minutes file line by line.
///
/// A damaged line gives an error, and reading goes on. An I/O error or an overlong line ends it.
#[derive(Debug)]
pub struct MinutesReader<R> {
    input: Option<BufReader<R>>,
    line: u64,
}

impl<R: Read> MinutesReader<R> {
    /// Reads from a file, or from anything else.
    pub fn new(input: R) -> Self {
        Self { input: Some(BufReader::new(input)), line: 0 }
    }
}

impl<R: Read> Iterator for MinutesReader<R> {
    type Item = Result<Entry, MinutesError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let mut bytes = Vec::new();
            let mut input = self.input.as_mut()?.take(MAX_MINUTES_LINE as u64 + 1);
            self.line += 1;
            let error = match input.read_until(b'\n', &mut bytes) {
                Ok(0) => return None,
                Ok(length) if length > MAX_MINUTES_LINE => MinutesError::LineTooLong { line: self.line },
                Ok(_) if bytes.trim_ascii().is_empty() => continue,
                Ok(_) => return Some(parse(&bytes, self.line)),
                Err(error) => error.into(),
            };
            self.input = None;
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
