//! Komi as people and servers write it.

/// A komi that has been understood.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reading {
    pub points: f32,
    pub is_in_stones: bool,
    /// Whether the unit is not written, and is not points.
    pub is_guess: bool,
}

/// The units that the program which wrote a record is known to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Habit {
    Points,
    /// Of points or of stones.
    Hundredths,
    Unknown,
}

/// Endings, with the points that a unit is worth and those that the ending adds.
const UNITS: [(&str, f32, f32); 11] = [
    ("目半", 1.0, 0.5),
    ("집반", 1.0, 0.5),
    ("1/2", 1.0, 0.5),
    ("½", 1.0, 0.5),
    ("目", 1.0, 0.0),
    ("집", 1.0, 0.0),
    ("points", 1.0, 0.0),
    ("pts", 1.0, 0.0),
    ("又3/4子", 2.0, 1.5),
    ("又1/4子", 2.0, 0.5),
    ("子", 2.0, 0.0),
];

pub(crate) fn read(text: &str, habit: Habit) -> Option<Reading> {
    let text = text.trim().to_lowercase().replace(',', ".");
    if let Some((number, unit, more)) =
        UNITS.iter().find_map(|&(ending, unit, more)| Some((text.strip_suffix(ending)?.trim(), unit, more)))
    {
        let number: f32 = if number.is_empty() && more > 0.0 { 0.0 } else { number.parse().ok()? };
        let points = unit * number + more.copysign(number);
        return Some(Reading { points, is_in_stones: unit == 2.0, is_guess: false });
    }
    let written: f32 = text.parse().ok()?;
    let units = match habit {
        Habit::Points => return Some(Reading { points: written, is_in_stones: false, is_guess: false }),
        // The customary komis, without their point.
        Habit::Unknown if ["05", "45", "55", "65", "75"].contains(&text.as_str()) => written / 10.0,
        // A large negative komi is a teaching game's handicap in points.
        _ if written >= 50.0 && written % 25.0 == 0.0 => written / 100.0,
        _ => written,
    };
    // A stone is two points, and only a komi in stones ends in a quarter.
    let is_in_stones = units.abs() < 5.0 && units.abs() % 0.5 == 0.25;
    let points = if is_in_stones { 2.0 * units } else { units };
    Some(Reading { points, is_in_stones, is_guess: points != written && habit == Habit::Unknown })
}
