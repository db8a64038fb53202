//! Placeholders in a command line.

use std::path::Path;

use sodan_process::Launch;

use crate::{Error, command};

/// Replaces each `{NAME}` that `value` knows, in one pass, so that a value stays as it is.
pub(crate) fn fill(text: &str, mut value: impl FnMut(&str) -> Option<String>) -> String {
    let mut pieces = text.split('{');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('}').and_then(|(name, rest)| Some((value(name)?, rest))) {
            Some((value, rest)) => filled.extend([&value, rest]),
            None => filled.extend(["{", piece]),
        }
    }
    filled
}

/// Refuses a name in braces that is none of `known`. JSON and a shell's `${NAME}` are no such names.
pub(crate) fn check(text: &str, place: &str, known: &[&str]) -> Result<(), Error> {
    let is_name = |name: &&str| {
        let name = name.trim();
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "_-*.".contains(c))
    };
    let opened = text.match_indices('{').filter(|(at, _)| !text[..*at].ends_with('$'));
    let mut names = opened.filter_map(|(at, _)| Some(text[at + 1..].split_once('}')?.0)).filter(is_name);
    let Some(name) = names.find(|name| !known.contains(name)) else { return Ok(()) };
    let known = if known.is_empty() { "none".into() } else { format!("{{{}}}", known.join("}, {")) };
    Err(Error::settings(format!("{{{name}}} is no placeholder in {place}, which has {known}")))
}

/// A path as a word of a command.
pub(crate) fn word(path: &Path) -> Result<String, Error> {
    let reason = || format!("{} cannot stand in a command, since it is not UTF-8", sodan_output::shown(path));
    path.to_str().map(str::to_owned).ok_or_else(|| Error::settings(reason()))
}

/// Fills in each word apart, so that a path with spaces stays one word. The program `sodan` is
/// `own_program`, also behind `nice` and the like.
pub(crate) fn launch(
    template: &Launch,
    own_program: Option<&Path>,
    value: impl Fn(&str) -> Option<String>,
) -> Result<Launch, Error> {
    let mut words: Vec<_> = template.words().iter().map(|word| fill(word, &value)).collect();
    let program = words.len() - command::unwrapped(&words).len();
    if let Some(own) = own_program.filter(|_| command::is_own(&words)) {
        words[program] = word(own)?;
    }
    Ok(Launch::new(words.remove(0)).args(words))
}
