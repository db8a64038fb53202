//! A player's rank, in the ways in which records write it.

use std::str::FromStr;

/// The holder of one of these titles is often recorded with no other rank.
const TITLES: [&str; 10] =
    ["meijin", "honinbo", "kisei", "judan", "tengen", "oza", "gosei", "名人", "本因坊", "棋聖"];
const NUMERALS: [char; 10] = ['初', '一', '二', '三', '四', '五', '六', '七', '八', '九'];

/// From 50 kyu up to 1 kyu, then 1 to 9 dan, then 1 to 9 professional dan.
///
/// ```
/// let rank = |text: &str| text.parse::<sodan_records::Rank>();
/// assert!(rank("3 kyu")? < rank("1k?")? && rank("1k")? < rank("初段")? && rank("9d")? < rank("1p")?);
/// # Ok::<(), sodan_records::UnknownRank>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rank(i8);

/// The text names no rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a rank is written as 5k, 3d or 9p")]
pub struct UnknownRank;

impl FromStr for Rank {
    type Err = UnknownRank;

    /// Reads the first rank of a list, and ignores what follows it.
    fn from_str(text: &str) -> Result<Self, UnknownRank> {
        let text = text.trim().to_lowercase();
        let is_titled = !text.contains("ama") && TITLES.iter().any(|title| text.contains(title));
        Self::graded(&text).or(is_titled.then_some(Self(18))).ok_or(UnknownRank)
    }
}

impl Rank {
    fn graded(text: &str) -> Option<Self> {
        let after_mark = ["pro", "p", "职业", "プロ"].iter().find_map(|mark| text.strip_prefix(mark));
        let after_ama = ["amateur", "ama", "业余", "アマ"].iter().find_map(|mark| text.strip_prefix(mark));
        let (grade, rest) = leading_number(after_mark.or(after_ama).unwrap_or(text).trim_start())?;
        let rest = rest.trim_start_matches([' ', '-']);
        let is_professional = after_mark.is_some() || rest.split(' ').any(|word| word.starts_with("pro"));
        match (rest.chars().next()?, grade) {
            ('k' | '級' | '级' | '급', 1..=50) => Some(Self(1 - grade)),
            ('d' | '段' | '단', 1..=10) if !is_professional => Some(Self(grade.min(9))),
            ('p' | 'd' | '段' | '단', 1..=10) => Some(Self(9 + grade.min(9))),
            _ => None,
        }
    }
}

fn leading_number(text: &str) -> Option<(i8, &str)> {
    let mut numerals = NUMERALS.iter().zip(0..);
    if let Some(found) =
        numerals.find_map(|(&numeral, grade)| Some((grade.max(1), text.strip_prefix(numeral)?)))
    {
        return Some(found);
    }
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    Some((digits.parse().ok()?, rest))
}
