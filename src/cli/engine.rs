//! `sodan gtp`, and the options of every command that seats a Go council.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::io;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};

use anyhow::Context;
use serde::Deserialize;
use sodan_consult::OutsideSeat;
use sodan_engine::{Engine, Level, Options, Profile};
use sodan_go::Rules;
use sodan_knowledge::Layers;
use sodan_search::{Preset, Settings};
use sodan_serve::{Client, Session};

use super::config::{self, Assignment, Weight, assignments, parsed};
use super::{NONE, SHIPPED, council, wrong_usage};
use crate::shipped;

#[derive(clap::Args, Default, Deserialize)]
#[group(id = "engine")]
#[serde(default, rename_all = "kebab-case")]
pub struct Args {
    /// A TOML file with any of these options, and [[member]] tables; the command line overrides it
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// strong: the best that we have measured. playouts: the same without judges. paper: ten separate
    /// plain UCT trees, 20000 playouts each, simple majority. Other options override it [default: strong]
    #[arg(long, value_name = "strong|playouts|paper")]
    #[serde(deserialize_with = "parsed")]
    preset: Option<Preset>,
    /// Strength, from 1 for beginners to 10; analysis and scoring are never weakened [default: 10]
    #[arg(long, value_name = "1..10")]
    #[serde(deserialize_with = "parsed")]
    level: Option<Level>,
    /// Playouts for each member on each move
    #[arg(long, value_name = "N")]
    #[serde(deserialize_with = "parsed")]
    playouts: Option<NonZeroU64>,
    /// Think on the opponent's time
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[serde(deserialize_with = "parsed")]
    ponder: Option<bool>,
    /// End games as people expect, with no idle moves [default: on, except for the paper preset]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[serde(deserialize_with = "parsed")]
    courtesy: Option<bool>,
    /// Show each vote on GoGui's board while it goes on
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[serde(deserialize_with = "parsed")]
    live_graphics: Option<bool>,
    /// Keep a record of each game that it plays over GTP in this folder, with the ballots as comments
    #[arg(long, value_name = "DIR")]
    sgf_dir: Option<PathBuf>,
    /// For Lizzie, take a name that starts with KataGo and keep the log off standard error. For gtp2ogs, tell
    /// each vote to the game's chat
    #[arg(long, value_name = "lizzie|gtp2ogs")]
    #[serde(deserialize_with = "parsed")]
    client: Option<Client>,
    /// A weights file, which replaces only what it holds of the preset's own; or none for flat weights
    #[arg(long, value_name = "FILE|none")]
    patterns: Option<PathBuf>,
    /// The members' judges: nets that judge positions beside the playouts [default: the preset's]
    #[arg(long, value_name = "FILE|shipped|none")]
    judges: Option<PathBuf>,
    /// chinese, japanese, aga, tromp-taylor or ing [default: chinese]
    #[arg(long, value_name = "RULES")]
    #[serde(deserialize_with = "parsed")]
    pub rules: Option<Rules>,
    #[command(flatten)]
    #[serde(skip)]
    pub council: council::Args,
    #[arg(skip)]
    member: Vec<Member>,
}

/// A `[[member]]` table.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Member {
    name: Option<String>,
    patterns: Option<PathBuf>,
    judges: Option<PathBuf>,
    #[serde(deserialize_with = "parsed")]
    slot: Option<NonZeroUsize>,
    #[serde(deserialize_with = "assignments")]
    set: Vec<Assignment>,
    #[serde(deserialize_with = "parsed")]
    seed: Option<u64>,
    #[serde(deserialize_with = "parsed")]
    weight: Option<Weight>,
}

impl Args {
    /// Takes in the configuration file, and gives the engine's options.
    pub fn options(&mut self) -> anyhow::Result<Options> {
        self.options_with(council::Args::seats)
    }

    /// The same for built-in members alone, though the file may be one for play with outside seats.
    pub fn options_without_seats(&mut self) -> anyhow::Result<Options> {
        self.options_with(|_| Vec::new())
    }

    fn options_with(&mut self, seats: fn(&council::Args) -> Vec<OutsideSeat>) -> anyhow::Result<Options> {
        let (typed, typed_level) = (self.council.clone(), self.level);
        if let Some(path) = self.config.clone() {
            *self = std::mem::take(self).over(config::read(&path)?, path.parent().unwrap_or(Path::new("")));
        }
        // Lizzie reads standard error as part of the protocol.
        self.council.quiet = self.council.quiet.or((self.client == Some(Client::Lizzie)).then_some(true));
        let files = self.member.iter().flat_map(|member| [&member.patterns, &member.judges]);
        self.council.direct_log(files.chain([&self.patterns, &self.judges, &self.config]).flatten())?;
        let (preset, mut loaded) = (self.preset.unwrap_or_default(), HashMap::new());
        let mut load = |file: Option<&PathBuf>| {
            once(&mut loaded, file.cloned(), || match file {
                Some(file) if file == Path::new(NONE) => Ok(Layers::flat()),
                file => Ok(shipped::layers(preset, file.map(|it| &**it))?),
            })
        };
        let mut options = Options::new(preset, load(self.patterns.as_ref())?);
        let mut known = HashMap::new();
        let mut judges = |file: &Path| once(&mut known, file.to_owned(), || super::judges::named(file));
        let usual = Path::new(if preset == Preset::Strong { SHIPPED } else { NONE });
        options.judges = judges(self.judges.as_deref().unwrap_or(usual))?;
        self.council.apply(&mut options.council);
        typed.check_for(options.council.vote.rule)?;
        if self.playouts.is_some() || options.council.budget.time.is_some() {
            options.council.budget.work = self.playouts;
        }
        for Assignment(name, value) in &self.council.set {
            options.settings.set(name, value).map_err(wrong_usage)?;
        }
        for member in &self.member {
            options.profiles.push(Profile {
                name: member.name.clone(),
                weights: member.patterns.as_ref().map(|file| load(Some(file))).transpose()?,
                judges: member.judges.as_deref().map(&mut judges).transpose()?,
                slot: member.slot.map(|slot| slot.get() - 1),
                set: member.set.iter().cloned().map(|Assignment(name, value)| (name, value)).collect(),
                seed: member.seed,
                weight: member.weight.map(|it| it.0),
            });
        }
        self.check_parameters(&options)?;
        options.seats = seats(&self.council);
        let has_lost_seats = options.seats.len() < self.council.seats().len();
        options.members = match self.council.members.filter(|it| it.0 > 0 || !has_lost_seats) {
            Some(count) => count.0.into(),
            None if self.member.is_empty() && options.seats.is_empty() => options.members,
            None => self.member.len(),
        };
        if options.members == 0 && options.seats.is_empty() {
            return Err(wrong_usage("--members 0 needs at least one --seat"));
        }
        if options.members == 0 && (typed_level.is_some() || !typed.set.is_empty()) {
            return Err(wrong_usage("--level and --set are for built-in members; seat some with --members"));
        }
        options.level = self.level.unwrap_or(options.level);
        options.ponder = self.ponder.unwrap_or(options.ponder);
        // Outside engines end games in their own way, and cannot be held to a list of moves.
        options.courtesy = self.courtesy.unwrap_or(options.courtesy && options.seats.is_empty());
        Ok(options)
    }

    /// Refuses a parameter of judges where there is none. One that judges leave idle is only told of, since stored
    /// configurations have such.
    fn check_parameters(&self, options: &Options) -> anyhow::Result<()> {
        let plain = [Profile::default()];
        let profiles = if options.profiles.is_empty() { &plain[..] } else { &options.profiles };
        let has_judge = |profile: &Profile| profile.judges.as_ref().unwrap_or(&options.judges).is_some();
        let common = self.council.set.iter().map(|it| (&it.0, profiles));
        let own = profiles.chunks(1).flat_map(|one| one[0].set.iter().map(move |it| (&it.0, one)));
        for (name, members) in common.chain(own) {
            if !members.iter().all(|it| Settings::is_idle(name, has_judge(it))) {
                continue;
            } else if !has_judge(&members[0]) {
                return Err(wrong_usage(format!("{name} is a parameter of members that have a judge")));
            }
            log::warn!("{name} counts only without judges, as under --preset playouts");
        }
        Ok(())
    }

    /// These options, and where they say nothing those of a file in `folder`.
    fn over(self, (file, council): (Self, council::Args), folder: &Path) -> Self {
        // Clients start an engine in any working directory.
        let beside =
            |path: Option<PathBuf>| path.map(|it| if it == Path::new(NONE) { it } else { folder.join(it) });
        let judges = |path: Option<PathBuf>| if path == Some(SHIPPED.into()) { path } else { beside(path) };
        Self {
            config: self.config,
            preset: self.preset.or(file.preset),
            level: self.level.or(file.level),
            playouts: self.playouts.or(file.playouts),
            ponder: self.ponder.or(file.ponder),
            courtesy: self.courtesy.or(file.courtesy),
            live_graphics: self.live_graphics.or(file.live_graphics),
            sgf_dir: self.sgf_dir.or(file.sgf_dir.map(|it| folder.join(it))),
            client: self.client.or(file.client),
            patterns: self.patterns.or(beside(file.patterns)),
            judges: self.judges.or(judges(file.judges)),
            rules: self.rules.or(file.rules),
            council: self.council.over(council, folder),
            member: file
                .member
                .into_iter()
                .map(|it| Member { patterns: beside(it.patterns), judges: judges(it.judges), ..it })
                .collect(),
        }
    }
}

/// Hides and refuses an option, if it is one that only a game over GTP uses, or is among the `idle` ones. A
/// configuration file may still have it.
pub fn unless_idle(arg: clap::Arg, idle: &[&str]) -> clap::Arg {
    let is_idle = ["sgf_dir", "client", "live_graphics"].iter().chain(idle).any(|&id| arg.get_id() == id);
    let refusal = |_: &str| Err::<String, _>("this command has no use for this option");
    if is_idle { arg.hide(true).value_parser(refusal) } else { arg }
}

/// The options that bear only on moves that are played.
pub const OF_PLAY: [&str; 6] = ["level", "resign", "lag", "ponder", "courtesy", "minutes"];

/// Members that name one file share one copy of it.
fn once<K: Eq + Hash, T: Clone>(
    loaded: &mut HashMap<K, T>,
    file: K,
    load: impl FnOnce() -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    Ok(match loaded.entry(file) {
        Entry::Occupied(known) => known.get().clone(),
        Entry::Vacant(new) => new.insert(load()?).clone(),
    })
}

pub fn run(mut args: Args) -> anyhow::Result<()> {
    let mut session = Session::new(Engine::new(args.options()?)?);
    session.live_graphics = args.live_graphics.unwrap_or(false);
    session.client = args.client;
    args.council.log_file.iter().for_each(|_| session.log_results());
    if let Some(folder) = &args.sgf_dir {
        session
            .keep_records_in(folder)
            .with_context(|| format!("cannot keep records in {}", folder.display()))?;
    }
    args.rules.into_iter().for_each(|rules| session.set_rules(rules));
    Ok(sodan_gtp::serve(&mut session, io::stdin(), io::stdout())?)
}
