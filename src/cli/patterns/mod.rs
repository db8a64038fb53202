//! `sodan patterns`: what a weights file holds, and how well it predicts moves.

mod compare;
mod json;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::Context;
use serde_json::json;
use sodan_knowledge::{Pattern, Proximity, Weights};
use sodan_output::{Output, aligned, decode, read_within, shown};
use sodan_train::{Accuracy, Corpus, Evaluation, Intake, Mean, Occurrences, Rating, Workspace};

use self::json::{Export, ExportedFeature, ModelSize, tactical};
use crate::cli::reading::read;
use crate::cli::{JSON_VERSION, SHIPPED, filter, provenance};
use crate::shipped;

/// An export of 256 members takes a quarter of it.
const MAX_MEBIBYTES: u16 = 64;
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
        /// Add how often each pattern is seen and played in these records; repeatable
        #[arg(long, value_name = "PATH")]
        games: Vec<PathBuf>,
    },
    /// Make a weights file of the patterns and proximities in such JSON
    Import {
        /// As `export` prints it
        json: PathBuf,
        /// The weights file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
    /// Tell where two weights files differ, and which predicts better
    Compare {
        /// A weights file, or `shipped`
        first: PathBuf,
        /// Another
        second: PathBuf,
        /// Records on which to test the two; repeatable
        #[arg(long, value_name = "PATH")]
        games: Vec<PathBuf>,
    },
}

/// Runs one of the subcommands.
pub fn run(args: Args) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout());
    match args.action {
        Action::Show { file } => show(&mut out, &load(file)?)?,
        Action::Export { file, games } => {
            let (weights, games) = (load(file)?, corpus(&games)?);
            let counts = games.as_ref().map(Occurrences::count).transpose()?.unwrap_or_default();
            writeln!(out, "{}", serde_json::to_string(&Export::new(&weights, &counts))?)?;
        }
        Action::Import { json, output } => {
            let output = Output::claim(&output, Weights::FILE, [&json])?;
            let bytes = read_within(&json, MAX_MEBIBYTES).with_context(|| shown(&json))?;
            let weights = json::import(&decode(&bytes)).with_context(|| shown(&json))?;
            log::info!("{}", output.write(&weights.to_bytes())?);
        }
        Action::Compare { first, second, games } => {
            let [first, second] = [first, second].map(|it| load((it.as_os_str() != SHIPPED).then_some(it)));
            compare::write(&mut out, [&first?, &second?], corpus(&games)?.as_ref())?;
        }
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

/// Each different game of `paths`, if there are any.
fn corpus(paths: &[PathBuf]) -> anyhow::Result<Option<Corpus>> {
    (!paths.is_empty())
        .then(|| read(paths, &Intake::default(), &Workspace::default(), "evaluation"))
        .transpose()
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
    if let Some([top1, likelihood]) = figures.means().map(compare::cells) {
        writeln!(out, "the mixture, with intervals at 95%: top-1 {top1}, log-likelihood {likelihood}")?;
    }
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
        "top1_interval": figures.means().map(|it| Mean::interval(it[0])),
        "log_likelihood_interval": figures.means().map(|it| Mean::interval(it[1])),
        "disagreement": figures.disagreement,
        "members": figures.members.iter().map(member).collect::<Vec<_>>(),
    })
}
