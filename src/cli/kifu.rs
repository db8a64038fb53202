//! `sodan kifu`: shogi records in one notation, out in another.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use sodan_output::shown;
use sodan_shogi::{Kifu, Notation, Variant};

use super::{reading, wrong_usage};

#[derive(clap::Args)]
pub struct Args {
    /// Files of KIF, CSA or USI positions, or folders of them, such as a match's
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The notation to write
    #[arg(long, value_name = "usi|kif|csa", default_value = "usi")]
    to: Notation,
    /// A folder in which each game gets a file [default: all are printed]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let read = args.paths.iter().map(|path| Kifu::read(path, Variant::Shogi));
    let games = read.collect::<Result<Vec<_>, _>>()?.concat();
    for game in games.iter().filter(|it| it.had_variations) {
        reading::log(format!("warning: {}: its variations are left out", shown(&game.path)));
    }
    let written =
        games.iter().map(|it| it.write(args.to).map_err(|why| anyhow!("{}: {why}", shown(&it.path))));
    let texts = written.collect::<Result<Vec<_>, _>>()?;
    match (&args.output, args.to) {
        (Some(folder), _) => save(&games, &texts, folder, args.to),
        (None, Notation::Kif) if games.len() > 1 => Err(wrong_usage(format!(
            "a KIF file holds one game: name a folder for these {} with -o",
            games.len()
        ))),
        (None, to) => {
            Ok(io::stdout().write_all(texts.join(if to == Notation::Csa { "/\n" } else { "" }).as_bytes())?)
        }
    }
}

/// Each game is named after its file, with a number from the second of that name on. Nothing is written over.
fn save(games: &[Kifu], texts: &[String], folder: &Path, notation: Notation) -> anyhow::Result<()> {
    let (mut counts, mut files) = (HashMap::new(), HashMap::new());
    for (game, text) in games.iter().zip(texts) {
        let stem = game.path.file_stem().unwrap_or_default().to_string_lossy();
        let path = loop {
            let count = counts.entry(stem.clone()).and_modify(|it| *it += 1).or_insert(1_usize);
            let suffix = if *count == 1 { String::new() } else { format!("-{count}") };
            let path = folder.join(format!("{stem}{suffix}.{}", notation.ending()));
            if !files.contains_key(&path) {
                break path;
            }
        };
        let is_other = std::fs::read(&path).is_ok_and(|old| old != text.as_bytes());
        ensure!(!is_other, "{} exists, and holds something else", shown(&path));
        files.insert(path, text);
    }
    std::fs::create_dir_all(folder).with_context(|| shown(folder))?;
    files.iter().try_for_each(|(path, text)| {
        sodan_output::replace(path, text.as_bytes()).with_context(|| shown(path))
    })
}
