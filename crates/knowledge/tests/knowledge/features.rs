//! Features, held against ones read plainly off the stones.

use std::collections::HashSet;

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use sodan_go::{Color, Game, Move, Rules, Size, Vertex};
use sodan_knowledge::moves::Level;
use sodan_knowledge::{Features, Pattern, Proximity, Replies, Reply};

fn in_atari(game: &Game, stone: Vertex) -> bool {
    let (mut chain, mut liberties, mut next) = (vec![stone], HashSet::new(), 0);
    while let Some(&at) = chain.get(next) {
        for beside in game.size().neighbours(at) {
            match game.stone(beside) {
                None => drop(liberties.insert(beside)),
                same if same == game.stone(stone) && !chain.contains(&beside) => chain.push(beside),
                _ => {}
            }
        }
        next += 1;
    }
    liberties.len() == 1
}

/// The block around `at` in the notation of `Reply`, under each of the eight symmetries.
fn drawings(game: &Game, color: Color, at: Vertex, marked: Option<Vertex>) -> Vec<String> {
    let symbol = |right: isize, up: isize| {
        let Some(there) = at.offset(right, up).filter(|&there| game.size().contains(there)) else {
            return '#';
        };
        let Some(stone) = game.stone(there) else { return if there == at { '*' } else { '.' } };
        let symbol = if stone == color { 'X' } else { 'O' };
        match (marked == Some(there), right * up == 0 && in_atari(game, there)) {
            (false, false) => symbol,
            (false, true) => symbol.to_ascii_lowercase(),
            (true, false) => '@',
            (true, true) => 'a',
        }
    };
    let draw = |cell: &dyn Fn(isize, isize) -> char| {
        [-1, 0, 1].map(|y| (-1..=1).map(|x| cell(x, y)).collect::<String>()).join("/")
    };
    let both =
        |(a, b): (isize, isize)| [draw(&|x, y| symbol(a * x, b * y)), draw(&|x, y| symbol(a * y, b * x))];
    [(1, 1), (1, -1), (-1, 1), (-1, -1)].into_iter().flat_map(both).collect()
}

fn proximity(game: &Game, at: Vertex) -> Proximity {
    let last = game.moves().last().and_then(|(_, played)| played.vertex());
    match last.map(|last| (last.column().abs_diff(at.column()), last.row().abs_diff(at.row()))) {
        Some((0, 1) | (1, 0)) => Proximity::Beside,
        Some((1, 1)) => Proximity::Diagonal,
        _ => Proximity::Far,
    }
}

fn check_reply(game: &Game, at: Vertex, replies: &Replies) {
    let (color, board) = (game.to_move(), game.board());
    let point = board.point(at).unwrap();
    let reply = Reply::of(board, color, point);
    assert_eq!(reply.is_some(), proximity(game, at) != Proximity::Far, "{at}\n{game}");
    let (Some(reply), Some(last)) = (reply, board.last_move()) else { return };
    assert!(drawings(game, color, at, Some(last.vertex())).contains(&reply.to_string()), "{at}\n{game}");
    let place = (0..8).find(|&place| last.around(place) == point.cell()).unwrap();
    let factor = (replies.weight(reply) * Replies::ONE as f32).round() as u32;
    assert_eq!(replies.around(board, color, last)[place], factor, "{at}\n{game}");
}

#[test]
fn exactly_the_legal_moves_have_features_and_they_match_the_stones() {
    let mut random = Pcg64::seed_from_u64(1);
    let mut seen = HashSet::new();
    let replies = Replies::from_fn(|reply| Level::nearest(0.1 + (reply.index() % 97) as f32 / 10.0));
    for lines in [2, 3, 5, 7, 7, 7, 9, 9, 9, 19] {
        let mut game = Game::new(Size::new(lines).unwrap());
        game.set_rules(Rules::Japanese);
        for _ in 0..200 {
            let (color, board, mut legal) = (game.to_move(), game.board(), Vec::new());
            for at in game.size().vertices() {
                let features = Features::of(board, color, board.point(at).unwrap());
                assert_eq!(features.is_some(), game.check(color, Move::Play(at)).is_ok(), "{at}\n{game}");
                let Some(features) = features else { continue };
                assert!(
                    drawings(&game, color, at, None).contains(&features.pattern.to_string()),
                    "{at}\n{game}"
                );
                assert_eq!(features.proximity, proximity(&game, at), "{at}\n{game}");
                check_reply(&game, at, &replies);
                seen.insert(features.pattern);
                legal.push(Move::Play(at));
            }
            game.play(color, legal.choose(&mut random).copied().unwrap_or(Move::Pass)).unwrap();
        }
    }
    assert!(seen.len() > Pattern::COUNT / 2, "only {} patterns occurred", seen.len());
}

#[test]
fn no_pattern_or_reply_is_an_image_of_another() {
    let mut seen = HashSet::new();
    for pattern in Pattern::all().map(|it| it.to_string()).chain(Reply::all().map(|it| it.to_string())) {
        let mut block = [0, 4, 8].map(|row| pattern.as_bytes()[row..row + 3].to_vec());
        let images: HashSet<_> = (0..8)
            .map(|step| {
                // Mirroring and transposing in turn goes through all eight symmetries.
                let cell = |x: usize, y: usize| if step % 2 == 0 { block[y][2 - x] } else { block[x][y] };
                block = [0, 1, 2].map(|y| (0..3).map(|x| cell(x, y)).collect());
                block.clone()
            })
            .collect();
        assert!(images.into_iter().all(|image| seen.insert(image)), "{pattern}");
    }
}
