//! `sodan tournament`: several engines in, a folder of matches and their ratings out.

use std::io::{self, Write};
use std::path::PathBuf;

use sodan_arena::{Anchor, Engine, Experiment, Inquiry, Report};

use super::matches::{RunnerArgs, failure, progress};
use super::terms::Terms;
use super::wrong_usage;

#[derive(clap::Args)]
#[command(mut_args = reword)]
pub struct Args {
    /// An engine, whose command is as in a match; two or more
    #[arg(long, required = true, value_name = "NAME=COMMAND", value_parser = named)]
    engine: Vec<(String, String)>,
    /// The folder in which an engine runs; repeatable
    #[arg(long, value_name = "NAME=DIR", value_parser = named)]
    dir: Vec<(String, String)>,
    /// Play only the matches of this engine; repeatable [default: everybody plays everybody]
    #[arg(long, value_name = "NAME")]
    gauntlet: Vec<String>,
    /// The games of each two engines; raise it to extend them
    #[arg(long, value_name = "N")]
    games: u32,
    /// The folder for the matches; the same command resumes it, and one with more engines adds them
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The engine whose rating is fixed [default: the first by name, at 0]
    #[arg(long, value_name = "NAME[=ELO]")]
    anchor: Option<Anchor>,
    #[command(flatten)]
    runner: RunnerArgs,
    #[command(flatten)]
    terms: Terms,
}

fn reword(arg: clap::Arg) -> clap::Arg {
    super::engine::unless_idle(arg, &["first_option", "second_option"])
}

fn named(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, rest)| (name.trim().into(), rest.trim().into())).ok_or("it has no NAME=")
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut named = args.dir.iter().map(|it| it.0.as_str()).chain(args.anchor.as_ref().map(Anchor::name));
    if let Some(name) = named.find(|name| args.engine.iter().all(|it| it.0 != *name)) {
        return Err(wrong_usage(format!("no engine is named {name:?}")));
    }
    let engine = |(name, command): &(String, String)| {
        (
            name.clone(),
            Engine::new(command, args.dir.iter().rfind(|it| it.0 == *name).map(|it| it.1.clone().into())),
        )
    };
    let engines: Vec<_> = args.engine.iter().map(engine).collect();
    let terms = args.terms.between(engines[0].1.clone(), engines[0].1.clone()).map_err(failure)?;
    let tournament = Experiment::tournament(&engines, &args.gauntlet, &terms, args.games).map_err(failure)?;
    tournament.run(&args.runner.runner()?, None, &args.out, &progress()).map_err(failure)?;
    // In a shard the anchor may have no game yet.
    let (folders, inquiry) = ([args.out], Inquiry { anchor: args.anchor, ..Inquiry::default() });
    let report = Report::inquire(&folders, &inquiry).or_else(|_| Report::read(&folders))?;
    Ok(write!(io::stdout(), "{report}")?)
}
