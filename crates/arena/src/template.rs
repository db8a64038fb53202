//! Placeholders in a command line.

use std::path::Path;

use sodan_process::Launch;

use crate::{Engine, Error};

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

/// Fills in each word apart, so that a path with spaces stays one word. The program `sodan` is
/// `own_program`.
pub(crate) fn launch(
    engine: &Engine,
    own_program: Option<&Path>,
    value: impl Fn(&str) -> Option<String>,
) -> Result<Launch, Error> {
    let template = engine.parse()?;
    let mut words = template.words().iter().map(|word| fill(word, &value));
    let program = match (words.next().unwrap_or_default(), own_program) {
        (name, Some(own)) if name == "sodan" => own.display().to_string(),
        (name, _) => name,
    };
    let launch = Launch::new(program).args(words);
    Ok(engine.dir.iter().fold(launch, Launch::folder))
}
