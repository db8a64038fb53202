//! The rules and komi of a recorded game: as the user gives them, as the record has them, or inferred.

use std::fmt;

use sodan_go::{Komi, Rules};

/// The rules and komi that somebody has stated, either of which may be missing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stated {
    /// The rules.
    pub rules: Option<Rules>,
    /// The komi in points.
    pub komi: Option<Komi>,
}

impl Stated {
    /// These, and where they say nothing the `others`.
    #[must_use]
    pub fn or(self, others: Self) -> Self {
        Self { rules: self.rules.or(others.rules), komi: self.komi.or(others.komi) }
    }
}

/// Where the rules or the komi of a game come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// From the user.
    Given,
    /// From the record's `RU` or `KM`.
    Record,
    /// From this clue, as in "from the komi". It is a guess, and must never be written as a fact.
    Inferred(&'static str),
}

/// The rules and komi that a recorded game is played by, and how each is known.
///
/// This is the one way to learn them. [`Record::game`](crate::Record::game) has them set already,
/// and [`Entry::parse_with`](crate::Entry::parse_with) takes the user's own. It displays as a
/// phrase, which whoever depends on them should show.
///
/// ```
/// let record = sodan_records::read_bytes(b"(;KM[6.5];B[pd])").remove(0)?;
/// assert_eq!(record.game().rules(), sodan_go::Rules::Japanese);
/// let said = "japanese rules (inferred from the komi), komi 6.5 (as recorded)";
/// assert_eq!(record.conditions().to_string(), said);
/// # Ok::<(), sodan_records::Skipped>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conditions {
    /// The rules.
    pub rules: Rules,
    /// Where they come from.
    pub rules_source: Source,
    /// The komi in points.
    pub komi: Komi,
    /// Where it comes from.
    pub komi_source: Source,
}

/// What else a record tells of how its game was counted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clues {
    pub has_handicap: bool,
    pub is_komi_in_stones: bool,
    pub margin: Option<Margin>,
    pub year: Option<u16>,
}

/// The form of a counted result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Margin {
    /// Whole points, or a tie.
    Whole,
    Half,
    /// Stones, which only the Chinese count in.
    Stones,
}

impl Margin {
    pub fn of(result: &str) -> Option<Self> {
        let result = result.to_lowercase().replace(',', ".");
        if ["0", "jigo", "draw"].contains(&result.as_str()) {
            return Some(Self::Whole);
        }
        if result.contains('子') {
            return Some(Self::Stones);
        }
        let points: f32 = result.split_once('+')?.1.trim().parse().ok()?;
        let forms = [(0.0, Self::Whole), (0.5, Self::Half), (0.25, Self::Stones), (0.75, Self::Stones)];
        forms.into_iter().find(|(fraction, _)| points.fract() == *fraction).map(|(_, form)| form)
    }
}

/// The first run of just four digits in a date, in whatever order it is written.
pub(crate) fn year(date: &str) -> Option<u16> {
    date.split(|c: char| !c.is_ascii_digit()).find(|run| run.len() == 4)?.parse().ok()
}

impl Conditions {
    pub(crate) fn settle(given: Stated, recorded: Stated, clues: Clues) -> Self {
        let (rules, rules_source) = known(given.rules, recorded.rules).unwrap_or_else(|| {
            // A komi that the user tries out changes nothing about how the players counted.
            let (rules, clue) = clues.rules(recorded.komi.or(given.komi));
            (rules, Source::Inferred(clue))
        });
        let (komi, komi_source) = known(given.komi, recorded.komi).unwrap_or_else(|| {
            let (points, clue) = clues.komi(rules);
            (Komi::new(points).expect("the customary komis are small"), Source::Inferred(clue))
        });
        Self { rules, rules_source, komi, komi_source }
    }
}

fn known<T>(given: Option<T>, recorded: Option<T>) -> Option<(T, Source)> {
    given.map(|it| (it, Source::Given)).or(recorded.map(|it| (it, Source::Record)))
}

const NO_CLUE: &str = "for want of any clue";

// The customs are those of the training games.
impl Clues {
    fn rules(self, komi: Option<Komi>) -> (Rules, &'static str) {
        match (komi, self.margin) {
            (_, Some(Margin::Stones)) => (Rules::Chinese, "from the result"),
            (Some(komi), _) if self.is_komi_in_stones || (7.0..=8.0).contains(&komi.points()) => {
                (Rules::Chinese, "from the komi")
            }
            (Some(_), _) => (Rules::Japanese, "from the komi"),
            _ if self.has_handicap => (Rules::Japanese, "from the handicap"),
            (_, Some(_)) => (Rules::Japanese, "from the result"),
            _ if self.year.is_some() => (Rules::Japanese, "from the date"),
            _ => (Rules::default(), NO_CLUE),
        }
    }

    fn komi(self, rules: Rules) -> (f32, &'static str) {
        match (self.margin, self.year) {
            (Some(Margin::Whole), _) if self.has_handicap => (0.0, "from the handicap and the result"),
            _ if self.has_handicap => (0.5, "from the handicap"),
            (Some(Margin::Whole), _) => (0.0, "from the result"),
            (None, Some(..1950)) => (0.0, "from the date"),
            _ if !rules.counts_territory() => (7.5, "from the rules"),
            (_, Some(..1965)) => (4.5, "from the date"),
            (_, Some(..2003)) => (5.5, "from the date"),
            _ => (6.5, "from the rules"),
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Given => f.write_str("as given"),
            Self::Record => f.write_str("as recorded"),
            Self::Inferred(NO_CLUE) => write!(f, "assumed {NO_CLUE}"),
            Self::Inferred(clue) => write!(f, "inferred {clue}"),
        }
    }
}

impl fmt::Display for Conditions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} rules ({}), komi {} ({})", self.rules, self.rules_source, self.komi, self.komi_source)
    }
}
