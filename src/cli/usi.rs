//! `sodan usi`: a shogi council on standard input and output.

use std::io;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;
use sodan_shogi::{Members, Profile, Style, Variant};
use sodan_usi::Options;

use super::config::{self, Assignment, Weight, Within, assignments, parsed};
use super::{council, wrong_usage};
use crate::shipped;

/// Shogi programs cannot pass arguments, so this file beside the binary stands in for them.
const BESIDE: &str = "sodan-usi.toml";

#[derive(clap::Args, Clone, Default, Deserialize)]
#[group(id = "usi")]
#[serde(default)]
pub struct Args {
    /// A TOML file with any of these options, and [[member]] tables; the command line overrides it [default
    /// without --seat: sodan-usi.toml beside the program]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The deviation of the noise on the built-in members' evaluation [default: 25, or 0 for one member and for
    /// two-hirn]
    #[arg(long, value_name = "CENTIPAWNS")]
    #[serde(deserialize_with = "parsed")]
    noise: Option<Within<0, 5000>>,
    /// How they deal out depth [default: probability]
    #[arg(long, value_name = "full-width|probability|narrow")]
    #[serde(deserialize_with = "parsed")]
    search: Option<Style>,
    /// Their evaluation and models, from `sodan train-shogi` [default: the embedded ones]
    #[arg(long, value_name = "FILE")]
    knowledge: Option<PathBuf>,
    /// What `startpos` means; minishogi is 5x5 [default: shogi]
    #[arg(long, value_name = "shogi|minishogi")]
    #[serde(deserialize_with = "parsed")]
    variant: Option<Variant>,
    /// Nodes for each member on each move
    #[arg(long, value_name = "N")]
    #[serde(deserialize_with = "parsed")]
    nodes: Option<NonZeroU64>,
    #[command(flatten)]
    #[serde(skip)]
    council: council::Args,
    #[arg(skip)]
    member: Vec<Member>,
}

/// A `[[member]]` table.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Member {
    name: Option<String>,
    knowledge: Option<PathBuf>,
    #[serde(deserialize_with = "parsed")]
    noise: Option<Within<0, 5000>>,
    #[serde(deserialize_with = "parsed")]
    search: Option<Style>,
    #[serde(deserialize_with = "assignments")]
    set: Vec<Assignment>,
    #[serde(deserialize_with = "parsed")]
    seed: Option<u64>,
    #[serde(deserialize_with = "parsed")]
    weight: Option<Weight>,
}

impl Args {
    /// `named` is the file of the USI option, which replaces any other.
    fn options(mut self, named: Option<&Path>) -> anyhow::Result<Options> {
        let shapes_members = self.shapes_members();
        let beside = std::env::current_exe().ok().map(|program| program.with_file_name(BESIDE));
        let beside = beside.filter(|path| self.council.seats().is_empty() && path.exists());
        let config = named.map(Path::to_owned).or(self.config.take()).or(beside);
        if let Some(path) = &config {
            self = self.over(config::read(path)?, path.parent().unwrap_or(Path::new("")));
        }
        let files = self.member.iter().flat_map(|member| &member.knowledge).chain(&self.knowledge);
        self.council.direct_log(files.chain(&config))?;
        let mut council = sodan_consult::Options::default();
        self.council.apply(&mut council);
        council.budget.work = self.nodes;
        let listed = (!self.member.is_empty()).then_some(self.member.len());
        let plain = [Member::default()];
        let profiles = listed.map_or(&plain[..], |_| &self.member).iter().map(|member| self.profile(member));
        let count = self.council.members.map(|it| it.0.into()).or(listed);
        if shapes_members && count.unwrap_or(0) == 0 && !self.council.seats().is_empty() {
            return Err(wrong_usage(
                "--noise, --search, --knowledge and --set are for built-in members; seat some with --members",
            ));
        }
        let members = Members::new(count, profiles.collect::<Result<_, _>>()?)?;
        let engine = sodan_shogi::Options {
            council,
            built_in: Some(Arc::new(members)),
            variant: self.variant.unwrap_or_default(),
            runners_up: 0,
        };
        Ok(Options { engine, seats: self.council.seats() })
    }

    fn shapes_members(&self) -> bool {
        self.noise.is_some()
            || self.search.is_some()
            || self.knowledge.is_some()
            || !self.council.set.is_empty()
    }

    fn profile(&self, member: &Member) -> anyhow::Result<Profile> {
        let mut profile =
            Profile::new(shipped::shogi(member.knowledge.as_deref().or(self.knowledge.as_deref()))?);
        (profile.name, profile.seed) = (member.name.clone(), member.seed);
        profile.weight = member.weight.map_or(profile.weight, |it| it.0);
        profile.settings.style = member.search.or(self.search).unwrap_or_default();
        profile.settings.noise = member.noise.or(self.noise).map(|it| it.0);
        for Assignment(name, value) in self.council.set.iter().chain(&member.set) {
            profile.settings.set(name, value).map_err(wrong_usage)?;
        }
        Ok(profile)
    }

    /// These options, and where they say nothing those of a file in `folder`.
    fn over(self, (file, council): (Self, council::Args), folder: &Path) -> Self {
        let beside = |path: Option<PathBuf>| path.map(|path| folder.join(path));
        Self {
            config: None,
            noise: self.noise.or(file.noise),
            search: self.search.or(file.search),
            knowledge: self.knowledge.or(beside(file.knowledge)),
            variant: self.variant.or(file.variant),
            nodes: self.nodes.or(file.nodes),
            council: self.council.over(council, folder),
            member: file
                .member
                .into_iter()
                .map(|it| Member { knowledge: beside(it.knowledge), ..it })
                .collect(),
        }
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    // A fault in the file beside the binary waits for `isready`: a USI option may yet name another file,
    // and a shogi program shows it then.
    let reads_none_beside =
        args.config.is_some() || !args.council.seats().is_empty() && args.shapes_members();
    if reads_none_beside || !args.council.set.is_empty() || args.knowledge.is_some() {
        args.clone().options(None)?;
    }
    let configure = |named: Option<&Path>| {
        let reason =
            |error: anyhow::Error| format!("{error:#}").trim().trim_start_matches("error: ").to_owned();
        args.clone().options(named).map_err(reason)
    };
    Ok(sodan_usi::serve(io::stdin(), io::stdout(), configure)?)
}
