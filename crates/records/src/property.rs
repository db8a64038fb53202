//! The SGF properties that the reader knows.

use sodan_go::Color;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Move(Color),
    /// Puts stones on points, or empties them.
    Setup(Option<Color>),
    ToMove,
    Comment,
    GameType,
    Format,
    Size,
    Charset,
    Application,
    Komi,
    Handicap,
    Rules,
    Player(Color),
    Rank(Color),
    Result,
    Date,
    Event,
    /// Information on the game that the reader does not keep.
    OtherInformation,
    /// A value with no identifier before it.
    Nameless,
    Other,
}

impl Property {
    /// Up to FF\[3\] only an identifier's capitals count: `AddBlack` is `AB`.
    pub fn named(name: &[u8]) -> Self {
        let mut letters = [0; 3];
        let significant = name.iter().filter(|byte| !byte.is_ascii_lowercase());
        letters.iter_mut().zip(significant).for_each(|(letter, byte)| *letter = *byte);
        if letters[0] == 0 {
            letters.iter_mut().zip(name).for_each(|(letter, byte)| *letter = byte.to_ascii_uppercase());
        }
        match &letters {
            b"B\0\0" => Self::Move(Color::Black),
            b"W\0\0" => Self::Move(Color::White),
            b"AB\0" => Self::Setup(Some(Color::Black)),
            b"AW\0" => Self::Setup(Some(Color::White)),
            b"AE\0" => Self::Setup(None),
            b"PL\0" => Self::ToMove,
            b"C\0\0" => Self::Comment,
            b"GM\0" => Self::GameType,
            b"FF\0" => Self::Format,
            b"SZ\0" => Self::Size,
            b"CA\0" => Self::Charset,
            b"AP\0" => Self::Application,
            b"KM\0" => Self::Komi,
            b"HA\0" => Self::Handicap,
            b"RU\0" => Self::Rules,
            b"PB\0" => Self::Player(Color::Black),
            b"PW\0" => Self::Player(Color::White),
            b"BR\0" => Self::Rank(Color::Black),
            b"WR\0" => Self::Rank(Color::White),
            b"RE\0" => Self::Result,
            b"DT\0" => Self::Date,
            b"EV\0" => Self::Event,
            b"GN\0" | b"PC\0" | b"RO\0" | b"SO\0" | b"TM\0" | b"US\0" => Self::OtherInformation,
            b"\0\0\0" => Self::Nameless,
            _ => Self::Other,
        }
    }

    /// Whether its values may hold anything, rather than only points.
    pub fn is_text(self) -> bool {
        !matches!(self, Self::Move(_) | Self::Setup(_))
    }

    /// Whether it speaks of the game as a whole.
    pub fn is_header(self) -> bool {
        self.is_text() && !matches!(self, Self::ToMove | Self::Comment | Self::Nameless | Self::Other)
    }
}
