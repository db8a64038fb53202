//! How a shogi council is made up and plays, and the USI options that change it.

use std::num::NonZeroU64;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use sodan_consult::{Procedure, RuleName};

use crate::client::VARIANT_OPTION;
use crate::{BuiltIn, Seat, Variant};

/// How a shogi council is made up and plays.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The members inside the program, if any.
    pub built_in: Option<Arc<dyn BuiltIn>>,
    /// The bytes for all their transposition tables. Default: 256 MiB.
    pub memory: usize,
    /// The outside engines.
    pub seats: Vec<Seat>,
    /// How they vote. The seats' own weights replace its `seat_weights`.
    pub procedure: Procedure,
    /// What `startpos` means.
    pub variant: Variant,
    /// The nodes of each member on each move.
    pub nodes: Option<NonZeroU64>,
    /// The time for each move. With no clock and no budget of nodes, the default is 3 s.
    pub move_time: Option<Duration>,
    /// What the connection may add to each move, under a game clock. Default: 0.1 s.
    pub lag: Duration,
    /// The chance of winning under which it resigns. Default: 0, which leaves that to the vote.
    pub resign: f32,
    /// For rules that draw lots.
    pub seed: u64,
    /// Where the votes are recorded.
    pub minutes: Option<PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            built_in: None,
            memory: 256 << 20,
            seats: Vec::new(),
            procedure: Procedure::new(RuleName::Majority),
            variant: Variant::Shogi,
            nodes: None,
            move_time: None,
            lag: Duration::from_millis(100),
            resign: 0.0,
            seed: 0,
            minutes: None,
        }
    }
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
    pub megabytes: Option<u32>,
}

impl Overrides {
    pub fn declarations() -> [String; 5] {
        let rules: String = RuleName::ALL.iter().map(|rule| format!(" var {rule}")).collect();
        [
            format!("ConfigFile type filename default {EMPTY}"),
            format!("Vote type combo default {UNCHANGED} var {UNCHANGED}{rules}"),
            format!("Nodes type spin default 0 min 0 max {}", i32::MAX),
            format!(
                "{VARIANT_OPTION} type combo default {UNCHANGED} var {UNCHANGED} var shogi var minishogi"
            ),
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
            VARIANT_OPTION => self.variant = parse(name, value)?,
            "USI_Hash" => self.megabytes = parse(name, value)?,
            // The program decides when to ponder.
            "USI_Ponder" => {}
            _ => return Err(format!("unknown option {name:.60}")),
        }
        Ok(())
    }

    pub fn apply(&self, options: &mut Options) {
        options.procedure.rule = self.vote.unwrap_or(options.procedure.rule);
        options.memory = self.megabytes.map_or(options.memory, |it| (it as usize).saturating_mul(1 << 20));
        options.nodes = self.nodes.or(options.nodes);
        options.variant = self.variant.unwrap_or(options.variant);
    }
}

fn parse<T: std::str::FromStr<Err: std::fmt::Display>>(
    name: &str,
    value: Option<&str>,
) -> Result<Option<T>, String> {
    value.map(str::parse).transpose().map_err(|error| format!("option {name}: {error}"))
}
