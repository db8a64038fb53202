//! Weights as JSON, out and in.

use std::collections::HashMap;

use anyhow::{Context, ensure};
use serde::{Deserialize, Serialize};
use sodan_go::fast::SelfAtari;
use sodan_knowledge::{MemberWeights, Pattern, Provenance, Proximity, Reply, SELF_ATARIS, Tactic, Weights};
use sodan_train::Occurrences;

use crate::cli::JSON_VERSION;

#[derive(Serialize)]
pub struct Export<'a> {
    version: u32,
    checksum: String,
    members: usize,
    provenance: std::collections::BTreeMap<&'a str, &'a str>,
    proximities: Vec<ExportedFeature>,
    patterns: Vec<ExportedFeature>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tactics: Vec<ExportedFeature>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    replies: Vec<ExportedFeature>,
    #[serde(skip_serializing_if = "Option::is_none")]
    move_model: Option<ModelSize>,
}

#[derive(Serialize)]
pub struct ModelSize {
    pub features: usize,
    pub shapes: usize,
}

impl ModelSize {
    pub fn of(weights: &Weights) -> Option<Self> {
        let vocabulary = weights.members()[0].move_model()?.vocabulary();
        Some(Self { features: vocabulary.features(), shapes: vocabulary.shapes() })
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct ExportedFeature {
    pub name: String,
    /// One for each member.
    pub weights: Vec<f32>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    seen: Option<u64>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    played: Option<u64>,
}

impl<'a> Export<'a> {
    /// `counts` is empty, or has one for each pattern.
    pub fn new(weights: &'a Weights, counts: &[Occurrences]) -> Self {
        let feature = |name, weight: &dyn Fn(&MemberWeights) -> f32| ExportedFeature {
            name,
            weights: weights.members().iter().map(weight).collect(),
            ..ExportedFeature::default()
        };
        let proximity = |near: Proximity| feature(near.to_string(), &|member| member.proximity(near));
        let pattern = |pattern: Pattern| {
            let (seen, played) = counts.get(pattern.index()).map(|it| (it.seen, it.played)).unzip();
            ExportedFeature {
                seen,
                played,
                ..feature(pattern.to_string(), &|member| member.pattern(pattern))
            }
        };
        let reply = |reply: Reply| feature(reply.to_string(), &|member| member.replies().weight(reply));
        let move_model = ModelSize::of(weights);
        Self {
            version: JSON_VERSION,
            checksum: weights.checksum().to_string(),
            members: weights.members().len(),
            provenance: weights.provenance().notes().collect(),
            proximities: Proximity::ALL.map(proximity).into(),
            patterns: Pattern::all().map(pattern).collect(),
            tactics: tactical(weights),
            replies: Reply::all().filter(|_| move_model.is_some()).map(reply).collect(),
            move_model,
        }
    }
}

/// The tactics and then the self-ataris; none with the paper's features.
pub fn tactical(weights: &Weights) -> Vec<ExportedFeature> {
    let feature = |name, weight: &dyn Fn(&MemberWeights) -> Option<f32>| {
        Some(ExportedFeature {
            name,
            weights: weights.members().iter().map(weight).collect::<Option<_>>()?,
            ..ExportedFeature::default()
        })
    };
    let tactics = Tactic::ALL.map(|tactic| feature(tactic.to_string(), &|member| member.tactic(tactic)));
    let self_ataris = SELF_ATARIS.map(|kind| {
        let name = match kind {
            SelfAtari::Stone => "self_atari_stone",
            SelfAtari::DeadShape => "self_atari_dead_shape",
            SelfAtari::LiveShape => "self_atari_live_shape",
        };
        feature(name.into(), &|member| member.self_atari(kind))
    });
    tactics.into_iter().chain(self_ataris).flatten().collect()
}

/// What is read of an export. The rest is the shipped weights' in play.
#[derive(Deserialize)]
struct Import {
    version: u32,
    proximities: Vec<ExportedFeature>,
    patterns: Vec<ExportedFeature>,
}

/// The weights of the paper's features that an export holds.
pub fn import(text: &str) -> anyhow::Result<Weights> {
    let Import { version, proximities, patterns } = serde_json::from_str(text)?;
    ensure!(version == JSON_VERSION, "it has version {version}, not {JSON_VERSION}");
    let members = patterns.first().map_or(0, |it| it.weights.len());
    ensure!(
        (1..=Weights::MAX_MEMBERS).contains(&members),
        "it must have 1 to {} members",
        Weights::MAX_MEMBERS
    );
    let proximities = in_order(proximities, Proximity::ALL.iter().map(ToString::to_string), members)?;
    let patterns = in_order(patterns, Pattern::all().map(|it| it.to_string()), members)?;
    let member = |member: usize| {
        MemberWeights::from_fn(|it| patterns[it.index()][member], |it| proximities[it as usize][member])
    };
    let mut provenance = Provenance::default();
    provenance.note("source", "sodan patterns import");
    let weights = (0..members).map(member).collect::<Option<_>>().and_then(|it| Weights::new(it, provenance));
    weights.context("no weights file can hold it")
}

/// The weights of each of the `names`.
fn in_order(
    features: Vec<ExportedFeature>,
    names: impl Iterator<Item = String>,
    members: usize,
) -> anyhow::Result<Vec<Vec<f32>>> {
    let (mut known, range) = (HashMap::new(), MemberWeights::RANGE);
    for ExportedFeature { name, weights, .. } in features {
        ensure!(
            weights.len() == members,
            "{name:.40} has {} weights, and the first pattern {members}",
            weights.len()
        );
        ensure!(weights.iter().all(|it| range.contains(it)), "{name:.40} has a weight outside {range:?}");
        ensure!(known.insert(name.clone(), weights).is_none(), "{name:.40} comes twice");
    }
    let ordered: Vec<_> =
        names.map(|name| known.remove(&name).with_context(|| format!("{name} is missing"))).collect();
    match known.into_keys().min() {
        Some(name) => {
            anyhow::bail!("{:.40} is not a name that `patterns export` writes", sodan_output::one_line(name))
        }
        None => ordered.into_iter().collect(),
    }
}
