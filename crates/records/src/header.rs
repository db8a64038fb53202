//! Reads what a record says of the whole game: board, komi and handicap, in every dialect.

use sodan_go::{Komi, Size};

use crate::Skipped;
use crate::lexer::Value;
use crate::problem::{Flaw, quote};
use crate::property::Property;

/// The name under `AP` in the records that this crate writes.
pub(crate) const APPLICATION: &str = "Sodan";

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

    pub fn komi(self, mut warn: impl FnMut(Flaw)) -> Option<Komi> {
        let value = self.first(Property::Komi)?;
        if self.all(Property::Komi).any(|other| other != value && decimal(other) != decimal(value)) {
            warn(Flaw::TwoKomis);
        }
        let written = decimal(value);
        let points =
            written.map(|written| if self.is_by(APPLICATION) { written } else { in_points(written) });
        let Some(komi) = points.and_then(|points| Komi::new(points).ok()) else {
            warn(Flaw::BadNumber("KM", quote(value)));
            return None;
        };
        // Fox is known to write komi in other units; from anyone else that is a guess.
        if points != written && !self.is_by("foxwq") {
            warn(Flaw::KomiUnit(quote(value), komi.points()));
        }
        Some(komi)
    }

    fn is_by(self, application: &str) -> bool {
        self.all(Property::Application).any(|name| name.starts_with(application.as_bytes()))
    }
}

fn number(value: &[u8]) -> Option<usize> {
    str::from_utf8(value).ok()?.trim().parse().ok()
}

fn decimal(value: &[u8]) -> Option<f32> {
    str::from_utf8(value).ok()?.replace(',', ".").parse().ok()
}

/// Komi is written in points or in stones, which are two points, and either may be times 100.
/// Only a komi in stones ends in a quarter.
fn in_points(written: f32) -> f32 {
    // A large negative komi is a teaching game's handicap in points.
    let in_hundredths = written >= 50.0 && written % 25.0 == 0.0;
    let units = if in_hundredths { written / 100.0 } else { written };
    let in_stones = units.abs() < 5.0 && units.abs() % 0.5 == 0.25;
    if in_stones { 2.0 * units } else { units }
}
