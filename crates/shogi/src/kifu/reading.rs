//! From a file's bytes to checked games. `rsshogi` parses them, and passes over in silence what it does not understand.

use encoding_rs::{SHIFT_JIS, UTF_8};
use rsshogi::board::{InitialPosition, generate_sfen, position_from_sfen};
use rsshogi::records::{
    CsaError, KifError, MoveEntry, Record, SpecialMove, SpecialMoveEntry, parse_csa_bytes, parse_kif_bytes,
};
use rsshogi::types::GameResult;
use sodan_output::decode;

use super::Notation;
use crate::{Color, Game, Variant};

pub(super) struct Reading {
    pub game: Game,
    pub record: Record,
    pub had_variations: bool,
}

/// Each game of a file, or why it is refused. In USI's notation, `startpos` is the start of `variant`.
pub(super) fn games(bytes: &[u8], notation: Notation, variant: Variant) -> Vec<Result<Reading, String>> {
    let lines: Vec<_> =
        bytes.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.trim_ascii().is_empty()).collect();
    let read = |lines: &[&[u8]], had_variations| {
        let record = whole(lines, notation)?;
        Ok(Reading { game: main_line(&record)?, record, had_variations })
    };
    match notation {
        Notation::Kif if has_second_kif(&lines) => {
            vec![Err("a KIF file holds one game, and this has more".into())]
        }
        Notation::Kif => {
            let (is_variation, all) = (opens_with("変化"), lines.len());
            let main = lines.iter().position(|line| is_variation(line)).unwrap_or(all);
            vec![read(&lines[..main], main < all)]
        }
        Notation::Csa => lines
            .split(|line| line.trim_ascii() == b"/")
            .flat_map(csa_games)
            .map(|it| read(it, false))
            .collect(),
        Notation::Usi => decode(bytes)
            .split(['\n', '\r'])
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .map(|line| from_usi(line, variant))
            .collect(),
    }
}

/// Tells a line of KIF by its first word, in either of the two encodings that KIF has.
fn opens_with(word: &str) -> impl Fn(&[u8]) -> bool {
    let spellings = [UTF_8, SHIFT_JIS].map(|it| it.encode(word).0);
    move |line| spellings.iter().any(|it| line.trim_ascii_start().starts_with(it))
}

fn is_move(line: &[u8], notation: Notation) -> bool {
    match (notation, line.trim_ascii_start()) {
        (Notation::Csa, [b'+' | b'-', digit, ..]) | (Notation::Kif, [digit, ..]) => digit.is_ascii_digit(),
        _ => false,
    }
}

/// Whether a header follows the moves.
fn has_second_kif(lines: &[&[u8]]) -> bool {
    let headers = ["手合割", "手数--"].map(opens_with);
    let mut rest = lines.iter().skip_while(|line| !is_move(line, Notation::Kif));
    rest.any(|line| headers.iter().any(|is_header| is_header(line)))
}

/// Files are joined without a `/` too, so a version, a name or a start after the moves begins another game.
fn csa_games<'a>(lines: &'a [&'a [u8]]) -> impl Iterator<Item = &'a [&'a [u8]]> {
    let mut has_moves = false;
    lines.chunk_by(move |last, next| {
        has_moves |= is_move(last, Notation::Csa);
        let is_header = [&b"V"[..], b"N+", b"N-", b"PI"].iter().any(|start| next.starts_with(start));
        !(is_header && std::mem::take(&mut has_moves))
    })
}

fn from_usi(line: &str, variant: Variant) -> Result<Reading, String> {
    let line = line.trim_start_matches("position ");
    let start = match line.split_whitespace().next() {
        Some("startpos" | "sfen") => "",
        Some(word) if word.contains('/') => "sfen ",
        _ => "startpos moves ",
    };
    let game = Game::parse(&format!("{start}{line}"), variant).map_err(|error| error.to_string())?;
    let wide = game.on_9x9().map_err(|error| error.to_string())?;
    let moves = wide.moves().iter().map(|&mv| MoveEntry::new(mv.on_board(Variant::Shogi))).collect();
    let record = Record::from_main_line(wide.start().to_owned(), moves, None);
    Ok(Reading { game, record: record.map_err(|error| error.to_string())?, had_variations: false })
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
    let is_move = |line: &[u8]| is_move(line, notation);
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
    let header = &lines[..lines.iter().position(|line| is_move(line)).unwrap_or(lines.len())];
    let start = parse(header, notation).map_err(|it| it.0)?;
    let handicap = start.metadata().attributes().get("手合割").map(|it| it.trim());
    if let Some(name) =
        handicap.filter(|it| !it.is_empty() && InitialPosition::from_handicap_name_ja(it).is_none())
        && !header.iter().any(|line| line.starts_with(b"|"))
    {
        return Err(format!(
            "{name:.20} is no known start; any other, and 5x5 shogi, needs a diagram of 9x9"
        ));
    }
    // The reader would play on from a position that is none, and capture a king.
    main_line(&start)?;
    let mut record = match parse(lines, notation) {
        Ok(record) => record,
        Err((reason, index)) => return index.and_then(before_foul).ok_or(reason),
    };
    // It takes a line of KIF that it does not understand for the ending, and reads no further than an ending.
    let unknown = match record.main_terminal().map(SpecialMoveEntry::kind) {
        Some(SpecialMove::Unknown(text)) => text.clone(),
        _ => String::new(),
    };
    let is_cut = unknown.starts_with(|it| matches!(it, '１'..='９' | '1'..='9' | '同'))
        || unknown.contains(['歩', '香', '桂', '銀', '金', '角', '飛', '玉', 'と', '馬', '龍']);
    let entries = record.move_count() + usize::from(notation == Notation::Kif);
    if is_cut || lines.iter().filter(|line| is_move(line)).count() > entries {
        return Err(format!("move {} cannot be read", record.move_count() + 1));
    }
    if unknown == "時間切れ" {
        let result = match main_line(&record)?.to_move() {
            Color::Black => GameResult::WhiteWinByTimeout,
            Color::White => GameResult::BlackWinByTimeout,
        };
        let ending = SpecialMoveEntry::new(SpecialMove::Timeout, result);
        record.set_main_terminal(ending).expect("it has an ending to replace");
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
