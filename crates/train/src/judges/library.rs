//! The inputs of a training, in parts that are read when they are needed.

use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use sodan_knowledge::judge::{Field, Phase};
use sodan_search::Member;

use crate::judges::example::{Example, fingerprint, replay};
use crate::judges::records::PlainGame;
use crate::labels::{Batch, Error, LabelledGame, MANIFEST, read_batch};

/// One part in so many is held back.
const HELD_BACK: usize = 40;
/// The most parts that a sample is drawn from.
const SAMPLE_PARTS: usize = 400;

/// Files of labels, and records.
pub struct Library {
    parts: Vec<Part>,
    /// The fingerprints of games that are never learned.
    barred: HashSet<u64>,
    /// It plays out the last positions of records.
    member: Member,
    digest: u32,
}

/// About twenty games.
enum Part {
    Labels(PathBuf),
    Records(Vec<PlainGame>),
}

/// Positions to measure judges on.
#[derive(Clone, Debug)]
pub struct Sample(pub(super) Vec<Example>);

impl Sample {
    /// Its positions that lie in a field.
    ///
    /// # Errors
    /// If there is none.
    pub fn within(mut self, field: Field) -> Result<Self, Error> {
        self.0.retain(|it| field.holds(it.phase));
        if self.0.is_empty() { Err(Error::Unfielded) } else { Ok(self) }
    }
}

impl Library {
    /// Lists files and folders of labels, and reads all other `paths` as records, telling of those that
    /// are `skipped`. Labels that are named twice count twice; copies of a record count once.
    ///
    /// # Errors
    /// If a path cannot be read, or there is no game at all.
    pub fn open(paths: &[PathBuf], member: Member, mut skipped: impl FnMut(String)) -> Result<Self, Error> {
        let (mut parts, mut others, mut digest) = (Vec::new(), Vec::new(), crc32fast::Hasher::new());
        for path in paths {
            if path == Path::new("-") {
                others.push(path.clone());
                continue;
            }
            let files = sodan_output::files_under(path).collect::<Result<Vec<_>, _>>();
            let (labels, rest): (Vec<_>, Vec<_>) = files
                .map_err(|(path, cause)| Error::Io(path, cause))?
                .into_iter()
                .partition(|it| is_labels(it));
            others.extend(
                (labels.is_empty() || rest.iter().any(|it| !it.ends_with(MANIFEST))).then(|| path.clone()),
            );
            for file in labels {
                digest.update(&file.metadata().map_err(Error::io(&file))?.len().to_le_bytes());
                parts.push(Part::Labels(file));
            }
        }
        let mut games = BTreeMap::new();
        let scanned = sodan_records::scan(&others, |entry| {
            match entry.parse() {
                Ok(record) if record.game().moves().is_empty() => {
                    skipped(format!("{}: it has no moves", entry.name()))
                }
                Ok(record) => {
                    drop(games.insert(sodan_records::fingerprint(record.game()), PlainGame::new(&record)))
                }
                Err(reason) => skipped(format!("{}: {reason}", entry.name())),
            }
            ControlFlow::Continue(())
        });
        scanned.map_err(Error::Records)?;
        games.keys().for_each(|fingerprint| digest.update(&fingerprint.to_le_bytes()));
        let mut games = games.into_values().peekable();
        while games.peek().is_some() {
            parts.push(Part::Records(games.by_ref().take(Batch::GAMES as usize).collect()));
        }
        if parts.is_empty() {
            return Err(Error::Empty);
        }
        Ok(Self { parts, barred: HashSet::new(), member, digest: digest.finalize() })
    }

    /// Takes a few of its parts out, unless it is too small for that.
    pub fn hold_back(&mut self) -> Option<Self> {
        let all = self.parts.len();
        let (held, mut places) = (spread(all, (all / HELD_BACK).max(usize::from(all >= 4))), 0..);
        let is_held = |_: &mut Part| places.next().is_some_and(|it| held.binary_search(&it).is_ok());
        let parts: Vec<_> = self.parts.extract_if(.., is_held).collect();
        (!parts.is_empty()).then(|| Self {
            parts,
            barred: HashSet::new(),
            member: self.member.clone(),
            digest: 0,
        })
    }

    /// About so many positions, spread evenly over its games.
    ///
    /// # Errors
    /// If a file of labels is damaged.
    pub fn sample(&self, positions: usize) -> Result<Sample, Error> {
        let parts = self.sampled_parts();
        let draw = |&part: &usize| {
            let mut examples = self.read(part, Field::ANY, 0)?;
            examples.shuffle(&mut Pcg64::seed_from_u64(part as u64));
            Ok(examples.into_iter().take(positions.div_ceil(parts.len())).collect())
        };
        let sample = parts.par_iter().map(draw).collect::<Result<Vec<Vec<_>>, Error>>()?.concat();
        if sample.is_empty() { Err(Error::Empty) } else { Ok(Sample(sample)) }
    }

    /// The phase of every position in the parts that a sample is drawn from. So a part counts by its positions, as
    /// it does in training.
    pub(super) fn census(&self) -> Result<Vec<Phase>, Error> {
        let count = |part| {
            let mut phases = Vec::new();
            for (_, game) in self.games(part, 0)? {
                replay(game, |game, _| phases.push(Phase::of(game.board())));
            }
            Ok(phases)
        };
        Ok(self.sampled_parts().into_par_iter().map(count).collect::<Result<Vec<_>, Error>>()?.concat())
    }

    fn sampled_parts(&self) -> Vec<usize> {
        spread(self.parts.len(), self.parts.len().min(SAMPLE_PARTS))
    }

    /// Leaves out every game that the `other` has, also if it is turned or mirrored, or ends otherwise.
    ///
    /// # Errors
    /// If a file of the other's labels is damaged.
    pub fn bar(&mut self, other: &Self) -> Result<(), Error> {
        let fingerprints = |part: &Part| match part {
            Part::Labels(file) => {
                Ok(read_batch(file)?.iter().map(|it| fingerprint(&it.setup, &it.moves)).collect())
            }
            Part::Records(games) => Ok(games.iter().map(|it| fingerprint(&it.setup, &it.moves)).collect()),
        };
        self.barred.extend(
            other.parts.par_iter().map(fingerprints).collect::<Result<Vec<Vec<_>>, Error>>()?.concat(),
        );
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.parts.len()
    }

    /// How many batches of labels and how many records it has, and what tells them from others.
    pub fn description(&self) -> String {
        let labels = self.parts.iter().filter(|part| matches!(part, Part::Labels(_))).count();
        let records: usize =
            self.parts.iter().map(|part| if let Part::Records(games) = part { games.len() } else { 0 }).sum();
        let digest = self.barred.iter().fold(self.digest, |digest, &game| digest ^ game as u32);
        format!("{labels} batches of labels and {records} records, digest {digest:08x}")
    }

    /// A part's positions in a `field`. The `seed` draws those of records.
    pub(super) fn read(&self, part: usize, field: Field, seed: u64) -> Result<Vec<Example>, Error> {
        let mut examples = Vec::new();
        for (fingerprint, game) in self.games(part, seed)? {
            replay(game, |game, label| {
                if field.holds(Phase::of(game.board())) {
                    examples.push(Example::new(game, label, fingerprint));
                }
            });
        }
        Ok(examples)
    }

    /// Those of a part that are not barred, each with its fingerprint.
    fn games(&self, part: usize, seed: u64) -> Result<impl Iterator<Item = (u64, LabelledGame)>, Error> {
        let random = &mut Pcg64::seed_from_u64(seed);
        let games = match &self.parts[part] {
            Part::Labels(file) => read_batch(file)?,
            Part::Records(games) => games.iter().map(|game| game.label(&self.member, random)).collect(),
        };
        let games = games.into_iter().map(|it| (fingerprint(&it.setup, &it.moves), it));
        Ok(games.filter(|(fingerprint, _)| !self.barred.contains(fingerprint)))
    }
}

/// So many of `all` places, in rising order. Each is drawn from its stretch, since batches of labels take their
/// sizes in turn, and evenly spaced ones could all be of one size.
fn spread(all: usize, count: usize) -> Vec<usize> {
    let random = &mut Pcg64::seed_from_u64(0);
    (0..count)
        .map(|stretch| random.random_range(all * stretch / count..all * (stretch + 1) / count))
        .collect()
}

fn is_labels(file: &Path) -> bool {
    file.extension().is_some_and(|it| it.eq_ignore_ascii_case("labels"))
}
