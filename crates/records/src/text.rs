//! Turns a value's bytes into text: which encoding a game is in, and SGF's escapes.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::lexer::Value;
use crate::problem::{Flaw, quote};
use crate::property::Property;

/// The encoding of a file that starts with `head`, if it is one in which not even SGF's
/// punctuation can be found without decoding.
pub(crate) fn opaque_encoding(head: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return (encoding != UTF_8).then_some(encoding);
    }
    match head {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => (head.is_ascii() && memchr::memmem::find(head, b"\x1b$B").is_some()).then_some(ISO_2022_JP),
    }
}

/// The encoding of a game's values, and a flaw if its `CA` says another.
pub(crate) fn encoding(game: &[u8], values: &[Value]) -> (&'static Encoding, Option<Flaw>) {
    // Editors save as UTF-8 and keep the old label, and other text is rarely valid UTF-8 by chance.
    if str::from_utf8(game).is_ok() {
        return (UTF_8, None);
    }
    let mut sample = Vec::new();
    for value in values.iter().filter(|value| !value.bytes.is_ascii()) {
        sample.extend_from_slice(value.bytes);
        sample.push(b'\n');
    }
    if is_mostly_utf8(&sample) {
        return (UTF_8, None);
    }
    let label = values.iter().find(|value| value.property == Property::Charset).map(|value| value.bytes);
    let fits = |encoding: &&'static Encoding| {
        encoding.is_ascii_compatible()
            && encoding.decode_without_bom_handling_and_without_replacement(&sample).is_some()
    };
    let chosen = match label.and_then(Encoding::for_label).filter(fits) {
        // Latin-1 is SGF's default, which programs claim whatever they hold, and any bytes fit it.
        Some(labelled) if labelled == WINDOWS_1252 => {
            let has_dense_text =
                sample.windows(4).any(|run| run.iter().filter(|b| !b.is_ascii()).count() > 2);
            if has_dense_text { detect(&sample) } else { labelled }
        }
        Some(labelled) => labelled,
        None => detect(&sample),
    };
    let wrong_label = label.filter(|label| Encoding::for_label(label) != Some(chosen));
    (chosen, wrong_label.map(|label| Flaw::Encoding(quote(label), chosen.name())))
}

fn detect(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample[..sample.len().min(64 << 10)], false);
    detector.guess(None, Utf8Detection::Deny)
}

/// Servers cut long names in the middle of a character, which leaves the rest good UTF-8.
fn is_mostly_utf8(sample: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in sample.utf8_chunks() {
        good += chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    good >= 6 * bad
}

/// Decodes a value, resolves its escapes and soft line breaks, and ends its lines with `\n`.
pub(crate) fn decode(bytes: &[u8], encoding: &'static Encoding) -> String {
    let (decoded, _) = encoding.decode_without_bom_handling(bytes);
    let mut text = String::with_capacity(decoded.len());
    let mut chars = decoded.chars().peekable();
    while let Some(first) = chars.next() {
        let escaped = if first == '\\' { chars.next() } else { None };
        match escaped.unwrap_or(first) {
            end @ ('\n' | '\r') => {
                chars.next_if_eq(&if end == '\n' { '\r' } else { '\n' });
                if escaped.is_none() {
                    text.push('\n');
                }
            }
            other => text.push(printable(other)),
        }
    }
    text
}

/// Writes text so that it stays one value.
pub(crate) fn escape(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // An unclosed `[` is legal, but with the value's own `]` it would look like a damaged record.
    let last_close = text.rfind(']');
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        if matches!(c, '\\' | ']') || (c == '[' && last_close < Some(at)) {
            escaped.push('\\');
        }
        escaped.push(printable(c));
    }
    escaped
}

fn printable(c: char) -> char {
    if c.is_control() && !matches!(c, '\n' | '\t') { ' ' } else { c }
}
