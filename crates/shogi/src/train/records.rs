//! Game records in CSA, KIF or USI's notation.

use std::path::{Path, PathBuf};

use crate::{Game, Variant};
use rsshogi::records::{Record, parse_csa_games_bytes, parse_kif_bytes};
use sodan_output::{decode, files_under, one_line, shown};

/// Far more than a server's games of a day.
const MAX_MEBIBYTES: u16 = 64;
const ENDINGS: [&str; 5] = ["csa", "kif", "kifu", "usi", "sfen"];

/// A file or folder that gives no games.
#[derive(Debug, thiserror::Error)]
#[error("{}: {}", shown(path), one_line(reason))]
pub struct RecordError {
    path: PathBuf,
    reason: String,
}

/// The 9x9 games of a file, or of the files under a folder that end in `.csa`, `.kif`, `.kifu`, `.usi` or
/// `.sfen`, by name. A file with any other ending is read as USI: the arguments of `position`, a game a line.
///
/// # Errors
/// With the first file that is unreadable or has an illegal move, or if there is no game.
pub fn read_records(path: &Path) -> Result<Vec<Game>, RecordError> {
    let failure = |path: &Path, reason: String| RecordError { path: path.to_owned(), reason };
    let mut games = Vec::new();
    for file in files_under(path) {
        let file = file.map_err(|(path, cause)| failure(&path, cause.to_string()))?;
        if file == path || ENDINGS.contains(&ending(&file).as_str()) {
            games.extend(read_file(&file).map_err(|reason| failure(&file, reason))?);
        }
    }
    games.retain(|game| game.variant() == Variant::Shogi && !game.moves().is_empty());
    if games.is_empty() { Err(failure(path, "it has no game of 9x9 shogi".into())) } else { Ok(games) }
}

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn read_file(path: &Path) -> Result<Vec<Game>, String> {
    let bytes = sodan_output::read_within(path, MAX_MEBIBYTES).map_err(|it| it.to_string())?;
    match ending(path).as_str() {
        "csa" => parse_csa_games_bytes(&bytes).map_err(|it| it.to_string())?.iter().map(checked).collect(),
        "kif" | "kifu" => Ok(vec![checked(&parse_kif_bytes(&bytes).map_err(|it| it.to_string())?)?]),
        _ => {
            let text = decode(&bytes);
            let lines = text.split(['\n', '\r']).map(str::trim);
            let game = |(line, number): (&str, usize)| {
                let line = line.trim_start_matches("position ");
                let start = if line.starts_with("startpos") || line.starts_with("sfen") {
                    ""
                } else {
                    "startpos moves "
                };
                format!("{start}{line}").parse().map_err(|error| format!("game {number}: {error}"))
            };
            lines.filter(|line| !line.is_empty() && !line.starts_with('#')).zip(1..).map(game).collect()
        }
    }
}

/// The main line, as our own rules judge it.
fn checked(record: &Record) -> Result<Game, String> {
    let moves: String = record.main_moves().map(|entry| format!(" {}", entry.mv().to_usi())).collect();
    format!("sfen {} moves{moves}", record.init_position_sfen()).parse().map_err(|error| format!("{error}"))
}
