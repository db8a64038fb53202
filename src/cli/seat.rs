//! An outside engine, as `--seat` or a `[[seats]]` table gives it.

use std::collections::BTreeMap;
use std::env::consts::EXE_EXTENSION;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use sodan_consult::OutsideSeat;
use sodan_process::Launch;
use toml::Value;

use super::config::{Weight, convert, parsed};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Seat {
    #[serde(deserialize_with = "parsed")]
    command: Option<Launch>,
    name: Option<String>,
    folder: Option<PathBuf>,
    environment: BTreeMap<String, String>,
    startup: Vec<String>,
    #[serde(deserialize_with = "parsed")]
    weight: Option<Weight>,
    scale: Option<f64>,
    patience: Option<f64>,
}

impl FromStr for Seat {
    type Err = String;

    fn from_str(command: &str) -> Result<Self, String> {
        Ok(Self { command: Some(command.parse().map_err(|error| format!("{error}"))?), ..Self::default() })
    }
}

impl Seat {
    /// Reads one seat or a list, each a command or a table.
    pub fn list<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Self>, D::Error> {
        let one = |value| match value {
            Value::String(command) => command.parse(),
            table => convert::<Self>(table)?.checked(),
        };
        let seats = match Value::deserialize(input)? {
            Value::Array(seats) => seats,
            seat => vec![seat],
        };
        seats.into_iter().map(one).collect::<Result<_, _>>().map_err(Error::custom)
    }

    fn checked(self) -> Result<Self, String> {
        let numbers = [("scale", self.scale), ("patience", self.patience)];
        match numbers.into_iter().find(|(_, number)| number.is_some_and(|it| !(0.001..=1e6).contains(&it))) {
            Some((name, _)) => Err(format!("a seat's {name} must be from 0.001 to 1000000")),
            None if self.command.is_none() => Err("a seat needs a command".into()),
            None => Ok(self),
        }
    }

    /// A file's seat runs in the file's `folder`, or in one that counts from there.
    pub fn within(self, folder: &Path) -> Self {
        Self { folder: Some(folder.join(self.folder.as_deref().unwrap_or(Path::new(".")))), ..self }
    }

    pub fn outside(&self) -> OutsideSeat {
        let launch =
            self.folder.iter().fold(own(self.command.clone().expect("it was checked")), Launch::folder);
        let seat =
            OutsideSeat::new(self.environment.iter().fold(launch, |it, (name, value)| it.env(name, value)));
        OutsideSeat {
            name: self.name.clone().unwrap_or(seat.name),
            startup: self.startup.clone(),
            weight: self.weight.map_or(seat.weight, |it| it.0),
            scale: self.scale,
            patience: self.patience.map_or(seat.patience, Duration::from_secs_f64),
            ..seat
        }
    }
}

/// Set by the entry point of `sodan-usi`, whose file may have any name.
pub static IS_USI: AtomicBool = AtomicBool::new(false);

/// As in a match, `sodan` is this program, whatever its file is called. For `sodan-usi` it is the one beside it.
pub fn own(launch: Launch) -> Launch {
    let [program, arguments @ ..] = launch.words() else { return launch };
    let sodan = |running: PathBuf| match IS_USI.load(Ordering::Relaxed) {
        true => running.with_file_name(program).with_extension(EXE_EXTENSION),
        false => running,
    };
    let own = std::env::current_exe().ok().map(sodan).filter(|it| program == "sodan" && it.is_file());
    match own.and_then(|it| it.to_str().map(Launch::new)) {
        Some(own) => own.args(arguments),
        None => launch,
    }
}
