//! What an engine is set up with.

use std::num::NonZeroU64;

use sodan_consult::{Budget, OutsideSeat, Procedure, RuleName};
use sodan_go::Size;
use sodan_knowledge::Layers;
use sodan_knowledge::judge::Judges;
use sodan_search::{Preset, Settings};

use crate::Level;

/// How an [`Engine`](crate::Engine) plays. [`Options::new`] fills in a preset's values.
#[derive(Clone, Debug)]
pub struct Options {
    /// What means the same in every game. Its memory is that of the whole process.
    pub council: sodan_consult::Options,
    /// The search's parameters.
    pub settings: Settings,
    /// The members' weights, reused in turn if there are fewer.
    pub weights: Layers,
    /// Their judges, likewise. With none they go by playouts alone.
    pub judges: Option<Judges>,
    /// The number of built-in members, at most [`MAX_MEMBERS`](Self::MAX_MEMBERS).
    pub members: usize,
    /// What sets each of them apart, reused in turn if there are fewer.
    pub profiles: Vec<Profile>,
    /// Outside engines, which sit after all others.
    pub seats: Vec<OutsideSeat>,
    /// How strongly the built-in members play.
    pub level: Level,
    /// Whether to end games as people expect: no moves where nothing is at stake, and a pass only
    /// on the engine's own count. Otherwise the members play on until their own playouts find the
    /// game over. Japanese and Tromp-Taylor rules are always played with courtesy.
    pub courtesy: bool,
    /// Whether to think on the opponent's time.
    pub ponder: bool,
}

/// What one member has of its own. Where it says nothing, the council's options hold.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// What the log and the minutes call it.
    pub name: Option<String>,
    /// The file of its weights.
    pub weights: Option<Layers>,
    /// The file of its judge, or `Some(None)` for no judge.
    pub judges: Option<Option<Judges>>,
    /// Which of those files' members it is, from 0. By default they go by its seat, in turn.
    pub slot: Option<usize>,
    /// Parameters of its search, by name and value.
    pub set: Vec<(String, String)>,
    /// The seed of its stream.
    pub seed: Option<u64>,
    /// The fixed factor on its ballot, if not 1.
    pub weight: Option<f64>,
}

impl Options {
    /// The most built-in members.
    pub const MAX_MEMBERS: usize = 256;

    /// The preset's values, with a member for each of the weights', no judges, every core and the seed 0.
    pub fn new(preset: Preset, weights: Layers) -> Self {
        let is_paper = preset == Preset::Paper;
        let council = sodan_consult::Options {
            budget: Budget { work: NonZeroU64::new(20_000).filter(|_| is_paper), time: None },
            resign: 0.05,
            vote: Procedure::new(if is_paper { RuleName::Majority } else { RuleName::MajorityPooled }),
            memory: 1024 << 20,
            ..Default::default()
        };
        Self {
            council,
            settings: Settings::new(preset),
            members: weights.members().len(),
            weights,
            judges: None,
            profiles: Vec::new(),
            seats: Vec::new(),
            level: Level::FULL,
            courtesy: !is_paper,
            ponder: false,
        }
    }

    pub(crate) fn describe(&self, seats: usize, size: Size) -> String {
        let sodan_consult::Options { budget, vote, threads, seed, .. } = &self.council;
        let mut parts =
            vec![format!("level {}", self.level), format!("{seats} members"), format!("vote {}", vote.rule)];
        parts.extend(self.council.vote_command.iter().map(|it| format!("vote command {}", it.name())));
        parts.extend(budget.work.map(|work| format!("{work} playouts")));
        parts.extend(budget.time.map(|time| format!("{} s a move", time.as_secs_f64())));
        parts.extend(self.ponder.then(|| "pondering".into()));
        let changes = |preset| {
            let values = self.settings.values(size).into_iter().zip(Settings::new(preset).values(size));
            values
                .filter(|(own, usual)| own != usual)
                .map(|((name, value), _)| format!("{name}={value}"))
                .collect()
        };
        let usual = if self.judges.is_some() { Preset::Strong } else { Preset::Playouts };
        let nearest =
            [usual, Preset::Paper].map(|it| (it, changes(it))).into_iter().min_by_key(|it| Vec::len(&it.1));
        parts.extend(
            nearest.into_iter().flat_map(|(preset, set)| [format!("preset {preset}")].into_iter().chain(set)),
        );
        format!("{}, {threads} threads, seed {seed}", parts.join(", "))
    }

    /// The weights files in use, each once.
    pub(crate) fn files(&self) -> Vec<&Layers> {
        each_once(self.in_use(|it| it.weights.as_ref(), &self.weights), Layers::checksums)
    }

    /// The judges files in use, each once.
    pub fn judges_files(&self) -> Vec<&Judges> {
        each_once(self.in_use(|it| it.judges.as_ref(), &self.judges).flatten(), Judges::checksum)
    }

    /// What each seated profile has of its `own`, or else the `common` one.
    fn in_use<'a, T>(
        &'a self,
        own: fn(&Profile) -> Option<&T>,
        common: &'a T,
    ) -> impl Iterator<Item = &'a T> {
        let seated = self.profiles.iter().take(self.members).map(move |it| own(it).unwrap_or(common));
        seated.chain((self.profiles.is_empty() || self.members == 0).then_some(common))
    }
}

fn each_once<'a, T, K: PartialEq>(files: impl Iterator<Item = &'a T>, checksum: fn(&T) -> K) -> Vec<&'a T> {
    let mut distinct = Vec::new();
    for file in files {
        if distinct.iter().all(|&known| checksum(known) != checksum(file)) {
            distinct.push(file);
        }
    }
    distinct
}
