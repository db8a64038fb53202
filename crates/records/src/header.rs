//! Reads what a record says of the whole game: board, komi and handicap, in every dialect.

use encoding_rs::Encoding;
use sodan_go::{Komi, Size};

use crate::Skipped;
use crate::damage::{Flaw, quote};
use crate::komi::{self, Habit};
use crate::lexer::Value;
use crate::property::Property;

/// The name under `AP` in the records that this crate writes.
pub(crate) const APPLICATION: &str = "Sodan";
const FOX: &str = "foxwq";

/// The values of a main line, in order.
#[derive(Clone, Copy)]
pub(crate) struct Header<'a>(pub &'a [Value<'a>]);

impl<'a> Header<'a> {
    /// The values of `property` that are not blank.
    pub fn all(self, property: Property) -> impl Iterator<Item = &'a [u8]> {
        let values = self.0.iter().filter(move |value| value.property == property);
        values.map(|value| value.bytes.trim_ascii()).filter(|bytes| !bytes.is_empty())
    }

    pub fn first(self, property: Property) -> Option<&'a [u8]> {
        self.all(property).next()
    }

    /// The size of the board, if it is a Go board that Sodan plays on.
    pub fn size(self) -> Result<Size, Skipped> {
        let is_go = |game: &[u8]| number(game) == Some(1) || game.eq_ignore_ascii_case(b"go");
        if let Some(game) = self.all(Property::GameType).find(|game| !is_go(game)) {
            return Err(Skipped::NotGo(quote(game)));
        }
        let mut size = None;
        for value in self.all(Property::Size) {
            let mut sides = value.splitn(2, |byte| b":x".contains(byte)).map(number);
            let lines = sides.next().flatten().filter(|&lines| sides.all(|other| other == Some(lines)));
            let given = lines.and_then(|lines| Size::new(lines).ok());
            let given = given.ok_or_else(|| Skipped::Size(quote(value)))?;
            if *size.get_or_insert(given) != given {
                return Err(Skipped::TwoSizes);
            }
        }
        Ok(size.unwrap_or(Size::MAX))
    }

    /// The stones that `HA` announces, or 0 if they are fewer than two.
    pub fn handicap(self, mut warn: impl FnMut(Flaw)) -> usize {
        let Some(value) = self.first(Property::Handicap) else { return 0 };
        match number(value) {
            Some(stones @ 2..) => stones,
            Some(_) => 0,
            None => {
                warn(Flaw::BadNumber("HA", quote(value)));
                0
            }
        }
    }

    /// Whether it may be Fox's, which says `HA[0]` and then gives the handicap as moves.
    pub fn may_play_its_handicap(self) -> bool {
        self.is_by(FOX) || self.first(Property::Handicap).and_then(number) == Some(0)
    }

    /// The komi, and whether it is written in stones.
    pub fn komi(self, encoding: &'static Encoding, mut warn: impl FnMut(Flaw)) -> Option<(Komi, bool)> {
        let habit = match (self.is_by(APPLICATION), self.is_by(FOX)) {
            (true, _) => Habit::Points,
            (_, true) => Habit::Hundredths,
            _ => Habit::Unknown,
        };
        let read = |value| komi::read(&encoding.decode_without_bom_handling(value).0, habit);
        let value = self.first(Property::Komi)?;
        if self.all(Property::Komi).any(|other| other != value && read(other) != read(value)) {
            warn(Flaw::TwoKomis);
        }
        let Some((komi, reading)) = read(value).and_then(|it| Some((Komi::new(it.points).ok()?, it))) else {
            warn(Flaw::BadNumber("KM", quote(value)));
            return None;
        };
        if reading.is_guess {
            warn(Flaw::KomiUnit(quote(value), komi.points()));
        }
        Some((komi, reading.is_in_stones))
    }

    fn is_by(self, application: &str) -> bool {
        self.all(Property::Application).any(|name| name.starts_with(application.as_bytes()))
    }
}

fn number(value: &[u8]) -> Option<usize> {
    str::from_utf8(value).ok()?.trim().parse().ok()
}
