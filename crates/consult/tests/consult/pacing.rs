//! How a move's time is spent, and shared among its rounds.

use std::time::Duration;

use sodan_consult::{Allowance, Overview, Procedure, Report, RuleName, Terms};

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
