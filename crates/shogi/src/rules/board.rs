//! One position of either variant, on `rsshogi`'s board.
//!
//! That crate knows only 9x9, so 5x5 shogi is played on files 1 to 5 of ranks c to g. There each
//! side's promotion zone is just its last rank, and no line between two squares leaves the area.
//! What remains is to keep moves inside it, and pawns off the last rank and from mating by a drop.

use rsshogi::board::position::ValidationError;
use rsshogi::board::{MoveList, Position};
use rsshogi::movegen::generate_legal_all;
use rsshogi::types::{self, HandPiece, Piece, PieceType, Square};

use super::{Color, Move, Variant};

/// The empty ranks above a 5x5 board.
pub(super) const MARGIN: i8 = 2;
/// The points of all pieces, for a declared win.
const FULL_SET: u32 = 54;

#[derive(Clone)]
pub(super) struct Board {
    pub variant: Variant,
    position: Position,
}

impl Board {
    /// From the first three fields of an SFEN. The number of ranks tells the variant.
    pub fn parse(ranks: &str, turn: &str, hands: &str) -> Result<Self, String> {
        rsshogi::board::init();
        let (variant, ranks) = match ranks.split('/').count() {
            9 => (Variant::Shogi, ranks.to_owned()),
            5 => (Variant::Minishogi, widen(ranks).ok_or("a rank does not have 5 squares")?),
            other => return Err(format!("it has {other} ranks, not 9 or 5")),
        };
        if !matches!(["K", "k"].map(|king| ranks.matches(king).count()), [1, 0 | 1] | [0, 1]) {
            return Err("each side needs one king, except that a mate problem may lack the attacker's".into());
        }
        let position = Position::from_sfen(&format!("{ranks} {turn} {hands} 1"));
        let position =
            position.map_err(|_| "its ranks, turn or hands are not well formed, or hold too many pieces")?;
        position.validate().map_err(|error| match error {
            ValidationError::DoublePawn(..) => "a side has two pawns on a file",
            ValidationError::InvalidPlacement(..) => "a piece stands where it could never move",
            _ => "it has more pieces of a kind than a set holds",
        })?;
        let king = position.king_square(!position.turn());
        if !king.is_none() && position.is_attacked_by(king, position.turn()) {
            return Err("the side that has just moved is in check".into());
        }
        let board = Self { variant, position };
        if variant == Variant::Minishogi {
            board.check_5x5()?;
        }
        Ok(board)
    }

    fn check_5x5(&self) -> Result<(), &'static str> {
        let pieces = || Square::iter().map(|square| (square, self.position.piece_on(square)));
        for held in HandPiece::iter() {
            let kind = held.to_piece_type();
            let placed =
                pieces().filter(|(_, piece)| !piece.is_empty() && piece.piece_type().demote() == kind);
            let hands =
                [types::Color::Black, types::Color::White].map(|side| self.position.hand(side).count(held));
            match placed.count() as u32 + hands[0] + hands[1] {
                1.. if [PieceType::LANCE, PieceType::KNIGHT].contains(&kind) => {
                    return Err("5x5 shogi has no lances or knights");
                }
                3.. => return Err("it has more pieces of a kind than a set holds"),
                _ => {}
            }
        }
        let is_stuck = |(square, piece): (Square, Piece)| {
            let last_rank = if piece.color() == types::Color::Black { 0 } else { 4 };
            piece.piece_type() == PieceType::PAWN && square.rank().raw() - MARGIN == last_rank
        };
        let has_stuck = pieces().filter(|(_, piece)| !piece.is_empty()).any(is_stuck);
        if has_stuck { Err("a piece stands where it could never move") } else { Ok(()) }
    }

    pub fn to_move(&self) -> Color {
        if self.position.turn() == types::Color::Black { Color::Black } else { Color::White }
    }

    /// A hash of the board, both hands and the turn.
    pub fn key(&self) -> rsshogi::board::zobrist::ZobristKey {
        self.position.key()
    }

    pub fn is_in_check(&self) -> bool {
        self.position.is_in_check()
    }

    /// The side that has no king, as the attacker of a mate problem has none.
    pub fn kingless(&self) -> Option<Color> {
        let sides = [(types::Color::Black, Color::Black), (types::Color::White, Color::White)];
        sides.into_iter().find(|it| self.position.king_square(it.0).is_none()).map(|it| it.1)
    }

    /// The kind of piece that a legal move takes up.
    pub fn mover(&self, mv: Move) -> PieceType {
        mover(&self.position, mv.on_board(self.variant))
    }

    pub fn legal_moves(&self) -> Vec<Move> {
        let mut moves = MoveList::new();
        generate_legal_all(&self.position, &mut moves);
        let allowed =
            moves.iter().filter(|&&mv| self.variant == Variant::Shogi || fits_5x5(&self.position, mv));
        allowed.map(|&mv| Move::from_board(mv, self.variant)).collect()
    }

    pub fn captures(&self, mv: Move) -> bool {
        !self.position.piece_on(mv.on_board(self.variant).to_sq()).is_empty()
    }

    /// The legal moves that give check.
    pub fn checks(&self) -> Vec<Move> {
        let mut moves = self.legal_moves();
        moves.retain(|mv| self.position.gives_check_move(mv.on_board(self.variant)));
        moves
    }

    /// Takes back the last move.
    pub fn undo(&mut self, mv: Move) {
        self.position.undo_move(mv.on_board(self.variant)).expect("it was the last move");
    }

    /// The move must be legal.
    pub fn play(&mut self, mv: Move) {
        self.position.apply_move(mv.on_board(self.variant));
    }

    /// The 27-point rule of the Computer Shogi Association. Pieces that a handicap took from the set count
    /// for White, who gives it. 5x5 shogi has no such rule.
    pub fn may_declare(&self) -> bool {
        let us = self.position.turn();
        let points = |kind: PieceType| match kind {
            PieceType::BISHOP | PieceType::ROOK => 5,
            _ => u32::from(kind != PieceType::KING),
        };
        let held = |side| {
            let hand = self.position.hand(side);
            HandPiece::iter().map(|kind| hand.count(kind) * points(kind.to_piece_type())).sum::<u32>()
        };
        let placed = Square::iter().map(|it| self.position.piece_on(it)).filter(|piece| !piece.is_empty());
        let in_play = placed.map(|it| points(it.piece_type().demote())).sum::<u32>() + held(us) + held(!us);
        let (zone, needed) = match self.to_move() {
            Color::Black => (0..3, FULL_SET / 2 + 1),
            Color::White => (6..9, in_play.saturating_sub(FULL_SET / 2)),
        };
        let (kings, others): (Vec<_>, Vec<_>) = Square::iter()
            .filter(|square| zone.contains(&square.rank().raw()))
            .map(|square| self.position.piece_on(square))
            .filter(|piece| !piece.is_empty() && piece.color() == us)
            .map(Piece::piece_type)
            .partition(|&kind| kind == PieceType::KING);
        let entered: u32 = others.iter().map(|kind| points(kind.demote())).sum();
        self.variant == Variant::Shogi
            && !kings.is_empty()
            && others.len() >= 10
            && held(us) + entered >= needed
            && !self.is_in_check()
    }
}

/// Whether a move that is legal on 9x9 is so in the 5x5 shogi that the position stands for.
pub(crate) fn fits_5x5(position: &Position, mv: types::Move) -> bool {
    let (file, rank) = (mv.to_sq().file().raw(), mv.to_sq().rank().raw() - MARGIN);
    if file >= 5 || !(0..5).contains(&rank) {
        return false;
    }
    if mover(position, mv) != PieceType::PAWN || mv.is_promotion() {
        return true;
    }
    let mates_by_drop = || {
        let (mut after, mut replies) = (position.clone(), MoveList::new());
        after.apply_move(mv);
        generate_legal_all(&after, &mut replies);
        // No drop can answer a pawn's check, so this goes only one level down.
        !replies.iter().any(|&reply| fits_5x5(&after, reply))
    };
    let last_rank = if position.turn() == types::Color::Black { 0 } else { 4 };
    rank != last_rank && !(mv.is_drop() && position.gives_check_move(mv) && mates_by_drop())
}

fn mover(position: &Position, mv: types::Move) -> PieceType {
    if mv.is_drop() {
        return mv.dropped_piece().unwrap_or(PieceType::NONE);
    }
    position.piece_on(mv.from_sq()).piece_type()
}

impl Move {
    /// As it is played on `rsshogi`'s board.
    pub(crate) fn on_board(self, variant: Variant) -> types::Move {
        shift(self.0, margin(variant))
    }

    pub(crate) fn from_board(mv: types::Move, variant: Variant) -> Self {
        Self(shift(mv, -margin(variant)))
    }
}

fn margin(variant: Variant) -> i8 {
    if variant == Variant::Shogi { 0 } else { MARGIN }
}

/// The same move, so many ranks further down.
pub(super) fn shift(mv: types::Move, ranks: i8) -> types::Move {
    let down = |square: Square| Square::new(square.raw() + ranks);
    match mv.dropped_piece().filter(|_| mv.is_drop()) {
        Some(kind) => types::Move::drop(kind, down(mv.to_sq())),
        None if mv.is_promotion() => types::Move::promotion(down(mv.from_sq()), down(mv.to_sq())),
        None => types::Move::normal(down(mv.from_sq()), down(mv.to_sq())),
    }
}

/// The ranks of a 5x5 SFEN as those of a 9x9 one.
pub(super) fn widen(ranks: &str) -> Option<String> {
    let rank = |rank: &str| {
        let width: u32 = rank.chars().filter(|&c| c != '+').map(|c| c.to_digit(10).unwrap_or(1)).sum();
        let gap = rank.chars().next()?.to_digit(10);
        (width == 5).then(|| format!("{}{}", 4 + gap.unwrap_or(0), &rank[usize::from(gap.is_some())..]))
    };
    Some(format!("9/9/{}/9/9", ranks.split('/').map(rank).collect::<Option<Vec<_>>>()?.join("/")))
}
