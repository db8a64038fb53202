//! Holds the options that a match sets against those that its engine declares.

use std::time::{Duration, Instant};

use sodan_output::one_line;
use sodan_process::{Launch, Process};

/// Every USI engine must take these, and need not declare them.
const STANDARD: [&str; 2] = ["USI_Hash", "USI_Ponder"];
/// An engine that declares more is flooding.
const MAX_OPTIONS: usize = 10_000;

/// An engine ignores an option that it does not know, and plays on as another player than was meant.
pub(super) fn check(launch: &Launch, options: &[String], timeout: Duration) -> Result<(), String> {
    if options.is_empty() {
        return Ok(());
    }
    let declared = declarations(launch, timeout)?;
    for (name, value) in options.iter().filter_map(|option| option.split_once('=')) {
        match declared.iter().find(|(known, _)| known == name.trim()) {
            Some((_, kind)) if !admits(kind, value.trim()) => {
                return Err(one_line(format!(
                    "its option {name} does not take that value; it is of type {kind}"
                )));
            }
            None if !STANDARD.contains(&name.trim()) => {
                let names: Vec<_> = declared.iter().map(|(name, _)| name.as_str()).chain(STANDARD).collect();
                return Err(one_line(format!("it has no option {name:?}; it has {}", names.join(", "))));
            }
            _ => {}
        }
    }
    Ok(())
}

/// Each option's name, and what follows its `type`.
fn declarations(launch: &Launch, timeout: Duration) -> Result<Vec<(String, String)>, String> {
    let (began, mut declared) = (Instant::now(), Vec::new());
    let mut engine = Process::start(launch).map_err(|error| error.to_string())?;
    engine.send("usi", timeout).map_err(|error| error.to_string())?;
    while let Some(left) = timeout.checked_sub(began.elapsed()).filter(|_| declared.len() < MAX_OPTIONS) {
        let line = engine.receive(left).map_err(|error| error.to_string())?;
        let line = line.split_whitespace().collect::<Vec<_>>().join(" ");
        if line == "usiok" {
            return Ok(declared);
        }
        let option = line.strip_prefix("option name ").and_then(|rest| rest.split_once(" type "));
        declared.extend(option.map(|(name, kind)| (name.to_owned(), kind.to_owned())));
    }
    Err("no `usiok` came in time".into())
}

fn admits(kind: &str, value: &str) -> bool {
    let words: Vec<_> = kind.split(' ').collect();
    let bound = |key| words.windows(2).find(|pair| pair[0] == key)?[1].parse::<f64>().ok();
    let is_within =
        |it: f64| bound("min").is_none_or(|min| min <= it) && bound("max").is_none_or(|max| it <= max);
    match words[0] {
        "check" => ["true", "false"].contains(&value),
        "spin" => value.parse().is_ok_and(is_within),
        "combo" => {
            !kind.contains(" var ") || kind.split(" var ").skip(1).any(|it| it.eq_ignore_ascii_case(value))
        }
        _ => true,
    }
}
