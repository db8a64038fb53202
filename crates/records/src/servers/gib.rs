//! Tygem's GIB: a header of `\[KEY=value\]`, and lines of numbers between `\GS` and `\GE`.

use memchr::memmem;
use sodan_go::{Color, Size};

use super::transcript::{Transcript, place};
use super::{lines, number, split_once};
use crate::split::Ending;
use crate::{Skipped, Value};

pub(super) fn opens(line: &[u8]) -> bool {
    line == br"\HS"
}

pub(super) fn read(bytes: &[u8], transcript: &mut Transcript) -> Result<(), Skipped> {
    let mut game = lines(bytes).skip_while(|&line| line != br"\GS");
    game.next().ok_or(Skipped::Incomplete("GIB", r"the line \GS"))?;
    transcript.set("SZ", Size::MAX);
    header(bytes, transcript);
    for line in game {
        let words: Vec<_> = line.split(u8::is_ascii_whitespace).filter(|it| !it.is_empty()).take(6).collect();
        match words[..] {
            [br"\GE"] => return Ok(()),
            [b"INI", _, _, stones, ..] => transcript.handicap(number(stones).unwrap_or(0), Size::MAX),
            [b"SKI", ..] => transcript.play(transcript.to_move(), Value::default()),
            [b"STO", ..] => match stone(&words) {
                Some((color, place)) => transcript.play(color, place),
                None => transcript.garbled(transcript.to_move(), line),
            },
            _ => {}
        }
    }
    transcript.ending = Ending::CutShort;
    Ok(())
}

fn stone(words: &[&[u8]]) -> Option<(Color, Value)> {
    let &[_, _, _, color, column, row] = words else { return None };
    let color = *Color::ALL.get(number::<usize>(color)?.checked_sub(1)?)?;
    Some((color, place(number(column)?, number(row)?, Size::MAX)?))
}

fn header(bytes: &[u8], transcript: &mut Transcript) {
    let entry = |key: &str| {
        let opening = format!(r"\[{key}=");
        let value = &bytes[memmem::find(bytes, opening.as_bytes())? + opening.len()..];
        Some(&value[..memmem::find(value, br"\]")?])
    };
    let fields = |key| entry(key).unwrap_or_default().split(|&byte| byte == b',').map(<[u8]>::trim_ascii);
    let tagged = |tag: u8| fields("GAMETAG").filter_map(move |field| field.strip_prefix(&[tag]));
    let figure = |key: &str, tag| -> Option<i32> {
        let named =
            fields("GAMEINFOMAIN").filter_map(|it| split_once(it, b':')).find(|it| it.0 == key.as_bytes());
        named.and_then(|it| number(it.1)).or_else(|| tagged(tag).find_map(number))
    };
    let tenths = |key, tag| figure(key, tag).map(|it| it as f32 / 10.0);

    for (color, key) in [(Color::Black, "GAMEBLACKNAME"), (Color::White, "GAMEWHITENAME")] {
        let text = transcript.text(entry(key).unwrap_or_default());
        let (name, rank) = text.strip_suffix(')').and_then(|it| it.rsplit_once('(')).unwrap_or((&text, ""));
        transcript.player(color, name, rank);
    }
    tenths("GONGJE", b'G').into_iter().for_each(|komi| transcript.set("KM", komi));
    transcript.date(tagged(b'C').next().or_else(|| entry("GAMEDATE")).unwrap_or_default());
    let margin = tenths("ZIPSU", b'Z').map(|it| it.to_string()).unwrap_or_default();
    let (winner, how) = match figure("GRLT", b'W') {
        Some(code @ (0 | 1)) => (code, margin.as_str()),
        Some(code @ (3 | 4)) => (code - 3, "R"),
        Some(code @ (7 | 8)) => (code - 7, "T"),
        _ => return,
    };
    transcript.set("RE", format_args!("{}+{how}", Color::ALL[winner as usize]));
}
