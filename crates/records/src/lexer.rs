//! Cuts the bytes of a game tree into tokens, whatever encoding its text is in.
//!
//! The structure is found before any decoding, so a wrong guess at the encoding can garble a name
//! but cannot swallow a move. Nothing here recurses, and every byte is looked at a bounded number
//! of times.

use memchr::{memchr, memchr2, memrchr};

use crate::property::Property;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Open,
    Close,
    Node,
    Value(Value<'a>),
    /// Bytes that have no place in the grammar.
    Junk(&'a [u8]),
    /// The game breaks off here: in a value, or where another game starts after half a property.
    Cut,
}

/// One of a property's values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Value<'a> {
    pub property: Property,
    /// The identifier as written.
    pub name: &'a [u8],
    /// What stands between the brackets, still encoded and escaped.
    pub bytes: &'a [u8],
    /// Whether it ends elsewhere than the standard says.
    pub repaired: bool,
}

pub(crate) struct Lexer<'a> {
    input: &'a [u8],
    position: usize,
    depth: usize,
    /// The identifier that a `[` here would belong to.
    name: &'a [u8],
    /// The values before this offset have been checked for `legacy`.
    checked: usize,
    /// Whether some text has proved not to be UTF-8.
    legacy: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(input: &'a [u8]) -> Self {
        Self { input, position: 0, depth: 0, name: b"", checked: 0, legacy: false }
    }

    /// The offset after the last token; after [`Token::Cut`], where the next game may start.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The parentheses now open.
    pub fn depth(&self) -> usize {
        self.depth
    }

    fn value(&mut self) -> Token<'a> {
        let start = self.position + 1;
        let property = Property::named(self.name);
        let end = if property.is_text() {
            self.end_of_text(start)
        } else {
            memchr(b']', &self.input[start..]).map(|length| (start + length, false))
        };
        let Some((end, repaired)) = end else {
            self.position = self.input.len();
            return Token::Cut;
        };
        let bytes = &self.input[start..end];
        if let Some(offset) = swallowed_game(bytes, property) {
            self.position = start + offset;
            return Token::Cut;
        }
        self.position = end + 1;
        Token::Value(Value { property, name: self.name, bytes, repaired })
    }

    /// The offset of the `]` that ends a text, and whether the standard would have chosen another.
    fn end_of_text(&mut self, start: usize) -> Option<(usize, bool)> {
        let (mut from, mut open_brackets, mut repaired) = (start, 0_usize, false);
        loop {
            let at = from + memchr2(b'[', b']', &self.input[from..])?;
            from = at + 1;
            if self.input[at] == b'[' {
                open_brackets += 1;
                continue;
            }
            let backslashes = self.input[start..at].iter().rev().take_while(|&&byte| byte == b'\\').count();
            let rest = &self.input[from..];
            let sequel = Sequel::of(rest, self.depth);
            let strays = || memchr2(b'[', b']', rest).is_some_and(|next| rest[next] == b']');
            if self.may_split_a_character(start, at - backslashes) {
                let ends = match sequel {
                    Sequel::Sgf => true,
                    Sequel::AfterGame => !strays(),
                    Sequel::Other => starts_game_before_bracket(rest),
                };
                if ends {
                    return Some((at, repaired));
                }
            } else if backslashes % 2 == 1 {
                // `C[a\];B[cc]`: had the writer escaped brackets, it would have escaped the last.
                if starts_with_move(skip_blanks(rest)) {
                    return Some((at, true));
                }
            } else {
                let goes_on = match sequel {
                    Sequel::Sgf => false,
                    Sequel::AfterGame => open_brackets > 0 && strays(),
                    Sequel::Other => strays() || (open_brackets > 0 && !starts_game_before_bracket(rest)),
                };
                if !goes_on {
                    return Some((at, repaired));
                }
                repaired = true;
            }
            open_brackets = open_brackets.saturating_sub(1);
        }
    }

    /// Whether the byte at `at` may be the second of a character in Shift_JIS, GBK or Big5.
    fn may_split_a_character(&mut self, start: usize, at: usize) -> bool {
        self.legacy = self.legacy || str::from_utf8(&self.input[self.checked.max(start)..at]).is_err();
        self.checked = at;
        if !self.legacy {
            return false;
        }
        let length = self.input[start..at].iter().rev().take_while(|byte| !byte.is_ascii()).count();
        // Shift_JIS also has characters of one high byte, so the run's parity does not settle it.
        let is_shift_jis_lead = |after_lead: bool, byte: &u8| !after_lead && !(0xa0..0xe0).contains(byte);
        length % 2 == 1 || self.input[at - length..at].iter().fold(false, is_shift_jis_lead)
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let rest = skip_blanks(&self.input[self.position..]);
        self.position = self.input.len() - rest.len();
        let token = match rest.first()? {
            b'(' => {
                self.depth += 1;
                Token::Open
            }
            b')' => {
                self.depth = self.depth.saturating_sub(1);
                Token::Close
            }
            b';' => Token::Node,
            b'[' => return Some(self.value()),
            _ => {
                let (name, after) = split_name(rest);
                if !name.is_empty() && after.first() == Some(&b'[') {
                    (self.name, self.position) = (name, self.input.len() - after.len());
                    return Some(self.value());
                }
                if !name.is_empty() && (after.is_empty() || starts_game(after)) {
                    self.position += name.len();
                    return Some(Token::Cut);
                }
                let ends_junk = |byte: &&u8| byte.is_ascii_alphabetic() || b"();[".contains(byte);
                let first = name.len().max(1);
                let length = first + rest[first..].iter().take_while(|byte| !ends_junk(byte)).count();
                self.position += length;
                return Some(Token::Junk(rest[..length].trim_ascii_end()));
            }
        };
        self.name = b"";
        self.position += 1;
        Some(token)
    }
}

/// What comes after a `]`.
#[derive(Clone, Copy)]
enum Sequel {
    /// Punctuation up to the next value, the next game or the end of the input.
    Sgf,
    /// The parentheses that close the game, and then some text.
    AfterGame,
    Other,
}

impl Sequel {
    fn of(mut rest: &[u8], mut depth: usize) -> Self {
        loop {
            rest = skip_blanks(rest);
            match rest.first() {
                None => return Self::Sgf,
                _ if depth == 0 => return if starts_game(rest) { Self::Sgf } else { Self::AfterGame },
                Some(b'[') => return Self::Sgf,
                Some(b'(') => depth += 1,
                Some(b')') => depth -= 1,
                Some(b';') => {}
                Some(_) => {
                    let (name, after) = split_name(rest);
                    let is_word = name.len() > 2 && name.iter().all(u8::is_ascii_lowercase);
                    let goes_on = !name.is_empty() && !is_word && after.first() == Some(&b'[');
                    return if goes_on || memchr(b']', rest).is_none() { Self::Sgf } else { Self::Other };
                }
            }
            rest = &rest[1..];
        }
    }
}

/// Skips white space, control characters, and the `\r\n` that JSON leaves in a server's records.
fn skip_blanks(mut input: &[u8]) -> &[u8] {
    while let [..=b' ', rest @ ..] | [b'\\', b'r' | b'n', rest @ ..] = input {
        input = rest;
    }
    input
}

/// The identifier at the start, if any, and what follows it and its blanks.
fn split_name(input: &[u8]) -> (&[u8], &[u8]) {
    if !input.first().is_some_and(u8::is_ascii_alphabetic) {
        return (b"", input);
    }
    let length = input.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    (&input[..length], skip_blanks(&input[length..]))
}

/// The property that `input` starts with.
fn leading_property(input: &[u8]) -> Option<Property> {
    let (name, after) = split_name(skip_blanks(input));
    (!name.is_empty() && after.first() == Some(&b'[')).then(|| Property::named(name))
}

/// Whether a game tree starts here, rather than a remark in parentheses.
pub(crate) fn starts_game(input: &[u8]) -> bool {
    let Some(inside) = input.strip_prefix(b"(") else { return false };
    match skip_blanks(inside) {
        [b';', node @ ..] => {
            matches!(skip_blanks(node), [b';' | b'(' | b')', ..]) || leading_property(node).is_some()
        }
        node => leading_property(node).is_some_and(Property::is_header),
    }
}

/// Whether a game tree starts here with a property that no variation would start with.
pub(crate) fn starts_game_with_header(input: &[u8]) -> bool {
    let Some(inside) = input.strip_prefix(b"(").map(skip_blanks) else { return false };
    inside.strip_prefix(b";").and_then(leading_property).is_some_and(Property::is_header)
}

fn starts_game_before_bracket(input: &[u8]) -> bool {
    let gap = &input[..memchr2(b'[', b']', input).unwrap_or(input.len())];
    memrchr(b'(', gap).is_some_and(|at| starts_game(&input[at..]))
}

/// Whether a node with a move on a point starts here.
pub(crate) fn starts_with_move(input: &[u8]) -> bool {
    let node = input.strip_prefix(b";").map(skip_blanks);
    matches!(node, Some([b'B' | b'W', b'[', b'a'..=b't', b'a'..=b't', b']', ..]))
}

/// Where another game starts, if this value was cut short and ran on into that game's first.
fn swallowed_game(value: &[u8], property: Property) -> Option<usize> {
    let bracket = memrchr(b'[', value)?;
    let start = memrchr(b'(', &value[..bracket])?;
    let tail = &value[start..];
    let is_first_value = memchr(b']', tail).is_none();
    let is_game = if property.is_text() { starts_game_with_header(tail) } else { starts_game(tail) };
    (is_first_value && is_game).then_some(start)
}
