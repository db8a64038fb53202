//! Where the rule sets differ: repetition, suicide, counting and handicap.

use std::fmt;
use std::str::FromStr;

use crate::ParseError;

/// A rule set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Rules {
    /// Area scoring and positional superko. White gets a point for each handicap stone.
    #[default]
    Chinese,
    /// Territory scoring, with no territory in seki, and only the simple ko rule.
    Japanese,
    /// Area scoring and situational superko. White gets a point for each handicap stone but one.
    Aga,
    /// Area scoring of the board as it stands, positional superko, and suicide of several stones.
    TrompTaylor,
    /// As Chinese rules, with suicide of several stones.
    Ing,
}

impl Rules {
    /// Every rule set.
    pub const ALL: [Self; 5] = [Self::Chinese, Self::Japanese, Self::Aga, Self::TrompTaylor, Self::Ing];

    /// Whether a move may take the last liberty of its own chain of two stones or more.
    pub const fn allows_suicide(self) -> bool {
        matches!(self, Self::TrompTaylor | Self::Ing)
    }

    /// The name of these rules or their nearest kin in `kgs-rules`.
    pub const fn kgs_name(self) -> &'static str {
        match self {
            Self::Chinese => "chinese",
            Self::Japanese => "japanese",
            Self::Aga => "aga",
            Self::TrompTaylor | Self::Ing => "new_zealand",
        }
    }

    /// The same in `kata-set-rules`, whose plain `chinese` has no superko.
    pub const fn kata_name(self) -> &'static str {
        match self {
            Self::Chinese => "chinese-kgs",
            Self::Japanese => "japanese",
            Self::Aga => "aga",
            Self::TrompTaylor => "tromp-taylor",
            Self::Ing => "koPOSITIONALscoreAREAtaxNONEsui1whbNfpok1",
        }
    }

    /// Whether territory and prisoners are counted, rather than area.
    pub const fn counts_territory(self) -> bool {
        matches!(self, Self::Japanese)
    }

    /// Whether dead stones are taken off by agreement, rather than having to be captured.
    pub const fn removes_dead_stones(self) -> bool {
        !matches!(self, Self::TrompTaylor)
    }

    /// The points that White receives for Black's handicap stones.
    pub(crate) const fn compensation(self, handicap: usize) -> usize {
        match self {
            Self::Chinese | Self::Ing => handicap,
            Self::Aga => handicap.saturating_sub(1),
            Self::Japanese | Self::TrompTaylor => 0,
        }
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Chinese => "chinese",
            Self::Japanese => "japanese",
            Self::Aga => "aga",
            Self::TrompTaylor => "tromp-taylor",
            Self::Ing => "ing",
        })
    }
}

/// Reads the names that [`Display`](fmt::Display) writes, and those that servers and records use
/// for the same rules or their nearest kin, whatever the letter case and punctuation.
impl FromStr for Rules {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let letters: String = text.chars().filter(char::is_ascii_alphabetic).collect();
        match letters.to_ascii_lowercase().as_str() {
            "chinese" | "cn" | "chinesekgs" | "chineseogs" => Ok(Self::Chinese),
            "goe" | "ing" => Ok(Self::Ing),
            "japanese" | "jp" | "korean" => Ok(Self::Japanese),
            "aga" | "agabutton" | "bga" | "french" => Ok(Self::Aga),
            "tromptaylor" | "tt" | "newzealand" | "nz" => Ok(Self::TrompTaylor),
            _ => Err(ParseError::new(text, "one of chinese, japanese, aga, tromp-taylor and ing")),
        }
    }
}
