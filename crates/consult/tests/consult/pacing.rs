//! How a move's time is spent, and shared among its rounds.

use std::time::Duration;

use sodan_consult::{
    Allowance, Overview, Procedure, Report, Rule, RuleName, Ruling, Seat, Sitting, Task, Terms,
};

use crate::toy::{Step, World, finish, limit, opinions, vote};

fn saved(target: u64) -> Terms {
    let time = Allowance::stretching(Duration::from_millis(target), Duration::from_secs(100));
    Terms { time: Some(time), ..Terms::default() }
}

#[test]
fn a_split_council_gets_more_time_and_a_settled_one_less() {
    let stop = |terms, votes, margin| {
        let overview =
            Overview { lines: vec![], visits: 100, value: 0.5, lead: 0.0, ownership: vec![], margin };
        let report = Step::Report(Report { opinions: opinions(votes), overview: Some(overview) });
        let world = World::default();
        let mut council = world.council();
        council.seat(world.panel("PQ", [vec![(10, report)]]).on_stop(0, finish(votes)));
        vote(&mut council, 1, terms).elapsed().as_millis()
    };
    let cases = [("aa", 0), ("ab", 0), ("aa", 100), ("aa", 9999), ("ab", 9999)];
    assert_eq!(
        cases.map(|(votes, margin)| stop(saved(8000), votes, margin)),
        [8000, 15_800, 4000, 2000, 15_800]
    );
    assert_eq!(cases.map(|(votes, margin)| stop(limit(8000), votes, margin)), [7800; 5]);
}

#[test]
fn a_round_that_another_may_follow_leaves_it_half_of_the_time() {
    let starts = |rule, quorum, terms| {
        let world = World::default();
        let mut council = world.council_with(Box::new(Procedure { quorum, ..Procedure::new(rule) }));
        council.seat(world.panel("PQ", [vec![]]).on_stop(0, finish("ab")));
        let end = vote(&mut council, 1, terms).elapsed().as_millis();
        let log = world.log().into_iter().filter(|entry| !entry.ends_with("stop"));
        format!("{}; {end}", log.map(|entry| entry.replace(" PQ", "")).collect::<Vec<_>>().join(", "))
    };
    assert_eq!(starts(RuleName::TwoHirn, 0.0, limit(8200)), "0 Search, 4000 Verify(['b']); 8000");
    assert_eq!(starts(RuleName::TwoHirn, 0.0, saved(4100)), "0 Search, 4000 Verify(['b']); 8000");
    assert_eq!(
        starts(RuleName::Majority, 1.0, limit(8200)),
        "0 Search, 4000 Extend, 6000 Extend, 7000 Extend; 8000"
    );
    assert_eq!(
        starts(RuleName::TwoHirn, 1.0, limit(8200)),
        "0 Search, 4000 Extend, 6000 Extend, 7000 Extend, 7500 Verify(['b']); 8000"
    );
}

/// It announces no round, asks for one on the first two moves, and takes a tenth of the time to weigh.
struct Wayward;

impl Rule<char> for Wayward {
    fn name(&self) -> String {
        "wayward".into()
    }

    fn weigh(&self, sitting: &Sitting<'_, char>) -> Option<Ruling<char>> {
        let asks = sitting.move_number.0 <= 2 && sitting.rounds.len() == 1;
        let ruling = RuleName::Majority.rule().weigh(sitting)?;
        Some(Ruling { further: asks.then(|| (Task::Extend, vec![Seat(0)])), ..ruling })
    }

    fn time_to_weigh(&self, time: Duration) -> Duration {
        time / 10
    }
}

#[test]
fn a_rule_that_has_asked_once_costs_later_moves_no_time_but_what_is_kept_for_it_to_weigh() {
    let world = World::default();
    let mut council = world.council_with(Box::new(Wayward));
    council.seat(world.panel("PQ", [vec![]]).on_stop(0, finish("ab")));
    let votes = [1, 2, 3, 4].map(|number| vote(&mut council, number, limit(10_000)));
    assert_eq!(
        votes.map(|it| (it.elapsed().as_millis(), it.rounds().len())),
        [(8800, 0), (8800, 2), (8800, 2), (8800, 2)]
    );
}
