//! Games as KIF records write them.

use rsshogi::types::Square;

use super::board::{MARGIN, shift, widen};
use super::{Game, Move, PositionError, Variant};

const FILES: [char; 9] = ['１', '２', '３', '４', '５', '６', '７', '８', '９'];
const RANKS: [char; 9] = ['一', '二', '三', '四', '五', '六', '七', '八', '九'];
/// In the order of `rsshogi`'s piece types.
const PIECES: [&str; 15] =
    ["", "歩", "香", "桂", "銀", "角", "飛", "金", "玉", "と", "成香", "成桂", "成銀", "馬", "龍"];

impl Game {
    /// The game as records hold it. Their readers know only 9x9, so 5x5 shogi stands on files 1 to 5 of ranks 3
    /// to 7, where each of its moves and promotions is one of shogi too.
    ///
    /// # Errors
    /// If a move is illegal there.
    pub fn on_9x9(&self) -> Result<Self, PositionError> {
        let (ranks, rest) = self.start().split_once(' ').ok_or(PositionError::Syntax)?;
        match widen(ranks).filter(|_| self.variant() == Variant::Minishogi) {
            Some(ranks) => self.shifted(format!("sfen {ranks} {rest}").parse()?, MARGIN),
            None => Ok(self.clone()),
        }
    }

    /// The game of 5x5 shogi, from its usual start, that this one stands for in a record.
    pub(crate) fn on_5x5(&self) -> Option<Self> {
        let small = Self::new(Variant::Minishogi);
        let is_inside = |mv: &Move| {
            let is_inside = |square: Square| square.rank().raw() >= MARGIN;
            is_inside(mv.0.to_sq()) && (mv.0.is_drop() || is_inside(mv.0.from_sq()))
        };
        (small.on_9x9().ok()?.first_board.key() == self.first_board.key()).then_some(())?;
        self.moves().iter().all(is_inside).then(|| self.shifted(small, -MARGIN).ok())?
    }

    fn shifted(&self, mut start: Self, ranks: i8) -> Result<Self, PositionError> {
        self.moves().iter().try_for_each(|mv| start.play(Move(shift(mv.0, ranks))))?;
        Ok(start)
    }

    /// Each move in the notation of KIF records, such as `７六歩(77)`.
    pub fn kif_moves(&self) -> Vec<String> {
        let place = |square: Square| (square.file().to_index(), square.rank().to_index());
        let (mut board, mut last) = (self.first_board.clone(), None);
        let written = self.moves().iter().map(|&mv| {
            let (file, rank) = place(mv.0.to_sq());
            let is_retake = last.replace((file, rank)) == Some((file, rank));
            let target = if is_retake { "同　".into() } else { format!("{}{}", FILES[file], RANKS[rank]) };
            let piece = PIECES[board.mover(mv).to_index()];
            board.play(mv);
            if mv.0.is_drop() {
                return format!("{target}{piece}打");
            }
            let ((file, rank), promotion) =
                (place(mv.0.from_sq()), if mv.0.is_promotion() { "成" } else { "" });
            format!("{target}{piece}{promotion}({}{})", file + 1, rank + 1)
        });
        written.collect()
    }
}
