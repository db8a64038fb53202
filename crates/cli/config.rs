//! `--config FILE`: options in TOML, which are read as the command line's are.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::Context;
use clap::FromArgMatches;
use toml::{Table, Value};

use crate::wrong_usage;

const VERSION: i64 = 1;
const MAX_MEBIBYTES: u16 = 1;

/// The options in a file. Each key is the long name of one of `A`'s, so none can be forgotten here.
pub fn read<A: clap::Args + FromArgMatches>(path: &Path) -> anyhow::Result<A> {
    let options = match sodan_output::read_within(path, MAX_MEBIBYTES) {
        Err(error) if error.kind() == ErrorKind::FileTooLarge => Err(error.to_string()),
        read => parse(&read.with_context(|| format!("cannot read the configuration {}", path.display()))?),
    };
    options.map_err(|reason| wrong_usage(format!("{}: {reason}", path.display())))
}

fn parse<A: clap::Args + FromArgMatches>(bytes: &[u8]) -> Result<A, String> {
    let text = sodan_output::decode(bytes);
    // The error's own text quotes the line, which may hold a seat's secret.
    let mut table: Table = text.parse().map_err(|error: toml::de::Error| {
        let line = 1 + text[..error.span().unwrap_or_default().start].matches('\n').count();
        format!("line {line}: {}", error.message())
    })?;
    match table.remove("version") {
        Some(Value::Integer(VERSION)) => {}
        Some(_) => return Err(format!("this release reads only version = {VERSION}")),
        None => return Err(format!("the line version = {VERSION} is missing")),
    }
    let command = A::augment_args(clap::Command::new("config").no_binary_name(true).disable_help_flag(true));
    let keys: Vec<_> =
        command.get_arguments().filter_map(clap::Arg::get_long).filter(|&key| key != "config").collect();
    let mut args = Vec::new();
    for (key, value) in &table {
        match (key.as_str(), value) {
            ("set", Value::Table(parameters)) => {
                for (name, value) in parameters {
                    let value = value
                        .as_bool()
                        .map_or_else(|| scalar(name, value), |on| Ok(u8::from(on).to_string()));
                    args.push(format!("--set={name}={}", value?));
                }
            }
            ("seat" | "seats", Value::Array(seats)) => {
                for seat in seats {
                    // A table travels through the arguments as JSON.
                    let json = match seat {
                        Value::Table(table) => serde_json::json!(table).to_string(),
                        command => serde_json::json!({ "command": scalar(key, command)? }).to_string(),
                    };
                    crate::council::Seat::from_table(&json)?;
                    args.push(format!("--seats={json}"));
                }
            }
            _ if keys.contains(&key.as_str()) => args.push(format!("--{key}={}", scalar(key, value)?)),
            _ => return Err(format!("unknown key {key:?}; the keys are version, {}", keys.join(", "))),
        }
    }
    let options = command.try_get_matches_from(args).and_then(|matches| A::from_arg_matches(&matches));
    options.map_err(|error| error.to_string().lines().next().unwrap_or_default().replacen("error: ", "", 1))
}

fn scalar(key: &str, value: &Value) -> Result<String, String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(number.to_string()),
        Value::Boolean(switch) => Ok(switch.to_string()),
        _ => Err(format!("{key} takes one text, number or switch, not this {}", value.type_str())),
    }
}
