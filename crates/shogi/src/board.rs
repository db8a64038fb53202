//! What the search asks of `rsshogi`'s position beyond the rules: kinds, attacks and exchanges.

use crate::{Game, Variant};
use rsshogi::board::attack_tables::{bishop_attacks, lance_attacks, rook_attacks};
use rsshogi::board::{
    self, GOLD_ATTACKS, KING_ATTACKS, KNIGHT_ATTACKS, PAWN_ATTACKS, Position, SILVER_ATTACKS,
};
use rsshogi::types::square::is_promotable_move;
use rsshogi::types::{Bitboard, EnteringKingRule, Move32, Piece, PieceType, Square};

use crate::units::Value;

/// The ways to move: pawn, lance, knight, silver, bishop, rook, gold, horse, dragon and king.
pub(crate) const KINDS: usize = 10;

pub(crate) fn kind(piece: PieceType) -> usize {
    [0, 0, 1, 2, 3, 4, 5, 6, 9, 6, 6, 6, 6, 7, 8, 6][piece.to_index() % 16]
}

/// A rough worth, for judging exchanges and for the evaluation to start learning from.
pub(crate) fn worth(piece: PieceType) -> Value {
    Value([100, 250, 300, 450, 650, 750, 520, 900, 1050, 5000][kind(piece)])
}

/// What a capture of it changes: one side loses the piece, and the other gains it in hand.
pub(crate) fn swing(piece: PieceType) -> Value {
    if piece == PieceType::NONE { Value(0) } else { worth(piece) + worth(piece.demote()) }
}

pub(crate) fn start() -> Position {
    position(&Game::new(Variant::Shogi)).expect("it has both kings")
}

/// The game's present position, with its history; that of 5x5 shogi stands [on 9x9](Game::on_9x9). There is none
/// for a mate problem.
pub(crate) fn position(game: &Game) -> Option<Position> {
    let wide = game.on_9x9().ok().filter(|_| !game.is_mate_problem())?;
    // `rsshogi` counts plies in 16 bits, so the record's own number could leave no room to search.
    let (fields, _) = wide.start().rsplit_once(' ').expect("an SFEN has four fields");
    let mut position = board::position_from_sfen(&format!("{fields} 1")).expect("the game checked it");
    position.set_entering_king_rule(EnteringKingRule::Point27Handicap);
    game.moves().iter().for_each(|mv| position.apply_move(mv.on_board(game.variant())));
    Some(position)
}

/// `rsshogi`'s own iterator is not inlined across crates.
#[inline]
pub(crate) fn squares(mut set: Bitboard) -> impl Iterator<Item = Square> {
    std::iter::from_fn(move || set.pop_lsb())
}

#[inline(always)]
pub(crate) fn attacks(piece: Piece, square: Square, occupied: Bitboard) -> Bitboard {
    let side = piece.color().to_index();
    match piece.piece_type() {
        PieceType::PAWN => PAWN_ATTACKS[square][side],
        PieceType::LANCE => lance_attacks(square, occupied, piece.color()),
        PieceType::KNIGHT => KNIGHT_ATTACKS[square][side],
        PieceType::SILVER => SILVER_ATTACKS[square][side],
        PieceType::BISHOP => bishop_attacks(square, occupied),
        PieceType::ROOK => rook_attacks(square, occupied),
        PieceType::HORSE => bishop_attacks(square, occupied) | KING_ATTACKS[square],
        PieceType::DRAGON => rook_attacks(square, occupied) | KING_ATTACKS[square],
        PieceType::KING => KING_ATTACKS[square],
        _ => GOLD_ATTACKS[square][side],
    }
}

pub(crate) fn victim(position: &Position, mv: Move32) -> PieceType {
    position.piece_on(mv.to_sq()).piece_type()
}

/// The piece as it was before the move.
pub(crate) fn mover(mv: Move32) -> PieceType {
    let after = mv.piece_after_move().piece_type();
    if mv.is_promotion() { after.demote() } else { after }
}

/// Whether it takes back on the square where the opponent has just captured.
pub(crate) fn recaptures(position: &Position, mv: Move32) -> bool {
    let last = position.last_move();
    last.is_normal() && last.to_sq() == mv.to_sq() && !position.captured_piece().is_empty()
}

/// A pawn, bishop or rook that declines to promote, which helps only to avoid a mate by a pawn's drop.
pub(crate) fn is_pointless(position: &Position, mv: Move32) -> bool {
    !mv.is_drop()
        && [PieceType::PAWN, PieceType::BISHOP, PieceType::ROOK].contains(&mv.piece_after_move().piece_type())
        && is_promotable_move(position.turn(), mv.from_sq(), mv.to_sq())
}

/// What the move wins at once, by capture and promotion.
pub(crate) fn gain(position: &Position, mv: Move32) -> Value {
    swing(victim(position, mv)) + worth(mv.piece_after_move().piece_type()) - worth(mover(mv))
}

/// What is left of that when both sides capture on its square for as long as it pays, cheapest piece
/// first. Pins and further promotions are overlooked.
pub(crate) fn exchange(position: &Position, mv: Move32) -> Value {
    let mut occupied = position.pieces();
    if !mv.is_drop() {
        occupied.clear(mv.from_sq());
    }
    let (mut side, mut exposed) = (!position.turn(), mv.piece_after_move().piece_type());
    let mut balances = arrayvec::ArrayVec::<_, 41>::new();
    let mut balance = gain(position, mv);
    loop {
        let attackers = position.attackers_to_color(side, mv.to_sq(), occupied) & occupied;
        let piece = |square| position.piece_on(square).piece_type();
        let Some(from) = squares(attackers).min_by_key(|&square| swing(piece(square))) else { break };
        balances.push(balance);
        (balance, exposed, side) = (swing(exposed) - balance, piece(from), !side);
        occupied.clear(from);
    }
    balances.into_iter().rev().fold(balance, |reply, own| own.min(-reply))
}
