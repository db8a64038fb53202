//! Collects the values on a game's main line, up to any damage to its syntax.

use crate::damage::{Flaw, quote};
use crate::lexer::{self, Lexer, Token, Value};
use crate::property::Property;
use crate::split::{Ending, RawGame};
use crate::{Skipped, limits};

/// The root, and the first variation at every fork.
pub(crate) struct MainLine<'a> {
    pub values: Vec<Value<'a>>,
    /// The index in `values` at which each node starts.
    starts: Vec<usize>,
    /// The first piece of stray text that did no harm.
    pub stray: Option<Flaw>,
    /// Why the line may lack its end.
    pub damage: Option<Flaw>,
}

impl<'a> MainLine<'a> {
    pub fn of(game: &'a RawGame) -> Result<Self, Skipped> {
        let damage = match game.ending {
            Ending::Closed => None,
            Ending::CutShort => Some(Flaw::CutShort),
            Ending::Early => Some(Flaw::MovesOutside),
        };
        let mut line = Self { values: Vec::with_capacity(320), starts: vec![0], stray: None, damage };
        let mut has_moves = false;
        for token in Lexer::new(&game.bytes) {
            let junk = match token {
                Token::Open => continue,
                // The first variation to close is the last of the main line.
                Token::Close => break,
                Token::Cut => {
                    line.damage = Some(Flaw::CutShort);
                    break;
                }
                Token::Node => {
                    line.starts.push(line.values.len());
                    continue;
                }
                Token::Value(value) if hides_move(&value) => {
                    line.damage = Some(Flaw::HiddenMove(quote(value.name)));
                    break;
                }
                Token::Value(value) if value.property == Property::Nameless => value.bytes,
                Token::Value(_) if line.values.len() == limits::VALUES => return Err(Skipped::TooManyValues),
                Token::Value(value) => {
                    has_moves |= matches!(value.property, Property::Move(_));
                    line.values.push(value);
                    continue;
                }
                Token::Junk(junk) => junk,
            };
            // Among moves, letters may be the remains of one.
            if has_moves && junk.iter().any(u8::is_ascii_alphabetic) {
                line.damage = Some(Flaw::Junk(quote(junk)));
                break;
            }
            line.stray.get_or_insert_with(|| Flaw::StrayText(quote(junk)));
        }
        Ok(line)
    }

    pub fn nodes(&self) -> impl Iterator<Item = &[Value<'a>]> + Clone {
        let ends = self.starts[1..].iter().copied().chain([self.values.len()]);
        self.starts.iter().zip(ends).map(|(&start, end)| &self.values[start..end])
    }
}

/// Whether a text was closed only by a move's bracket, as in `C[hello;B[cc]`.
fn hides_move(value: &Value) -> bool {
    let Some(&[semicolon, color, bracket, column, row]) = value.bytes.last_chunk() else { return false };
    value.property.is_text() && lexer::starts_with_move(&[semicolon, color, bracket, column, row, b']'])
}
