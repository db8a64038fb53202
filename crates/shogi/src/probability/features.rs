//! What the probability models see in a move. Play and training share it.

use rsshogi::board::Position;
use rsshogi::types::{Move32, PieceType, Square};

use crate::board::{KINDS, attacks, exchange, kind, mover, recaptures, squares, victim, worth};
use crate::evaluation::Evaluation;
use crate::history::Hints;
use crate::units::layout;

const EXCHANGES: [i32; 6] = [-900, -300, 0, 1, 300, 900];
const PLACEMENTS: [i32; 6] = [-60, -25, -8, 8, 25, 60];
const HISTORIES: [i32; 8] = [-4000, -1000, -200, 0, 1, 200, 1000, 4000];

layout! {
    /// By the mover's kind, and whether it is dropped.
    PIECE: KINDS * 2,
    /// By the material gain after the exchange on its square, and whether it is a drop.
    GAIN: (EXCHANGES.len() + 1) * 2,
    /// By the victim's kind.
    CAPTURE: KINDS,
    /// Of the piece that has just moved, and whether that one captured.
    LAST_MOVER: 2,
    /// By the mover's kind.
    PROMOTION: KINDS,
    /// A safe move of an attacked piece, by its kind.
    ESCAPE: KINDS,
    /// By the kind of the best piece that it attacks, and whether it is safe.
    ATTACK: KINDS * 2,
    /// By whether it is a drop, and whether it is safe.
    CHECK: 4,
    /// An answer to check: by the king, a capture, a move between, or a drop between.
    DEFENCE: 4,
    /// It lands one or two squares from its own king or the enemy's, as a move or a drop.
    NEAR_KING: 8,
    /// It leaves the two squares around its own king.
    DESERTION: 1,
    /// By the change in the square's and the king-relative weights, and whether it is a drop.
    PLACEMENT: (PLACEMENTS.len() + 1) * 2,
    /// The first killer or the second. From here on, features come from the search.
    KILLER: 2,
    /// By the history of a move that captures nothing.
    HISTORY: HISTORIES.len() + 1,
}

fn step(limits: &[i32], value: i32) -> usize {
    limits.iter().filter(|&&limit| value >= limit).count()
}

/// Tells `note` of each feature of a legal move, in ascending order.
#[inline]
pub(crate) fn describe(
    position: &Position,
    mv: Move32,
    evaluation: &Evaluation,
    hints: Option<&Hints<'_>>,
    mut note: impl FnMut(usize),
) {
    let (us, to, piece, victim) = (position.turn(), mv.to_sq(), mv.piece_after_move(), victim(position, mv));
    let from = (!mv.is_drop()).then(|| mv.from_sq());
    let (own_kind, drop, balance) = (kind(mover(mv)), usize::from(mv.is_drop()), exchange(position, mv).0);
    let (is_safe, captures) = (balance >= 0, victim != PieceType::NONE);
    note(PIECE + 2 * own_kind + drop);
    note(GAIN + 2 * step(&EXCHANGES, balance) + drop);
    if captures {
        note(CAPTURE + kind(victim));
        if position.last_move().is_normal() && position.last_move().to_sq() == to {
            note(LAST_MOVER + usize::from(recaptures(position, mv)));
        }
    }
    if mv.is_promotion() {
        note(PROMOTION + own_kind);
    }
    if is_safe && from.is_some_and(|from| position.is_attacked_by(from, !us)) {
        note(ESCAPE + own_kind);
    }
    let targets = attacks(piece, to, position.pieces()) & position.pieces_by_color(!us);
    let targets = squares(targets).map(|square| position.piece_on(square).piece_type());
    if let Some(target) = targets.filter(|&it| it != PieceType::KING).max_by_key(|&it| worth(it)) {
        note(ATTACK + 2 * kind(target) + usize::from(is_safe));
    }
    if position.gives_check_move32(mv) {
        note(CHECK + 2 * drop + usize::from(is_safe));
    }
    let is_king = mover(mv) == PieceType::KING;
    if position.is_in_check() {
        note(
            DEFENCE
                + if is_king {
                    0
                } else if captures {
                    1
                } else {
                    2 + drop
                },
        );
    }
    let distance = |square: Square, side| square.distance(position.king_square(side)) as usize;
    for (first, side) in [(NEAR_KING, us), (NEAR_KING + 4, !us)] {
        if let near @ 1..=2 = distance(to, side)
            && !is_king
        {
            note(first + 2 * (near - 1) + drop);
        }
    }
    if from.is_some_and(|from| distance(from, us) <= 2) && distance(to, us) > 2 {
        note(DESERTION);
    }
    let before = from.map_or(0, |from| evaluation.placement(position, position.piece_on(from), from).0);
    note(PLACEMENT + 2 * step(&PLACEMENTS, evaluation.placement(position, piece, to).0 - before) + drop);
    let Some(hints) = hints else { return };
    if let Some(place) = hints.killers.iter().position(|&it| it == Some(mv)) {
        note(KILLER + place);
    }
    if !captures {
        note(HISTORY + step(&HISTORIES, hints.history.of(mv)));
    }
}
