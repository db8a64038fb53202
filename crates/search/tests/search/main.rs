//! The search from outside: budgets, seeds, reuse, and finding the move.

mod judged;

use sodan_go::{Color, Game, Komi, Move, Setup, Size, Vertex};
use sodan_knowledge::moves::Level;
use sodan_knowledge::{Features, MemberWeights, Replies, Reply};
use sodan_search::{
    Line, Member, Outlook, Position, Preset, Rehearsal, Resources, Search, Settings, Supervisor,
};

const PRESETS: [Preset; 2] = [Preset::Paper, Preset::Strong];

fn search(preset: Preset, members: usize, threads: usize, tree_bytes: usize) -> Search {
    let member = Member::new(&MemberWeights::reference(), &Settings::new(preset));
    Search::new(
        vec![member; members],
        Resources { threads: threads.try_into().unwrap(), tree_bytes, seed: 0 },
    )
    .unwrap()
}

fn think(search: &mut Search, game: &Game, playouts: u64) -> Vec<Vec<Line>> {
    search.set_position(&Position::from(game));
    search.run(&playouts);
    search.view().rankings(usize::MAX, |_| true)
}

fn visits(lines: &[Line]) -> u64 {
    lines.iter().map(|line| line.visits).sum()
}

fn empty(lines: usize) -> Game {
    Game::new(Size::new(lines).unwrap())
}

/// Rows from the top, with Black to move.
fn diagram(rows: &[&str], komi: f32) -> Game {
    let mut setup = Setup::new(Size::new(rows.len()).unwrap());
    setup.komi = Komi::new(komi).unwrap();
    for (row, marks) in rows.iter().rev().enumerate() {
        for (column, mark) in marks.split(' ').enumerate().filter(|(_, mark)| *mark != ".") {
            let color = if mark == "X" { Color::Black } else { Color::White };
            setup.stones[color].push(Vertex::new(column, row).unwrap());
        }
    }
    Game::from_setup(setup).unwrap()
}

#[test]
fn every_member_runs_exactly_its_playouts_on_every_size() {
    for (preset, threads) in PRESETS.into_iter().flat_map(|preset| [(preset, 1), (preset, 4)]) {
        let mut search = search(preset, 3, threads, 8 << 20);
        for lines in 2..=19 {
            assert!(think(&mut search, &empty(lines), 21).iter().all(|lines| visits(lines) == 21));
            assert_eq!(search.view().outlook().playouts(), 63);
        }
    }
}

#[test]
fn separate_trees_do_not_depend_on_the_threads_even_when_they_fill() {
    let results = [1, 2, 5].map(|threads| think(&mut search(Preset::Paper, 4, threads, 0), &empty(5), 2000));
    assert!(results[0] == results[1] && results[0] == results[2]);
    assert_ne!(results[0][0], results[0][1], "each member has its own stream");
}

#[test]
fn the_tree_is_kept_along_the_game_and_dropped_otherwise() {
    let kept_after = |change: &dyn Fn(&mut Game)| {
        let (mut search, mut game) = (search(Preset::Paper, 1, 1, 8 << 20), empty(5));
        let best = think(&mut search, &game, 2000)[0][0].first;
        game.play(Color::Black, best).unwrap();
        change(&mut game);
        visits(&think(&mut search, &game, 0)[0])
    };
    assert!(kept_after(&|_| {}) > 100);
    assert_eq!(kept_after(&|game| game.set_komi(Komi::new(0.5).unwrap())), 0);
    assert_eq!(kept_after(&|game| game.play(Color::Black, Move::Pass).unwrap()), 0);
}

#[test]
fn a_ballot_goes_by_a_cautious_value_among_the_most_visited_moves() {
    let rows = [". . . . .", ". . O . .", ". . . . .", ". X . . .", ". . . . ."];
    let (mut search, mut overruled_visits, mut overruled_value) =
        (search(Preset::Strong, 10, 1, 8 << 20), false, false);
    for komi in 0..20 {
        let rankings = think(&mut search, &diagram(&rows, komi as f32 + 0.5), 60);
        let pooled = search.view().pooled();
        let visits = |line: &Line| pooled.iter().find(|it| it.first == line.first).unwrap().visits as f32;
        let contenders = pooled.iter().filter(|line| visits(line) >= 0.4 * visits(&pooled[0])).count();
        for leaders in rankings.iter().map(|ranking| &ranking[..contenders]) {
            assert!(leaders.is_sorted_by_key(|line| 5.0 / visits(line).sqrt() - line.value), "{leaders:?}");
            overruled_visits |= visits(&leaders[0]) < visits(&pooled[0]);
            overruled_value |= !leaders.is_sorted_by_key(|line| -line.value);
        }
    }
    assert!(overruled_visits && overruled_value, "the positions must tell the orders apart");
}

#[test]
fn the_vital_point_is_found_in_a_full_arena_too() {
    let rows = [
        ". . . O X . .",
        "O O O O X . .",
        "X X X X X X X",
        ". X . X . X .",
        "X X X X X X X",
        "O O O O O O O",
        ". O . O . O .",
    ];
    for (preset, tree_bytes) in PRESETS.into_iter().flat_map(|preset| [(preset, 0), (preset, 8 << 20)]) {
        for lines in think(&mut search(preset, 2, 2, tree_bytes), &diagram(&rows, 15.5), 3000) {
            assert_eq!(lines[0].first.to_string(), "B7", "{preset}");
        }
    }
}

#[test]
fn quiet_moves_are_drawn_by_pattern_nearness_and_reply() {
    const DRAWS: u64 = 20_000;
    let replies = Replies::from_fn(|reply| Level::nearest([0.25, 1.0, 4.0][reply.index() % 3]));
    let weights = MemberWeights::reference().with_replies(replies.clone());
    let (policy, mut game) = (Rehearsal::new(&weights), empty(7));
    for played in ["D4", "C4", "D5", "C5", "D3"] {
        game.play(game.to_move(), played.parse().unwrap()).unwrap();
        let (board, color) = (game.board(), game.to_move());
        let strength = |point| {
            let reply = Reply::of(board, color, point).map_or(1.0, |reply| replies.weight(reply));
            Features::of(board, color, point).map_or(0.0, |features| weights.strength(features) * reply)
        };
        let drawn: Vec<_> = (0..DRAWS).filter_map(|seed| policy.draw(board, seed)).collect();
        let total: f32 = board.points().map(strength).sum();
        for point in board.points() {
            let expected = DRAWS as f32 * strength(point) / total;
            let count = drawn.iter().filter(|&&it| it == point).count() as f32;
            assert!((count - expected).abs() <= 5.0 * expected.sqrt(), "{point:?} after {played}: {count}");
        }
    }
}

#[test]
fn a_seki_is_left_alone() {
    let rows = ["X X O O O", "X X . O O", "X X X O O", "X X . O O", "X X X O O"];
    for preset in PRESETS {
        let lines = think(&mut search(preset, 1, 1, 8 << 20), &diagram(&rows, 0.5), 3000);
        assert_eq!(lines[0][0].first, Move::Pass, "{preset}: {lines:?}");
    }
}

#[test]
fn a_seki_is_left_alone_with_no_time_at_all() {
    let game = diagram(&["X X O O O", "X X . O O", "X X X O O", "X X . O O", "X X X O O"], 0.5);
    for (preset, members) in PRESETS.into_iter().flat_map(|preset| [(preset, 1), (preset, 10)]) {
        let mut search = search(preset, members, 1, 8 << 20);
        search.set_position(&Position::from(&game));
        search.run(&Stopped);
        assert_eq!(search.view().rankings(1, |_| true)[0][0].first, Move::Pass, "{preset}");
    }
}

#[test]
fn a_seki_of_one_eye_each_survives_playouts() {
    let game = diagram(&[". X . O .", "X X X O O", "X X X O O", "X X X O O", "X X X O O"], 0.5);
    let small = diagram(
        &[". X . O . O", "X X O O O X", "O O O X X X", "X X X X . X", "X . X X X X", "X X X X X X"],
        0.5,
    );
    let member = Member::new(&MemberWeights::reference(), &Settings::default());
    for game in [game, small] {
        let outlook = Outlook::sample(&game, &member, |done| done < 200);
        let stone = Vertex::new(1, game.size().lines() - 1).unwrap();
        assert!(outlook.ownership(stone, Color::Black) > 0.5, "{game}");
    }
}

#[test]
fn a_handicap_game_is_searched_as_if_close_and_reported_as_it_is() {
    let mut setup = Setup::new(Size::new(9).unwrap());
    (setup.stones[Color::Black], setup.to_move) = (setup.size.fixed_handicap(5).unwrap(), Color::White);
    setup.komi = Komi::new(0.5).unwrap();
    let mut search = search(Preset::Strong, 1, 1, 8 << 20);
    let pretended = think(&mut search, &Game::from_setup(setup).unwrap(), 1000)[0][0].value;
    let reported = search.view().pooled()[0].value;
    assert!(pretended > 0.35 && reported < pretended - 0.15, "{pretended} {reported}");
}

#[test]
fn settings_name_what_is_wrong() {
    let error = |name, value| Settings::default().set(name, value).unwrap_err().to_string();
    assert!(error("nope", "1").starts_with("unknown parameter \"nope\"; the parameters are shared_tree, "));
    for bad in ["2", "0.5", "NaN", "", "yes"] {
        assert_eq!(error("rave", bad), format!("rave takes 0 or 1, not {bad:?}"));
    }
}

struct Stopped;

impl Supervisor for Stopped {
    fn playouts(&self) -> Option<u64> {
        None
    }

    fn is_stopped(&self) -> bool {
        true
    }
}

#[test]
fn hundreds_of_trees_do_only_a_little_work_once_they_are_stopped() {
    let mut search = search(Preset::Paper, 256, 4, 0);
    search.run(&Stopped);
    assert_eq!(search.view().outlook().playouts(), 160);
    assert_eq!(search.view().rankings(1, |_| true).iter().filter(|it| !it.is_empty()).count(), 10);
}

/// So many playouts through one move, by the first member alone.
struct Verify([Move; 1]);

impl Supervisor for Verify {
    fn playouts(&self) -> Option<u64> {
        Some(50)
    }

    fn wants(&self, seat: usize) -> bool {
        seat == 0
    }

    fn only(&self) -> Option<&[Move]> {
        Some(&self.0)
    }
}

#[test]
fn a_verification_adds_to_one_move_and_keeps_the_others() {
    let mut search = search(Preset::Strong, 2, 1, 8 << 20);
    think(&mut search, &empty(5), 500);
    let before = search.view().pooled();
    search.run(&Verify([before[9].first]));
    for line in search.view().pooled() {
        let old = before.iter().find(|it| it.first == line.first).unwrap();
        assert!(if *old == before[9] { line.visits == old.visits + 50 } else { line == *old }, "{line:?}");
    }
}

#[test]
fn without_rave_every_reply_can_be_reached() {
    let mut settings = Settings::default();
    settings.set("rave", "0").unwrap();
    let member = Member::new(&MemberWeights::reference(), &settings);
    let (mut search, mut game) = (Search::new(vec![member], Resources::default()).unwrap(), empty(9));
    let first = "E5".parse().unwrap();
    think(&mut search, &game, 0);
    (0..3).for_each(|_| search.run(&Verify([first])));
    game.play(Color::Black, first).unwrap();
    assert_eq!(think(&mut search, &game, 0)[0].iter().filter(|line| line.visits > 0).count(), 81);
}

#[test]
fn members_differ_by_their_settings_and_seeds_and_all_give_the_root_its_priors() {
    let near = MemberWeights::reference();
    let flat = MemberWeights::from_fn(|_| 1.0, |_| 1.0).unwrap();
    let member = |weights, preset| Member::new(weights, &Settings::new(preset));
    let twin = member(&flat, Preset::Paper).seeded(Some(5));
    let members = vec![member(&near, Preset::Strong), twin.clone(), member(&flat, Preset::Strong), twin];
    let mut game = empty(5);
    game.play(Color::Black, "C3".parse().unwrap()).unwrap();
    let rankings = think(&mut Search::new(members, Resources::default()).unwrap(), &game, 200);
    assert!(rankings[1] == rankings[3] && rankings.iter().all(|it| visits(it) == 200));
    let corner = rankings[0].iter().find(|line| line.first.to_string() == "A1").unwrap();
    assert!((corner.prior - (1.0 / 96.0 + 1.0 / 24.0) / 2.0).abs() < 1e-6, "{corner:?}");
}
