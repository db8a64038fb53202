//! Game records in CSA, KIF or USI's notation.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use rsshogi::board::{generate_sfen, position_from_sfen};
use rsshogi::records::{
    CsaError, KifError, MoveEntry, Record, SpecialMove, SpecialMoveEntry, export_csa, export_kif,
    parse_csa_bytes, parse_kif_bytes,
};
use rsshogi::types::GameResult;
use sodan_output::{decode, files_under, one_line, shown};

use crate::{Color, Game, Variant};

/// Far more than a server's games of a day.
const MAX_MEBIBYTES: u16 = 64;

/// A way to write a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// The arguments of `position`, a game a line.
    Usi,
    /// KIF, a game a file. It is written in UTF-8.
    Kif,
    /// The Computer Shogi Association's.
    Csa,
}

impl Notation {
    /// The notation that a file's ending names.
    pub fn of(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }

    /// The ending of a file that is written in it.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Usi => "usi",
            Self::Kif => "kifu",
            Self::Csa => "csa",
        }
    }
}

impl FromStr for Notation {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name.to_lowercase().as_str() {
            "usi" | "sfen" => Ok(Self::Usi),
            "kif" | "kifu" => Ok(Self::Kif),
            "csa" => Ok(Self::Csa),
            _ => Err("the notations are usi, kif and csa"),
        }
    }
}

/// A file or folder that gives no games.
#[derive(Debug, thiserror::Error)]
#[error("{}: {}", shown(path), one_line(reason))]
pub struct RecordError {
    path: PathBuf,
    reason: String,
}

/// A game of shogi, with the names, times, comments and ending that its file gives.
#[derive(Clone, Debug)]
pub struct Kifu {
    /// The file that it is from.
    pub path: PathBuf,
    /// The main line, as our own rules judge it. A foul that ended the game is left out.
    pub game: Game,
    record: Record,
}

impl Kifu {
    /// The games of a file, or of the files under a folder whose endings name a [`Notation`], by name. A file
    /// with any other ending is read as USI, in which `startpos` is the start of `variant`.
    ///
    /// # Errors
    /// With the first file that is unreadable or has an illegal move, or if there is no game.
    pub fn read(path: &Path, variant: Variant) -> Result<Vec<Self>, RecordError> {
        let failure = |path: &Path, reason: String| RecordError { path: path.to_owned(), reason };
        let mut games = Vec::new();
        for file in files_under(path) {
            let file = file.map_err(|(path, cause)| failure(&path, cause.to_string()))?;
            if file == path || Notation::of(&file).is_some() {
                games.extend(Self::read_file(&file, variant).map_err(|reason| failure(&file, reason))?);
            }
        }
        // A reader takes any text for a record that has no moves.
        games.retain(|it| !it.game.moves().is_empty() || !it.game.has_usual_start());
        if games.is_empty() { Err(failure(path, "it has no game of shogi".into())) } else { Ok(games) }
    }

    fn read_file(path: &Path, variant: Variant) -> Result<Vec<Self>, String> {
        let bytes = sodan_output::read_within(path, MAX_MEBIBYTES).map_err(|it| it.to_string())?;
        let lines: Vec<_> =
            bytes.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.trim_ascii().is_empty()).collect();
        let checked = |record: Record| Ok((main_line(&record)?, record));
        let games: Vec<Result<_, String>> = match Notation::of(path) {
            Some(Notation::Kif) => vec![whole(&lines, Notation::Kif).and_then(checked)],
            Some(Notation::Csa) => lines
                .split(|line| line.trim_ascii() == b"/")
                .filter(|game| !game.is_empty())
                .map(|game| whole(game, Notation::Csa).and_then(checked))
                .collect(),
            _ => decode(&bytes)
                .split(['\n', '\r'])
                .map(str::trim)
                .filter(|line| !line.is_empty() && !line.starts_with('#'))
                .map(|line| from_usi(line, variant))
                .collect(),
        };
        let kifu = |(read, number): (Result<_, String>, usize)| {
            let (game, record) = read.map_err(|reason| format!("game {number}: {reason}"))?;
            Ok(Self { path: path.to_owned(), game, record })
        };
        games.into_iter().zip(1..).map(kifu).collect()
    }

    /// Its text, which ends with a line feed.
    ///
    /// # Errors
    /// With the reason why the notation cannot hold it.
    pub fn write(&self, notation: Notation) -> Result<String, String> {
        let text = match notation {
            Notation::Kif | Notation::Csa
                if self.game.variant() == Variant::Minishogi && !self.game.has_usual_start() =>
            {
                return Err("a record of 5x5 shogi begins at the usual start".into());
            }
            Notation::Usi => format!("position {}", self.game),
            Notation::Kif => with_numerals(export_kif(&self.record).map_err(|error| error.to_string())?),
            Notation::Csa => with_centred_stars(export_csa(&self.record).map_err(|error| error.to_string())?),
        };
        Ok(format!("{}\n", text.trim_end()))
    }
}

/// `rsshogi` writes a hand of ten pawns or more in digits, which no reader takes, not even its own.
fn with_numerals(kif: String) -> String {
    let counts = || (10..).zip(["", "一", "二", "三", "四", "五", "六", "七", "八"]);
    let mend = |line: &str| match line.contains("手の持駒：") {
        true => counts().fold(line.to_owned(), |it, (count, units)| {
            it.replace(&format!("歩{count}"), &format!("歩十{units}"))
        }),
        false => line.to_owned(),
    };
    kif.split_inclusive('\n').map(mend).collect()
}

/// `rsshogi` writes an empty square of a board as `*  `, where the standard has ` * `.
fn with_centred_stars(csa: String) -> String {
    let mend = |line: &str| if line.starts_with('P') { line.replace("*  ", " * ") } else { line.to_owned() };
    csa.split_inclusive('\n').map(mend).collect()
}

fn from_usi(line: &str, variant: Variant) -> Result<(Game, Record), String> {
    let line = line.trim_start_matches("position ");
    let start = if line.starts_with("startpos") || line.starts_with("sfen") { "" } else { "startpos moves " };
    let game = Game::parse(&format!("{start}{line}"), variant).map_err(|error| error.to_string())?;
    let wide = game.on_9x9().map_err(|error| error.to_string())?;
    let moves = wide.moves().iter().map(|&mv| MoveEntry::new(mv.on_board(Variant::Shogi))).collect();
    let record = Record::from_main_line(wide.start().to_owned(), moves, None);
    Ok((game, record.map_err(|error| error.to_string())?))
}

fn main_line(record: &Record) -> Result<Game, String> {
    let moves: String = record.main_moves().map(|entry| format!(" {}", entry.mv().to_usi())).collect();
    // A record lists the hands in any order, and SFEN in one.
    let start = position_from_sfen(record.init_position_sfen()).map_err(|error| error.to_string())?;
    let game = format!("sfen {} moves{moves}", generate_sfen(&start)).parse::<Game>();
    game.map(|game| game.on_5x5().unwrap_or(game)).map_err(|error| error.to_string())
}

/// Why a record is refused, and the index of the illegal move if that is why.
type Refusal = (String, Option<usize>);

fn parse(lines: &[&[u8]], notation: Notation) -> Result<Record, Refusal> {
    let illegal = |index| (format!("move {} is illegal", index + 1), Some(index));
    let text = lines.join(&b'\n');
    match notation {
        Notation::Csa => parse_csa_bytes(&text).map_err(|error| match error {
            CsaError::IllegalMove { index } => illegal(index),
            _ => (error.to_string(), None),
        }),
        _ => parse_kif_bytes(&text).map_err(|error| match error {
            KifError::IllegalMove { index } => illegal(index),
            _ => (error.to_string(), None),
        }),
    }
}

/// One record. Its last move may be illegal if it says that a foul ended the game.
fn whole(lines: &[&[u8]], notation: Notation) -> Result<Record, String> {
    let statements = (notation == Notation::Csa).then(|| csa_statements(lines));
    let lines = &statements.as_ref().map_or(lines.to_vec(), |all| all.iter().map(Vec::as_slice).collect());
    let is_move = |line: &[u8]| match (notation, line.trim_ascii_start()) {
        (Notation::Csa, [b'+' | b'-', digit, ..]) | (Notation::Kif, [digit, ..]) => digit.is_ascii_digit(),
        _ => false,
    };
    let before_foul = |index: usize| {
        let foul = (0..lines.len()).filter(|&it| is_move(lines[it])).nth(index)?;
        let mut record = parse(&[&lines[..foul], &lines[foul + 1..]].concat(), notation).ok()?;
        let fouls = [SpecialMove::WinByIllegalMove, SpecialMove::LoseByIllegalMove];
        (record.move_count() == index && fouls.contains(record.main_terminal()?.kind())).then_some(())?;
        let result = match main_line(&record).ok()?.to_move() {
            Color::Black => GameResult::WhiteWinByIllegalMove,
            Color::White => GameResult::BlackWinByIllegalMove,
        };
        record.set_main_terminal(SpecialMoveEntry::new(SpecialMove::LoseByIllegalMove, result)).ok()?;
        Some(record)
    };
    if lines.iter().any(|line| decode(line).trim() == "手合割：5五将棋") {
        return Err("5x5 shogi is read only from a diagram of 9x9".into());
    }
    // The reader would play on from a position that is none, and capture a king.
    let header = lines.iter().position(|line| is_move(line)).unwrap_or(lines.len());
    main_line(&parse(&lines[..header], notation).map_err(|it| it.0)?)?;
    let record = match parse(lines, notation) {
        Ok(record) => record,
        Err((reason, index)) => return index.and_then(before_foul).ok_or(reason),
    };
    // It takes a line of KIF that it does not understand for the ending. Variations start at a lower number.
    let number =
        |line: &&[u8]| decode(line).trim().split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok();
    let numbers: Vec<_> = lines.iter().filter_map(number).collect();
    let entries = numbers.chunk_by(|a, b| a < b).next().map_or(0, <[usize]>::len);
    let is_move =
        |text: &str| text.contains(['歩', '香', '桂', '銀', '金', '角', '飛', '玉', 'と', '馬', '龍']);
    let is_cut = matches!(record.main_terminal().map(|it| it.kind()), Some(SpecialMove::Unknown(text)) if is_move(text));
    if is_cut || entries > record.move_count() + 1 {
        return Err(format!("move {} cannot be read", record.move_count() + 1));
    }
    Ok(record)
}

/// The lines of a CSA record with a move on each, and with `00AL` as the pieces that it stands for, of which `rsshogi`
/// would give only half.
fn csa_statements(lines: &[&[u8]]) -> Vec<Vec<u8>> {
    let kinds =
        [("FU TO", 18), ("KY NY", 4), ("KE NK", 4), ("GI NG", 4), ("KI", 4), ("KA UM", 2), ("HI RY", 2)];
    let board =
        lines.iter().filter(|line| line.starts_with(b"P")).map(|line| decode(line)).collect::<String>();
    let rest = kinds.map(|(names, all): (&str, usize)| {
        let placed = names.split(' ').map(|name| board.matches(name).count()).sum();
        format!("00{}", &names[..2]).repeat(all.saturating_sub(placed))
    });
    let statements = |line: &&[u8]| match line.first() {
        Some(b'P') => vec![decode(line).replace("00AL", &rest.concat()).into_bytes()],
        Some(b'+' | b'-') => line.trim_ascii().split(|&it| it == b',').map(<[u8]>::to_vec).collect(),
        _ => vec![line.to_vec()],
    };
    lines.iter().flat_map(statements).collect()
}

/// The games that a [`Knowledge`](crate::Knowledge) file can be learned from: those of 9x9 shogi among what
/// [`Kifu::read`] gives.
///
/// # Errors
/// As that fails, or if none is left.
pub fn read_records(path: &Path) -> Result<Vec<Game>, RecordError> {
    let mut games: Vec<_> = Kifu::read(path, Variant::Shogi)?.into_iter().map(|it| it.game).collect();
    games.retain(|it| it.variant() == Variant::Shogi && !it.moves().is_empty() && !it.is_mate_problem());
    let none = || RecordError { path: path.to_owned(), reason: "it has no game of 9x9 shogi".into() };
    if games.is_empty() { Err(none()) } else { Ok(games) }
}
