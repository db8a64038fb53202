//! The formats of Tygem, WBaduk and PandaNet. Each is turned into SGF, and then read as any other record.
//!
//! Their keys and moves are ASCII. Lines and fields are cut as bytes and only then decoded, so that a wrong
//! guess at the encoding garbles nothing but names.

mod gib;
mod ngf;
mod transcript;
mod ugf;

use std::io::Read;

use self::transcript::Transcript;
use crate::split::RawGame;
use crate::{Skipped, encoding, lexer, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Gib,
    Ngf,
    Ugf,
}

impl Format {
    /// By the `head` of a file, or else by the `ending` of its name. `None` stands for SGF.
    pub fn of(ending: Option<&str>, head: &[u8]) -> Option<Self> {
        if memchr::memchr_iter(b'(', head).any(|at| lexer::starts_game_with_header(&head[at..])) {
            return None;
        }
        let has = |is_its: fn(&[u8]) -> bool| lines(head).any(is_its);
        match ending {
            _ if has(gib::opens) => Some(Self::Gib),
            _ if has(ugf::opens) => Some(Self::Ugf),
            _ if has(ngf::is_move) => Some(Self::Ngf),
            _ if lexer::starts_game(head.trim_ascii_start()) => None,
            Some(".gib") => Some(Self::Gib),
            Some(".ngf") => Some(Self::Ngf),
            Some(".ugf" | ".ugi") => Some(Self::Ugf),
            _ => None,
        }
    }

    pub fn read(self, source: &mut dyn Read) -> Result<RawGame, Skipped> {
        let mut bytes = Vec::new();
        let length = source.take(limits::GAME_BYTES as u64 + 1).read_to_end(&mut bytes);
        if length.map_err(Skipped::from_io)? > limits::GAME_BYTES {
            return Err(Skipped::TooLarge);
        }
        let mut transcript = Transcript::new(encoding::guess(lines(&bytes).flat_map(|it| [it, b"\n"])));
        let read = match self {
            Self::Gib => gib::read,
            Self::Ngf => ngf::read,
            Self::Ugf => ugf::read,
        };
        read(&bytes, &mut transcript).map(|()| transcript.into_game())
    }
}

/// Without their ends, and the spaces around them.
fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    bytes.split(move |&byte| byte == end).map(<[u8]>::trim_ascii)
}

fn split_once(bytes: &[u8], separator: u8) -> Option<(&[u8], &[u8])> {
    let at = memchr::memchr(separator, bytes)?;
    Some((bytes[..at].trim_ascii(), bytes[at + 1..].trim_ascii()))
}

fn number<T: std::str::FromStr>(bytes: &[u8]) -> Option<T> {
    str::from_utf8(bytes).ok()?.trim().parse().ok()
}
