use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use sodan_go::{Color, Game, Move, Rules, Size, Symmetry, Vertex};
use sodan_net::Cell;

use super::*;

fn cells(game: &Game, symmetry: Symmetry) -> Vec<Cell> {
    let mut cells = vec![Cell::default(); game.size().area()];
    describe(game.board(), game.rules(), symmetry, &mut cells);
    cells
}

/// Every position of a random game on each size.
fn positions() -> impl Iterator<Item = Game> {
    [2, 3, 5, 9, 13].into_iter().flat_map(|lines| {
        let (mut game, mut random) =
            (Game::new(Size::new(lines).unwrap()), Pcg32::seed_from_u64(lines as u64));
        (0..lines * lines * 3 / 2).map(move |_| {
            let moves =
                game.size().vertices().map(Move::Play).filter(|&it| game.check(game.to_move(), it).is_ok());
            let played = moves.collect::<Vec<_>>().choose(&mut random).copied().unwrap_or(Move::Pass);
            game.play(game.to_move(), played).unwrap();
            game.clone()
        })
    })
}

fn connected(game: &Game, start: Vertex) -> Vec<Vertex> {
    let (mut found, mut next) = (vec![start], 0);
    while let Some(&vertex) = found.get(next) {
        for beside in game.size().neighbours(vertex) {
            if game.stone(beside) == game.stone(start) && !found.contains(&beside) {
                found.push(beside);
            }
        }
        next += 1;
    }
    found
}

#[test]
fn stones_liberties_regions_and_legal_moves_are_those_that_a_plain_count_finds() {
    for game in positions().step_by(3) {
        let (cells, size) = (cells(&game, Symmetry::default()), game.size());
        for (vertex, &cell) in size.vertices().zip(&cells) {
            let region = connected(&game, vertex);
            for (other, theirs) in size.vertices().zip(&cells) {
                assert_eq!(theirs.region == cell.region, region.contains(&other), "{game}");
            }
            let is_liberty =
                |&it: &Vertex| game.stone(it).is_none() && size.neighbours(it).any(|it| region.contains(&it));
            let chain = [1, 3, 5, 9, 17, 17].get(size.vertices().filter(is_liberty).count()).unwrap_or(&1);
            let expected =
                game.stone(vertex).map_or(0, |it| chain << if it == game.to_move() { 0 } else { 12 });
            assert_eq!(cell.planes & (31 | 31 << 12), expected, "{vertex}\n{game}");
            assert!(
                is_playable(cell) || game.check(game.to_move(), Move::Play(vertex)).is_err(),
                "{vertex}\n{game}"
            );
            assert!(!is_playable(cell) || game.stone(vertex).is_none());
        }
    }
}

#[test]
fn a_turned_game_with_its_colours_swapped_looks_as_the_game_does_under_that_symmetry() {
    for (game, symmetry) in positions().step_by(5).zip(Symmetry::ALL.into_iter().cycle()) {
        let (size, mut turned) = (game.size(), Game::new(game.size()));
        for &(color, played) in game.moves() {
            let place = played.vertex().and_then(|it| size.vertices().nth(symmetry.place(it, size)));
            turned.play(!color, place.map_or(Move::Pass, Move::Play)).unwrap();
        }
        let planes = |cells: Vec<Cell>| cells.iter().map(|it| it.planes).collect::<Vec<_>>();
        assert_eq!(planes(cells(&turned, Symmetry::default())), planes(cells(&game, symmetry)), "{game}");
    }
}

#[test]
fn a_ladder_and_the_kind_of_scoring_are_shown() {
    let mut game = Game::new(Size::new(9).unwrap());
    for (color, at) in
        [(Color::Black, "C4"), (Color::Black, "D3"), (Color::Black, "E3"), (Color::White, "D4")]
    {
        game.play(color, at.parse().unwrap()).unwrap();
    }
    let is_laddered = |game: &Game| cells(game, Symmetry::default())[3 * 9 + 3].planes & 1 << 17 != 0;
    assert!(is_laddered(&game));
    game.play(Color::White, "G7".parse().unwrap()).unwrap();
    assert!(!is_laddered(&game));
    let by_area = cells(&game, Symmetry::default());
    game.set_rules(Rules::Japanese);
    assert!(
        cells(&game, Symmetry::default()).iter().zip(by_area).all(|(a, b)| a.planes ^ b.planes == 1 << 31)
    );
}

#[test]
fn a_verdicts_slopes_match_finite_differences() {
    let (random, size) = (&mut Pcg32::seed_from_u64(1), Size::new(3).unwrap());
    for komi in [-6.5, 0.5, 1.5, 4.0] {
        let threshold = Threshold::new(komi, size, Rules::Chinese);
        let mut draw = || random.random_range(-1.0..1.0_f32);
        let rows: [[f32; 16]; 10] = std::array::from_fn(|_| std::array::from_fn(|_| draw()));
        let slopes = Slopes {
            win: draw(),
            lead: draw(),
            moves: (0..10).map(|_| draw()).collect(),
            owners: (0..9).map(|_| draw()).collect(),
        };
        let loss = |rows: &[[f32; 16]; 10]| {
            let (verdict, places) =
                (Verdict::new((&rows[..9], &rows[9]), size), (0..9).map(Some).chain([None]));
            slopes.win * 2.0 * (2.0 * verdict.win(threshold) - 1.0).atanh()
                + slopes.lead * verdict.lead()
                + places
                    .zip(&slopes.moves)
                    .map(|(place, slope)| slope * verdict.move_logit(place))
                    .sum::<f32>()
                + (0..9).map(|place| slopes.owners[place] * verdict.ownership(place).atanh()).sum::<f32>()
        };
        let mut traced = [[0.0; 16]; 10];
        let [points @ .., board] = &mut traced;
        Verdict::new((&rows[..9], &rows[9]), size).trace(threshold, &slopes, (points, board));
        for (row, column) in (0..10).flat_map(|row| (0..6).map(move |column| (row, column))) {
            let [less, more] = [-0.02, 0.02].map(|change| {
                let mut rows = rows;
                rows[row][column] += change;
                loss(&rows)
            });
            assert!((traced[row][column] - (more - less) / 0.04).abs() < 0.01, "{komi}, {row}, {column}");
        }
    }
}
