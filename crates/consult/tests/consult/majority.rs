//! The majority rules.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sodan_consult::{Candidate, MoveNumber, Opinion, RuleName, Sitting};

use crate::toy::opinions;

fn decide(rule: RuleName, opinions: &[Option<Opinion<char>>], seed: u64, number: u32) -> Option<char> {
    let mut sitting = Sitting::new(MoveNumber(number), opinions);
    sitting.seed = seed;
    rule.rule().weigh(&sitting).map(|ruling| *ruling.decision.mv())
}

#[test]
fn the_fixed_leader_is_the_first_seat_in_the_tie() {
    for (votes, adopted) in [("abb", 'b'), ("baab", 'b'), ("acbbc", 'c'), ("-ba", 'b')] {
        assert_eq!(decide(RuleName::Majority, &opinions(votes), 0, 1), Some(adopted));
    }
}

#[test]
fn pooled_visits_count_runners_up_and_only_break_ties() {
    let visited = |mv, visits| Candidate::new(mv).with_visits(visits);
    let member = |mv, visits, second, second_visits| {
        Some(Opinion::new(visited(mv, visits)).with_runners_up(vec![visited(second, second_visits)]))
    };
    let mut council = vec![member('a', 90, 'b', 40), member('b', 60, 'c', 59)];
    assert_eq!(decide(RuleName::MajorityPooled, &council, 0, 1), Some('b'));
    council.push(member('a', 1, 'b', 1));
    assert_eq!(decide(RuleName::MajorityPooled, &council, 0, 1), Some('a'));
    assert_eq!(decide(RuleName::MajorityPooled, &opinions("bca"), 0, 1), Some('b'));
}

#[test]
fn the_random_leader_is_fair_over_moves_and_over_seeds() {
    let tie = opinions("zaabbcc");
    let by_move = (0..3000).map(|number| decide(RuleName::MajorityRandom, &tie, 1, number));
    let by_seed = (0..3000).map(|seed| decide(RuleName::MajorityRandom, &tie, seed, 1));
    for draws in [by_move.collect::<Vec<_>>(), by_seed.collect()] {
        for mv in ['a', 'b', 'c'] {
            assert!((900..1100).contains(&draws.iter().filter(|&&it| it == Some(mv)).count()));
        }
    }
}

/// Recorded minutes would replay differently if these changed.
#[test]
fn the_random_leaders_draws_are_pinned() {
    let tie = opinions("abcdefghij");
    let draws: String =
        (1..=12).filter_map(|number| decide(RuleName::MajorityRandom, &tie, 7, number)).collect();
    assert_eq!(draws, "dabibhacccja");
}

#[test]
fn names_parse_back_and_an_unknown_one_lists_them() {
    for rule in RuleName::ALL {
        assert_eq!(rule.rule::<char>().name().parse(), Ok(*rule));
    }
    assert_eq!(
        "x".parse::<RuleName>().unwrap_err().to_string(),
        "unknown voting rule \"x\"; the rules are majority, majority-random, majority-pooled, optimistic, \
         pooled, pooled-values, adoption, evaluation, two-hirn"
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_adopted_move_has_most_votes(votes in "[a-d-]{0,10}", rule in prop::sample::select(vec![RuleName::Majority, RuleName::MajorityRandom, RuleName::MajorityPooled]), seed: u64, number: u32) {
        let most = ('a'..='d').map(|mv| votes.matches(mv).count()).max().filter(|&most| most > 0);
        let adopted = decide(rule, &opinions(&votes), seed, number);
        prop_assert_eq!(adopted.map(|mv| votes.matches(mv).count()), most);
    }
}
