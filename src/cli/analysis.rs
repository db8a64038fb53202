//! `sodan analysis`: KataGo's JSON analysis protocol.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use sodan_engine::Engine;
use sodan_output::shown;
use sodan_serve::json::Settings;

use crate::cli::{engine, wrong_usage};

/// KataGo's options, which have one dash, and what they are called here.
const KATAGOS: [(&str, &str); 6] = [
    ("-config", "--katago-config"),
    ("-override-config", "--override-config"),
    ("-quit-without-waiting", "--quit-without-waiting"),
    ("-model", "--model"),
    ("-human-model", "--model"),
    ("-analysis-threads", "--analysis-threads"),
];
const MAX_MEBIBYTES: u16 = 1;

#[derive(clap::Args)]
#[command(mut_args = reword)]
pub struct Args {
    /// Or -config. One of KataGo's files, of which reportAnalysisWinratesAs, maxVisits, maxPlayouts,
    /// maxTime and analysisPVLen count; repeatable
    #[arg(long, value_name = "FILE")]
    katago_config: Vec<PathBuf>,
    /// Or -override-config. The same on the command line
    #[arg(long, value_name = "KEY=VALUE,...")]
    override_config: Vec<String>,
    /// Or -quit-without-waiting. End the open queries when the input ends
    #[arg(long)]
    quit_without_waiting: bool,
    /// Clients always pass one of KataGo's nets, and some its threads.
    #[arg(long, alias = "analysis-threads", hide = true)]
    model: Vec<OsString>,
    #[command(flatten, next_help_heading = "The council")]
    engine: engine::Args,
}

fn reword(arg: clap::Arg) -> clap::Arg {
    match arg.get_id().as_str() {
        "playouts" => arg.help("Playouts for each member in a query with no maxVisits [default: 500 in all]"),
        "move_time" => arg.help("The most wall-clock time for such a query"),
        "rules" => engine::unless_idle(arg, &["rules"]),
        _ => engine::unless_idle(arg, &engine::OF_PLAY),
    }
}

/// The program's arguments, with KataGo's options in our spelling if the command is this one.
pub fn respelt(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<_> = arguments.collect();
    if arguments.get(1).is_some_and(|command| command == "analysis") {
        for argument in &mut arguments {
            KATAGOS.iter().find(|it| *argument == it.0).into_iter().for_each(|it| *argument = it.1.into());
        }
    }
    arguments
}

pub fn run(mut args: Args) -> anyhow::Result<()> {
    let (mut options, mut settings) = (args.engine.options()?, Settings::default());
    options.council.minutes = None;
    for path in &args.katago_config {
        // Clients want a file to be named even where the user has none.
        match sodan_output::read_within(path, MAX_MEBIBYTES) {
            Ok(bytes) => {
                let read = settings.read(sodan_output::decode(&bytes).split(['\n', '\r']));
                read.map_err(|why| wrong_usage(format!("{}: {why}", shown(path))))?;
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound || path.is_dir() => {
                log::warn!("{} is not read, and sets nothing: {error}", shown(path))
            }
            Err(error) => anyhow::bail!("cannot read {}: {error}", shown(path)),
        }
    }
    settings.read(args.override_config.iter().flat_map(|it| it.split(','))).map_err(wrong_usage)?;
    let mut engine = Engine::new(options)?;
    if !args.model.is_empty() {
        log::info!("the council analyses with its own knowledge, and reads none of KataGo's nets");
    }
    Ok(sodan_serve::json::serve(&mut engine, settings, args.quit_without_waiting, io::stdin(), io::stdout())?)
}
