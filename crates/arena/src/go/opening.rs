//! The moves with which both games of a pair begin.

use std::path::Path;

use sodan_go::{Game, Move, Size, Vertex};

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
    let text = String::from_utf8_lossy(&bytes);
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let openings: Vec<_> = if text.starts_with('(') {
        let opening = |record: Result<sodan_records::Record, _>| {
            let game = record.map_err(|error| Error::content(path, error))?.into_game();
            let mut plain = Game::new(size);
            replay(&mut plain, &notation(&game)).ok();
            let is_plain = game.size() == size && game.setup().stones == plain.setup().stones;
            let reason = format!("an opening must be moves in turn on the empty board of size {size}");
            (is_plain && game.moves() == plain.moves())
                .then(|| notation(&game))
                .ok_or_else(|| Error::content(path, reason))
        };
        sodan_records::read_bytes(&bytes).into_iter().map(opening).collect::<Result<_, _>>()?
    } else {
        let lines = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
        lines.filter(|line| !line.is_empty()).map(str::to_owned).collect()
    };
    if openings.is_empty() { Err(Error::content(path, "it holds no openings")) } else { Ok(openings) }
}
