//! `sodan play`: the board in a browser.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Context;
use sodan_board::{Board, Records, Settings};
use sodan_output::shown;

use crate::cli::engine;

#[derive(clap::Args)]
#[command(mut_args = reword)]
pub struct Args {
    /// A record to open; the board works on a copy [default: the latest game]
    record: Option<PathBuf>,
    /// The port, on this machine only [default: a free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,
    /// Where the games are stored [default: sodan/games in the user's data folder]
    #[arg(long, value_name = "DIR")]
    games: Option<PathBuf>,
    #[command(flatten, next_help_heading = "The council")]
    engine: engine::Args,
}

/// The help of an engine's option, as it holds on the board.
fn reword(arg: clap::Arg) -> clap::Arg {
    match arg.get_id().as_str() {
        "level" => arg.help("The level that new games offer, from 1 for beginners to 10 [default: 10]"),
        "rules" => arg.help(
            "The rules that new games offer, and of records that name none [default: chinese, or inferred]",
        ),
        _ => engine::unless_idle(arg, &[]),
    }
}

pub fn run(mut args: Args) -> anyhow::Result<()> {
    let options = args.engine.options()?;
    let read = |path| {
        let mut records = Records::default();
        sodan_records::scan(&[path], |entry| records.add(entry)).map(|()| records)
    };
    let records = args.record.map(read).transpose()?;
    let folder = args.games.or_else(|| Some(dirs::data_dir()?.join("sodan").join("games")));
    let folder = folder.context("there is no home folder to keep the games in; name one with --games")?;
    let place = shown(&folder);
    let board = Board::open(
        options,
        Settings { folder, port: args.port.unwrap_or(0), rules: args.engine.rules, records },
    )?;
    writeln!(io::stdout(), "{}", board.address())?;
    if !args.no_open && open::that_detached(board.invitation()).is_err() {
        log::warn!("no browser could be started; open the address yourself");
    }
    log::info!(
        "games are stored in {place}; Ctrl-C ends the board, and the same command comes back to the game"
    );
    Ok(board.serve()?)
}
