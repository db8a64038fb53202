//! The search with the shipped judges.

use std::sync::LazyLock;

use sodan_go::{Color, Game, Komi, Move, Rules, Setup, Size, Vertex};
use sodan_knowledge::MemberWeights;
use sodan_knowledge::judge::{Judge, Judges, MemberJudges};
use sodan_search::{Line, Member, Position, Resources, Search, Settings, Supervisor};

use crate::{diagram, empty, think, visits};

static JUDGES: LazyLock<Judges> = LazyLock::new(|| Judges::from_bytes(sodan_judges::FILE).unwrap());

fn members(count: usize, set: &[(&str, &str)]) -> Vec<Member> {
    let mut settings = Settings::default();
    set.iter().for_each(|(name, value)| settings.set(name, value).unwrap());
    let member = Member::new(&MemberWeights::reference(), &settings);
    JUDGES.by_member().cycle().take(count).map(|judges| member.clone().judging(Some(judges))).collect()
}

/// Members who each ask one judge alone.
fn alone<'a>(judges: impl IntoIterator<Item = &'a Judge>, set: &[(&str, &str)]) -> Vec<Member> {
    judges
        .into_iter()
        .map(|judge| members(1, set).remove(0).judging(Some(MemberJudges::new(judge, []))))
        .collect()
}

fn best(game: &Game, playouts: u64) -> Line {
    let mut search = Search::new(members(2, &[]), Resources::default()).unwrap();
    think(&mut search, game, playouts);
    search.view().pooled().remove(0)
}

#[test]
fn every_member_runs_exactly_its_playouts_on_every_size_beside_members_with_no_judge() {
    for threads in [1, 3] {
        let mut members = members(3, &[]);
        members[1] = members[1].clone().judging(None);
        let resources = Resources { threads: threads.try_into().unwrap(), tree_bytes: 0, seed: 0 };
        let mut search = Search::new(members, resources).unwrap();
        for lines in 2..=19 {
            assert!(think(&mut search, &empty(lines), 11).iter().all(|lines| visits(lines) == 11));
            assert_eq!(search.view().outlook().playouts(), 33);
        }
        // Around the ends of turns, whose length doubles.
        for playouts in [1, 2, 3, 6, 7, 14, 15, 30, 31, 47] {
            search.clear();
            assert!(think(&mut search, &empty(4), playouts).iter().all(|lines| visits(lines) == playouts));
        }
    }
}

#[test]
fn the_judge_the_playouts_and_the_stream_each_bear_on_the_result() {
    let result = |members, seed, is_judged| {
        let mut search = Search::new(members, Resources { seed, ..Resources::default() }).unwrap();
        search.set_position(&Position { is_judged, ..Position::from(&empty(7)) });
        search.run(&24);
        search.view().pooled()
    };
    let usual = result(members(1, &[]), 0, true);
    assert_eq!(usual, result(members(1, &[]), 0, true));
    assert_ne!(usual, result(members(1, &[]), 1, true));
    assert_ne!(usual, result(alone(&JUDGES.members()[..1], &[]), 0, true));
    assert_ne!(usual, result(members(1, &[("proximity_power", "0")]), 0, true));
    let plain = Member::new(&MemberWeights::reference(), &Settings::default());
    assert_eq!(result(members(1, &[]), 0, false), result(vec![plain], 0, true));
}

#[test]
fn a_member_asks_the_specialist_for_each_position_of_a_search() {
    let opening = |size| JUDGES.by_member().next().unwrap().on(empty(size).board()).clone();
    let result = |members, game: &Game| {
        let mut search = Search::new(members, Resources::default()).unwrap();
        think(&mut search, game, 30);
        search.view().pooled()
    };
    for size in [9, 19] {
        assert_ne!(opening(size), JUDGES.members()[0]);
        assert_eq!(result(members(1, &[]), &empty(size)), result(alone([&opening(size)], &[]), &empty(size)));
    }
    // The root lies in one field, and the leaves in the next.
    let mut game = empty(9);
    for vertex in game.size().vertices().step_by(4) {
        let mut next = game.clone();
        next.play(next.to_move(), Move::Play(vertex)).unwrap();
        if *JUDGES.by_member().next().unwrap().on(next.board()) == opening(9) {
            game = next;
        }
    }
    assert_ne!(result(members(1, &[]), &game), result(alone([&opening(9)], &[]), &game));
}

#[test]
fn without_playouts_a_steady_search_owes_nothing_to_the_seed_or_to_the_verdicts_of_other_searches() {
    let results = |seed| {
        let resources = Resources { seed, ..Resources::default() };
        let mut search = Search::new(members(1, &[("playout_weight", "0")]), resources).unwrap();
        [false, true].map(|is_steady| {
            search.clear();
            search.set_position(&Position { is_steady, ..Position::from(&empty(7)) });
            search.run(&20);
            search.view().pooled()
        })
    };
    let all: Vec<_> = (0..4).map(results).collect();
    assert!(all.iter().any(|it| it[0] != all[0][0]) && all.iter().all(|it| it[1] == all[0][1]));
}

/// Without playouts, a judge's verdicts are all that a search goes by.
#[test]
fn a_verdict_serves_whichever_member_meets_its_position_again_until_it_is_forgotten() {
    struct Only(usize);
    impl Supervisor for Only {
        fn playouts(&self) -> Option<u64> {
            Some(20)
        }
        fn wants(&self, seat: usize) -> bool {
            seat == self.0
        }
    }
    let mut search =
        Search::new(alone(&JUDGES.members()[..2], &[("playout_weight", "0")]), Resources::default()).unwrap();
    let result = |search: &mut Search, seat| {
        search.clear();
        search.set_position(&Position::from(&empty(7)));
        search.run(&Only(seat));
        search.view().pooled()
    };
    let first = result(&mut search, 0);
    assert_eq!(first, result(&mut search, 1));
    search.forget();
    assert_ne!(first, result(&mut search, 1));
}

#[test]
fn a_hint_is_searched_and_an_expected_lead_changes_the_search_but_not_the_chances_shown() {
    let (mut game, corner): (_, Vertex) = (empty(9), "A1".parse().unwrap());
    game.set_komi(Komi::new(-30.5).unwrap());
    let lines = |hints, expected_lead| {
        let mut search = Search::new(members(1, &[]), Resources::default()).unwrap();
        search.set_position(&Position { hints, expected_lead, ..Position::from(&game) });
        search.run(&60);
        (search.view().pooled(), search.view().rankings(1, |_| true)[0][0].value)
    };
    let at_corner = |lines: &[Line]| lines.iter().find(|it| it.first == Move::Play(corner)).unwrap().visits;
    let ((plain, sure), (hinted, _), (evened, pretended)) =
        (lines(vec![], None), lines(vec![corner], None), lines(vec![], Some(37.0)));
    assert!(at_corner(&plain) == 0 && at_corner(&hinted) > 0);
    assert!(sure > 0.9 && (0.2..0.8).contains(&pretended), "{sure}, {pretended}");
    assert!(evened[0].value > 0.9 && (evened[0].lead - plain[0].lead).abs() < 3.0, "{:?}", evened[0]);
}

#[test]
fn the_chance_of_winning_follows_the_komi_for_either_side_under_all_rules() {
    for (rules, color) in [Rules::Chinese, Rules::Japanese, Rules::Aga, Rules::TrompTaylor]
        .into_iter()
        .zip(Color::ALL.into_iter().cycle())
    {
        let [low, high] = [-15.5, 25.5].map(|komi| {
            let mut game = empty(9);
            game.set_rules(rules);
            game.set_komi(Komi::new(komi).unwrap());
            if color == Color::White {
                game.play(Color::Black, "E5".parse().unwrap()).unwrap();
            }
            let Line { value, lead, .. } = best(&game, 16);
            if color == Color::Black { (value, lead) } else { (1.0 - value, -lead) }
        });
        assert!(low.0 > 0.85 && high.0 < 0.15, "{rules}: {low:?} {high:?}");
        assert!(
            (low.1 - high.1 - 41.0).abs() < 6.0 && (low.1 - 22.0).abs() < 6.0,
            "{rules}: {low:?} {high:?}"
        );
    }
}

#[test]
fn by_area_a_point_of_komi_counts_where_a_final_lead_lies_between_and_little_elsewhere() {
    for (lines, lead) in [(7, 9.0), (8, 10.0), (9, 7.0), (13, 7.0)] {
        let [less, more, yet_more] = [-0.5, 0.5, 1.5].map(|extra| {
            let mut game = empty(lines);
            game.set_komi(Komi::new(lead + extra).unwrap());
            let mut search =
                Search::new(members(1, &[("playout_weight", "0")]), Resources::default()).unwrap();
            think(&mut search, &game, 1)[0][0].value
        });
        assert!(less - more > 3.0 * (more - yet_more).abs(), "{lines}: {less} {more} {yet_more}");
    }
}

#[test]
fn the_largest_point_is_played_however_far_ahead_or_behind() {
    let rows = [
        ". . . O X . .",
        "O O O O X . .",
        "X X X X X X X",
        ". X . X . X .",
        "X X X X X X X",
        "O O O O O O O",
        ". O . O . O .",
    ];
    for komi in [-60.5, 15.5, 60.5] {
        assert_eq!(best(&diagram(&rows, komi), 150).first.to_string(), "B7", "{komi}");
    }
}

#[test]
fn a_move_that_throws_points_away_is_dropped_as_soon_however_far_ahead_or_behind() {
    let corner: Vertex = "A1".parse().unwrap();
    for (komi, color) in
        [-120.5, -40.5, 50.5, 130.5].into_iter().flat_map(|it| Color::ALL.map(|side| (it, side)))
    {
        let mut game = empty(9);
        game.set_komi(Komi::new(komi).unwrap());
        let mut search = Search::new(members(1, &[]), Resources::default()).unwrap();
        search.set_position(&Position { hints: vec![corner], ..Position::new(&game, color) });
        search.run(&200);
        // Its prior alone would give it some 25.
        let visits = search.view().pooled().iter().find(|it| it.first == Move::Play(corner)).unwrap().visits;
        assert!((1..12).contains(&visits), "{komi} {color}: {visits}");
    }
}

#[test]
fn the_tree_is_kept_until_the_lead_has_moved_far() {
    let kept_after = |reply: Option<Move>| {
        let (mut search, mut game) = (Search::new(members(1, &[]), Resources::default()).unwrap(), empty(9));
        let hints = Vec::from_iter(reply.and_then(Move::vertex));
        search.set_position(&Position { hints, ..Position::from(&game) });
        search.run(&200);
        let lines = search.view().pooled();
        let line = lines.iter().find(|it| reply.is_none_or(|reply| it.first == reply)).unwrap();
        assert!(line.visits > 1, "{line:?}");
        game.play(Color::Black, line.first).unwrap();
        search.set_position(&Position::from(&game));
        visits(&search.view().pooled())
    };
    assert!(kept_after(None) > 10);
    assert_eq!(kept_after("A1".parse().ok()), 0);
}

#[test]
fn a_settled_search_stops_once_every_member_has_had_a_short_turn() {
    struct Settled;
    impl Supervisor for Settled {
        fn playouts(&self) -> Option<u64> {
            Some(1000)
        }
        fn is_enough(&self, _: u64, _: u64) -> bool {
            true
        }
    }
    let mut search = Search::new(members(10, &[]), Resources::default()).unwrap();
    search.set_position(&Position::from(&empty(9)));
    search.run(&Settled);
    assert!(search.view().rankings(usize::MAX, |_| true).iter().all(|lines| visits(lines) == 2));
}

#[test]
fn a_seki_is_left_alone() {
    let game = diagram(&["X X O O O", "X X . O O", "X X X O O", "X X . O O", "X X X O O"], 0.5);
    let mut search = Search::new(members(2, &[]), Resources::default()).unwrap();
    assert!(think(&mut search, &game, 100).iter().all(|lines| lines[0].first == Move::Pass));
}

#[test]
fn ownership_is_where_the_stones_are_whoever_is_to_move() {
    let game = diagram(&[". . X O . . ."; 7], 0.5);
    for color in Color::ALL {
        let mut search = Search::new(members(2, &[]), Resources::default()).unwrap();
        search.set_position(&Position::new(&game, color));
        search.run(&16);
        let owner = |column| search.view().outlook().ownership(Vertex::new(column, 1).unwrap(), Color::Black);
        assert!(owner(0) > 0.5 && owner(6) < -0.5, "{color}: {} {}", owner(0), owner(6));
    }
}

#[test]
fn a_handicap_game_is_reported_as_it_is() {
    let mut setup = Setup::new(Size::new(9).unwrap());
    (setup.stones[Color::Black], setup.to_move) = (setup.size.fixed_handicap(5).unwrap(), Color::White);
    setup.komi = Komi::new(0.5).unwrap();
    let Line { value, lead, .. } = best(&Game::from_setup(setup).unwrap(), 16);
    assert!(value < 0.1 && lead < -20.0, "{value} {lead}");
}

#[test]
fn no_member_votes_for_a_move_that_was_never_tried() {
    let rows = [". . X O .", "X X X O .", ". . X O .", "X X X O .", ". . X O ."];
    let mut only_passes = 0;
    for (count, playouts, color) in [1, 3]
        .into_iter()
        .flat_map(|count| [2, 8].map(|it| Color::ALL.map(|color| (count, it, color))))
        .flatten()
    {
        let mut search = Search::new(members(count, &[]), Resources::default()).unwrap();
        search.set_position(&Position::new(&diagram(&rows, 0.5), color));
        search.run(&playouts);
        let tried: Vec<_> =
            search.view().pooled().into_iter().filter(|it| it.visits > 0).map(|it| it.first).collect();
        only_passes += usize::from(tried == [Move::Pass]);
        assert!(search.view().rankings(1, |_| true).iter().all(|it| tried.contains(&it[0].first)), "{color}");
    }
    assert!(only_passes > 0);
}
