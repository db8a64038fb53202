//! What the evaluation sees in a position. Play and training share it.

use rsshogi::board::{KING_ATTACKS, Position};
use rsshogi::types::{Bitboard, Color, HandPiece, Piece, PieceType, Square};

use crate::board::{KINDS, attacks, kind, squares};
use crate::units::layout;

/// From a king: 0 to 8 files aside, and 8 ranks ahead to 8 behind.
const OFFSETS: usize = 9 * 17;
/// The pieces but pawns that a king's attacker holds: none, one, two, or more.
const RESERVES: usize = 4;
const MOST_SQUARES: usize = 20;

layout! {
    /// By the type of a piece on the board.
    MATERIAL: 16,
    /// By the type of a piece in hand.
    HAND: 8,
    /// By that type, and how many are held.
    HAND_COUNT: 8 * 19,
    /// By kind and square.
    SQUARE: KINDS * 81,
    /// By kind and offset from its own king.
    OWN_KING: KINDS * OFFSETS,
    /// By kind and offset from the enemy's king.
    ENEMY_KING: KINDS * OFFSETS,
    /// By a sliding piece's kind and the squares that it can go to.
    MOBILITY: KINDS * (MOST_SQUARES + 1),
    /// For each square beside a king: by reserve, attackers (0 to 2), defenders (the same), and a stander-by.
    SHELTER: RESERVES * 18,
    /// By reserve and the king's safe moves.
    FLIGHTS: RESERVES * 9,
    /// By reserve and the attacked squares beside the king that only he defends.
    BREACHES: RESERVES * 9,
    /// By the kind of an attacked piece, whether it is defended, and whether its side is to move.
    ATTACKED: KINDS * 4,
    /// By the kind of a pinned piece.
    PINNED: KINDS,
    TEMPO: 1,
}

/// The features of where a piece stands: on the board, and from each king.
#[inline]
pub(crate) fn placement(position: &Position, piece: Piece, square: Square) -> [usize; 3] {
    let (side, kind) = (piece.color(), kind(piece.piece_type()));
    let turned =
        |square: Square| if side == Color::Black { square.to_index() } else { 80 - square.to_index() };
    let at = turned(square);
    let from = |king: usize| kind * OFFSETS + (at / 9).abs_diff(king / 9) * 17 + 8 + at % 9 - king % 9;
    let [own, enemy] = [side, !side].map(|side| turned(position.king_square(side)));
    [SQUARE + kind * 81 + at, OWN_KING + from(own), ENEMY_KING + from(enemy)]
}

/// The squares that one side's pieces reach, the king's aside.
#[derive(Clone, Copy, Default)]
struct Reach {
    once: Bitboard,
    twice: Bitboard,
}

impl Reach {
    fn count(self, square: Square) -> usize {
        usize::from(self.once.test(square)) + usize::from(self.twice.test(square))
    }
}

/// Tells `note` of each feature, and how many more the side to move has of it than the other.
#[inline]
pub(crate) fn describe(position: &Position, mut note: impl FnMut(usize, i32)) {
    let mover = position.turn();
    let ours = pieces(position, mover, &mut note);
    let theirs = pieces(position, !mover, &mut |feature, count| note(feature, -count));
    safety(position, mover, ours, theirs, &mut |feature| note(feature, 1));
    safety(position, !mover, theirs, ours, &mut |feature| note(feature, -1));
    note(TEMPO, 1);
}

#[inline]
fn pieces(position: &Position, side: Color, note: &mut impl FnMut(usize, i32)) -> Reach {
    let (own, occupied, mut reach) = (position.pieces_by_color(side), position.pieces(), Reach::default());
    for square in squares(own) {
        let piece = position.piece_on(square);
        placement(position, piece, square).into_iter().for_each(|feature| note(feature, 1));
        if piece.piece_type() != PieceType::KING {
            note(MATERIAL + piece.piece_type().to_index(), 1);
            let targets = attacks(piece, square, occupied);
            reach = Reach { once: reach.once | targets, twice: reach.twice | reach.once & targets };
            if piece.is_long_range() {
                note(
                    MOBILITY
                        + kind(piece.piece_type()) * (MOST_SQUARES + 1)
                        + (targets & !own).count() as usize,
                    1,
                );
            }
        }
    }
    for held in HandPiece::iter() {
        let (piece, count) = (held.to_piece_type().to_index(), position.hand(side).count(held));
        note(HAND + piece, count as i32);
        note(HAND_COUNT + piece * 19 + count.min(18) as usize, 1);
    }
    reach
}

#[inline]
fn safety(position: &Position, side: Color, own: Reach, enemy: Reach, note: &mut impl FnMut(usize)) {
    let is_officer = |held: &HandPiece| held.to_piece_type() != PieceType::PAWN;
    let held: u32 = HandPiece::iter().filter(is_officer).map(|held| position.hand(!side).count(held)).sum();
    let (reserve, king) = ((held as usize).min(RESERVES - 1), position.king_square(side));
    let (pieces, ring) = (position.pieces_by_color(side), KING_ATTACKS[king]);
    for square in squares(ring) {
        note(
            SHELTER
                + reserve * 18
                + enemy.count(square) * 6
                + own.count(square) * 2
                + usize::from(pieces.test(square)),
        );
    }
    note(FLIGHTS + reserve * 9 + (ring & !pieces & !enemy.once).count() as usize);
    note(BREACHES + reserve * 9 + (ring & enemy.once & !own.once).count() as usize);
    let kind_on = |square| kind(position.piece_on(square).piece_type());
    for square in squares(pieces & enemy.once) {
        let is_defended = (own.once | ring).test(square);
        note(
            ATTACKED
                + kind_on(square) * 4
                + 2 * usize::from(is_defended)
                + usize::from(side == position.turn()),
        );
    }
    squares(pieces & position.blockers_for_king(side)).for_each(|square| note(PINNED + kind_on(square)));
}
