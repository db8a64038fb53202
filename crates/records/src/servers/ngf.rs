//! WBaduk's NGF: twelve lines of header, and a line such as `PMABBREER` for each move.

use sodan_go::{Color, Size};

use super::transcript::{Transcript, place};
use super::{lines, number};
use crate::damage::quote;
use crate::{Skipped, Value};

const HEADER_LINES: usize = 12;
/// How the lines of an older header begin, of which only the size is known.
const OLD: &[u8] = b"GI";

pub(super) fn is_move(line: &[u8]) -> bool {
    matches!(*line, [b'P', b'M', _, _, b'B' | b'W', a, b, c, d] if (a, b) == (d, c) && a.is_ascii_uppercase())
}

pub(super) fn read(bytes: &[u8], transcript: &mut Transcript) -> Result<(), Skipped> {
    let before_moves = || lines(bytes).take_while(|line| !is_move(line));
    let is_old = before_moves().take(2).all(|line| line.starts_with(OLD));
    // The title may be empty, or have lines on top of it.
    let first = before_moves().skip(1).position(|line| number::<usize>(line).is_some()).unwrap_or(0);
    let header: Vec<_> = before_moves().skip(first).take(HEADER_LINES).collect();
    let stated =
        if is_old { header.get(6).and_then(|it| it.strip_prefix(OLD)) } else { header.get(1).copied() };
    let stated = stated.filter(|_| is_old || header.len() >= HEADER_LINES - 1);
    let stated = stated.ok_or(Skipped::Incomplete("NGF", "a part of the header"))?;
    let size =
        number(stated).and_then(|it| Size::new(it).ok()).ok_or_else(|| Skipped::Size(quote(stated)))?;
    transcript.set("SZ", size);
    if !is_old {
        facts(&header, size, transcript);
    }
    for line in lines(bytes).skip(first + header.len()).filter(|line| line.starts_with(b"PM")) {
        match played(line, size) {
            Some((color, place)) => transcript.play(color, place),
            None => transcript.garbled(transcript.to_move(), line),
        }
    }
    Ok(())
}

fn played(line: &[u8], size: Size) -> Option<(Color, Value)> {
    let &[_, _, _, _, color, column, row, ..] = line else { return None };
    let from_b = |letter: u8| letter.checked_sub(b'B').map(usize::from);
    let place =
        if [column, row] == *b"AA" { Value::default() } else { place(from_b(column)?, from_b(row)?, size)? };
    Some((number(&[color])?, place))
}

fn facts(header: &[&[u8]], size: Size, transcript: &mut Transcript) {
    for (color, line) in [(Color::White, header[2]), (Color::Black, header[3])] {
        let text = transcript.text(line);
        let (name, rank) = text.rsplit_once(char::is_whitespace).unwrap_or((&text, ""));
        transcript.player(color, name, rank);
    }
    let handicap = number(header[5]).unwrap_or(0);
    transcript.handicap(handicap, size);
    if let Some(komi) = number::<f32>(header[7]) {
        transcript.set("KM", if handicap == 0 && komi.fract() == 0.0 { komi + 0.5 } else { komi });
    }
    transcript.date(header[8]);
    transcript.set("RE", result(&transcript.text(header[10]).to_lowercase()).unwrap_or_default());
}

/// The first side that the words name is their subject.
fn result(words: &str) -> Option<String> {
    let first = |names: &[&str]| names.iter().filter_map(|name| words.find(name)).min();
    let sides = [(Color::Black, ["black", "흑", "黑", "黒"]), (Color::White, ["white", "백", "白", "白"])];
    let (_, named) = sides.into_iter().filter_map(|(color, names)| Some((first(&names)?, color))).min()?;
    let (lost, won) = (first(&["los", "패", "负", "負"]), first(&["win", "won", "승", "胜", "勝"]));
    let winner = if lost.is_some_and(|lost| won.is_none_or(|won| lost < won)) { !named } else { named };
    let mut numbers = words.split(|c: char| !c.is_ascii_digit() && c != '.');
    let how = match numbers.find_map(|it| it.trim_end_matches('.').parse::<f32>().ok()) {
        _ if first(&["resign", "불계", "기권", "中盘", "中盤", "中押"]).is_some() => "R".into(),
        _ if first(&["time", "시간", "时", "時"]).is_some() => "T".into(),
        margin => {
            let half = first(&["반", "半"]).map(|_| 0.5);
            margin.into_iter().chain(half).reduce(|a, b| a + b).map(|it| it.to_string()).unwrap_or_default()
        }
    };
    Some(format!("{winner}+{how}"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_result_is_read_in_any_clients_words() {
        for (words, expected) in [
            ("white loses on time", "B+T"),
            ("black wins by time! white loses", "B+T"),
            ("white wins by 4.5!", "W+4.5"),
            ("흑 3집반 승", "B+3.5"),
            ("백 반집승", "W+0.5"),
            ("백 기권승", "W+R"),
        ] {
            assert_eq!(super::result(words).unwrap(), expected);
        }
    }
}
