//! How a shogi council is made up and plays, and the USI options that change it.

use std::num::{NonZeroU32, NonZeroU64};
use std::path::PathBuf;

use sodan_consult::{OutsideSeat, RuleName};

use crate::Variant;
use crate::client::VARIANT_OPTIONS;
use crate::info::MAX_LINES;

/// How a shogi council is made up and plays.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The engine's own. Its variant is what `startpos` means.
    pub engine: sodan_shogi::Options,
    /// The outside engines, which sit after the built-in members.
    pub seats: Vec<OutsideSeat>,
}

/// Programs send every option, changed or not, so each has a value that leaves the file's alone.
const UNCHANGED: &str = "default";
const EMPTY: &str = "<empty>";

/// What `setoption` has said.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Overrides {
    pub file: Option<PathBuf>,
    pub vote: Option<RuleName>,
    pub nodes: Option<NonZeroU64>,
    pub variant: Option<Variant>,
    pub megabytes: Option<NonZeroU32>,
    /// The lines to show beside the first.
    pub runners_up: u32,
}

impl Overrides {
    pub fn declarations() -> [String; 7] {
        let [variant, _] = VARIANT_OPTIONS;
        let rules: String = RuleName::ALL.iter().map(|rule| format!(" var {rule}")).collect();
        [
            format!("ConfigFile type filename default {EMPTY}"),
            format!("Vote type combo default {UNCHANGED} var {UNCHANGED}{rules}"),
            format!("Nodes type spin default 0 min 0 max {}", i32::MAX),
            format!("{variant} type combo default {UNCHANGED} var {UNCHANGED} var shogi var minishogi"),
            format!("MultiPV type spin default 1 min 1 max {MAX_LINES}"),
            format!("USI_Hash type spin default 0 min 0 max {}", 1 << 20),
            "USI_Ponder type check default false".into(),
        ]
        .map(|declaration| format!("option name {declaration}"))
    }

    /// Takes the arguments of `setoption`.
    pub fn set(&mut self, arguments: &str) -> Result<(), String> {
        let named = arguments.strip_prefix("name ").ok_or("setoption needs `name NAME value VALUE`")?;
        let (name, value) = named.split_once(" value").unwrap_or((named, ""));
        let value = Some(value.trim()).filter(|value| !["", EMPTY, UNCHANGED].contains(value));
        match name.trim() {
            "ConfigFile" => self.file = value.map(PathBuf::from),
            "Vote" => self.vote = parse(name, value)?,
            "Nodes" => self.nodes = parse(name, value)?.and_then(NonZeroU64::new),
            option if VARIANT_OPTIONS.contains(&option) => self.variant = parse(name, value)?,
            "USI_Hash" => self.megabytes = parse(name, value)?.and_then(NonZeroU32::new),
            "MultiPV" => match parse(name, value)?.unwrap_or(1) {
                lines @ 1..=MAX_LINES => self.runners_up = lines - 1,
                _ => return Err(format!("option MultiPV: it is from 1 to {MAX_LINES}")),
            },
            // The program decides when to ponder.
            "USI_Ponder" => {}
            _ => return Err(format!("unknown option {name:.60}")),
        }
        Ok(())
    }

    pub fn apply(&self, Options { engine: options, seats }: &mut Options) {
        if self.runners_up > 0 {
            options.runners_up = self.runners_up as usize;
            let line = format!("setoption name MultiPV value {}", self.runners_up + 1);
            seats.iter_mut().for_each(|seat| seat.startup.insert(0, line.clone()));
        }
        let council = &mut options.council;
        council.vote.rule = self.vote.unwrap_or(council.vote.rule);
        council.memory =
            self.megabytes.map_or(council.memory, |it| (it.get() as usize).saturating_mul(1 << 20));
        council.budget.work = self.nodes.or(council.budget.work);
        options.variant = self.variant.unwrap_or(options.variant);
    }
}

fn parse<T: std::str::FromStr<Err: std::fmt::Display>>(
    name: &str,
    value: Option<&str>,
) -> Result<Option<T>, String> {
    value.map(str::parse).transpose().map_err(|error| format!("option {name}: {error}"))
}
