//! Moves as KIF records write them.

use rsshogi::types::Square;

use super::Game;

const FILES: [char; 9] = ['１', '２', '３', '４', '５', '６', '７', '８', '９'];
const RANKS: [char; 9] = ['一', '二', '三', '四', '五', '六', '七', '八', '九'];
/// In the order of `rsshogi`'s piece types.
const PIECES: [&str; 15] =
    ["", "歩", "香", "桂", "銀", "角", "飛", "金", "玉", "と", "成香", "成桂", "成銀", "馬", "龍"];

impl Game {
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
