//! Stones that are put on the board or taken off between moves, and changes of turn, as records of lessons have them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::{Game, Occurrence, hash_of};
use crate::{ByColor, Color, Komi, Rules, Setup, SetupError, Vertex};

/// A change of the board that is no move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// The number of moves before it.
    pub after: usize,
    /// What stands on these points afterwards.
    pub changes: BTreeMap<Vertex, Option<Color>>,
    /// Whose turn it is afterwards.
    pub to_move: Color,
}

impl Game {
    /// Puts stones on points, or empties them, whatever stands there, and gives the turn `to_move`. It takes no
    /// prisoners, and lifts a ko.
    ///
    /// # Errors
    /// If the result is no position; the game is then unchanged.
    pub fn edit(
        &mut self,
        changes: impl IntoIterator<Item = (Vertex, Option<Color>)>,
        to_move: Color,
    ) -> Result<(), SetupError> {
        let (after, mut changes) = (self.moves.len(), BTreeMap::from_iter(changes));
        if let Some(&outside) = changes.keys().find(|&&it| !self.size().contains(it)) {
            return Err(SetupError::OffBoard(outside));
        }
        let stone = |vertex| changes.get(&vertex).copied().unwrap_or_else(|| self.stone(vertex));
        let stones = |color| self.size().vertices().filter(|&it| stone(it) == Some(color)).collect();
        self.board = Setup { stones: ByColor::from_fn(stones), to_move, ..self.as_it_stands() }.board()?;
        self.history[after] = Occurrence { hash: hash_of(&self.board), mover: !to_move };
        if let Some(mut earlier) = self.edits.pop_if(|it| it.after == after) {
            earlier.changes.append(&mut changes);
            changes = earlier.changes;
        }
        self.edits.push(Edit { after, changes, to_move });
        Ok(())
    }

    /// The edits so far.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The present stones and turn as the start of a game, with the same komi and rules.
    pub fn as_it_stands(&self) -> Setup {
        let stones = |color| self.size().vertices().filter(|&it| self.stone(it) == Some(color)).collect();
        let Setup { size, komi, rules, .. } = self.setup;
        Setup {
            size,
            komi,
            rules,
            stones: ByColor::from_fn(stones),
            to_move: self.to_move(),
            is_handicap: false,
        }
    }

    /// The game as moves alone, as far as that leads to the same stones.
    pub fn before_edits(&self) -> Cow<'_, Self> {
        if self.edits.is_empty() {
            return Cow::Borrowed(self);
        }
        let length =
            self.edits.iter().find(|it| !it.changes.is_empty()).map_or(self.moves.len(), |it| it.after);
        let mut game = Self::from_setup(self.setup.clone()).expect("the setup was checked");
        for &(color, played) in &self.moves[..length] {
            // A change of turn may have lifted a ko.
            if game.advance(color, played, Rules::TrompTaylor).is_err() {
                break;
            }
        }
        Cow::Owned(game)
    }

    /// The same position as a game without edits, for programs that know none. It starts at the last one,
    /// and the points that either side had been given by then are in its komi.
    pub fn since_edits(&self) -> Cow<'_, Self> {
        let Some(last) = self.edits.last() else { return Cow::Borrowed(self) };
        let mut then = self.clone();
        then.truncate(last.after);
        let mut game = Self::from_setup(then.as_it_stands()).expect("the stones stood so");
        game.repeat(&self.moves[last.after..], &[]);
        let prisoners = then.prisoners(Color::White) as f32 - then.prisoners(Color::Black) as f32;
        let owed =
            self.komi_and_compensation() + if self.rules().counts_territory() { prisoners } else { 0.0 };
        let komi = game.komi().points() + owed - game.komi_and_compensation();
        game.set_komi(Komi::new(komi).unwrap_or(self.komi()));
        Cow::Owned(game)
    }
}
