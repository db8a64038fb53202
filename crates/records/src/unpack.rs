//! Opens archives and compressed streams, which it knows by their first bytes.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use encoding_rs_io::DecodeReaderBytesBuilder;
use zip::read::{Config, ZipReadOptions};
use zip::unstable::read::ZipIterable;

use crate::gzip::Gzip;
use crate::readers::{Bookmark, Endless, Limited};
use crate::servers::Format;
use crate::split::{Games, RawGame};
use crate::{Entry, Skipped, encoding, limits};

/// Formats that hold games but are not read, by the ending of their names.
const FOREIGN: [&str; 4] = [".7z", ".rar", ".bz2", ".xz"];
const NATIVE: [&str; 13] =
    [".sgf", ".sgfs", ".mgt", ".gib", ".ngf", ".ugf", ".ugi", ".zip", ".tar", ".gz", ".tgz", ".zst", ".tzst"];

/// Whether a file found in a folder or an archive may hold games.
pub(crate) fn is_wanted(name: &str) -> bool {
    // macOS keeps the attributes of `a.sgf` in `._a.sgf`.
    let is_attributes = name.rsplit(['/', '\\']).next().is_some_and(|file| file.starts_with("._"));
    !is_attributes && ending(name, &NATIVE).or_else(|| ending(name, &FOREIGN)).is_some()
}

fn ending(name: &str, endings: &[&'static str]) -> Option<&'static str> {
    let found = &name[name.rfind('.')?..];
    endings.iter().copied().find(|ending| ending.eq_ignore_ascii_case(found))
}

#[derive(Clone, Copy, PartialEq)]
enum Wrapping {
    Gzip,
    Zstd,
    Tar,
    Zip,
}

impl Wrapping {
    fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // The second is a skippable frame, which parallel compressors put first.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            _ => head.get(..512).is_some_and(is_tar_header).then_some(Self::Tar),
        }
    }
}

/// The oldest tar format has no magic number, but every header has a checksum.
fn is_tar_header(block: &[u8]) -> bool {
    let header = tar::Header::from_byte_slice(block);
    block.contains(&0)
        && header.cksum().is_ok_and(|stated| {
            let mut copy = header.clone();
            copy.set_cksum();
            copy.cksum().is_ok_and(|actual| actual == stated)
        })
}

/// Turns files into entries for a visitor.
pub(crate) struct Unpacker<'a> {
    visit: &'a mut dyn FnMut(Entry) -> ControlFlow<()>,
    /// The file that is being read.
    file: Option<Arc<Path>>,
    /// The wrappings around what is being read.
    wrappings: usize,
    /// Whether one of them is an archive.
    in_archive: bool,
    /// The entries visited so far.
    entries: u64,
}

/// Whether to go on, unless the source itself failed.
type Outcome = io::Result<ControlFlow<()>>;

impl<'a> Unpacker<'a> {
    pub fn new(visit: &'a mut dyn FnMut(Entry) -> ControlFlow<()>) -> Self {
        Self { visit, file: None, wrappings: 0, in_archive: false, entries: 0 }
    }

    pub fn failed(&mut self, path: &Path, error: io::Error) -> ControlFlow<()> {
        self.report(&path.to_string_lossy(), Err(error))
    }

    fn skip(&mut self, name: &str, reason: Skipped) -> ControlFlow<()> {
        self.emit(name, Err(reason))
    }

    fn emit(&mut self, name: &str, game: Result<RawGame, Skipped>) -> ControlFlow<()> {
        self.entries += 1;
        (self.visit)(Entry { name: name.to_owned(), file: self.file.clone(), game })
    }

    pub fn file(&mut self, path: &Path) -> ControlFlow<()> {
        let name = path.to_string_lossy();
        self.file = Some(path.into());
        let outcome = File::open(path).and_then(|mut file| {
            let head = head(&mut file)?;
            if Wrapping::of(&head) == Some(Wrapping::Zip) && file.rewind().is_ok() {
                return self.inside(Wrapping::Zip, |this| this.zip(&name, file));
            }
            self.contents(&name, &head, &mut file)
        });
        let flow = self.report(&name, outcome);
        self.file = None;
        flow
    }

    pub fn stream(&mut self, name: &str, source: &mut dyn Read) -> ControlFlow<()> {
        let mut source =
            Limited { source, left: if self.in_archive { limits::MEMBER_BYTES } else { u64::MAX } };
        let outcome = head(&mut source).and_then(|head| self.contents(name, &head, &mut source));
        self.report(name, outcome)
    }

    fn report(&mut self, name: &str, outcome: Outcome) -> ControlFlow<()> {
        outcome.unwrap_or_else(|error| self.skip(name, Skipped::from_io(error)))
    }

    fn contents(&mut self, name: &str, head: &[u8], rest: &mut dyn Read) -> Outcome {
        let mut source = head.chain(rest);
        let Some(wrapping) = Wrapping::of(head) else { return Ok(self.games(name, head, &mut source)) };
        self.inside(wrapping, |this| match wrapping {
            Wrapping::Gzip => Ok(this.stream(name, &mut Gzip::new(BufReader::new(source)))),
            Wrapping::Zstd => {
                let mut decoder = zstd::Decoder::new(source)?;
                decoder.window_log_max(limits::ZSTD_WINDOW_LOG)?;
                Ok(this.stream(name, &mut decoder))
            }
            Wrapping::Tar => this.tar(name, &mut source),
            Wrapping::Zip => {
                // A zip's table of contents is at its end.
                let mut copy = tempfile::tempfile()?;
                io::copy(&mut source, &mut copy)?;
                this.zip(name, copy)
            }
        })
    }

    fn inside(&mut self, wrapping: Wrapping, read: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if self.wrappings == limits::WRAPPINGS {
            return Err(io::Error::other(Skipped::TooManyWrappings));
        }
        let outside = (self.wrappings, self.in_archive);
        self.wrappings += 1;
        self.in_archive |= matches!(wrapping, Wrapping::Tar | Wrapping::Zip);
        let before = self.entries;
        let outcome = read(self);
        (self.wrappings, self.in_archive) = outside;
        if outcome.is_ok() && self.entries == before {
            return Err(io::Error::other(Skipped::NoGame));
        }
        outcome
    }

    fn games(&mut self, name: &str, head: &[u8], source: &mut dyn Read) -> ControlFlow<()> {
        if let Some(format) = ending(name, &FOREIGN) {
            return self.skip(name, Skipped::Format(format));
        }
        let mut decoded;
        let opaque = encoding::opaque(head);
        let text = opaque.map(|encoding| encoding.decode(head).0);
        let source = match opaque {
            None => source,
            encoding => {
                decoded = DecodeReaderBytesBuilder::new().encoding(encoding).build(source);
                &mut decoded
            }
        };
        if let Some(format) =
            Format::of(ending(name, &NATIVE), text.as_ref().map_or(head, |it| it.as_bytes()))
        {
            return self.emit(name, format.read(source));
        }
        Games::new(source).try_for_each(|game| self.emit(name, game))
    }

    fn tar(&mut self, name: &str, source: &mut dyn Read) -> Outcome {
        let mut archive = tar::Archive::new(Endless(BufReader::with_capacity(64 << 10, source)));
        for member in archive.entries()? {
            let mut member = member?;
            let path = String::from_utf8_lossy(&member.path_bytes()).into_owned();
            if member.header().entry_type().is_file()
                && is_wanted(&path)
                && self.member(&format!("{name}/{path}"), member.size(), &mut member).is_break()
            {
                return Ok(ControlFlow::Break(()));
            }
        }
        // A compression's checksum comes after the archive's last block.
        io::copy(&mut archive.into_inner().0, &mut io::sink())?;
        Ok(ControlFlow::Continue(()))
    }

    fn zip(&mut self, name: &str, file: File) -> Outcome {
        let reader = || BufReader::new(Bookmark { file: &file, position: 0 });
        // Unlike `ZipArchive`, this keeps both of two members with one name.
        let mut archive = ZipIterable::try_new(reader(), Config::default()).map_err(io::Error::other)?;
        let mut body = reader();
        for listed in archive.files().map_err(io::Error::other)? {
            let listed = listed.map_err(io::Error::other)?;
            let name = format!("{name}/{}", listed.name().map_err(io::Error::other)?);
            if !is_wanted(&name) || listed.is_symlink() {
                continue;
            }
            let flow = match listed.with_reader(&mut body, ZipReadOptions::new()) {
                Ok(mut member) => self.member(&name, member.size(), &mut member),
                Err(error) => self.report(&name, Err(io::Error::other(error))),
            };
            if flow.is_break() {
                return Ok(flow);
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn member(&mut self, name: &str, stated_size: u64, source: &mut dyn Read) -> ControlFlow<()> {
        if stated_size > limits::MEMBER_BYTES {
            return self.skip(name, Skipped::MemberTooLarge);
        }
        self.stream(name, source)
    }
}

/// The first bytes of a source, by which its format and encoding are told.
fn head(source: &mut dyn Read) -> io::Result<Vec<u8>> {
    const LENGTH: usize = 1024;
    let mut head = Vec::with_capacity(LENGTH);
    source.take(LENGTH as u64).read_to_end(&mut head)?;
    Ok(head)
}
