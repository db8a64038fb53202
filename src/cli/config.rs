//! `--config FILE`: options in TOML, each under its long name and with the command line's values.

use std::fmt::Display;
use std::io::ErrorKind;
use std::path::Path;
use std::str::FromStr;

use anyhow::Context;
use serde::de::{Deserialize, DeserializeOwned, Deserializer, Error};
use toml::{Table, Value};

use super::wrong_usage;

const VERSION: i64 = 1;
const MAX_MEBIBYTES: u16 = 1;

/// The options in a file: a game's own `A`, whose arguments name the keys, and the `Shared` ones.
pub fn read<A: clap::Args + DeserializeOwned, Shared: DeserializeOwned>(
    path: &Path,
) -> anyhow::Result<(A, Shared)> {
    let options = match sodan_output::read_within(path, MAX_MEBIBYTES) {
        Err(error) if error.kind() == ErrorKind::FileTooLarge => Err(error.to_string()),
        read => parse(&read.with_context(|| format!("cannot read the configuration {}", path.display()))?),
    };
    options.map_err(|reason| wrong_usage(format!("{}: {reason}", path.display())))
}

fn parse<A: clap::Args + DeserializeOwned, Shared: DeserializeOwned>(
    bytes: &[u8],
) -> Result<(A, Shared), String> {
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
    let command = A::augment_args(clap::Command::new("config"));
    let options = command.get_arguments().filter_map(clap::Arg::get_long).filter(|&key| key != "config");
    let keys: Vec<_> = options.chain(["member", "seats"]).collect();
    if let Some(key) = table.keys().find(|key| !keys.contains(&key.as_str())) {
        return Err(format!("unknown key {key:?}; the keys are version, {}", keys.join(", ")));
    }
    Ok((convert(table.clone().into())?, convert(table.into())?))
}

/// The error names the key and what it takes, but not the value, which may be a secret.
pub fn convert<T: DeserializeOwned>(value: Value) -> Result<T, String> {
    value.try_into().map_err(|error: toml::de::Error| {
        let text = error.to_string();
        let expected = text.rsplit_once(", expected ").filter(|_| text.starts_with("invalid type"));
        expected.map_or(text.clone(), |(_, rest)| format!("expected {rest}")).trim().replace('\n', " ")
    })
}

/// Reads a text, number or switch as the command line would.
pub fn parsed<'de, T: FromStr<Err: Display>, D: Deserializer<'de>>(input: D) -> Result<Option<T>, D::Error> {
    scalar(Value::deserialize(input)?)?.parse().map(Some).map_err(Error::custom)
}

fn scalar<E: Error>(value: Value) -> Result<String, E> {
    match value {
        Value::String(text) => Ok(text),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(number.to_string()),
        Value::Boolean(switch) => Ok(switch.to_string()),
        _ => Err(E::custom(format!("expected one text, number or switch, not this {}", value.type_str()))),
    }
}

/// A parameter of a search, and its value.
#[derive(Clone, Debug)]
pub struct Assignment(pub String, pub String);

impl FromStr for Assignment {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.split_once('=').map(|(name, value)| Self(name.into(), value.into())).ok_or("not NAME=VALUE")
    }
}

/// Reads a `set` table, or one `NAME=VALUE`.
pub fn assignments<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Assignment>, D::Error> {
    let text =
        |value: Value| value.as_bool().map_or_else(|| scalar(value), |on| Ok(u8::from(on).to_string()));
    match Value::deserialize(input)? {
        Value::Table(table) => {
            table.into_iter().map(|(name, value)| Ok(Assignment(name, text(value)?))).collect()
        }
        other => Ok(vec![scalar(other)?.parse().map_err(Error::custom)?]),
    }
}

/// A whole number in a range.
#[derive(Clone, Copy, Debug)]
pub struct Within<const LEAST: u16, const MOST: u16>(pub u16);

impl<const LEAST: u16, const MOST: u16> FromStr for Within<LEAST, MOST> {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = text.parse().ok().filter(|number| (LEAST..=MOST).contains(number));
        number.map(Self).ok_or_else(|| format!("not a whole number from {LEAST} to {MOST}"))
    }
}

/// The fixed factor on a ballot.
#[derive(Clone, Copy, Debug)]
pub struct Weight(pub f64);

impl FromStr for Weight {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let weight = text.parse().ok().filter(|weight| (0.0..=1e6).contains(weight));
        weight.map(Self).ok_or("a weight must be from 0 to 1000000")
    }
}
