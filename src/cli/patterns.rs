//! `sodan patterns`: what a weights file holds, and how well it predicts moves.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use serde::Serialize;
use serde_json::json;
use sodan_go::fast::SelfAtari;
use sodan_knowledge::{MemberWeights, Pattern, Proximity, Reply, SELF_ATARIS, Tactic, Weights};
use sodan_output::aligned;
use sodan_train::{Accuracy, Corpus, Evaluation, Intake, Rating, Workspace};

use crate::cli::reading::read;
use crate::cli::{JSON_VERSION, filter, provenance};
use crate::shipped;

/// How many patterns `show` draws in a row.
const DRAWN: usize = 8;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Say how the weights were made, and draw the strongest, weakest and most disputed patterns
    Show {
        /// A weights file [default: the embedded weights]
        file: Option<PathBuf>,
    },
    /// Measure how well the weights predict the moves of game records
    Eval {
        /// A weights file [default: the embedded weights]
        #[arg(long, value_name = "FILE")]
        patterns: Option<PathBuf>,
        /// SGF files, folders and archives
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        filter: filter::Args,
    },
    /// Print the playouts' weights, as JSON
    Export {
        /// A weights file [default: the embedded weights]
        file: Option<PathBuf>,
    },
}

/// Runs one of the subcommands.
pub fn run(args: Args) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout());
    match args.action {
        Action::Show { file } => show(&mut out, &load(file)?)?,
        Action::Export { file } => writeln!(out, "{}", serde_json::to_string(&Export::new(&load(file)?))?)?,
        Action::Eval { patterns, paths, json, filter } => {
            let mut intake = Intake::default();
            (intake.filter, intake.keeps_duplicates) = (filter.filter()?, true);
            let weights = load(patterns)?;
            let games = read(&paths, &intake, &Workspace::default(), "evaluation")?;
            let evaluation = Evaluation::new(weights.members(), &games)?;
            if json {
                writeln!(out, "{}", evaluation_json(&evaluation, &games, &weights))?;
            } else {
                write_evaluation(&mut out, &evaluation, &games)?;
            }
        }
    }
    Ok(out.flush()?)
}

fn load(file: Option<PathBuf>) -> anyhow::Result<Weights> {
    Ok(match file {
        Some(file) => Weights::load(&file)?,
        None => shipped::weights(sodan_search::Preset::Strong),
    })
}

fn show(out: &mut impl Write, weights: &Weights) -> io::Result<()> {
    write_provenance(out, weights)?;
    if let Some(ModelSize { features, shapes }) = ModelSize::of(weights) {
        writeln!(out, "move model: {features} features, {shapes} shapes")?;
    }
    let mut lines = vec![line("member", Proximity::ALL)];
    for (number, member) in (1..).zip(weights.members()) {
        lines.push(line(
            number,
            Proximity::ALL.map(|proximity| format!("{:.2}", member.proximity(proximity))),
        ));
    }
    write!(out, "\nweights by proximity to the last move\n{}", aligned(&lines, 0))?;
    let factor =
        |it: ExportedFeature| vec![it.name, format!("{:.3}", geometric_mean(it.weights.into_iter()))];
    let factors: Vec<_> = tactical(weights).into_iter().map(factor).collect();
    if !factors.is_empty() {
        writeln!(
            out,
            "\nfactors of tactics, by the members' geometric mean; playouts use all but the self-ataris'"
        )?;
        write!(out, "{}", aligned(&factors, 1))?;
    }

    for (kind, drawn) in Rating::extremes(weights, DRAWN) {
        writeln!(
            out,
            "\nthe {kind} of {} patterns: the members' mean Elo, and its deviation",
            Pattern::COUNT
        )?;
        let across = |cell: &dyn Fn(&Rating) -> String| drawn.iter().map(cell).collect::<Vec<_>>();
        let spaced = |row: &str| row.chars().flat_map(|symbol| [' ', symbol]).collect::<String>();
        let mut lines = Vec::from([0, 1, 2].map(|row| across(&|it| spaced(&it.pattern.rows()[row]))));
        lines
            .extend([across(&|it| format!("{:+.0}", it.elo)), across(&|it| format!("±{:.0}", it.deviation))]);
        write!(out, "{}", aligned(&lines, 0))?;
    }
    writeln!(out, "\n* the move, X the mover's stone, O the opponent's, x and o in atari, # off the board")
}

fn geometric_mean(weights: impl ExactSizeIterator<Item = f32>) -> f32 {
    let count = weights.len() as f32;
    (weights.map(f32::ln).sum::<f32>() / count).exp()
}

/// The tactics and then the self-ataris; none with the paper's features.
fn tactical(weights: &Weights) -> Vec<ExportedFeature> {
    let feature = |name, weight: &dyn Fn(&MemberWeights) -> Option<f32>| {
        Some(ExportedFeature { name, weights: weights.members().iter().map(weight).collect::<Option<_>>()? })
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

fn line(name: impl ToString, cells: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    [name.to_string()].into_iter().chain(cells.into_iter().map(|cell| cell.to_string())).collect()
}

pub(crate) fn write_provenance(out: &mut impl Write, weights: &Weights) -> io::Result<()> {
    provenance::write(out, weights.checksum(), weights.members().len(), weights.provenance())
}

pub(crate) fn write_evaluation(out: &mut impl Write, figures: &Evaluation, games: &Corpus) -> io::Result<()> {
    writeln!(out, "games: {}\npositions: {}", games.games(), figures.positions)?;
    let row = |name: String, it: &Accuracy| {
        vec![name, format!("{:.2}%", 100.0 * it.top1), format!("{:.4}", it.log_likelihood)]
    };
    let mut lines = vec![line("member", ["top-1", "log-likelihood"])];
    lines.extend((1_usize..).zip(&figures.members).map(|(number, it)| row(number.to_string(), it)));
    lines.push(row("mixture".into(), &figures.mixture));
    write!(out, "{}", aligned(&lines, 0))?;
    let percent = 100.0 * figures.disagreement;
    writeln!(out, "disagreement: {percent:.2}% of the pairs of members differ in their first choice")
}

fn evaluation_json(figures: &Evaluation, games: &Corpus, weights: &Weights) -> serde_json::Value {
    let member = |member: &Accuracy| json!({ "top1": member.top1, "log_likelihood": member.log_likelihood });
    json!({
        "version": JSON_VERSION,
        "checksum": weights.checksum().to_string(),
        "games": games.games(),
        "skipped": games.counts().skipped,
        "positions": figures.positions,
        "top1": figures.mixture.top1,
        "log_likelihood": figures.mixture.log_likelihood,
        "disagreement": figures.disagreement,
        "members": figures.members.iter().map(member).collect::<Vec<_>>(),
    })
}

#[derive(Serialize)]
struct Export<'a> {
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
struct ModelSize {
    features: usize,
    shapes: usize,
}

impl ModelSize {
    fn of(weights: &Weights) -> Option<Self> {
        let vocabulary = weights.members()[0].move_model()?.vocabulary();
        Some(Self { features: vocabulary.features(), shapes: vocabulary.shapes() })
    }
}

#[derive(Serialize)]
struct ExportedFeature {
    name: String,
    /// One for each member.
    weights: Vec<f32>,
}

impl<'a> Export<'a> {
    fn new(weights: &'a Weights) -> Self {
        let feature = |name, weight: &dyn Fn(&MemberWeights) -> f32| ExportedFeature {
            name,
            weights: weights.members().iter().map(weight).collect(),
        };
        let proximity = |near: Proximity| feature(near.to_string(), &|member| member.proximity(near));
        let pattern = |pattern: Pattern| feature(pattern.to_string(), &|member| member.pattern(pattern));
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
