//! The findings on each game so far, kept on disk so that the same command goes on where it stopped.
//!
//! It is a cache and no stored format: a line holds only for the release, options and game of its key.

use std::collections::HashMap;
use std::fs::{self, File};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{BufReader, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use sodan_knowledge::Layers;
use sodan_knowledge::judge::Judges;
use sodan_output::{Appender, Kind, Lines, WriteError};

use crate::review::examine::Findings;
use crate::review::plan::Plan;
use crate::{Engine, Profile};

const OPENING: &[u8] = b"{\"review\":";
const KIND: Kind = Kind::new("review's progress", |start| {
    let start = start.trim_ascii_start();
    start.starts_with(OPENING) || OPENING.starts_with(start)
});
/// Many times the findings on the longest game.
const MAX_LINE: usize = 64 << 20;

#[derive(Serialize, Deserialize)]
struct Line<F> {
    review: u64,
    findings: F,
}

#[derive(Debug)]
pub(crate) struct Ledger {
    file: Appender,
    known: HashMap<u64, Findings>,
}

impl Ledger {
    /// Reads what the file has on these keys. A line that a crash has torn is passed over.
    pub fn open(path: &Path, keys: &[u64], inputs: &[impl AsRef<Path>]) -> Result<Self, WriteError> {
        let file = Appender::open(path, KIND, inputs)?;
        let lines = File::open(path).into_iter().flat_map(|it| Lines::new(BufReader::new(it), MAX_LINE));
        let lines =
            lines.map_while(Result::ok).filter_map(|it| serde_json::from_str::<Line<_>>(&it.text).ok());
        Ok(Self {
            file,
            known: lines.filter(|it| keys.contains(&it.review)).map(|it| (it.review, it.findings)).collect(),
        })
    }

    pub fn find(&self, key: u64) -> Option<Findings> {
        self.known.get(&key).cloned()
    }

    /// A failure costs only the means to go on.
    pub fn enter(&self, review: u64, findings: &Findings) {
        let line = serde_json::to_string(&Line { review, findings }).expect("it is plain data");
        if let Err(error) = self.file.file().write_all(format!("\n{line}\n").as_bytes()) {
            log::warn!("cannot note the progress in {}: {error}", sodan_output::shown(self.file.path()));
        }
    }

    pub fn discard(self) {
        let _ = fs::remove_file(self.file.path());
    }
}

/// A digest of all that the findings depend on but chance.
pub(crate) fn key(plan: &Plan, engine: &Engine) -> u64 {
    let (options, game) = (engine.options(), plan.game());
    let profile = |it: &Profile| {
        let judges = it.judges.as_ref().map(|own| own.as_ref().map(Judges::checksum));
        (it.weights.as_ref().map(Layers::checksums), judges, it.slot, it.set.clone(), it.seed, it.weight)
    };
    let profiles: Vec<_> = options.profiles.iter().map(profile).collect();
    let council = (engine.version(), options.members, profiles, &options.seats, options.settings);
    let terms =
        (options.council.budget, &options.council.vote, &options.council.vote_command, options.council.seed);
    let scope = (game.setup(), game.moves(), game.edits(), plan.color, &plan.positions);
    BuildHasherDefault::<DefaultHasher>::default().hash_one(format!("{council:?}{terms:?}{scope:?}"))
}
