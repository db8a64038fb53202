//! PandaNet's UGF: a `[Header]` of `Key=value`, and a `[Data]` line such as `QP,B1,1,0` for each stone.

use encoding_rs::{SHIFT_JIS, UTF_8};
use sodan_go::{Color, Size};

use super::transcript::{Transcript, place};
use super::{lines, number, split_once};
use crate::damage::quote;
use crate::{Skipped, Value, encoding};

pub(super) fn opens(line: &[u8]) -> bool {
    line.eq_ignore_ascii_case(b"[Header]")
}

pub(super) fn read(bytes: &[u8], transcript: &mut Transcript) -> Result<(), Skipped> {
    let section = |name: &'static str| {
        let mut lines = lines(bytes).skip_while(|line| !line.eq_ignore_ascii_case(name.as_bytes()));
        lines.next().ok_or(Skipped::Incomplete("UGF", name))?;
        Ok(lines.take_while(|line| !line.starts_with(b"[")).filter(|it| !it.is_empty() && it[0] != b'#'))
    };
    let (header, data) = (section("[Header]")?, section("[Data]")?);
    let value = |key: &str| {
        let mut entries = header.clone().filter_map(|line| split_once(line, b'='));
        entries.find(|it| it.0.eq_ignore_ascii_case(key.as_bytes())).map_or(&[][..], |it| it.1)
    };
    // An editor may have saved it as UTF-8, and left `Lang` as it was.
    if transcript.encoding != UTF_8 {
        transcript.encoding = encoding::labelled(value("Lang")).unwrap_or(SHIFT_JIS);
    }
    let size = match field(value("Size"), 0) {
        [] => Size::MAX,
        stated => number(stated).ok_or_else(|| Skipped::Size(quote(stated)))?,
    };
    transcript.set("SZ", size);
    for (name, key, index) in [("RU", "Rule", 0), ("KM", "Hdcp", 1), ("EV", "Title", 1)] {
        transcript.set(name, transcript.text(field(value(key), index)));
    }
    number(field(value("Hdcp"), 0))
        .filter(|&it: &usize| it > 1)
        .into_iter()
        .for_each(|it| transcript.set("HA", it));
    transcript.date(value("Date"));
    for color in Color::ALL {
        let [name, rank] =
            [0, 1].map(|index| transcript.text(field(value(&format!("Player{color}")), index)));
        transcript.player(color, &name, &rank);
    }
    if let Some(winner) = number::<Color>(field(value("Winner"), 0)) {
        let how = match field(value("Winner"), 1) {
            b"C" => "R".to_owned(),
            b"T" => "T".to_owned(),
            margin => number::<f32>(margin).map(|it| it.to_string()).unwrap_or_default(),
        };
        transcript.set("RE", format_args!("{winner}+{how}"));
    }
    let is_upward = value("CoordinateType").eq_ignore_ascii_case(b"IGS");
    for line in data {
        match (stone(line, size, is_upward), number::<usize>(field(line, 2))) {
            (Some((color, place)), Some(0)) => transcript.set_up(color, place),
            (Some((color, place)), Some(_)) => transcript.play(color, place),
            _ => transcript.garbled(transcript.to_move(), line),
        }
    }
    Ok(())
}

fn field(value: &[u8], index: usize) -> &[u8] {
    value.split(|&byte| byte == b',').nth(index).unwrap_or_default().trim_ascii()
}

/// A point off the board is a pass.
fn stone(line: &[u8], size: Size, is_upward: bool) -> Option<(Color, Value)> {
    let from_a =
        |letter: u8| letter.is_ascii_alphabetic().then(|| usize::from(letter.to_ascii_uppercase() - b'A'));
    let &[column, row] = field(line, 0) else { return None };
    let (column, row) = (from_a(column)?, from_a(row)?);
    let row = if is_upward { size.lines().checked_sub(row + 1) } else { Some(row) };
    Some((
        number(field(line, 1).get(..1)?)?,
        row.and_then(|row| place(column, row, size)).unwrap_or_default(),
    ))
}
