//! The moves with which both games of a pair begin.

use std::path::Path;

use sodan_go::{Game, Move, Size, Vertex};
use sodan_records::{Record, Skipped};

use super::GoSettings;
use crate::seed::Seed;
use crate::{Error, files};

impl GoSettings {
    /// The position in which the engines take over.
    pub(super) fn opening(&self, seed: Seed, number: u32) -> Result<Game, Error> {
        let mut game = self.start()?;
        if self.openings.is_empty() {
            scatter(&mut game, self.opening_moves, seed.child(number.into()));
        } else {
            replay(&mut game, &self.openings[number as usize % self.openings.len()])?;
        }
        Ok(game)
    }
}

/// Plays random moves on the third line or above (the second, under 7x7) that touch no stone, for
/// as long as there are any.
fn scatter(game: &mut Game, moves: usize, seed: Seed) {
    let size = game.size();
    let margin = if size.lines() < 7 { 1 } else { 2 };
    let inner = margin..size.lines() - margin;
    for turn in 0..moves {
        let is_open = |&vertex: &Vertex| {
            inner.contains(&vertex.row())
                && inner.contains(&vertex.column())
                && size.neighbours(vertex).chain([vertex]).all(|near| game.stone(near).is_none())
        };
        let open: Vec<_> = size.vertices().filter(is_open).collect();
        if open.is_empty() {
            return;
        }
        let vertex = open[seed.child(turn as u64).below(open.len())];
        game.play(game.to_move(), Move::Play(vertex)).expect("a stone that touches none is legal");
    }
}

pub(super) fn replay(game: &mut Game, moves: &str) -> Result<(), Error> {
    for word in moves.split_whitespace() {
        let wrong = |reason: String| Error::settings(format!("the opening {moves:.200} fails: {reason}"));
        let played: Move = word.parse().map_err(|error| wrong(format!("{error}")))?;
        game.play(game.to_move(), played).map_err(|error| wrong(format!("at {played}, {error}")))?;
    }
    Ok(())
}

/// A game's moves, with spaces between.
pub(super) fn notation(game: &Game) -> String {
    game.moves().iter().map(|(_, played)| played.to_string()).collect::<Vec<_>>().join(" ")
}

pub(super) fn read(path: &Path, size: Size) -> Result<Vec<String>, Error> {
    let bytes = files::read(path)?;
    let mut openings = files::entries(&bytes);
    if openings.iter().any(|line| line.contains(['(', '['])) {
        let opening = |(index, record): (usize, Result<Record, Skipped>)| {
            let moves = record.map_err(|error| error.to_string()).and_then(|record| moves_of(&record, size));
            moves.map_err(|reason| Error::content(path, format!("game {}: {reason}", index + 1)))
        };
        openings = sodan_records::read_bytes(&bytes)
            .into_iter()
            .enumerate()
            .map(opening)
            .collect::<Result<_, _>>()?;
    }
    if openings.is_empty() { Err(Error::content(path, "it holds no openings")) } else { Ok(openings) }
}

fn moves_of(record: &Record, size: Size) -> Result<String, String> {
    // A damaged record is read as far as it goes, which would make it another opening.
    let is_harmless = |kind: &str| ["komi", "rules", "encoding"].iter().any(|topic| kind.contains(topic));
    if let Some(damage) = record.warnings().iter().find(|warning| !is_harmless(warning.kind())) {
        return Err(damage.to_string());
    }
    let (game, mut plain) = (record.game(), Game::new(size));
    replay(&mut plain, &notation(game)).ok();
    let is_plain = game.size() == size
        && game.setup().stones == plain.setup().stones
        && game.moves() == plain.moves()
        && game.edits().is_empty();
    let reason = || format!("an opening must be moves in turn on the empty board of size {size}");
    is_plain.then(|| notation(game)).ok_or_else(reason)
}
