//! One game to learn from, as bare moves.

use std::ops::ControlFlow;

use sodan_go::fast::{Board, FULL, Point};
use sodan_go::{Color, Game, Move, Rules, Setup, Size, Vertex};

/// Later moves are not learned from, so that no one game can exhaust the memory.
const MAX_MOVES: usize = 1000;
/// Records that agree in so many first moves are of one game, however their endings were written down.
pub(crate) const OPENING_MOVES: usize = 60;

/// A game without its board and history, which take ten times the memory.
#[derive(Clone, Debug)]
pub(crate) struct Example {
    /// The lines, the number of setup stones, those stones, and then the moves.
    pub words: Vec<u16>,
    /// The same for a game and its turned or mirrored copies.
    pub fingerprint: u64,
}

impl Example {
    /// The example, if the game has a move to learn from.
    pub fn new(game: &Game) -> Option<Self> {
        let moves = &game.moves()[..game.moves().len().min(MAX_MOVES)];
        let stones = |color| game.setup().stones[color].iter().map(move |&at| (color, Move::Play(at)));
        let stones: Vec<_> = Color::ALL.into_iter().flat_map(stones).collect();
        let mut words = vec![game.size().lines() as u16, stones.len() as u16];
        words.extend(stones.iter().chain(moves).copied().map(pack));
        let example = Self { words, fingerprint: sodan_records::fingerprint(game) };
        let has_position = !moves.is_empty() && example.walk(|_, _, _, _| ControlFlow::Break(())).is_break();
        has_position.then_some(example)
    }

    /// The fingerprint of the game's first 60 moves.
    pub fn opening(&self) -> u64 {
        let mut game = self.start();
        for (color, played) in self.stones_and_moves().1.iter().copied().map(unpack).take(OPENING_MOVES) {
            game.replay(color, played).expect("the move was played before");
        }
        sodan_records::fingerprint(&game)
    }

    pub fn size(&self) -> Size {
        Size::new(self.words[0].into()).expect("the size came from a game")
    }

    /// The number of moves.
    pub fn length(&self) -> usize {
        self.stones_and_moves().1.len()
    }

    fn stones_and_moves(&self) -> (&[u16], &[u16]) {
        self.words[2..].split_at(self.words[1].into())
    }

    /// Shows each position, its mover, and the move played. Passes and suicides have no features, and
    /// are left out.
    pub fn for_each_position(&self, mut visit: impl FnMut(&Board<FULL>, Color, Point<FULL>)) {
        self.for_each_numbered(|_, board, color, played| visit(board, color, played));
    }

    /// The same, after the number of moves before the position.
    pub fn for_each_numbered(&self, mut visit: impl FnMut(usize, &Board<FULL>, Color, Point<FULL>)) {
        _ = self.walk(|before, board, color, played| {
            visit(before, board, color, played);
            ControlFlow::Continue(())
        });
    }

    fn start(&self) -> Game {
        let ((stones, moves), mut setup) = (self.stones_and_moves(), Setup::new(self.size()));
        // The most permissive rules, since the moves have been checked already.
        (setup.rules, setup.to_move) = (Rules::TrompTaylor, unpack(moves[0]).0);
        for (color, stone) in stones.iter().copied().map(unpack) {
            setup.stones[color].extend(stone.vertex());
        }
        Game::from_setup(setup).expect("the setup came from a game")
    }

    fn walk(
        &self,
        mut visit: impl FnMut(usize, &Board<FULL>, Color, Point<FULL>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (mut game, (_, moves)) = (self.start(), self.stones_and_moves());
        for (before, (color, played)) in moves.iter().copied().map(unpack).enumerate() {
            let board = game.board();
            let point = played.vertex().and_then(|at| board.point(at));
            if let Some(point) = point.filter(|&point| board.is_legal(color, point)) {
                visit(before, board, color, point)?;
            }
            game.replay(color, played).expect("the move was played before");
        }
        ControlFlow::Continue(())
    }
}

/// The colour, and five bits each for the row and the column. A pass lies off every board.
fn pack((color, played): (Color, Move)) -> u16 {
    (color as u16) << 10 | played.vertex().map_or(0x3ff, |at| (at.row() << 5 | at.column()) as u16)
}

fn unpack(word: u16) -> (Color, Move) {
    let word = usize::from(word);
    (Color::ALL[word >> 10], Vertex::new(word & 31, word >> 5 & 31).map_or(Move::Pass, Move::Play))
}
