//! Deadlines, faults, observers and further rounds.

use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sodan_consult::{Fault, Flow, Minute, Rule, RuleName, Ruling, Seat, Sitting, Task, Terms};

use crate::toy::{Step, World, finish, letters, limit, vote};

fn outcome(minute: &Minute<char>) -> (char, String, u128) {
    (*minute.adopted(), letters(&minute.opinions()), minute.elapsed().as_millis())
}

fn faults(minute: &Minute<char>) -> Vec<Option<Fault>> {
    minute.members().iter().map(|member| member.fault.clone()).collect()
}

#[test]
fn without_a_limit_every_panel_spends_its_budget() {
    let world = World::default();
    let mut council = world.council();
    council.seat(world.panel("P", [vec![(3, finish("a")), (4, finish("z"))]]));
    council.seat(world.panel("QRS", [vec![(5, Step::Interim("aaa")), (9000, finish("bb"))]]));
    assert_eq!(outcome(&vote(&mut council, 1, Terms::default())), ('b', "abb-".into(), 9000));
    assert_eq!(world.log(), ["0 P Search", "0 QRS Search"]);
    assert!(council.minutes().is_empty());
}

#[test]
fn panels_stop_in_time_to_answer() {
    for (terms, stop) in [(limit(10_003), 9803), (limit(1000), 950), (limit(100), 95)] {
        let world = World::default();
        let mut council = world.council();
        council.seat(world.panel("P", [vec![(5, Step::Interim("a"))]]).on_stop(4, finish("b")));
        assert_eq!(outcome(&vote(&mut council, 1, terms)), ('b', "b".into(), stop + 4));
        assert_eq!(world.log()[1..], [format!("{stop} P stop")]);
    }
}

#[test]
fn a_late_member_loses_its_ballot_and_its_answer_is_not_taken_for_the_next() {
    let world = World::default();
    let mut council = world.council();
    let slow = vec![(5, Step::Interim("x")), (210, finish("x"))];
    council.seat(world.panel("P", [slow, vec![(50, finish("c"))]]));
    council.seat(world.panel("Q", [vec![(1, finish("b"))]]));
    let first = vote(&mut council, 1, limit(150));
    assert_eq!(outcome(&first), ('b', "-b".into(), 200));
    assert_eq!(faults(&first), [Some(Fault::Late), None]);
    assert_eq!(outcome(&vote(&mut council, 3, limit(150))), ('c', "cb".into(), 50));
}

#[test]
fn if_all_are_late_the_last_legal_interim_opinions_count() {
    let world = World::default();
    let mut council = world.council();
    council.seat(world.panel("PQR", [vec![(5, Step::Interim("abc")), (6, Step::Interim("X-b"))]]));
    assert_eq!(outcome(&vote(&mut council, 1, limit(150))), ('b', "abb".into(), 200));
}

#[test]
fn with_no_time_at_all_the_first_opinion_is_awaited() {
    let world = World::default();
    let mut council = world.council();
    council.seat(world.panel("P", [vec![]]).on_stop(75, finish("a")));
    council.seat(world.panel("Q", [vec![]]));
    assert_eq!(outcome(&vote(&mut council, 1, limit(0))), ('a', "a-".into(), 75));
}

#[test]
fn faults_cost_ballots_and_are_named_in_a_line_that_lizzie_ignores() {
    let world = World::default();
    let mut council = world.council();
    council.seat(world.panel("P", [vec![(1, Step::Interim("a")), (2, Step::Fault("a -> b\nplay"))]]));
    council.seat(world.panel("Q", [vec![(1, Step::Interim("a")), (2, Step::Vanish)]]));
    council.seat(world.panel("RS", [vec![(1, Step::Interim("aa")), (20, finish("Xb"))]]));
    assert_eq!(
        vote(&mut council, 1, Terms::default()).summary(char::to_string),
        "move 1: b (b 1), 0.02 s; P failed: a to b play; Q failed: ended without a final report; \
         R proposed the illegal move X"
    );
}

#[test]
fn no_opinion_is_an_error_that_says_why() {
    let world = World::default();
    let mut council = world.council();
    let mut error = |panel| {
        council.seat(panel);
        council.deliberate(1, limit(20), |_| Flow::Continue).unwrap_err().to_string()
    };
    assert_eq!(error(world.panel("", [vec![]])), "no member gave an opinion");
    assert_eq!(error(world.panel("P", [vec![]])), "no member gave an opinion; P did not answer in time");
}

#[test]
fn an_observer_is_polled_in_silence_updated_at_its_interval_and_obeyed() {
    let world = World::default();
    let mut council = world.council();
    council.seat(world.panel("PQR", [vec![(155, Step::Interim("abb"))]]).on_stop(2, finish("aab")));
    let terms = Terms { ponder: true, interval: Some(Duration::from_millis(100)), ..Terms::default() };
    let (mut calls, mut updates) = (Vec::new(), Vec::new());
    let minute = council.deliberate(1, terms, |progress| {
        calls.push(progress.elapsed.as_millis());
        if progress.is_due {
            updates.push((letters(progress.opinions()), progress.decision().map(|it| *it.mv())));
        }
        if updates.len() == 2 { Flow::Stop } else { Flow::Continue }
    });
    assert!(calls.windows(2).all(|pair| pair[1] - pair[0] <= 10));
    assert_eq!(updates, [("---".to_owned(), None), ("abb".to_owned(), Some('b'))]);
    assert_eq!(outcome(&minute.unwrap()), ('a', "aab".into(), 207));
    assert_eq!(world.log(), ["0 PQR Ponder", "205 PQR stop"]);
}

#[test]
fn a_hung_panel_holds_up_a_stop_only_for_the_grace() {
    let world = World::default();
    let mut council = world.council();
    council.seat(world.panel("P", [vec![(1, Step::Interim("a"))]]));
    let minute = council.deliberate(1, Terms::default(), |_| Flow::Stop).unwrap();
    assert_eq!(outcome(&minute), ('a', "a".into(), 300));
}

/// Majority, but asks seat 1 to do a task until so many rounds have been held.
struct Asks(Task<char>, usize);

impl Rule<char> for Asks {
    fn name(&self) -> String {
        "asks".to_owned()
    }

    fn weigh(&self, sitting: &Sitting<'_, char>) -> Option<Ruling<char>> {
        let ruling = RuleName::Majority.rule().weigh(sitting)?;
        let is_done = sitting.rounds.len() >= self.1;
        Some(if is_done { ruling } else { Ruling::ask(self.0.clone(), vec![Seat(1)], ruling.decision) })
    }
}

#[test]
fn an_extension_revises_opinions_and_a_verification_does_not() {
    for (task, adopted, standing) in [(Task::Extend, 'c', "acc"), (Task::Verify(vec!['c']), 'a', "abc")] {
        let world = World::default();
        let mut council = world.council_with(Box::new(Asks(task.clone(), 2)));
        council.seat(world.panel("P", [vec![(10, finish("a"))]]));
        council.seat(world.panel("QR", [vec![(10, finish("bc"))], vec![(10, finish("cz"))]]));
        let minute = vote(&mut council, 1, Terms::default());
        assert_eq!(outcome(&minute), (adopted, standing.into(), 20));
        let rounds: Vec<_> = minute.rounds().iter().map(|round| letters(&round.opinions)).collect();
        assert_eq!(rounds, ["abc", "-c-"]);
        assert_eq!(world.log()[2..], [format!("10 QR {task:?}")]);
    }
}

#[test]
fn a_rule_that_always_asks_is_cut_off_by_the_clock_or_the_round_limit() {
    let world = World::default();
    let mut council = world.council_with(Box::new(Asks(Task::Extend, usize::MAX)));
    council.seat(world.panel("PQ", [vec![(2000, finish("ab"))]]).on_stop(1, finish("ab")));
    // It has announced no further round, so time is kept for one only once it has asked.
    let rounds =
        [limit(100), limit(100), Terms::default()].map(|terms| vote(&mut council, 1, terms).rounds().len());
    assert_eq!(rounds, [0, 2, 16]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_order_of_arrival_changes_nothing(
        members in prop::collection::vec(("[a-cX-]", 1..50u64), 0..7),
        rule in prop::sample::select(RuleName::ALL),
    ) {
        let decide = |shuffled: bool| {
            let world = World::default();
            let mut council = world.council_with(rule.rule());
            council.seat(world.panel("P", [vec![(25, finish("a"))]]));
            for (mv, delay) in &members {
                let delay = if shuffled { *delay } else { 1 };
                council.seat(world.panel("Q", [vec![(0, Step::Interim("z")), (delay, finish(mv))]]));
            }
            vote(&mut council, 9, Terms::default()).decision()
        };
        prop_assert_eq!(decide(true), decide(false));
    }

    #[test]
    fn the_council_moves_on_time_while_one_member_lives(
        others in prop::collection::vec(prop::collection::vec((0..400u64, 0..4usize), 0..4), 0..4),
        maximum in 10..300u64,
    ) {
        let world = World::default();
        let mut council = world.council_with(Box::new(Asks(Task::Extend, 3)));
        council.seat(world.panel("P", [vec![]]).on_stop(1, finish("a")));
        let steps = [Step::Interim("b"), finish("c"), finish("X"), Step::Fault("crash")];
        for script in others {
            let script = script.into_iter().map(|(delay, step)| (delay, steps[step].clone()));
            council.seat(world.panel("Q", [script.collect()]));
        }
        let minute = vote(&mut council, 1, limit(maximum));
        prop_assert!(minute.elapsed() <= Duration::from_millis(maximum + 50));
        prop_assert!(['a', 'c'].contains(minute.adopted()));
    }
}
