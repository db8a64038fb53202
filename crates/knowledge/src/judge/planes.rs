//! What a judge is shown of a position, from the side of the player to move.

use arrayvec::ArrayVec;
use sodan_go::fast::{Board, Chain, Grid, Point};
use sodan_go::{Color, Rules, Size, Symmetry};
use sodan_net::Cell;

// Each side has these planes. The opponent's lie `SIDE` above the mover's.
const STONE: u32 = 1;
/// Four planes, for a chain with 1, 2, 3, and 4 or 5 liberties.
const LIBERTIES: u32 = 1 << 1;
/// A chain in atari that cannot run, or one with two liberties that a ladder would catch.
const LADDERED: u32 = 1 << 5;
/// An atari that starts a winning ladder.
const LADDER_ATTACK: u32 = 1 << 6;
const LEGAL: u32 = 1 << 7;
/// Three planes, for a move that leaves its chain 1, 2 or 3 liberties.
const LIBERTIES_AFTER: u32 = 1 << 8;
const CAPTURES: u32 = 1 << 11;
const SIDE: u32 = 12;

const ON_BOARD: u32 = 1 << 24;
const LAST_MOVE: u32 = 1 << 25;
const MOVE_BEFORE_LAST: u32 = 1 << 26;
const KO: u32 = 1 << 27;
const EYE: u32 = 1 << 28;
/// Two planes, for a chain of at least 3 stones and of at least 7.
const LONG_CHAIN: u32 = 1 << 29;
const COUNTS_TERRITORY: u32 = 1 << 31;

/// Fills one cell for each point, as the board looks under `symmetry`. A region is a chain, or empty
/// points that hang together.
pub fn describe<const S: usize>(board: &Board<S>, rules: Rules, symmetry: Symmetry, cells: &mut [Cell]) {
    let mover = board.to_move();
    let mut planes = Grid::<u32, S>::filled(ON_BOARD | when(rules.counts_territory(), COUNTS_TERRITORY));
    let mut regions = Grid::<Option<u16>, S>::filled(None);
    let mut next_region = 0..;
    for point in board.points() {
        if regions[point].is_none() {
            let region = next_region.next();
            match board.stone(point) {
                Some(color) => {
                    let shown = chain_planes(board, point, color, &mut planes);
                    for stone in board.stones(board.chain(point)) {
                        (planes[stone], regions[stone]) = (planes[stone] | shown, region);
                    }
                }
                None => flood(board, point, region, &mut regions),
            }
        }
        if board.code(point).is_empty() {
            planes[point] |= move_planes(board, point, mover) | move_planes(board, point, !mover);
        }
    }
    for (point, plane) in
        [(board.last_move(), LAST_MOVE), (board.move_before_last(), MOVE_BEFORE_LAST), (board.ko(mover), KO)]
    {
        point.into_iter().for_each(|point| planes[point] |= plane);
    }
    for point in board.points() {
        let cell = Cell { planes: planes[point], region: regions[point].unwrap_or_default() };
        cells[symmetry.place(point.vertex(), board.size())] = cell;
    }
}

/// Whether the player to move may play on the cell's point.
pub fn is_playable(cell: Cell) -> bool {
    cell.planes & LEGAL != 0
}

/// Those of a chain's stones. The ataris that catch it in a ladder are marked in `planes`.
fn chain_planes<const S: usize>(
    board: &Board<S>,
    stone: Point<S>,
    color: Color,
    planes: &mut Grid<u32, S>,
) -> u32 {
    let chain = board.chain(stone);
    let mut is_laddered = is_trapped(board, chain, color);
    for atari in board.two_liberties(chain).into_iter().flatten() {
        if board.is_ladder_attack(chain, color, atari) {
            is_laddered = true;
            planes[atari] |= of_side(board, !color, LADDER_ATTACK);
        }
    }
    let liberties = match board.liberty_count(chain) {
        count @ 1..=5 => LIBERTIES << (count.min(4) - 1),
        _ => 0,
    };
    let length = board.chain_length(chain);
    of_side(board, color, STONE | liberties | when(is_laddered, LADDERED))
        | when(length >= 3, LONG_CHAIN)
        | when(length >= 7, LONG_CHAIN << 1)
}

fn is_trapped<const S: usize>(board: &Board<S>, chain: Chain<S>, color: Color) -> bool {
    board.last_liberty(chain).is_some_and(|liberty| {
        board.rescuing_captures(chain, color).next().is_none()
            && (!board.is_legal(color, liberty) || board.is_laddered(color, liberty))
    })
}

fn move_planes<const S: usize>(board: &Board<S>, point: Point<S>, color: Color) -> u32 {
    if !board.is_legal(color, point) {
        return 0;
    }
    let (code, liberties) = (board.code(point), board.liberties_after::<4>(color, point));
    let after = when(liberties < 4, LIBERTIES_AFTER << liberties.saturating_sub(1));
    of_side(board, color, LEGAL | after | when(code.captures(color), CAPTURES))
        | when(code.is_eye(color), EYE)
}

fn flood<const S: usize>(
    board: &Board<S>,
    start: Point<S>,
    region: Option<u16>,
    regions: &mut Grid<Option<u16>, S>,
) {
    let mut open = ArrayVec::<_, { Size::MAX.area() }>::from_iter([start]);
    regions[start] = region;
    while let Some(point) = open.pop() {
        open.extend(
            board.empty_beside(point).filter(|&next| std::mem::replace(&mut regions[next], region).is_none()),
        );
    }
}

fn of_side<const S: usize>(board: &Board<S>, color: Color, planes: u32) -> u32 {
    if color == board.to_move() { planes } else { planes << SIDE }
}

fn when(holds: bool, planes: u32) -> u32 {
    if holds { planes } else { 0 }
}
