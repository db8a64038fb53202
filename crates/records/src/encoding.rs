//! Which encoding a game's text is in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};

use crate::damage::{Flaw, quote};
use crate::lexer::{Lexer, Token};
use crate::property::Property;

/// The encoding of a file that starts with `head`, if not even the moves can be found without decoding.
pub(crate) fn opaque(head: &[u8]) -> Option<&'static Encoding> {
    let encoding = match head {
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => return (guess([head]) == ISO_2022_JP).then_some(ISO_2022_JP),
    };
    Some(encoding)
}

/// The encoding in a game's `CA` if its text fits that, or else chardetng's guess, with a flaw if
/// `CA` says another.
pub(crate) fn of(game: &[u8]) -> (&'static Encoding, Option<Flaw>) {
    // Editors save as UTF-8 and keep the old label, and other text is rarely valid UTF-8 by chance.
    if str::from_utf8(game).is_ok() {
        return (UTF_8, None);
    }
    let values = || Lexer::new(game).filter_map(|it| if let Token::Value(it) = it { Some(it) } else { None });
    let texts = || values().map(|value| value.bytes).filter(|bytes| !bytes.is_ascii());
    let label = values().find(|value| value.property == Property::Charset).map(|value| value.bytes);
    if let Some(encoding) = label.and_then(labelled).filter(|&it| texts().all(|text| fits(text, it))) {
        return (encoding, None);
    }
    let guessed = guess(texts().flat_map(|text| [text, b"\n"]));
    let wrong = label.filter(|label| !label.is_empty() && labelled(label) != Some(guessed));
    (guessed, wrong.map(|label| Flaw::Encoding(quote(label), guessed.name())))
}

/// The encoding with this name on the web, or with this number on Windows, as in `CP936`.
pub(crate) fn labelled(label: &[u8]) -> Option<&'static Encoding> {
    let numbered = || {
        let number = str::from_utf8(label).ok()?.trim_matches(|c: char| !c.is_ascii_digit());
        codepage::to_encoding(number.parse().ok()?)
    };
    Encoding::for_label(label).or_else(numbered).filter(|encoding| encoding.is_ascii_compatible())
}

/// Servers cut long names in the middle of a character, so a text may end in one.
fn fits(text: &[u8], encoding: &'static Encoding) -> bool {
    let mut decoded = String::with_capacity(3 * text.len() + 4);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    decoder.decode_to_string_without_replacement(text, &mut decoded, false).0 == DecoderResult::InputEmpty
}

pub(crate) fn guess<'a>(texts: impl IntoIterator<Item = &'a [u8]>) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Allow);
    for text in texts {
        detector.feed(text, false);
    }
    detector.guess(None, Utf8Detection::Allow)
}
