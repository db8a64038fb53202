//! Finds the games in a stream of any length, through a window of bounded size.

use std::io::{self, Read};

use memchr::memchr_iter;

use crate::lexer::{self, Lexer, Token};
use crate::property::Property;
use crate::{Skipped, limits};

/// How a game's text ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Closed,
    CutShort,
    /// It is closed, but moves follow that belong to no game.
    Early,
}

/// The bytes of one game, from its first parenthesis.
#[derive(Clone, Debug)]
pub(crate) struct RawGame {
    pub bytes: Box<[u8]>,
    pub ending: Ending,
}

/// The games of a stream, or one reason why it has none.
pub(crate) struct Games<R> {
    /// `None` once it has no more to give.
    source: Option<R>,
    window: Vec<u8>,
    position: usize,
    /// What stopped the source, to report after the games that came before it.
    failure: Option<Skipped>,
    /// Whether we are in the remains of a game, whose variations must not pass for games.
    lost: bool,
}

/// A game is cut out only with this much in view, so that where the window ends changes nothing.
const VIEW: usize = limits::GAME_BYTES + (64 << 10);

impl<R: Read> Games<R> {
    pub fn new(source: R) -> Self {
        let (window, failure) = (Vec::with_capacity(8 << 10), Some(Skipped::NoGame));
        Self { source: Some(source), window, position: 0, failure, lost: false }
    }

    fn fill(&mut self) {
        let Some(source) = &mut self.source else { return };
        if self.window.len() - self.position >= VIEW {
            return;
        }
        self.window.drain(..self.position);
        self.position = 0;
        let wanted = VIEW + VIEW / 2 - self.window.len();
        match source.take(wanted as u64).read_to_end(&mut self.window) {
            Ok(read) if read == wanted => return,
            Ok(_) => {}
            Err(error) => {
                // What precedes a missing end is sound; what precedes a wrong checksum is not.
                if error.kind() != io::ErrorKind::UnexpectedEof {
                    self.window.clear();
                }
                self.failure = Some(Skipped::from_io(error));
            }
        }
        self.source = None;
    }

    /// Moves to the start of the next game, if there is one.
    fn seek(&mut self) -> bool {
        loop {
            self.fill();
            let rest = &self.window[self.position..];
            let starts = if self.lost { lexer::starts_game_with_header } else { lexer::starts_game };
            match memchr_iter(b'(', rest).find(|&at| starts(&rest[at..])) {
                Some(at) => {
                    self.position += at;
                    self.fill();
                    // A failed read may have emptied the window.
                    return !self.window.is_empty();
                }
                None if self.source.is_none() => return false,
                // The last bytes may be half of a game's start.
                None => self.position = self.window.len() - 4096,
            }
        }
    }
}

impl<R: Read> Iterator for Games<R> {
    type Item = Result<RawGame, Skipped>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failure == Some(Skipped::NoGame) {
            self.fill();
            if has_moves_before_a_game(&self.window) {
                self.failure.take_if(|failure| *failure == Skipped::NoGame);
                self.lost = true;
                return Some(Err(Skipped::NoStart));
            }
        }
        if !self.seek() {
            self.position = self.window.len();
            return self.failure.take().map(Err);
        }
        self.failure.take_if(|failure| *failure == Skipped::NoGame);
        let rest = &self.window[self.position..];
        let view = &rest[..rest.len().min(VIEW)];
        let (length, mut ending) = measure(view);
        if length > limits::GAME_BYTES {
            ending = Err(Skipped::TooLarge);
        }
        self.position += length;
        self.lost = matches!(ending, Err(_) | Ok(Ending::Early));
        Some(ending.map(|ending| RawGame { bytes: view[..length].into(), ending }))
    }
}

/// The length of the game that `view` starts with, or how far it was followed before a limit.
fn measure(view: &[u8]) -> (usize, Result<Ending, Skipped>) {
    let mut lexer = Lexer::new(view);
    let (mut nodes, mut has_players) = (0, false);
    // Where the last variation opened and the count of nodes then, to see if it is another game.
    let mut variation = None;
    while let Some(token) = lexer.next() {
        let position = lexer.position();
        match token {
            Token::Open if lexer.depth() > limits::DEPTH => return (position, Err(Skipped::TooDeep)),
            Token::Open if lexer.depth() > 1 => variation = Some((position - 1, nodes)),
            Token::Close if lexer.depth() == 0 => {
                let is_early = has_moves_before_a_game(&view[position..]);
                return (position, Ok(if is_early { Ending::Early } else { Ending::Closed }));
            }
            Token::Node if nodes == limits::NODES => return (position, Err(Skipped::TooManyNodes)),
            Token::Node => nodes += 1,
            Token::Cut => return (position, Ok(Ending::CutShort)),
            Token::Value(value) => {
                let is_player = matches!(value.property, Property::Player(_));
                let is_root =
                    matches!(value.property, Property::GameType | Property::Format | Property::Size);
                match variation {
                    None => has_players |= is_player,
                    Some((start, before)) if nodes <= before + 1 && (is_root || is_player && has_players) => {
                        return (start, Ok(Ending::CutShort));
                    }
                    Some(_) => {}
                }
            }
            Token::Open | Token::Close | Token::Junk(_) => {}
        }
    }
    (view.len(), Ok(Ending::CutShort))
}

/// Whether the text before the next game is no remark, but part of a record.
fn has_moves_before_a_game(rest: &[u8]) -> bool {
    let next_game = memchr_iter(b'(', rest).find(|&at| lexer::starts_game(&rest[at..]));
    let between = &rest[..next_game.unwrap_or(rest.len())];
    memchr_iter(b';', between).any(|at| lexer::starts_with_move(&between[at..]))
}
