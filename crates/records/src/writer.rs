//! Writes a game as SGF.

use std::collections::BTreeMap;
use std::fmt;

use sodan_go::{Color, Game, Move, Rules};

use crate::header::APPLICATION;
use crate::record::Information;
use crate::{point, text};

/// Builds the SGF text (FF\[4\], UTF-8) of a game; `to_string` gives it.
///
/// ```
/// use sodan_go::{Color, Game, Size};
/// use sodan_records::{Writer, read_bytes};
///
/// let mut game = Game::new(Size::new(9)?);
/// game.play(Color::Black, "A1".parse()?)?;
/// let sgf = Writer::new(&game)
///     .player(Color::Black, "guest [3k]")
///     .result("W+R")
///     .comment(1, "Too low.")
///     .variation(1, &[(Color::Black, "E5".parse()?)], "The council's choice.")
///     .to_string();
///
/// let record = read_bytes(sgf.as_bytes()).remove(0)?;
/// assert_eq!(record.player(Color::Black), Some("guest [3k]"));
/// assert_eq!(record.game().moves(), game.moves());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Writer<'a> {
    game: &'a Game,
    information: Information,
    comments: BTreeMap<usize, String>,
    properties: BTreeMap<usize, String>,
    /// By the number of the move that they replace.
    variations: BTreeMap<usize, Vec<Variation>>,
}

#[derive(Clone, Debug)]
struct Variation {
    moves: Vec<(Color, Move)>,
    comment: String,
}

impl<'a> Writer<'a> {
    /// Starts with the game's size, komi, rules, setup and moves.
    pub fn new(game: &'a Game) -> Self {
        Self {
            game,
            information: Information::default(),
            comments: BTreeMap::new(),
            properties: BTreeMap::new(),
            variations: BTreeMap::new(),
        }
    }

    /// Names a player.
    pub fn player(mut self, color: Color, name: impl fmt::Display) -> Self {
        self.information.players[color] = Some(name.to_string());
        self
    }

    /// Gives a player's rank.
    pub fn rank(mut self, color: Color, rank: impl fmt::Display) -> Self {
        self.information.ranks[color] = Some(rank.to_string());
        self
    }

    /// Gives the result: a [`Score`](sodan_go::Score), or text such as `B+R`.
    pub fn result(mut self, result: impl fmt::Display) -> Self {
        self.information.result = Some(result.to_string());
        self
    }

    /// Gives the date, for which SGF wants `YYYY-MM-DD`.
    pub fn date(mut self, date: impl fmt::Display) -> Self {
        self.information.date = Some(date.to_string());
        self
    }

    /// Names the event.
    pub fn event(mut self, event: impl fmt::Display) -> Self {
        self.information.event = Some(event.to_string());
        self
    }

    /// Adds a line to the comment on a move, counted from 1; at 0, to that before the first move.
    ///
    /// # Panics
    /// If the game has no such move.
    pub fn comment(mut self, move_number: usize, text: impl fmt::Display) -> Self {
        assert!(move_number <= self.game.moves().len(), "the game has no move {move_number}");
        let comment = self.comments.entry(move_number).or_default();
        if !comment.is_empty() {
            comment.push('\n');
        }
        comment.push_str(&text.to_string());
        self
    }

    /// Adds a property, such as `BM`, to a move's node, which is counted as for a [comment](Self::comment).
    ///
    /// # Panics
    /// If the game has no such move, or the name is not of capital letters.
    pub fn property(mut self, move_number: usize, name: &str, value: impl fmt::Display) -> Self {
        assert!(move_number <= self.game.moves().len(), "the game has no move {move_number}");
        assert!(
            !name.is_empty() && name.bytes().all(|it| it.is_ascii_uppercase()),
            "{name:?} is no property"
        );
        *self.properties.entry(move_number).or_default() +=
            &format!("{name}[{}]", text::escape(&value.to_string()));
        self
    }

    /// Adds moves that could have been played instead of a move, counted from 1, with a comment
    /// on the first of them, which may be empty. Their legality is the caller's affair.
    ///
    /// # Panics
    /// If the game has no such move, or one of `moves` is off the board.
    pub fn variation(
        mut self,
        move_number: usize,
        moves: &[(Color, Move)],
        comment: impl fmt::Display,
    ) -> Self {
        assert!((1..=self.game.moves().len()).contains(&move_number), "the game has no move {move_number}");
        for vertex in moves.iter().filter_map(|(_, played)| played.vertex()) {
            assert!(self.game.size().contains(vertex), "{vertex} is off the board");
        }
        if !moves.is_empty() {
            let variation = Variation { moves: moves.to_vec(), comment: comment.to_string() };
            self.variations.entry(move_number).or_default().push(variation);
        }
        self
    }

    fn write_root(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (setup, information) = (self.game.setup(), &self.information);
        write!(f, ";GM[1]FF[4]CA[UTF-8]AP[{APPLICATION}:{}]", env!("CARGO_PKG_VERSION"))?;
        write!(f, "SZ[{}]KM[{}]", setup.size, setup.komi)?;
        match setup.rules {
            Rules::Chinese => f.write_str("RU[Chinese]"),
            Rules::Japanese => f.write_str("RU[Japanese]"),
            Rules::Aga => f.write_str("RU[AGA]"),
            Rules::TrompTaylor => f.write_str("RU[Tromp-Taylor]"),
            other => write!(f, "RU[{other}]"),
        }?;
        let texts = [
            ("PB", &information.players[Color::Black]),
            ("BR", &information.ranks[Color::Black]),
            ("PW", &information.players[Color::White]),
            ("WR", &information.ranks[Color::White]),
            ("RE", &information.result),
            ("DT", &information.date),
            ("EV", &information.event),
        ];
        texts.into_iter().try_for_each(|(name, text)| write_text(f, name, text.as_ref()))?;

        if self.game.handicap() > 0 && !setup.stones[Color::Black].is_empty() {
            write!(f, "HA[{}]", self.game.handicap())?;
        }
        let colors = Color::ALL.into_iter().filter(|&color| !setup.stones[color].is_empty());
        for color in colors.clone() {
            write!(f, "A{color}")?;
            for &vertex in &setup.stones[color] {
                write!(f, "[{}]", point::write(Move::Play(vertex), setup.size))?;
            }
        }
        if colors.count() > 0 || setup.to_move == Color::White {
            write!(f, "PL[{}]", setup.to_move)?;
        }
        write_text(f, "C", self.comments.get(&0))?;
        self.write_properties(f, 0)
    }

    fn write_properties(&self, f: &mut fmt::Formatter<'_>, move_number: usize) -> fmt::Result {
        self.properties.get(&move_number).map_or(Ok(()), |properties| f.write_str(properties))
    }

    fn write_move(
        &self,
        f: &mut fmt::Formatter<'_>,
        (color, played): (Color, Move),
        comment: Option<&String>,
    ) -> fmt::Result {
        write!(f, ";{color}[{}]", point::write(played, self.game.size()))?;
        write_text(f, "C", comment)
    }
}

fn write_text(f: &mut fmt::Formatter<'_>, name: &str, text: Option<&String>) -> fmt::Result {
    text.filter(|text| !text.is_empty()).map_or(Ok(()), |text| write!(f, "{name}[{}]", text::escape(text)))
}

impl fmt::Display for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOVES_A_LINE: usize = 12;
        f.write_str("(")?;
        self.write_root(f)?;
        for (number, &played) in (1..).zip(self.game.moves()) {
            if self.variations.contains_key(&number) {
                f.write_str("\n(")?;
            } else if number % MOVES_A_LINE == 1 {
                f.write_str("\n")?;
            }
            self.write_move(f, played, self.comments.get(&number))?;
            self.write_properties(f, number)?;
        }
        // The main line comes first at every fork, so the forks close from the last to the first.
        for siblings in self.variations.values().rev() {
            f.write_str(")")?;
            for variation in siblings {
                f.write_str("\n(")?;
                for (index, &played) in variation.moves.iter().enumerate() {
                    self.write_move(f, played, (index == 0).then_some(&variation.comment))?;
                }
                f.write_str(")")?;
            }
        }
        f.write_str(")\n")
    }
}
