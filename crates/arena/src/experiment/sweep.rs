//! A match with lists of values, as the matches that it stands for.

use std::collections::BTreeMap;

use toml::Value;

use super::file::{File, Row};
use crate::error::require;
use crate::settings::Sweep;
use crate::{Engine, Error, template};

const MAX_MATCHES: usize = 1000;
const TAKEN: [&str; 8] = ["seed", "game", "minutes", "weights", "records", "playouts", "nodes", "seconds"];

/// Each match's name, and its place in the sweep if there is one. The last key by name changes fastest.
pub(super) fn expand(file: &File, row: &Row) -> Result<Vec<(String, Option<Sweep>)>, Error> {
    if row.sweep.is_empty() {
        return Ok(vec![(row.name.clone(), None)]);
    }
    let wrong = |reason: String| Error::settings(format!("the sweep {}: {reason}", row.name));
    let count = row.sweep.values().map(Vec::len).fold(1, usize::saturating_mul);
    require((1..=MAX_MATCHES).contains(&count), wrong(format!("it must have 1 to {MAX_MATCHES} matches")))?;
    require(row.paper.is_none(), wrong("a paper's figure belongs to one match".into()))?;
    let mut matches = vec![(row.name.clone(), BTreeMap::new())];
    for (key, list) in &row.sweep {
        let has_it =
            |name| file.players.get(name).is_some_and(|it| it.command.contains(&format!("{{{key}}}")));
        require(!TAKEN.contains(&key.as_str()), wrong(format!("{{{key}}} has a meaning already")))?;
        require(has_it(&row.first) || has_it(&row.second), wrong(format!("neither player has {{{key}}}")))?;
        let text = |value: &Value| match value {
            Value::String(text) => Ok(text.clone()),
            Value::Integer(number) => Ok(number.to_string()),
            Value::Float(number) => Ok(number.to_string()),
            Value::Boolean(switch) => Ok(switch.to_string()),
            _ => Err(wrong(format!("a value of {key} is no number, text or switch"))),
        };
        let texts = list.iter().map(text).collect::<Result<Vec<_>, _>>()?;
        let with = |(name, values): &(String, BTreeMap<String, String>), text: &String| {
            let word = text.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_");
            (
                format!("{name}-{word}"),
                values.clone().into_iter().chain([(key.clone(), text.clone())]).collect(),
            )
        };
        matches = matches.iter().flat_map(|so_far| texts.iter().map(|text| with(so_far, text))).collect();
    }
    Ok(matches
        .into_iter()
        .map(|(name, values)| (name, Some(Sweep { name: row.name.clone(), values })))
        .collect())
}

pub(super) fn fill(engine: &Engine, sweep: Option<&Sweep>) -> Engine {
    Engine {
        command: template::fill(&engine.command, |key| sweep?.values.get(key).cloned()),
        ..engine.clone()
    }
}
